"""Writing a table over the file that it came from, and what that would lose."""

import re
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from pathlib import Path

from trisect.base.errors import InputError
from trisect.base.exact import number_text
from trisect.base.files import check_target, write_whole
from trisect.base.names import folded, normal_form
from trisect.readers.grid import Grid
from trisect.readers.header import NAME_HEADERS
from trisect.readers.reading import grid_in, reading_of
from trisect.readers.vocabulary import plain_number
from trisect.render.export.table_file import TABLE_FORMATS
from trisect.table.marks import (
    SEATS,
    WEIGHT,
    stored_rows,
    unescaped,
)
from trisect.table.ratings import RATINGS
from trisect.table.situation import Situation

_FOREIGN = "it is not in trisect's own format"
_OWN_WORDS = {word: Fraction(rating) for rating, word in RATINGS.items()}
_SHEET = re.compile(r"xl/worksheets/[^/]*\.xml")
_BESIDE_SHEETS = re.compile(
    r"\[Content_Types\]\.xml|(.*/)?_rels/.*|docProps/.*|.*/|xl/theme/.*|xl/printerSettings/.*"
    r"|xl/(workbook|styles|sharedStrings)\.xml"
)
_MORE_THAN_VALUES = re.compile(
    rb'<(\w+:)?(f|hyperlink|conditionalFormatting)[ />]|patternType="solid"'
)


def rewrite(path: Path, table: Situation) -> None:
    """Write the table over the file, whole or not at all."""
    write_whole(path, TABLE_FORMATS[check_target(path, TABLE_FORMATS)](table))


def casualties(path: Path) -> list[str]:
    """What the file has besides its cells, which a rewrite would drop."""
    return []


def loss_on_rewriting(path: Path, table: Situation) -> str:
    """Why the file must be left alone, or nothing if every cell of it would be written again."""
    extension = path.suffix.lower()
    if extension not in TABLE_FORMATS or not (table.origin.encoding or "utf").startswith("utf"):
        return _FOREIGN
    reading = reading_of(path, {})
    try:
        grids = [grid_in(reading), *reading.sheets.values()]
    except InputError:
        return _FOREIGN
    if extension == ".xlsx" and not _holds_only_values(path, len(grids)):
        return "it has sheets, formulas, comments or colours that would be lost"
    held = Counter(value for grid in grids for value in _values(_texts_in(grid)))
    written = Counter(_values(_texts_written(table, is_csv=extension == ".csv")))
    if held - written:
        return _FOREIGN
    return ""


def _holds_only_values(path: Path, sheets_read: int) -> bool:
    if not zipfile.is_zipfile(path):
        return False
    with zipfile.ZipFile(path) as archive:
        parts = archive.namelist()
        others = [part for part in parts if not _SHEET.fullmatch(part)]
        return (
            len(parts) - len(others) == sheets_read
            and all(map(_BESIDE_SHEETS.fullmatch, others))
            and not any(_MORE_THAN_VALUES.search(archive.read(part)) for part in parts)
        )


def _texts_in(grid: Grid) -> list[str]:
    """All but a usual heading of the names, such as "party", for which "agent" is written."""
    corner, *rest = (text for row in range(grid.height) for text in grid.row(row))
    return rest if folded(corner) in (*NAME_HEADERS, "party") else [corner, *rest]


def _texts_written(table: Situation, *, is_csv: bool) -> Iterator[str]:
    for row in stored_rows(table, number_text, number_text, formulas=is_csv):
        yield from (str(cell) for cell in row if cell is not None)
    # An edit keeps what this holds, which is one row and one column of each name.
    priorities = table.priorities.to_dict() if table.priorities else {}
    yield from next(iter(priorities.values()), ())
    for agent, cells in priorities.items():
        yield from (agent, *filter(None, cells.values()))


def _values(texts: Iterable[str]) -> Iterator[Fraction | str]:
    """The filled cells, in a form in which 1, 1.0 and "for" are equal."""
    for text in filter(None, texts):
        number = _OWN_WORDS.get(folded(text), plain_number(text))
        if number is not None:
            yield number
        else:
            yield WEIGHT if folded(text) in (WEIGHT, SEATS) else normal_form(unescaped(text))
