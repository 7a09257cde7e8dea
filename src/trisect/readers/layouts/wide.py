"""A table with a row per agent and a column per issue, or the other way round."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import compress, count

import numpy as np

from trisect.base.errors import InputError, quote
from trisect.base.mentions import mention
from trisect.base.phrases import listed
from trisect.base.rationals import Indices
from trisect.readers.cells import RatingCells
from trisect.readers.draft import Draft, kept_apart
from trisect.readers.layouts import doubts
from trisect.readers.layouts.beside import known
from trisect.readers.layouts.roles import (
    Margins,
    find_margins,
    issue_columns,
    marked_attributes,
    note_attributes,
)
from trisect.readers.limits import check_table
from trisect.readers.numbers import NumberStyle
from trisect.readers.options import Reading
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import Vocabulary
from trisect.table.marks import (
    GRADED_NAME_HEADER,
    LABEL,
    NAME_HEADER,
    SEATS,
    WEIGHT,
    attribute_name,
    unescaped,
)
from trisect.table.ratings import Ratings


def read_wide(
    sheet: Sheet, reading: Reading, vocabulary: Vocabulary, attributes: Collection[int] = ()
) -> Draft:
    """The table by the general rules. ``attributes`` are columns known not to be issues."""
    if sheet.keys[0] == GRADED_NAME_HEADER and vocabulary.scale is None:
        vocabulary = replace(vocabulary, scale=(Fraction(-1), Fraction(1)))
    transpose = bool(reading.options.get("transpose"))
    ignored = marked_attributes(sheet, reading).union(attributes)
    margins = find_margins(sheet, reading, vocabulary, ignored)
    whole = sheet
    sheet, weight_row, label_row = _split_off_margin_rows(whole, margins, reading)
    taken = set(margins)
    others = [column for column in range(sheet.body.width) if column not in taken]
    candidates = [column for column in others if column not in ignored]
    cells = RatingCells.of(sheet.with_columns(candidates), vocabulary, reading)
    found = issue_columns(cells)
    cells, columns = cells.with_columns(found), [candidates[at] for at in found]
    if not columns:
        raise reading.error(
            "no column holds ratings. Cells are separated by commas, semicolons or tabs."
        )
    shape = sheet.body.height, len(columns)
    check_table(*(shape[::-1] if transpose else shape), source=reading.source)
    aside = sorted(set(others) - set(columns))
    note_attributes(sheet, [column for column in aside if column not in ignored], reading)
    _check_shape(sheet, margins, columns, aside, reading)

    ratings, words = cells.ratings()
    row_names = _row_names(sheet, margins.names, reading, are_agents=not transpose)
    column_names = _column_names(cells.sheet, reading, are_agents=transpose)
    row_weights, column_weights = _weights(sheet, margins, weight_row, columns, reading)
    doubts.note_odd_names(row_names, "row", reading)
    doubts.note_odd_names(column_names, "column", reading)
    doubts.note_ratings_as_names(sheet, margins.names, columns, reading, vocabulary)
    doubts.note_bare_rows(sheet, row_names, ratings, reading)
    doubts.note_gaps(whole, sheet, reading)
    draft = Draft(
        "one row per agent", ratings, row_names, column_names, words, rows=sheet.body.rows
    )
    draft.agent_weights, draft.issue_weights = row_weights, column_weights
    if margins.labels is not None:
        draft.agent_labels = _labels(row_names, sheet.body.column(margins.labels))
    draft.issue_labels = known(column_names, sheet.body.labels)
    if label_row is not None:
        draft.issue_labels = _labels(column_names, label_row.with_columns(columns).body.row(0))
    names = [attribute_name(sheet.header[at]) or unescaped(sheet.name(at)) for at in aside]
    if transpose:
        return _transposed(draft, names)
    for name, column in zip(kept_apart(names, "attribute", reading), aside, strict=True):
        draft.attributes[name] = [unescaped(text) for text in sheet.body.column(column)]
    return draft


def _split_off_margin_rows(
    sheet: Sheet, margins: Margins, reading: Reading
) -> tuple[Sheet, Sheet | None, Sheet | None]:
    """The rows of ratings, the row of weights and the row of labels."""
    if margins.names is None:
        return sheet, None, None
    roles = {WEIGHT: WEIGHT, LABEL: LABEL}
    if reading.options.get("transpose"):
        roles[SEATS] = WEIGHT
    rows: dict[str, int] = {}
    names = sheet.body.column(margins.names)
    # One search through all the names is several times as fast as a look at each.
    everything = "\0".join(names).lower()
    if not any(name in everything for name in roles):
        return sheet, None, None
    for row in compress(count(), map(roles.__contains__, map(str.lower, names))):
        name = names[row]
        if rows.setdefault(roles[name.lower()], row) != row:
            raise InputError(f"{sheet.place(row, margins.names)}: a second {quote(name)} row.")
    rest = replace(sheet, body=sheet.body.without_rows(list(rows.values())))
    if not rest.body.height:
        raise reading.error("there is a header, but no row of ratings below it.")
    found = {role: sheet.with_rows(slice(row, row + 1)) for role, row in rows.items()}
    return rest, found.get(WEIGHT), found.get(LABEL)


def _long_hint() -> str:
    return f"If the table has a row per rating, use {mention('long', 'AGENT,ISSUE,RATING')}."


def _check_shape(
    sheet: Sheet, margins: Margins, columns: list[int], aside: list[int], reading: Reading
) -> None:
    """Catch what would read without complaint, and be wrong."""
    body = sheet.body
    if margins.names is None and len(columns) == 1 and len(aside) > 1:
        pairs = np.unique(body.cells[:, aside[:2]], axis=0)
        repeats = all(2 * len(np.unique(side)) <= len(pairs) for side in pairs.T)
        if len(pairs) == body.height and repeats and reading.options.get("name_column") is None:
            raise reading.error(f"only one column holds ratings. {_long_hint()}")
    short = body.rows[body.widths < body.columns[columns[-1]]].tolist()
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
        raise InputError(
            f"{sheet.place(names.index(''), column)}: the name is missing. "
            f"Fill it in, or use {mention('name_column', 'none')}."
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
            raise InputError(
                f"{place(at)}: the agent {quote(agent)} is also in {line} "
                f"{numbers[first[agent]]}. {_long_hint()} If its rows are issues, "
                f"use {mention('transpose')}. If neither, rename one, or see "
                f"{mention('name_column')}."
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


def _transposed(draft: Draft, attributes: list[str]) -> Draft:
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
        set_aside=attributes,
        rows=draft.rows,
    )
