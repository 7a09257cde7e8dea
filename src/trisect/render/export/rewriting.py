"""Writing a table over the file that it came from, in that file's style, and what that loses."""

import io
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from typing import Any

from trisect.base.data_table import Value
from trisect.base.errors import InputError
from trisect.base.files import check_target, write_whole
from trisect.base.names import folded
from trisect.readers.grid import Grid
from trisect.readers.options import Reading, ReadOptions
from trisect.readers.reading import grid_in, read_source, reading_of
from trisect.readers.score_sheets.typed import contents_of
from trisect.readers.vocabulary import plain_number
from trisect.render.export.table_file import TABLE_FORMATS
from trisect.render.export.table_style import TableStyle, style_of
from trisect.render.export.workbook_extras import extras, holds_only_values
from trisect.table.marks import attribute_header, unescaped
from trisect.table.origin import Role
from trisect.table.quota import chamber_entries
from trisect.table.ratings import RATINGS
from trisect.table.sheet_rows import FIRST_HEADERS
from trisect.table.situation import Situation

_FOREIGN = "it is not in trisect's own format"
_BESIDE_THE_SHEET = "it has a title, remarks or other cells beside the score sheet"
_OWN_WORDS = {word: Fraction(rating) for rating, word in RATINGS.items()}


@dataclass(frozen=True)
class _StyleWithChambers(TableStyle):
    """The style of a CSV file that heads some chambers ``senate``, not ``senate (attribute)``."""

    plain_chambers: tuple[str, ...] = ()

    def text_rows(self, table: Situation, *, formulas: bool) -> Iterator[list[Value]]:
        """The table's rows, with those chambers under their plain names."""
        rows = super().text_rows(table, formulas=formulas)
        plain: dict[Value, Value] = {
            attribute_header(name, formulas=formulas): name for name in self.plain_chambers
        }
        yield [plain.get(header, header) for header in next(rows)]
        yield from rows


def rewrite(path: Path, table: Situation) -> None:
    """Write the table over the file, whole or not at all, in the file's own style.

    The reader guesses, so a style can make it misread: under "party", names that are all ratings
    are taken for an issue. Each attempt is therefore read back, and gives up as little as it must.
    """
    extension = check_target(path, TABLE_FORMATS)
    own = TableStyle.own(table, extension)
    try:
        reading = reading_of(path, _options_for(table))
        found = _style_in(path, grid_in(reading), reading, table)
    except InputError:
        found = own
    write_whole(path, [_faithful_content(table, extension, found, own)])


def _options_for(table: Situation) -> ReadOptions:
    """The options that read the table's file. Without them a chamber may be taken for an issue."""
    chambers = chamber_entries(table.origin.chambers, "")
    return {"chamber": chambers} if chambers else {}


def _style_in(path: Path, grid: Grid, reading: Reading, table: Situation) -> TableStyle:
    style = style_of(path, grid, reading)
    plain = tuple(name for name in table.origin.chambers if name in grid.row(0))
    # A workbook's writer marks every attribute, whatever the style.
    if plain and grid.delimiter:
        return _StyleWithChambers(**vars(style), plain_chambers=plain)
    return style


def _faithful_content(
    table: Situation, extension: str, found: TableStyle, own: TableStyle
) -> bytes:
    """The content in the style nearest to ``found`` that reads back as the ``own`` format does."""

    def content_in(style: TableStyle) -> bytes:
        return b"".join(TABLE_FORMATS[extension](table, style))

    own_content, tried = content_in(own), set()
    # This may differ from the table, as where the format has no room for priorities.
    own_table = _read_back(own_content, {})
    for content in map(content_in, _concessions(found, own)):
        if content == own_content:
            break
        if content in tried:
            continue
        tried.add(content)
        read_back = _read_back(content, _options_for(table))
        if read_back is not None and read_back in (table, own_table):
            return content
    return own_content


def _read_back(content: bytes, options: ReadOptions) -> Situation | None:
    try:
        return read_source(io.BytesIO(content), options)
    except InputError:
        return None


def _concessions(found: TableStyle, own: TableStyle) -> Iterator[TableStyle]:
    """The style that was found, then with one of its parts replaced by trisect's, then two, …"""
    declared = replace(found.dialect, separator_line=f"sep={found.dialect.delimiter}")
    changes: dict[str, Any] = {
        "agent_weights": own.headings.agent_weights,
        "issue_weights": own.headings.issue_weights,
        "names": own.headings.names,
        "words": own.words,
        "sheet": own.sheet,
        "dialect": declared,
    }
    for size in range(len(changes) + 1):
        for names in combinations(changes, size):
            of_headings = {name: changes[name] for name in names if hasattr(own.headings, name)}
            others = {name: changes[name] for name in names if name not in of_headings}
            yield replace(found, headings=replace(found.headings, **of_headings), **others)


def casualties(path: Path) -> list[str]:
    """What the file has besides its cells that a rewrite would drop, as short noun phrases."""
    return extras(path) if path.suffix.lower() == ".xlsx" else []


def loss_on_rewriting(path: Path, table: Situation) -> str:
    """Why the file must be left alone, or "" if every cell of it would be written again."""
    extension = path.suffix.lower()
    if extension not in TABLE_FORMATS or not (table.origin.encoding or "utf").startswith("utf"):
        return _FOREIGN
    reading = reading_of(path, _options_for(table))
    try:
        grid = grid_in(reading)
        style = _style_in(path, grid, reading, table)
    except InputError:
        return _FOREIGN
    grids = [grid] if table.scores else [grid, *reading.sheets.values()]
    if extension == ".xlsx" and not holds_only_values(path, len(grids)):
        return "it has sheets, formulas, comments or colours that would be lost"
    if table.scores:
        return "" if _is_only_a_sheet(grid, reading) else _BESIDE_THE_SHEET
    held = Counter(value for each in grids for value in _values(_texts_in(each)))
    written = Counter(_values(_texts_written(table, style, is_csv=extension == ".csv")))
    if held - written:
        return _FOREIGN
    return ""


def _is_only_a_sheet(grid: Grid, reading: Reading) -> bool:
    """Whether the grid is a score sheet and no more. A note tells of any cell that is skipped."""
    if tuple(map(folded, grid.row(0)[:2])) != FIRST_HEADERS:
        return False
    trial = replace(reading, notes=[])
    try:
        columns = contents_of(grid, 0, trial).columns
    except InputError:
        return False
    return not trial.notes and all(column.role is not Role.SET_ASIDE for column in columns)


def _texts_in(grid: Grid) -> Iterator[str]:
    return (text for row in range(grid.height) for text in grid.row(row))


def _texts_written(table: Situation, style: TableStyle, *, is_csv: bool) -> Iterator[str]:
    for row in style.text_rows(table, formulas=is_csv):
        yield from (str(cell) for cell in row if cell is not None)
    if table.priorities:
        yield style.priorities_corner
        # An edit keeps what this holds, which is one row and one column of each name.
        priorities = table.priorities.to_dict()
        yield from next(iter(priorities.values()), ())
        for agent, cells in priorities.items():
            yield from (agent, *filter(None, cells.values()))


def _values(texts: Iterable[str]) -> Iterator[Fraction | str]:
    """The filled cells, in a form in which 1, 1.0 and "for" are equal, and "Yes" and "yes"."""
    for text in filter(None, texts):
        number = _OWN_WORDS.get(folded(text), plain_number(text))
        yield folded(unescaped(text)) if number is None else number
