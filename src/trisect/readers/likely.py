"""What the columns and words of a refused table look like, by the evidence that a reading uses."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from trisect.base.errors import InputError
from trisect.readers import evidence
from trisect.readers.grid import Grid
from trisect.readers.header import find_sheet
from trisect.readers.layouts.choice import reasons_against
from trisect.readers.layouts.margins import (
    chamber_columns,
    find_margins,
    marked_attributes,
    split_off_margin_rows,
)
from trisect.readers.options import Reading
from trisect.readers.profile import Profile, own_scales, profiles_of
from trisect.readers.publishers import bundestag, polis, qualtrics
from trisect.readers.publishers.recognise import has_long_header, read_layout
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import CellKind, Vocabulary, parse_codes, plain_number
from trisect.table.origin import Role
from trisect.table.rating_words import spelling

_RATED = (Role.ISSUE, Role.RATINGS)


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
    if qualtrics.is_export(sheet):
        # Its questions and import ids stand below the header, and every start date has a digit.
        tops = sheet.body.column(0)[: min(2, sheet.body.height - 1)]
        below = sum(top.startswith("{") or not any(map(str.isdigit, top)) for top in tops)
        sheet = sheet.with_rows(slice(below, None))
    chosen = set(sheet.find(reading.options.get("columns") or [], "columns"))
    scales, ignored = own_scales(sheet, vocabulary), marked_attributes(sheet, reading)
    roles = dict.fromkeys(ignored, Role.ATTRIBUTE)
    try:
        ignored |= chamber_columns(sheet, reading)
        roles = dict.fromkeys(ignored, Role.ATTRIBUTE)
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


def checked_by_trial(
    roles: dict[Profile, Role], grid: Grid, reading: Reading
) -> dict[Profile, Role]:
    """The roles, mended by a reading in which each unknown word has a meaning.

    That knows a survey tool's own columns, and a first column of ratings that passed for names.
    """
    if Role.ISSUE not in roles.values() or not (unknown := likely_words(roles)[1]):
        return roles
    stated = parse_codes(reading.options.get("codes") or {})
    codes = dict.fromkeys(map(spelling, unknown), Fraction(0)) | {
        word: meaning.rating for word, meaning in stated.items()
    }
    options = reading.options | {"codes": codes}
    trial, vocabulary = replace(reading, options=options), Vocabulary.of(options)
    try:
        columns = read_layout(find_sheet(grid, trial, vocabulary), trial, vocabulary).columns
    except InputError:
        return roles
    found = {column.number: column.role for column in columns}
    mended = dict(roles)
    for each, role in roles.items():
        its = found.get(each.sheet.number(each.column), role)
        if role is not Role.ATTRIBUTE or its is Role.NAMES:
            mended[each] = {Role.AGENT: Role.ISSUE, Role.ISSUE_ATTRIBUTE: Role.ATTRIBUTE}.get(
                its, its
            )
    return mended if Role.ISSUE in mended.values() else roles


def likely_words(
    roles: Mapping[Profile, Role],
) -> tuple[dict[str, Fraction | None], tuple[str, ...]]:
    """The rating of each known word in the columns of ratings, and the words that have none."""
    rated = [each for each, role in roles.items() if role in _RATED]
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
    return known, tuple(unknown)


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
