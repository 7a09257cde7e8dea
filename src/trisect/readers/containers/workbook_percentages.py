"""The cells that a workbook shows as percentages, which Calamine gives as plain numbers."""

import re
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import product

import numpy as np

from trisect.readers.containers.workbook_parts import ODS_CONTENT, blocks_of, part_of
from trisect.readers.containers.xml_tags import UNREADABLE, tags_in
from trisect.readers.grid import Grid
from trisect.readers.options import Reading

Cell = tuple[int, int]
"""A row and a column, numbered from 1."""

_BUILT_IN_FORMATS = {"9", "10"}
# A sign that is quoted or escaped is only shown, and does not multiply by 100.
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?(e[+-]?[0-9]{1,3})?")
_ADDRESS = re.compile("[A-Z]{1,3}")


def as_shown(grid: Grid, archive: zipfile.ZipFile, sheet: str, reading: Reading) -> Grid:
    """One sheet's grid, with the signs of its percentages."""
    part = part_of(archive, sheet)
    styles = next((name for name in archive.namelist() if name.lower() == "xl/styles.xml"), None)
    if part is None:
        cells = _in_ods(blocks_of(archive, ODS_CONTENT, reading), sheet, grid)
    else:
        formats = blocks_of(archive, styles, reading) if styles else ()
        cells = _in_xlsx(formats, blocks_of(archive, part, reading))
    try:
        return _with_percent_signs(grid, cells)
    except UNREADABLE:
        raise reading.error("the workbook is too damaged to tell its percentages.") from None


def _with_percent_signs(grid: Grid, cells: Iterable[Cell]) -> Grid:
    """The grid with ``2%`` where one of these cells holds 0.02."""
    row_at = {number: at for at, number in enumerate(grid.rows.tolist())}
    column_at = {number: at for at, number in enumerate(grid.columns.tolist())}
    texts, codes = {text: code for code, text in enumerate(grid.texts)}, np.array(grid.cells)
    added: list[str] = []
    for row, column in cells:
        if row not in row_at or column not in column_at:
            continue
        at = row_at[row], column_at[column]
        if _NUMBER.fullmatch(text := grid.text(*at)):
            # A spreadsheet shows 15 digits, which hides the rounding of a formula.
            shown = f"{Decimal(f'{float(text):.15g}').scaleb(2):f}%"
            if shown not in texts:
                texts[shown] = len(grid.texts) + len(added)
                added.append(shown)
            codes[at] = texts[shown]
    numeric = grid.numeric | {text for text in added if "." in text}
    return replace(grid, cells=codes, texts=[*grid.texts, *added], numeric=numeric)


def _in_xlsx(styles: Iterable[bytes], sheet: Iterable[bytes]) -> Iterator[Cell]:
    """The cells of one sheet that hold a number in a percentage's format."""
    percent_styles = _percent_styles(styles)
    if not percent_styles:
        return
    row = column = 0
    is_percentage = False
    for name, attributes in tags_in(sheet):
        if name == "row":
            row, column = int(attributes.get("r", row + 1)), 0
        elif name == "c":
            column = _column_of(attributes.get("r", "")) or column + 1
            is_number = attributes.get("t", "n") == "n"
            is_percentage = is_number and attributes.get("s", "0") in percent_styles
        elif name == "v" and is_percentage:
            yield row, column


def _in_ods(content: Iterable[bytes], sheet: str, grid: Grid) -> Iterator[Cell]:
    """The percentages of one sheet, within its grid: a cell may be repeated a million times."""
    current, rows, columns = "", range(1, 1), range(1, 1)
    for name, attributes in tags_in(content):
        if name == "table":
            current, rows = attributes.get("name", ""), range(1, 1)
        elif name == "table-row":
            rows, columns = (
                _next_span(rows, attributes.get("number-rows-repeated"), grid.rows[-1]),
                range(1, 1),
            )
        elif name in ("table-cell", "covered-table-cell"):
            columns = _next_span(
                columns, attributes.get("number-columns-repeated"), grid.columns[-1]
            )
            if current == sheet and attributes.get("value-type") == "percentage":
                yield from product(rows, columns)


def _next_span(previous: range, repeats: str | None, last: int) -> range:
    """The rows or columns that the next element stands for, up to ``last``."""
    return range(previous.stop, min(previous.stop + int(repeats or 1), last + 1))


def _percent_styles(styles: Iterable[bytes]) -> set[str]:
    formats, section = set(_BUILT_IN_FORMATS), ""
    used: list[str | None] = []
    for name, attributes in tags_in(styles):
        if name in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = name
        elif (section, name) == ("numFmts", "numFmt"):
            if "%" in _LITERAL.sub("", attributes.get("formatCode", "")):
                formats.add(attributes.get("numFmtId", ""))
        elif (section, name) == ("cellXfs", "xf"):
            used.append(attributes.get("numFmtId"))
    return {str(at) for at, number in enumerate(used) if number in formats}


def _column_of(address: str) -> int:
    letters = match[0] if (match := _ADDRESS.match(address)) else ""
    return sum(26**at * (ord(letter) - ord("A") + 1) for at, letter in enumerate(letters[::-1]))
