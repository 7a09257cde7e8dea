"""A table with a row per agent and a column per issue, or the other way round."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from trisect.base.errors import InputError, quote
from trisect.base.mentions import mention
from trisect.base.option import typed_text
from trisect.base.phrases import listed
from trisect.base.rationals import Indices
from trisect.readers.cells import RatingCells
from trisect.readers.draft import Draft, kept_apart
from trisect.readers.layouts import doubts
from trisect.readers.layouts.beside import known
from trisect.readers.layouts.choice import reasons_against
from trisect.readers.layouts.roles import (
    Margins,
    find_margins,
    marked_attributes,
)
from trisect.readers.layouts.shapes import other_shape, shape_hint
from trisect.readers.limits import check_table
from trisect.readers.numbers import NumberStyle
from trisect.readers.options import Reading
from trisect.readers.profile import Content, Profile, own_scales, profiles_of
from trisect.readers.refusals import ShapeError, first_cell, unknown_values
from trisect.readers.scales import Scale
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import Kind, Vocabulary
from trisect.table.marks import (
    ATTRIBUTE_SUFFIX,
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


def read_wide(
    sheet: Sheet, reading: Reading, vocabulary: Vocabulary, attributes: Collection[int] = ()
) -> Draft:
    """The table by the general rules. ``attributes`` are columns known not to be issues."""
    if sheet.keys[0] == GRADED_NAME_HEADER and vocabulary.scale is None:
        vocabulary = replace(vocabulary, scale=Scale(Fraction(-1), Fraction(1)))
    ignored, scales = marked_attributes(sheet, reading), own_scales(sheet, vocabulary)
    chosen = sheet.find(reading.options.get("columns") or [], "columns")
    margins = find_margins(sheet, reading, vocabulary, {*ignored, *attributes}, {*chosen, *scales})
    whole = sheet
    sheet, lines = _split_off_margin_rows(whole, margins, reading)
    profiles = profiles_of(sheet, vocabulary, scales)
    reasons = _stated_reasons(profiles, ignored, set(chosen), attributes)
    taken = {*margins, *reasons}
    candidates = [each for each in profiles if each.column not in taken]
    guessed = {} if chosen else reasons_against(candidates, reading, is_export=bool(attributes))
    issues = [each for each in candidates if each.column not in guessed]
    passed_over = [each for each in candidates if each.column in guessed]

    is_open = not (
        attributes or reading.transposed or (sheet.keys[0].startswith(NAME_HEADER) and lines)
    )
    shape = (
        other_shape(profiles, margins.names, [each.column for each in issues]) if is_open else {}
    )
    try:
        _check_shape(sheet, margins, issues, passed_over, reading)
        draft = _drafted(sheet, margins, lines, RatingCells(issues, vocabulary, reading))
    except ShapeError as error:
        hinted = f"{error.reason} {shape_hint(shape)}".strip()
        raise ShapeError(hinted, [shape, *error.guesses]) from None
    if shape:
        reading.notes.append(f"Each row is read as an agent. {shape_hint(shape)}")
    doubts.note_passed_over(passed_over, guessed, reading)
    doubts.note_gaps(whole, sheet, reading)
    if not chosen and not reading.transposed and not sheet.keys[0].startswith(NAME_HEADER):
        doubts.note_background(issues, reading)

    aside = {
        column: why for column, why in sorted((reasons | guessed).items()) if column not in margins
    }
    names = [attribute_name(sheet.header[at]) or unescaped(sheet.name(at)) for at in aside]
    for name, column in zip(kept_apart(names, "attribute", reading), aside, strict=True):
        draft.attributes[name] = [unescaped(text) for text in sheet.body.column(column)]
    draft.columns = [_described(each, margins, aside, reading) for each in profiles]
    return _transposed(draft) if reading.transposed else draft


def _stated_reasons(
    profiles: Sequence[Profile], ignored: set[int], chosen: set[int], attributes: Collection[int]
) -> dict[int, str]:
    """Why some columns are not issues, by the word of the user or of a publisher."""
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


def _drafted(
    sheet: Sheet, margins: Margins, lines: Mapping[str, Sheet], cells: RatingCells
) -> Draft:
    """The ratings with their names, weights and labels, as if the rows were agents."""
    reading, columns = cells.reading, [each.column for each in cells.profiles]
    ratings, words = cells.ratings()
    row_names = _row_names(sheet, margins.names, reading, are_agents=not reading.transposed)
    column_names = _column_names(
        sheet.with_columns(columns), reading, are_agents=reading.transposed
    )
    doubts.note_odd_names(row_names, "row", reading)
    doubts.note_odd_names(column_names, "column", reading)
    doubts.note_ratings_as_names(sheet, margins.names, columns, reading, cells.vocabulary)
    doubts.note_bare_rows(sheet, row_names, ratings, reading)
    draft = Draft(
        "one row per agent", ratings, row_names, column_names, words, rows=sheet.body.rows
    )
    draft.agent_weights, draft.issue_weights = _weights(
        sheet, margins, lines.get(WEIGHT), columns, reading
    )
    if margins.labels is not None:
        draft.agent_labels = _labels(row_names, sheet.body.column(margins.labels))
    draft.issue_labels = known(column_names, sheet.body.labels)
    if sheet.questions is not None:
        questions = [sheet.questions[sheet.header[column]] for column in columns]
        draft.issue_attributes["question"] = questions
        pairs = zip(column_names, questions, strict=True)
        draft.issue_labels = {name: asked for name, asked in pairs if not name.startswith(asked)}
    for mark, line in lines.items():
        texts = line.with_columns(columns).body.row(0)
        if mark == LABEL:
            draft.issue_labels = _labels(column_names, texts)
        elif (name := attribute_name(mark)) is not None:
            draft.issue_attributes[name] = [unescaped(text) for text in texts]
    return draft


def _split_off_margin_rows(
    sheet: Sheet, margins: Margins, reading: Reading
) -> tuple[Sheet, dict[str, Sheet]]:
    """The rows of ratings; and by their marks, those of weights, labels and attributes."""
    if margins.names is None:
        return sheet, {}
    marks = {WEIGHT: WEIGHT, LABEL: LABEL} | ({SEATS: WEIGHT} if reading.transposed else {})
    names = sheet.body.column(margins.names)
    # One search through all the names is several times as fast as a look at each.
    everything = "\0".join(names).lower()
    if not any(mark in everything for mark in (*marks, ATTRIBUTE_SUFFIX)):
        return sheet, {}
    rows: dict[str, int] = {}
    for row, name in enumerate(names):
        mark = marks.get(name.lower()) or (name if attribute_name(name) is not None else None)
        if mark and rows.setdefault(mark, row) != row:
            raise InputError(f"{sheet.place(row, margins.names)}: a second {quote(name)} row.")
    rest = replace(sheet, body=sheet.body.without_rows(list(rows.values())))
    if not rest.body.height:
        raise reading.error("there is a header, but no row of ratings below it.")
    return rest, {mark: sheet.with_rows(slice(row, row + 1)) for mark, row in rows.items()}


def _check_shape(
    sheet: Sheet, margins: Margins, issues: list[Profile], others: list[Profile], reading: Reading
) -> None:
    """Catch what would read without complaint, and be wrong."""
    body = sheet.body
    unknown = [each for each in others if each.kind & Kind.OTHER]
    if unknown and all(each.content is Content.EMPTY for each in issues):
        likely = doubts.likely_ratings(unknown) or unknown[-1:]
        place, text = first_cell(likely, Kind.OTHER)
        raise ShapeError(f"{place}: no column holds ratings. {unknown_values(text, likely)}")
    if not issues:
        raise reading.error(
            "no column holds ratings. Cells are separated by commas, semicolons or tabs."
        )
    shape = body.height, len(issues)
    check_table(*(shape[::-1] if reading.transposed else shape), source=reading.source)
    if margins.names is None and len(issues) == 1 and len(others) > 1:
        pairs = np.unique(body.cells[:, [each.column for each in others[:2]]], axis=0)
        repeats = all(2 * len(np.unique(side)) <= len(pairs) for side in pairs.T)
        if len(pairs) == body.height and repeats and reading.options.get("name_column") is None:
            raise ShapeError(f"{reading.source}: only one column holds ratings.")
    short = body.rows[body.widths < body.columns[issues[-1].column]].tolist()
    if short:
        reading.notes.append(
            f"Shorter than the others: {'row' if len(short) == 1 else 'rows'} "
            f"{listed([str(row) for row in short])}. The cells lacking at the end are missing."
        )


def _row_names(
    sheet: Sheet, column: int | None, reading: Reading, *, are_agents: bool
) -> list[str]:
    if column is None:
        return [str(number) for number in range(1, sheet.body.height + 1)]
    names = sheet.body.column(column)
    everything = "\0".join(names)
    if "'" in everything:
        names = [unescaped(name) for name in names]
    if "" in names:
        unnamed = next((at for at, name in enumerate(reversed(names)) if name), 0)
        raise ShapeError(
            f"{sheet.place(names.index(''), column)}: the name is missing. Fill it in.",
            [{"skip_last": unnamed} if unnamed else {}, {"name_column": "none"}],
        )
    if "\n" in everything and sheet.body.delimiter and sheet.keys[column] != NAME_HEADER:
        _refuse_joined_rows(sheet, column, names)
    if not are_agents:
        return kept_apart(names, "issue", reading)
    if len(sheet.body.distinct(column)) < len(names):
        _refuse_repeats(names, lambda at: sheet.place(at, column), sheet.body.rows, "row")
    return names


def _refuse_joined_rows(sheet: Sheet, column: int, names: list[str]) -> None:
    """Two stray quotation marks make one name of all that lies between them."""
    for row, name in enumerate(names):
        if "\n" in name and name.count(sheet.body.delimiter or "") >= sheet.body.width - 1:
            raise InputError(
                f"{sheet.place(row, column)}: {quote(name)} runs over several rows. "
                "Look for a stray quotation mark."
            )


def _column_names(block: Sheet, reading: Reading, *, are_agents: bool) -> list[str]:
    body = block.body
    if not block.has_header:
        prefix = "" if are_agents else "t"
        return [f"{prefix}{number}" for number in range(1, body.width + 1)]
    names = [unescaped(name) for name in block.header]
    if "" in names:
        column = names.index("")
        row = int(body.cells[:, column].astype(bool).argmax())
        raise InputError(
            f"{block.place(row, column)}: {quote(body.text(row, column))} stands under no header. "
            "Name the column, or look for a separator too many in this row."
        )
    if not are_agents:
        return kept_apart(names, "issue", reading)
    _refuse_repeats(
        names, lambda at: f"{body.source}, column {body.columns[at]}", body.columns, "column"
    )
    return names


def _refuse_repeats(
    agents: list[str], place: Callable[[int], str], numbers: Indices, line: str
) -> None:
    first: dict[str, int] = {}
    for at, agent in enumerate(agents):
        if first.setdefault(agent, at) != at:
            raise ShapeError(
                f"{place(at)}: the agent {quote(agent)} is also in {line} "
                f"{numbers[first[agent]]}. Rename one, or see {mention('name_column')}.",
                [{"name_column": "none"}] if line == "row" else [],
            )


def _weights(
    sheet: Sheet, margins: Margins, weight_row: Sheet | None, columns: list[int], reading: Reading
) -> tuple[list[Fraction] | None, list[Fraction] | None]:
    """The weights of the rows and of the columns. A line that is wholly empty gives none."""
    at, line = margins.weights, weight_row and weight_row.with_columns(columns)
    down = [] if at is None else sheet.body.column(at)
    across = line.body.row(0) if line else []
    style = NumberStyle.of(sheet.body, down + across, reading)
    if (down and not any(down)) or (across and not any(across)):
        reading.notes.append("Where the weights are all empty, they are equal.")
    return (
        style.weights(down, lambda row: sheet.place(row, at))
        if at is not None and any(down)
        else None,
        style.weights(across, lambda column: line.place(0, column))
        if line and any(across)
        else None,
    )


def _labels(names: Sequence[str], labels: Sequence[str]) -> dict[str, str]:
    return {name: unescaped(label) for name, label in zip(names, labels, strict=True) if label}


def _transposed(draft: Draft) -> Draft:
    ratings = draft.ratings
    rated = None if ratings.rated is None else np.ascontiguousarray(ratings.rated.T)
    return Draft(
        "one row per issue",
        Ratings(np.ascontiguousarray(ratings.steps.T), ratings.scale, rated),
        draft.issues,
        draft.agents,
        draft.words,
        draft.issue_weights,
        draft.agent_weights,
        draft.issue_labels,
        draft.agent_labels,
        attributes=draft.issue_attributes,
        issue_attributes=draft.attributes,
        set_aside=list(draft.attributes),
        columns=draft.columns,
        rows=draft.rows,
    )
