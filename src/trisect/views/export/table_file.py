"""A Situation as a file in trisect's own table format, which reads back as the same table."""

import csv
import io
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial

from trisect.base.data_table import Value
from trisect.base.errors import InputError, check_kind, printable
from trisect.base.exact import number_text
from trisect.base.files import PathName, check_target, encoded, refuse_overwriting, write_whole
from trisect.base.mentions import mention
from trisect.base.option import to_switch
from trisect.table import marks
from trisect.table.ratings import RATINGS
from trisect.table.situation import Situation
from trisect.views.export.workbook import MAX_ROWS, TOO_LARGE, add_sheet, new_workbook

_ROWS_AT_ONCE = 1000
_SPARE_ROWS, _SPARE_COLUMNS = 200, 100


def write_table(table: Situation, path: PathName, *, overwrite: bool | None = True) -> None:
    """Save a table as ``.csv`` or ``.xlsx``, whole or not at all.

    In a workbook, each cell of a three-valued table has a drop-down list of the ratings.
    """
    check_kind(table, Situation, "a Situation (save writes a result)")
    extension = check_target(path, TABLE_FORMATS)
    may_overwrite = overwrite is None or to_switch(overwrite, mention("overwrite"))
    if not may_overwrite and os.path.lexists(path):
        raise InputError(f"{printable(os.fspath(path))} exists. Choose another name, or delete it.")
    refuse_overwriting(path, table.origin.files)
    write_whole(path, TABLE_FORMATS[extension](table))


def table_csv(table: Situation) -> Iterator[str]:
    """The lines of the table as CSV."""
    return csv_lines(_rows(table, number_text, number_text, formulas=True))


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
    heading_rows = 2 + bool(table.issue_labels)
    if heading_rows + len(table.agents) > MAX_ROWS:
        raise InputError(TOO_LARGE)
    three_valued = table.ratings.scale == 1
    rating = RATINGS.__getitem__ if three_valued else _workbook_number
    buffer = io.BytesIO()
    with new_workbook(buffer) as workbook:
        rows = _rows(table, rating, _workbook_number, formulas=False)
        sheet = add_sheet(workbook, "Positions", rows)
        if three_valued:
            top, left = heading_rows, len(_margin_header(table, formulas=False))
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
    return [buffer.getvalue()]


def _workbook_number(number: Fraction) -> Value:
    """A number where a spreadsheet's 15 digits hold it exactly, and else text."""
    if not 1e-15 < abs(number) < 1e15:
        return number_text(number) if number else 0
    return float(number) if Fraction(f"{float(number):.15g}") == number else number_text(number)


def _margin_header(table: Situation, *, formulas: bool) -> list[str]:
    return [
        marks.NAME_HEADER if table.ratings.scale == 1 else marks.GRADED_NAME_HEADER,
        marks.WEIGHT,
        *([marks.LABEL] if table.agent_labels else []),
        *(marks.attribute_header(name, formulas=formulas) for name in table.attributes),
    ]


def _rows(
    table: Situation,
    rating: Callable[[Fraction], Value],
    weight: Callable[[Fraction], Value],
    *,
    formulas: bool,
) -> Iterator[list[Value]]:
    """``formulas`` tells whether the format would run text that looks like one."""
    text = partial(marks.escaped, formulas=formulas)
    margin = _margin_header(table, formulas=formulas)
    blanks = [None] * (len(margin) - 1)
    yield [*margin, *map(text, table.issues)]
    if table.issue_labels:
        labels = (text(table.issue_labels.get(issue, "")) for issue in table.issues)
        yield [marks.LABEL, *blanks, *labels]
    weights = [marks.WEIGHT, *blanks, *map(weight, table.issue_weights)]
    # In a workbook people add rows, so there the weights stay out of their way.
    if not formulas:
        yield weights
    for start in range(0, len(table.agents), _ROWS_AT_ONCE):
        block = table.ratings.of_agents(slice(start, start + _ROWS_AT_ONCE)).rows(rating)
        for at, ratings in enumerate(block, start):
            agent = table.agents[at]
            about = [table.agent_labels.get(agent, "")] if table.agent_labels else []
            about += [values[at] for values in table.attributes.values()]
            yield [text(agent), weight(table.agent_weights[at]), *map(text, about), *ratings]
    if formulas:
        yield weights


TABLE_FORMATS = {".csv": _csv_bytes, ".xlsx": _workbook_bytes}
