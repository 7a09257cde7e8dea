"""A Situation as a file that reads back as the same table."""

import csv
import io
import os
import warnings
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from trisect.base.data_table import Value
from trisect.base.errors import InputError, check_kind, mention, printable
from trisect.base.exact import number_text
from trisect.base.files import PathName, check_target, encoded, refuse_overwriting, write_whole
from trisect.base.option import to_switch
from trisect.render.export.workbook import MAX_ROWS, TOO_LARGE, add_sheet, new_workbook
from trisect.table.marks import (
    NAME_HEADER,
    POSITIONS_SHEET,
    escaped,
    margin_header,
    stored_rows,
)
from trisect.table.priorities import SHEET, Priorities
from trisect.table.ratings import RATINGS
from trisect.table.situation import Situation

_SPARE_ROWS, _SPARE_COLUMNS = 200, 100


def write_table(table: Situation, path: PathName, *, overwrite: bool | None = True) -> None:
    """Save a table as ``.csv`` or ``.xlsx``, whole or not at all.

    In a workbook, each cell of a three-valued table has a drop-down list of the ratings, and any
    priorities have a sheet of their own.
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


def table_csv(table: Situation) -> Iterator[str]:
    """The lines of the table as CSV."""
    return csv_lines(stored_rows(table, number_text, number_text, formulas=True))


def csv_lines(rows: Iterable[Sequence[Value]]) -> Iterator[str]:
    """Each row as a line of CSV."""
    for row in rows:
        line = io.StringIO()
        # With both characters as the line end, a cell that holds either is quoted.
        csv.writer(line, lineterminator="\r\n").writerow(row)
        yield line.getvalue()[:-2] + "\n"


def _csv_bytes(table: Situation) -> Iterable[bytes]:
    return encoded(table_csv(table))


def _workbook_bytes(table: Situation) -> Iterable[bytes]:
    heading_rows = 2 + bool(table.issue_labels) + len(table.issue_attributes)
    if heading_rows + len(table.agents) > MAX_ROWS:
        raise InputError(TOO_LARGE)
    three_valued = table.ratings.scale == 1
    rating = RATINGS.__getitem__ if three_valued else _workbook_number
    buffer = io.BytesIO()
    with new_workbook(buffer, len(table.agents) * len(table.issues)) as workbook:
        rows = stored_rows(table, rating, _workbook_number, formulas=False)
        sheet = add_sheet(workbook, POSITIONS_SHEET, rows)
        if three_valued:
            top, left = heading_rows, len(margin_header(table, formulas=False))
            sheet.data_validation(
                top,
                left,
                min(top + len(table.agents) + _SPARE_ROWS, sheet.xls_rowmax - 1),
                min(left + len(table.issues) + _SPARE_COLUMNS, sheet.xls_colmax - 1),
                {
                    "validate": "list",
                    "source": list(RATINGS.values()),
                    "input_message": "Choose for, neutral or against. Leave empty if not known.",
                },
            )
        if table.priorities:
            _add_priorities(workbook, table.priorities)
    return [buffer.getvalue()]


def _add_priorities(workbook: Any, priorities: Priorities) -> None:
    text = partial(escaped, formulas=False)
    rows = (
        [text(agent), *(_workbook_number(at) if isinstance(at, Fraction) else at for at in cells)]
        for agent, cells in zip(priorities.agents, priorities.cells, strict=True)
    )
    sheet = add_sheet(workbook, SHEET, [[NAME_HEADER, *map(text, priorities.issues)], *rows])
    hint = (
        "Optional, for a deal: how much the issue matters to this party, from 0 up, on any scale. "
        "Use the names of the first sheet. Fill in a whole row, or none of it."
    )
    last_cell = max(len(priorities.agents), 1), max(len(priorities.issues), 1)
    sheet.data_validation(1, 1, *last_cell, {"validate": "any", "input_message": hint})


def omissions(table: Situation, extension: str) -> list[str]:
    """A note on what a file of this kind cannot hold."""
    if extension == ".csv" and table.priorities and not table.priorities.is_blank:
        return ["A CSV file has no room for the priorities. An .xlsx file keeps them."]
    return []


def _workbook_number(number: Fraction) -> Value:
    """A number where a spreadsheet's 15 digits hold it exactly, and else text."""
    if not 1e-15 < abs(number) < 1e15:
        return number_text(number) if number else 0
    return float(number) if Fraction(f"{float(number):.15g}") == number else number_text(number)


TABLE_FORMATS = {".csv": _csv_bytes, ".xlsx": _workbook_bytes}
