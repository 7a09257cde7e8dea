"""Writing xlsx workbooks in which text stays text."""

import io
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from datetime import datetime
from fractions import Fraction
from typing import Any

from trisect.base.data_table import Value
from trisect.base.errors import InputError, quote
from trisect.base.exact import number_text

MAX_ROWS = 1_048_576
_MAX_COLUMNS, _MAX_TEXT = 16_384, 32_767
COLUMN_WIDTHS = 28, 14
"""Of the first column, and of the others."""
TOO_LARGE = f"A workbook holds at most {MAX_ROWS:,} rows and {_MAX_COLUMNS:,} columns. Use CSV."
# A fixed date, so that the same input gives the same bytes.
_CREATED = datetime(2000, 1, 1)
_MOST_CELLS_IN_MEMORY = 100_000


@contextmanager
def new_workbook(buffer: io.BytesIO, cells: int = 0) -> Iterator[Any]:
    """An XlsxWriter workbook that is in ``buffer`` once the block ends.

    With many ``cells``, each row goes to a temporary file as soon as the next begins. Texts then
    stand in their cells, not in a shared list, which is valid but less widely understood.
    """
    import xlsxwriter
    from xlsxwriter.exceptions import FileCreateError

    try:
        with ExitStack() as stack:
            options: dict[str, object] = {"in_memory": True}
            if cells > _MOST_CELLS_IN_MEMORY:
                folder = stack.enter_context(tempfile.TemporaryDirectory())
                options = {"constant_memory": True, "tmpdir": folder, "use_zip64": True}
            workbook = stack.enter_context(xlsxwriter.Workbook(buffer, options))
            workbook.set_properties({"created": _CREATED})
            yield workbook
    except (OSError, FileCreateError) as error:
        raise InputError(f"The workbook's temporary files cannot be written: {error}.") from error


def add_sheet(workbook: Any, name: str, rows: Iterable[Sequence[Value]]) -> Any:
    """A sheet whose first row is a bold, frozen header."""
    sheet = workbook.add_worksheet(name)
    header = workbook.add_format({"bold": True, "text_wrap": True, "valign": "top", "bottom": 1})
    for row, cells in enumerate(rows):
        if row >= MAX_ROWS or len(cells) > _MAX_COLUMNS:
            raise InputError(TOO_LARGE)
        for column, cell in enumerate(cells):
            if isinstance(cell, str):
                _write_text(sheet, row, column, cell, None if row else header)
            elif cell is not None:
                sheet.write(row, column, cell)
        if not row:
            sheet.set_column(0, 0, COLUMN_WIDTHS[0])
            sheet.set_column(1, max(len(cells) - 1, 1), COLUMN_WIDTHS[1])
    sheet.freeze_panes(1, 1)
    return sheet


def workbook_number(number: Fraction) -> Value:
    """A number where a spreadsheet's 15 digits hold it exactly, and else text."""
    if not 1e-15 < abs(number) < 1e15:
        return number_text(number) if number else 0
    return float(number) if Fraction(f"{float(number):.15g}") == number else number_text(number)


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    # XlsxWriter escapes all else that XML forbids, but fails on a lone surrogate.
    text = text.encode(errors="backslashreplace").decode()
    if len(text) > _MAX_TEXT:
        raise InputError(f"{quote(text)} is too long for a cell of a workbook. Use CSV.")
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own markup, so it is written in parts.
        styles = [style] if style else []
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], *styles)
    elif text:
        sheet.write_string(row, column, text, style)
