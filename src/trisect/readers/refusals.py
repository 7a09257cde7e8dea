"""Why cells are not ratings. A refusal lists all that is unknown, and guesses no meaning."""

import difflib
from collections.abc import Iterable, Sequence

import numpy as np

from trisect.base.errors import InputError, mention, quote
from trisect.base.phrases import listed
from trisect.readers.grid import BLANK
from trisect.readers.options import ReadOptions
from trisect.readers.profile import Profile
from trisect.readers.vocabulary import CellKind, plain_number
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
_MOST_VALUES_LISTED = 60
_MOST_ROWS_SKIPPED = 10
_MOST_IGNORED_PER_ISSUE = 2


class ShapeError(InputError):
    """A refusal that other options may mend. Each of the ``guesses`` is tried before it is told."""

    def __init__(self, message: str = "", guesses: Iterable[ReadOptions] = ()) -> None:
        super().__init__(message)
        self.guesses = [guess for guess in guesses if guess]


def first_cell(profiles: Sequence[Profile], kind: CellKind) -> tuple[str, str]:
    """The place and the text of the first cell of this kind. Each column must have one."""
    row, at = min((int(each.rows_with(kind).argmax()), at) for at, each in enumerate(profiles))
    sheet, column = profiles[at].sheet, profiles[at].column
    return sheet.place(row, column), sheet.body.text(row, column)


def stray_values(profiles: Sequence[Profile]) -> InputError:
    """The refusal of columns that were to hold ratings, some of which hold other values."""
    if invalid := [each for each in profiles if each.kind & CellKind.INVALID]:
        place, text = first_cell(invalid, CellKind.INVALID)
        power = invalid[0].vocabulary.exponent
        return InputError(
            f"{place}: {quote(text)} is not an orthopair: a^{power} + b^{power} is more than 1."
        )
    mixed = [each for each in profiles if each.kind & CellKind.OTHER]
    place, text = first_cell(mixed, CellKind.OTHER)
    guesses = [_rows_to_skip(mixed, len(profiles)), _columns_to_ignore(mixed, profiles)]
    return ShapeError(f"{place}: {unknown_values(text, mixed)}", guesses)


def unknown_values(first: str, profiles: Sequence[Profile]) -> str:
    """That ``first`` is no rating, what else in these columns is none, and how to say more."""
    vocabulary = profiles[0].vocabulary
    expected = "a rating"
    if vocabulary.scale or vocabulary.exponent:
        expected = f"on the {mention('scale')}" if vocabulary.scale else "a pair such as (0.7, 0.2)"
    sentences = [f"{quote(first)} is not {expected}."]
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
    return " ".join(sentences)


def mistyped(text: str) -> str | None:
    """The usual rating word that this may be a slip for."""
    close = difflib.get_close_matches(spelling(text[:20]), _OFTEN_MISTYPED, 1, cutoff=0.65)
    return close[0] if close and close[0] != spelling(text) else None


def _columns_to_ignore(mixed: Sequence[Profile], profiles: Sequence[Profile]) -> ReadOptions:
    """Only a few columns that are mostly something else, since leaving out issues mends nothing."""
    clean = [each for each in profiles if not each.kind & CellKind.OTHER]
    if len(mixed) > _MOST_IGNORED_PER_ISSUE * len(clean) or not all(
        each.is_mostly_unknown for each in mixed
    ):
        return {}
    background = [each for each in clean if each.is_background and each.numbers]
    return {"ignore": mixed[0].sheet.selection(each.column for each in (*mixed, *background))}


def _rows_to_skip(mixed: Sequence[Profile], columns: int) -> ReadOptions:
    """Rows of codes below the header, or of totals at the end, are strays in most columns."""
    sheet = mixed[0].sheet
    strays = sum(each.rows_with(CellKind.OTHER).astype(np.intp) for each in mixed)
    is_unnamed = sheet.body.cells[:, 0] == BLANK
    is_odd = (strays > 0) & (is_unnamed | (strays == columns) & (columns > 1))
    above, below = int(is_odd.argmin()), int(is_odd[::-1].argmin())
    options: ReadOptions = {}
    if 0 < above <= _MOST_ROWS_SKIPPED and sheet.has_header and sheet.questions is None:
        options["header_rows"] = above + 1
    if 0 < below <= _MOST_ROWS_SKIPPED:
        options["skip_last"] = below
    return options
