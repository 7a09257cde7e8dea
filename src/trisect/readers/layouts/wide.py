"""A table with a row per agent and a column per issue, or the other way round, and their names.

Issues may repeat, and agents may not.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from trisect.base.errors import Doubt, InputError, mention, quote
from trisect.base.option import typed_text
from trisect.base.phrases import numbered_rows
from trisect.readers import evidence
from trisect.readers.cells import RatingCells
from trisect.readers.layouts import doubts
from trisect.readers.layouts.choice import reasons_against
from trisect.readers.layouts.margins import (
    Margins,
    chamber_columns,
    check_seats,
    find_margins,
    margin_weights,
    marked_attributes,
    split_off_margin_rows,
)
from trisect.readers.layouts.shapes import other_shape
from trisect.readers.limits import check_table
from trisect.readers.options import Reading
from trisect.readers.parsed import ParsedTable, kept_apart
from trisect.readers.profile import Content, Profile, own_scales, profiles_of
from trisect.readers.refusals import GuessingError, UnknownValuesError, unknown_values
from trisect.readers.scales import Scale
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import CellKind, Vocabulary
from trisect.table.marks import (
    GRADED_NAME_HEADER,
    LABEL,
    NAME_HEADER,
    SEATS,
    WEIGHT,
    attribute_name,
    unescaped,
)
from trisect.table.origin import Column, Role
from trisect.table.ratings import Ratings
from trisect.table.roster import Roster

_NAMELESS = Doubt("The rows may have no names.", {"name_column": "none"})


def read_wide(
    sheet: Sheet, reading: Reading, vocabulary: Vocabulary, attributes: Collection[int] = ()
) -> ParsedTable:
    """The table by the general rules. ``attributes`` are columns known not to be issues."""
    if sheet.keys[0] == GRADED_NAME_HEADER and vocabulary.scale is None:
        vocabulary = replace(vocabulary, scale=Scale(Fraction(-1), Fraction(1)))
    chambers, scales = chamber_columns(sheet, reading), own_scales(sheet, vocabulary)
    ignored = marked_attributes(sheet, reading) | chambers
    chosen = sheet.find(reading.options.get("columns") or [], "columns")
    margins = find_margins(sheet, reading, vocabulary, {*ignored, *attributes}, {*chosen, *scales})
    whole = sheet
    sheet, margin_rows = split_off_margin_rows(whole, margins, reading)
    check_seats(sheet, chambers)
    profiles = profiles_of(sheet, vocabulary, scales)
    reasons = _stated_reasons(profiles, ignored, set(chosen), attributes)
    taken = {*margins, *reasons}
    candidates = [each for each in profiles if each.column not in taken]
    guessed = {} if chosen else reasons_against(candidates, reading, is_export=bool(attributes))
    issues = [each for each in candidates if each.column not in guessed]
    passed_over = [each for each in candidates if each.column in guessed]

    shape = None
    is_our_own = sheet.looks_saved and margin_rows
    # A form with a single question may have been filled in once for each issue.
    is_survey = attributes and len(issues) != 1
    if not (is_survey or reading.transposed or is_our_own):
        shape = other_shape(profiles, margins.names, issues, reading)
    try:
        _check_shape(sheet, margins, issues, passed_over, reading)
        parsed = _parsed(sheet, margins, margin_rows, RatingCells(issues, vocabulary, reading))
    except (GuessingError, UnknownValuesError) as error:
        _, shape_doubt = shape or (None, None)
        raise GuessingError(error, shape_doubt) from None
    if shape:
        reading.doubts.append(shape)
    doubts.doubt_passed_over({each: guessed[each.column] for each in passed_over}, issues, reading)
    doubts.note_gaps(whole, sheet, reading)
    if not chosen and not sheet.looks_saved:
        doubts.doubt_issues(issues, reading)

    aside = {
        column: why for column, why in sorted((reasons | guessed).items()) if column not in margins
    }
    names = [attribute_name(sheet.header[at]) or unescaped(sheet.name(at)) for at in aside]
    for name, column in zip(kept_apart(names, "attribute", reading), aside, strict=True):
        parsed.agents.attributes[name] = [unescaped(text) for text in sheet.body.column(column)]
    parsed.columns = [_described(each, margins, aside, reading) for each in profiles]
    return _transposed(parsed) if reading.transposed else parsed


def _stated_reasons(
    profiles: Sequence[Profile], ignored: set[int], chosen: set[int], attributes: Collection[int]
) -> dict[int, str]:
    """The columns that the user or a publisher says are not issues, each with the reason."""
    reasons = dict.fromkeys(attributes, "written by the survey tool")
    if chosen:
        reasons = dict.fromkeys(set(range(len(profiles))) - chosen, "not among the chosen columns")
    return reasons | dict.fromkeys(ignored, "named or marked as one")


def _described(
    profile: Profile, margins: Margins, aside: Mapping[int, str], reading: Reading
) -> Column:
    column = profile.column
    if column in aside:
        role = Role.ISSUE_ATTRIBUTE if reading.transposed else Role.ATTRIBUTE
        return profile.described(role, str(aside[column]))
    if column == margins.names:
        return profile.described(Role.NAMES, "a different one in each row")
    if column in margins:
        role = Role.WEIGHTS if column == margins.weights else Role.LABELS
        return profile.described(role, "named or marked as such")
    scale = profile.vocabulary.scale
    reason = f"numbers on the scale {typed_text(scale, ':')}" if scale else ""
    return profile.described(Role.AGENT if reading.transposed else Role.ISSUE, reason)


def _parsed(
    sheet: Sheet, margins: Margins, margin_rows: Mapping[str, Sheet], cells: RatingCells
) -> ParsedTable:
    """The ratings with their names, weights and labels, as if the rows were agents."""
    reading, columns = cells.reading, [each.column for each in cells.profiles]
    ratings, words = cells.ratings()
    row_names = names_of_rows(sheet, margins.names, reading)
    column_names = names_of_columns(sheet.with_columns(columns), reading)
    doubts.note_odd_names(row_names, "row", reading)
    doubts.note_odd_names(column_names, "column", reading)
    doubts.doubt_ratings_as_names(sheet, margins.names, columns, reading, cells.vocabulary)
    doubts.note_bare_rows(sheet, row_names, ratings, reading)
    agents, issues = Roster(row_names), Roster(column_names)
    agents.weights, issues.weights = margin_weights(
        sheet, margins, margin_rows.get(WEIGHT), columns, reading
    )
    if margins.labels is not None:
        agents.labels = _labels(row_names, sheet.body.column(margins.labels))
    issues.add_labels(sheet.body.labels)
    if sheet.questions is not None:
        questions = [sheet.questions[sheet.header[column]] for column in columns]
        issues.attributes["question"] = questions
        pairs = zip(column_names, questions, strict=True)
        issues.labels = {name: asked for name, asked in pairs if not name.startswith(asked)}
    for mark, line in margin_rows.items():
        texts = line.with_columns(columns).body.row(0)
        if mark == LABEL:
            issues.labels = _labels(column_names, texts)
        elif (name := attribute_name(mark)) is not None:
            issues.attributes[name] = [unescaped(text) for text in texts]
    parsed = ParsedTable("one row per agent", ratings, agents, issues, words, rows=sheet.body.rows)
    parsed.weighs_seats = _weighs_seats(sheet, margins, margin_rows.get(WEIGHT), reading)
    return parsed


def _weighs_seats(
    sheet: Sheet, margins: Margins, weight_row: Sheet | None, reading: Reading
) -> bool:
    if not reading.transposed:
        return margins.weights is not None and sheet.keys[margins.weights] == SEATS
    if weight_row is None or margins.names is None:
        return False
    return weight_row.body.text(0, margins.names).lower() == SEATS


def _check_shape(
    sheet: Sheet, margins: Margins, issues: list[Profile], others: list[Profile], reading: Reading
) -> None:
    """Catch what would read without complaint, and be wrong."""
    body = sheet.body
    unknown = [each for each in others if each.kind & CellKind.OTHER]
    if unknown and all(each.content is Content.EMPTY for each in issues):
        scaled = list(filter(evidence.may_be_a_scale, unknown))
        likely = evidence.answers(unknown) or scaled or unknown[-1:]
        raise unknown_values(likely, "no column holds ratings. ")
    # A battery of unknown answers outweighs a stray 1 and a question of consent.
    if len(answers := evidence.answers([each for each in unknown if not each.numbers])) > 1:
        rivals = evidence.answers([each for each in issues if each.kind & CellKind.OTHER])
        if not rivals and all(map(_is_no_evidence, issues)):
            raise unknown_values(answers)
    if not issues:
        raise reading.error(
            "no column holds ratings. Cells are separated by commas, semicolons or tabs."
        )
    if reading.transposed:
        check_table(len(issues), body.height, source=reading.source)
    else:
        check_table(body.height, len(issues), source=reading.source)
    # Two columns whose values repeat, but never as a pair, are a long table's agent and issue.
    if margins.names is None and len(issues) == 1 and len(others) > 1:
        pairs = np.unique(body.cells[:, [each.column for each in others[:2]]], axis=0)
        repeats = all(2 * len(np.unique(side)) <= len(pairs) for side in pairs.T)
        if len(pairs) == body.height and repeats and reading.options.get("name_column") is None:
            raise GuessingError(reading.error("only one column holds ratings."))
    if short := body.rows[body.widths < body.columns[issues[-1].column]].tolist():
        reading.notes.append(
            f"Shorter than the others: {numbered_rows(short)}. "
            "The cells lacking at the end are missing."
        )


def _is_no_evidence(profile: Profile) -> bool:
    return profile.is_mostly_unknown or evidence.is_screening(profile)


def _labels(names: Sequence[str], labels: Sequence[str]) -> dict[str, str]:
    return {name: unescaped(label) for name, label in zip(names, labels, strict=True) if label}


def _transposed(parsed: ParsedTable) -> ParsedTable:
    ratings = parsed.ratings
    rated = None if ratings.rated is None else np.ascontiguousarray(ratings.rated.T)
    return replace(
        parsed,
        layout="one row per issue",
        ratings=Ratings(np.ascontiguousarray(ratings.steps.T), ratings.scale, rated),
        agents=parsed.issues,
        issues=parsed.agents,
        set_aside=list(parsed.agents.attributes),
    )


def names_of_rows(sheet: Sheet, column: int | None, reading: Reading) -> list[str]:
    """The texts in the column of names. Without one, the rows are numbered."""
    if column is None:
        return [str(number) for number in range(1, sheet.body.height + 1)]
    names = sheet.body.column(column)
    # One search through all the names is faster than a look at each.
    everything = "\0".join(names)
    if "'" in everything:
        names = [unescaped(name) for name in names]
    if "" in names:
        trailing = next((at for at, name in enumerate(reversed(names)) if name), 0)
        raise GuessingError(
            sheet.place(names.index(""), column).refusal("the name is missing. Fill it in."),
            Doubt("The last rows may be totals.", {"skip_last": trailing}) if trailing else None,
            _NAMELESS,
        )
    if "\n" in everything and sheet.body.delimiter and sheet.keys[column] != NAME_HEADER:
        _refuse_joined_rows(sheet, column, names)
    if reading.transposed:
        return kept_apart(names, "issue", reading)
    if len(sheet.body.distinct(column)) < len(names) and (repeat := _first_repeat(names)):
        first, second = repeat
        refusal = sheet.place(second, column).refusal(
            f"the agent {quote(names[first])} is also in row {sheet.body.rows[first]}. "
            f"Rename one, or see {mention('name_column')}."
        )
        raise GuessingError(refusal, _NAMELESS)
    return names


def _refuse_joined_rows(sheet: Sheet, column: int, names: list[str]) -> None:
    """Refuse a name that holds whole rows, as two stray quotation marks would make it."""
    for row, name in enumerate(names):
        if "\n" in name and name.count(sheet.body.delimiter or "") >= sheet.body.width - 1:
            raise sheet.place(row, column).refusal(
                f"{quote(name)} runs over several rows. Look for a stray quotation mark."
            )


def names_of_columns(block: Sheet, reading: Reading) -> list[str]:
    """The headers of the columns of ratings. Without a header, they are numbered."""
    body = block.body
    if not block.has_header:
        prefix = "" if reading.transposed else "t"
        return [f"{prefix}{number}" for number in range(1, body.width + 1)]
    names = [unescaped(name) for name in block.header]
    if "" in names:
        column = names.index("")
        row = int(body.cells[:, column].astype(bool).argmax())
        raise block.place(row, column).refusal(
            f"{quote(body.text(row, column))} stands under no header. "
            "Name the column, or look for a separator too many in this row."
        )
    if not reading.transposed:
        return kept_apart(names, "issue", reading)
    if repeat := _first_repeat(names):
        first, second = (int(body.columns[at]) for at in repeat)
        raise InputError(
            f"{body.source}, column {second}: the agent {quote(names[repeat[0]])} is also in "
            f"column {first}. Rename one, or see {mention('name_column')}.",
            cell=(int(body.rows[0]) - 1, second),
        )
    return names


def _first_repeat(names: Sequence[str]) -> tuple[int, int] | None:
    """The two places of the first name that repeats, if any does."""
    first: dict[str, int] = {}
    for at, name in enumerate(names):
        if first.setdefault(name, at) != at:
            return first[name], at
    return None
