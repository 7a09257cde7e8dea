"""Writing a result to a file, in the format of its extension."""

import io
from collections.abc import Callable, Iterable

from trisect.analyses.core.results import Result
from trisect.analyses.show import Overview
from trisect.base.data_table import Value
from trisect.base.errors import InputError
from trisect.base.files import (
    EXPORT_EXTENSIONS,
    PathName,
    check_target,
    encoded,
    refuse_overwriting,
    write_whole,
)
from trisect.table.marks import formula_safe
from trisect.views.export.json_text import json_pieces
from trisect.views.export.latex import latex
from trisect.views.export.markdown import markdown
from trisect.views.export.table_file import TABLE_FORMATS, csv_lines, write_table
from trisect.views.export.workbook import add_sheet, new_workbook

_LONGEST_SHEET_NAME = 31
_LONGEST_CELL = 32_000


def save(result: Result, path: PathName) -> None:
    """Write a result as ``.csv``, ``.xlsx``, ``.md``, ``.json`` or ``.tex``, whole or not at all.

    A CSV file holds the result's main table, as ``to_frame`` does. The result of ``show`` is
    saved as a table that reads back.
    """
    if not isinstance(result, Result):
        raise InputError("save takes the result of an analysis. For a table, use write_table.")
    extension = check_target(path, EXPORT_EXTENSIONS)
    refuse_overwriting(path, result.table.origin.files)
    if isinstance(result, Overview) and extension in TABLE_FORMATS:
        write_table(result.table, path)
    else:
        write_whole(path, _WRITERS[extension](result))


def _csv(result: Result) -> Iterable[bytes]:
    rows = next(result.tables()).flat()
    return encoded(
        csv_lines([formula_safe(v) if isinstance(v, str) else v for v in row] for row in rows)
    )


def _workbook(result: Result) -> Iterable[bytes]:
    buffer = io.BytesIO()
    with new_workbook(buffer) as workbook:
        for table in result.tables():
            name = table.title[:_LONGEST_SHEET_NAME]
            add_sheet(workbook, name, (list(map(_fitted, row)) for row in table.flat()))
        if result.notes:
            add_sheet(workbook, "Notes", [["note"], *([note] for note in result.notes)])
    return [buffer.getvalue()]


def _fitted(value: Value) -> Value:
    if isinstance(value, str) and len(value) > _LONGEST_CELL:
        return f"{value[:_LONGEST_CELL]}… (too long for a cell; a .json file has all of it)"
    return value


_WRITERS: dict[str, Callable[[Result], Iterable[bytes]]] = {
    ".csv": _csv,
    ".xlsx": _workbook,
    ".md": lambda result: encoded(markdown(result.printed_tables(), result.notes)),
    ".json": lambda result: encoded(json_pieces(result)),
    ".tex": lambda result: encoded(latex(result.printed_tables(), result.notes)),
}
