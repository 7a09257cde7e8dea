"""A Situation as a file that reads back as the same table."""

import csv
import io
import os
import warnings
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import chain
from typing import Any

from trisect.base.data_table import Value
from trisect.base.errors import InputError, check_kind, mention, printable
from trisect.base.files import PathName, check_target, encoded, refuse_overwriting, write_whole
from trisect.base.names import folded
from trisect.base.option import to_switch
from trisect.base.phrases import listed
from trisect.readers.reading import read_source
from trisect.render.export.table_style import Dialect, TableStyle
from trisect.render.export.workbook import (
    MAX_ROWS,
    TOO_LARGE,
    add_sheet,
    new_workbook,
    workbook_number,
)
from trisect.table.marks import (
    POSITIONS_SHEET,
    escaped,
    stored_rows,
)
from trisect.table.priorities import SHEET, Priorities
from trisect.table.scores import Scores
from trisect.table.sheet_rows import sheet_rows
from trisect.table.situation import Situation

_SPARE_ROWS, _SPARE_COLUMNS = 200, 100


def write_table(table: Situation, path: PathName, *, overwrite: bool | None = True) -> None:
    """Save a table as ``.csv`` or ``.xlsx``, whole or not at all.

    In a workbook, each cell of a three-valued table has a drop-down list of the ratings, and any
    priorities have a sheet of their own. A score sheet is saved whole, even if unfinished.
    """
    check_kind(table, Situation, "a Situation (save writes a result)")
    extension = check_target(path, TABLE_FORMATS)
    may_overwrite = overwrite is None or to_switch(overwrite, mention("overwrite"))
    if not may_overwrite and os.path.lexists(path):
        raise InputError(f"{printable(os.fspath(path))} exists. Choose another name, or delete it.")
    refuse_overwriting(path, table.origin.files)
    write_whole(path, TABLE_FORMATS[extension](table))
    for note in omissions(table, extension):
        warnings.warn(note, stacklevel=2)


def csv_lines(
    rows: Iterable[Sequence[Value]], delimiter: str = ",", line_end: str = "\n"
) -> Iterator[str]:
    """Each row as a line of CSV."""
    for row in rows:
        line = io.StringIO()
        # With both characters as the line end, a cell that holds either is quoted.
        csv.writer(line, delimiter=delimiter, lineterminator="\r\n").writerow(row)
        yield line.getvalue().removesuffix("\r\n") + line_end


def table_csv(table: Situation, style: TableStyle | None = None) -> Iterator[str]:
    """The lines of the table as CSV."""
    style = style or TableStyle.own(table, ".csv")
    dialect = style.dialect
    if dialect.separator_line:
        yield dialect.separator_line + dialect.line_end
    yield from csv_lines(style.text_rows(table, formulas=True), dialect.delimiter, dialect.line_end)


def _csv_bytes(table: Situation, style: TableStyle | None = None) -> Iterable[bytes]:
    if table.scores:
        check_reads_back(table)
    dialect = style.dialect if style else Dialect()
    bom = ["\ufeff"] if dialect.has_bom else []
    return encoded(chain(bom, table_csv(table, style)), dialect.encoding)


def _workbook_bytes(table: Situation, style: TableStyle | None = None) -> Iterable[bytes]:
    style = style or TableStyle.own(table, ".xlsx")
    if table.scores:
        return [_sheet_workbook(table, table.scores, style)]
    top, left = style.headings.first_rating(table)
    if top + len(table.agents) > MAX_ROWS:
        raise InputError(TOO_LARGE)
    words = style.words_for(table)
    rating = words.__getitem__ if words else workbook_number
    name_is_taken = table.priorities and folded(style.sheet) == SHEET
    buffer = io.BytesIO()
    with new_workbook(buffer, len(table.agents) * len(table.issues)) as workbook:
        rows = stored_rows(table, rating, workbook_number, formulas=False, headings=style.headings)
        sheet = add_sheet(workbook, POSITIONS_SHEET if name_is_taken else style.sheet, rows)
        if words:
            choices = list(words.values())
            # The list would refuse a weight, so it stops short of any beside or below it.
            spare_rows = 0 if style.headings.weights_below else _SPARE_ROWS + 1
            spare_columns = 0 if style.headings.weights_right else _SPARE_COLUMNS + 1
            sheet.data_validation(
                top,
                left,
                min(top + len(table.agents) + spare_rows, sheet.xls_rowmax) - 1,
                min(left + len(table.issues) + spare_columns, sheet.xls_colmax) - 1,
                {
                    "validate": "list",
                    "source": choices,
                    "input_message": f"Choose {listed(choices, last='or')}. "
                    "Leave empty if not known.",
                },
            )
        if table.priorities:
            _add_priorities(workbook, table.priorities, style)
    return [buffer.getvalue()]


def _sheet_workbook(table: Situation, scores: Scores, style: TableStyle) -> bytes:
    check_reads_back(table)
    weights, buffer = table.weight_by_agent, io.BytesIO()
    rows = sheet_rows(scores, weights, workbook_number, style.sheet_headings, formulas=False)
    with new_workbook(buffer) as workbook:
        add_sheet(workbook, style.sheet, rows)
    return buffer.getvalue()


def _add_priorities(workbook: Any, priorities: Priorities, style: TableStyle) -> None:
    text = partial(escaped, formulas=False)
    rows = (
        [text(agent), *(workbook_number(at) if isinstance(at, Fraction) else at for at in cells)]
        for agent, cells in zip(priorities.agents, priorities.cells, strict=True)
    )
    header = [style.priorities_corner, *map(text, priorities.issues)]
    sheet = add_sheet(workbook, style.priorities_sheet, [header, *rows])
    hint = (
        "Optional, for a deal: how much the issue matters to this party, from 0 up. "
        "An empty cell has the issue's weight. Use the names of the first sheet."
    )
    last_cell = max(len(priorities.agents), 1), max(len(priorities.issues), 1)
    sheet.data_validation(1, 1, *last_cell, {"validate": "any", "input_message": hint})


def omissions(table: Situation, extension: str) -> list[str]:
    """A note on what a file of this kind cannot hold."""
    if extension == ".csv" and table.priorities and not table.priorities.is_blank:
        return ["A CSV file has no room for the priorities. An .xlsx file keeps them."]
    return []


def check_reads_back(table: Situation) -> None:
    """Refuse a score sheet that a file would change, as where two names differ only in case."""
    content = io.BytesIO(b"".join(encoded(table_csv(table))))
    try:
        found = read_source(content, {"encoding": "utf-8"})
    except InputError:
        found = None
    if not found or (found.agents, found.scores) != (table.agents, table.scores):
        raise InputError(
            "This score sheet would not read back the same. Names must differ by more than letter "
            "case and spacing, a rule's ISSUE=OPTION must have one meaning, and a percentage must "
            "be a decimal."
        )


TABLE_FORMATS = {".csv": _csv_bytes, ".xlsx": _workbook_bytes}
