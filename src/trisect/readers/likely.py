"""What the columns and words of a refused table look like, by the evidence that a reading uses."""

from collections.abc import Sequence
from fractions import Fraction

from trisect.base.errors import InputError
from trisect.readers import evidence
from trisect.readers.layouts.choice import reasons_against
from trisect.readers.layouts.margins import find_margins, marked_attributes, split_off_margin_rows
from trisect.readers.options import Reading
from trisect.readers.profile import Profile, own_scales, profiles_of
from trisect.readers.publishers import bundestag, polis
from trisect.readers.publishers.recognise import has_long_header
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import CellKind, Vocabulary, plain_number
from trisect.table.origin import Role
from trisect.table.rating_words import spelling

_MOST_WORDS = 60


def likely_roles(
    sheet: Sheet, reading: Reading, vocabulary: Vocabulary, cell: tuple[int, int] | None
) -> dict[Profile, Role]:
    """The role of each column. ``cell`` is the refused one, by the file's numbers."""
    refused = {at for at, number in enumerate(sheet.body.columns) if cell and number == cell[1]}
    if _has_fixed_roles(sheet, reading):
        return {
            each: Role.RATINGS
            if each.column in refused and each.kind & CellKind.RATING
            else Role.LAYOUT
            for each in profiles_of(sheet, vocabulary)
        }
    chosen = set(sheet.find(reading.options.get("columns") or [], "columns"))
    scales, ignored = own_scales(sheet, vocabulary), marked_attributes(sheet, reading)
    roles = dict.fromkeys(ignored, Role.ATTRIBUTE)
    try:
        margins = find_margins(sheet, reading, vocabulary, ignored, {*chosen, *scales})
        found = (margins.names, margins.weights, margins.labels)
        pairs = zip(found, (Role.NAMES, Role.WEIGHTS, Role.LABELS), strict=True)
        roles |= {column: role for column, role in pairs if column is not None}
        sheet, _ = split_off_margin_rows(sheet, margins, reading)
    except InputError:  # The refusal is about those.
        pass
    profiles = profiles_of(sheet, vocabulary, scales)
    candidates = [each for each in profiles if each.column not in roles]
    roles = dict.fromkeys(chosen or _issues(candidates, reading, refused), Role.ISSUE) | roles
    return {each: roles.get(each.column, Role.ATTRIBUTE) for each in profiles}


def likely_words(rated: Sequence[Profile]) -> tuple[dict[str, Fraction | None], tuple[str, ...]]:
    """The rating of each known word in these columns, and the words that have none."""
    known: dict[str, Fraction | None] = {}
    unknown: dict[str, None] = {}
    spelt = {spelling(text) for each in rated for text in each.having(CellKind.RATING)}
    unsure = CellKind.OTHER | CellKind.INVALID | (CellKind(0) if "+" in spelt else CellKind.DASH)
    is_on_a_scale = _is_on_an_unknown_scale(rated)
    for each in rated:
        for text, meaning in zip(each.texts, each.meanings, strict=True):
            is_a_point = is_on_a_scale and plain_number(text) is not None
            is_stated = each.has_own_scale or spelling(text) in each.vocabulary.codes
            if meaning.kind & unsure or (is_a_point and not is_stated):
                unknown[text] = None
            else:
                known[text] = meaning.rating
    return known, tuple(unknown)[:_MOST_WORDS]


def _has_fixed_roles(sheet: Sheet, reading: Reading) -> bool:
    is_long = reading.options.get("long") is not None or has_long_header([sheet.header])
    return is_long or sheet.has(*polis.MATRIX) or bundestag.is_recorded_vote(sheet)


def _issues(candidates: Sequence[Profile], reading: Reading, refused: set[int]) -> set[int]:
    """Those that a reading would take, and those that it will once their words are known."""
    against = reasons_against(candidates, reading, is_export=False)
    issues = [each for each in candidates if each.column not in against or each.column in refused]
    unknown = {spelling(text) for each in issues for text in each.having(CellKind.OTHER)}
    worded = [each for each in candidates if not each.numbers and each.kind & CellKind.OTHER]
    answers = evidence.answers(worded)
    if any(each.column in refused for each in answers):
        issues += answers
    issues += [
        each
        for each in candidates
        if each.sample and not each.is_background and unknown.issuperset(map(spelling, each.sample))
    ]
    issues = sorted(set(issues), key=lambda each: each.column)
    # Beside coded numbers, a column of TRUE and FALSE, or of 1 and 2 for sex, only happens to fit.
    suspects = evidence.suspects(issues) if _is_on_an_unknown_scale(issues) else {}
    return {each.column for each in issues if each not in suspects or each.column in refused}


def _is_on_an_unknown_scale(rated: Sequence[Profile]) -> bool:
    """Among 1 to 5, the 1 is no more known than the rest. Among -1, 0, 1 and a stray 9, it is."""
    coded = [each for each in rated if each.numbers and not each.vocabulary.scale]
    others = {plain_number(text) or 0 for each in coded for text in each.having(CellKind.OTHER)}
    numbers = {number for each in coded for number in each.numbers}
    return bool(others) and (-1 not in numbers or any(-each in numbers for each in others))
