"""Why cells are not ratings. A refusal lists all that is unknown, and guesses no meaning."""

import difflib
from collections.abc import Iterator, Sequence

import numpy as np

from trisect.base.errors import Doubt, InputError, mention, quote
from trisect.base.phrases import listed
from trisect.base.rationals import Mask
from trisect.readers import evidence
from trisect.readers.grid import BLANK, Place
from trisect.readers.options import ReadOptions
from trisect.readers.profile import Profile
from trisect.readers.vocabulary import CellKind, plain_number
from trisect.table.marks import SEATS, WEIGHT
from trisect.table.rating_words import spelling

_OFTEN_MISTYPED = (
    "for",
    "neutral",
    "against",
    "agree",
    "disagree",
    "abstain",
    "support",
    "oppose",
    "yes",
)
ROW_PER_ISSUE = "The rows may be the issues, and the columns the agents."
_USUAL_SCALES = (
    *((1, high) for high in (4, 5, 6, 7, 9, 10)),
    *((0, high) for high in (4, 6, 10, 100)),
    *((-high, high) for high in (2, 3, 4, 5)),
)
_FEWEST_POINTS = 4
_MOST_VALUES_LISTED = 60
_MOST_ROWS_SKIPPED = 10
_MOST_IGNORED_PER_ISSUE = 2


class UnknownValuesError(InputError):
    """Cells whose meaning only the user can give."""


class GuessingError(InputError):
    """A ``refusal`` that another reading may mend. Each of the ``guesses`` is tried first."""

    def __init__(self, refusal: InputError, *guesses: Doubt | None) -> None:
        super().__init__(refusal.reason, cell=refusal.cell, doubts=refusal.doubts)
        self.refusal: InputError = refusal
        self.guesses: list[Doubt] = list(filter(None, guesses))
        if isinstance(refusal, GuessingError):
            self.refusal, self.guesses = refusal.refusal, self.guesses + refusal.guesses


def first_cell(profiles: Sequence[Profile], kind: CellKind) -> tuple[Place, str]:
    """The place and the text of the first cell of this kind. Each column must have one."""
    row, at = min((int(each.rows_with(kind).argmax()), at) for at, each in enumerate(profiles))
    sheet, column = profiles[at].sheet, profiles[at].column
    return sheet.place(row, column), sheet.body.text(row, column)


def stray_values(profiles: Sequence[Profile]) -> InputError:
    """The refusal of columns that were to hold ratings, some of which hold other values."""
    if invalid := [each for each in profiles if each.kind & CellKind.INVALID]:
        place, text = first_cell(invalid, CellKind.INVALID)
        power = invalid[0].vocabulary.exponent
        return place.refusal(
            f"{quote(text)} is not an orthopair: a^{power} + b^{power} is more than 1."
        )
    mixed = [each for each in profiles if each.kind & CellKind.OTHER]
    answers = evidence.answers(mixed)
    clean = len(profiles) - len(mixed)
    # Leaving out issues mends nothing, so only a few columns that are mostly something else go.
    strays = [each for each in mixed if each.is_mostly_unknown]
    if len(strays) < len(mixed) or len(strays) > _MOST_IGNORED_PER_ISSUE * clean:
        strays = [each for each in strays if each not in answers]
    if len(strays) == len(profiles):
        strays = []
    strays += [each for each in mixed if evidence.counts_the_rows(each) and clean]
    strays += evidence.tick_boxes(profiles)
    blamed = [each for each in mixed if each not in strays] or mixed
    guesses = _rows_to_skip(mixed, profiles), _columns_to_ignore(strays, profiles)
    return GuessingError(unknown_values(blamed), _further_chamber(mixed, clean), *guesses)


def unknown_values(profiles: Sequence[Profile], preface: str = "") -> UnknownValuesError:
    """The first cell of these columns that is no rating, the other such values, and what to do."""
    place, first = first_cell(profiles, CellKind.OTHER)
    vocabulary = profiles[0].vocabulary
    expected = "a rating"
    if vocabulary.scale or vocabulary.exponent:
        expected = f"on the {mention('scale')}" if vocabulary.scale else "a pair such as (0.7, 0.2)"
    sentences = [f"{place}: {preface}{quote(first)} is not {expected}."]
    if meant := mistyped(first):
        sentences.append(f"Did you mean {quote(meant)}?")
    values = list(dict.fromkeys(text for each in profiles for text in each.having(CellKind.OTHER)))
    if others := [quote(text) for text in values if text != first]:
        columns = listed([each.title for each in profiles], most=4)
        sentences.append(f"Also unknown: {listed(others, _MOST_VALUES_LISTED)}, in {columns}.")
    sentences.append(
        f"Say what {'each' if others else 'it'} means with {mention('codes', 'VALUE=MEANING')}, "
        "where a meaning is for, neutral, against or missing."
    )
    if plain_number(first) is not None and not vocabulary.scale:
        sentences.append(
            f"Numbers on a scale need {mention('scale', 'LOW:HIGH')}, "
            f"and weights {mention('weight_column')}."
        )
    sentences.append(f"Or choose the issues with {mention('columns')} or {mention('ignore')}.")
    return UnknownValuesError(" ".join(sentences), cell=place.cell, doubts=_scale_of(profiles))


def _scale_of(profiles: Sequence[Profile]) -> Iterator[Doubt]:
    """It is offered and never advised, since only the user knows which end is for."""
    numbers = {number for each in profiles for number in each.numbers}
    if len(numbers) < _FEWEST_POINTS or profiles[0].vocabulary.scale:
        return
    low, high = min(numbers), max(numbers)
    fitting = (ends for ends in _USUAL_SCALES if ends[0] <= low and high <= ends[1])
    if (ends := next(fitting, None)) and 3 * len(numbers) > 2 * (high - low + 1):
        about = f"The numbers may be a scale from {ends[0]}, against, to {ends[1]}, for."
        yield Doubt(about, {"scale": f"{ends[0]}:{ends[1]}"})


def mistyped(text: str) -> str | None:
    """The usual rating word that this may be a slip for."""
    close = difflib.get_close_matches(spelling(text[:20]), _OFTEN_MISTYPED, 1, cutoff=0.65)
    return close[0] if close and close[0] != spelling(text) else None


def _further_chamber(mixed: Sequence[Profile], clean: int) -> Doubt | None:
    """Beside seats, a lone column of numbers from 0 up is likely to hold more of them."""
    [column, *others], keys = mixed, mixed[0].sheet.keys
    if others or not clean or SEATS not in keys or WEIGHT in keys:
        return None
    # An issue with a mistyped number has only one value that is no rating.
    is_no_slip = column.is_mostly_unknown or len(column.having(CellKind.OTHER)) > 1
    if not column.numbers or column.numbers[0] < 0 or column.is_background or not is_no_slip:
        return None
    about = f"The column {column.title} may hold the seats of a further chamber."
    return Doubt(about, {"chamber": column.name})


def _columns_to_ignore(strays: Sequence[Profile], profiles: Sequence[Profile]) -> Doubt | None:
    """With the strays go the columns that only happen to fit, which would be misread silently."""
    if not strays:
        return None
    reasons = evidence.suspects([each for each in profiles if each not in strays])
    reasons |= dict.fromkeys(strays, "may hold no ratings")
    ignored = strays[0].sheet.selection(each.column for each in reasons)
    return Doubt(evidence.in_words(reasons), {"ignore": ignored})


def _rows_to_skip(mixed: Sequence[Profile], profiles: Sequence[Profile]) -> Doubt | None:
    """Rows of codes below the header, or of totals at the end, lack a name or any rating."""
    sheet = mixed[0].sheet
    strays = np.sum([each.rows_with(CellKind.OTHER) for each in mixed], axis=0)
    is_unnamed = (sheet.body.cells[:, 0] == BLANK) & (profiles[0].column > 0)
    ratings = np.sum([each.rows_with(CellKind.RATING) for each in profiles], axis=0)
    # Below votes in words, a count of 1 or 0 is no rating either.
    in_words = np.any([_rows_in_words(each) for each in profiles], axis=0)
    is_rated = in_words if 2 * in_words.sum() > len(in_words) else ratings > 0
    # Where most cells are unknown, a row without any rating is nothing odd.
    is_rare = 2 * strays[is_rated].sum() < len(profiles) * is_rated.sum()
    is_odd = is_unnamed | (strays + ratings > 1) & ~is_rated & is_rare
    above, below = int(is_odd.argmin()), int(is_odd[::-1].argmin())
    if not strays[:above].any() and not strays[len(strays) - below :].any():
        return None
    options: ReadOptions = {}
    if 0 < above <= _MOST_ROWS_SKIPPED and sheet.has_header and sheet.questions is None:
        # With a number of rows given, a title is no longer looked for.
        title = int(sheet.body.rows[0]) - 2
        options = {"skip_rows": title} if title > 0 else {}
        options["header_rows"] = above + 1
    if 0 < below <= _MOST_ROWS_SKIPPED:
        options["skip_last"] = below
    return Doubt("The first or last rows may hold no ratings.", options) if options else None


def _rows_in_words(profile: Profile) -> Mask:
    words = {text for text in profile.having(CellKind.RATING) if plain_number(text) is None}
    return profile.sheet.body.rows_where(profile.column, words.__contains__)
