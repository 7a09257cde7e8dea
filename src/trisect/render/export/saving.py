"""Writing a result to a file, in the format of its extension."""

import io
import warnings
from collections.abc import Callable, Iterable

from trisect.base.data_table import DataTable, Value
from trisect.base.errors import InputError, check_kind
from trisect.base.files import (
    EXPORT_EXTENSIONS,
    PathName,
    check_target,
    encoded,
    refuse_overwriting,
    write_whole,
)
from trisect.render.export.latex import latex
from trisect.render.export.markdown import markdown
from trisect.render.export.table_file import TABLE_FORMATS, csv_lines, omissions
from trisect.render.export.workbook import MAX_ROWS, TOO_LARGE, add_sheet, new_workbook
from trisect.render.result import Result, json_pieces
from trisect.table.marks import formula_safe

_LONGEST_SHEET_NAME = 31
_LONGEST_CELL = 32_000


def save(result: Result, path: PathName) -> None:
    """Write a result as ``.csv``, ``.xlsx``, ``.md``, ``.json`` or ``.tex``, whole or not at all.

    A CSV file holds the result's main table, as ``to_frame`` does. The result of ``show`` is
    saved as a table that reads back.
    """
    check_kind(result, Result, "the result of an analysis (write_table saves a table)")
    for note in export(result, path):
        warnings.warn(note, stacklevel=2)


def export(result: Result, path: PathName) -> list[str]:
    """``save``, giving a note on anything that the file lacks."""
    extension = check_target(path, EXPORT_EXTENSIONS)
    refuse_overwriting(path, result.table.origin.files)
    if result.is_its_table and extension in TABLE_FORMATS:
        write_whole(path, TABLE_FORMATS[extension](result.table))
        return omissions(result.table, extension)
    if extension == ".csv":
        main = next(result.tables())
        write_whole(path, _csv(main))
        return [main.omission] if main.omission else []
    write_whole(path, _WRITERS[extension](result))
    return []


def _csv(table: DataTable) -> Iterable[bytes]:
    rows = ([formula_safe(v) if isinstance(v, str) else v for v in row] for row in table.flat())
    return encoded(csv_lines(rows))


def _workbook(result: Result) -> Iterable[bytes]:
    tables, buffer = list(result.tables()), io.BytesIO()
    if any(table.outgrows(MAX_ROWS - 1) for table in tables):
        raise InputError(TOO_LARGE)
    with new_workbook(buffer) as workbook:
        for table in tables:
            name = table.title[:_LONGEST_SHEET_NAME]
            add_sheet(workbook, name, (list(map(_fitted, row)) for row in table.flat()))
        if notes := result.saved_notes:
            add_sheet(workbook, "Notes", [["note"], *([note] for note in notes)])
    return [buffer.getvalue()]


def _fitted(value: Value) -> Value:
    if isinstance(value, str) and len(value) > _LONGEST_CELL:
        return f"{value[:_LONGEST_CELL]}… (too long for a cell; a .json file has all of it)"
    return value


_WRITERS: dict[str, Callable[[Result], Iterable[bytes]]] = {
    ".xlsx": _workbook,
    ".md": lambda result: encoded(markdown(result.printed_tables(), result.saved_notes)),
    ".json": lambda result: encoded(json_pieces(result)),
    ".tex": lambda result: encoded(latex(result)),
}
