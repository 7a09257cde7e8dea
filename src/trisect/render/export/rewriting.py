"""Writing a table over the file that it came from, in that file's style, and what that loses."""

import io
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from typing import Any

from trisect.base.errors import InputError
from trisect.base.files import check_target, write_whole
from trisect.base.names import folded
from trisect.readers.grid import Grid
from trisect.readers.options import Reading
from trisect.readers.reading import grid_in, read_source, reading_of
from trisect.readers.score_sheets.typed import contents_of
from trisect.readers.vocabulary import plain_number
from trisect.render.export.table_file import TABLE_FORMATS
from trisect.render.export.table_style import TableStyle, style_of
from trisect.render.export.workbook_extras import extras, holds_only_values
from trisect.table.marks import unescaped
from trisect.table.origin import Role
from trisect.table.ratings import RATINGS
from trisect.table.sheet_rows import FIRST_HEADERS
from trisect.table.situation import Situation

_FOREIGN = "it is not in trisect's own format"
_BESIDE_THE_SHEET = "it has a title, remarks or other cells beside the score sheet"
_OWN_WORDS = {word: Fraction(rating) for rating, word in RATINGS.items()}


def rewrite(path: Path, table: Situation) -> None:
    """Write the table over the file, whole or not at all, in the file's own style.

    The reader guesses, so a style can make it misread: under "party", names that are all ratings
    are taken for an issue. Each attempt is therefore read back, and gives up as little as it must.
    """
    extension = check_target(path, TABLE_FORMATS)
    own = TableStyle.own(table, extension)
    own_content = b"".join(TABLE_FORMATS[extension](table, own))
    try:
        reading = reading_of(path, {})
        found = style_of(path, grid_in(reading), reading)
    except InputError:
        found = own
    write_whole(path, [_faithful(table, extension, _concessions(found, own), own_content)])


def _faithful(
    table: Situation, extension: str, styles: Iterable[TableStyle], own_content: bytes
) -> bytes:
    """The content in the first style that reads back as trisect's own format does."""
    wanted, tried = None, set()
    for style in styles:
        content = b"".join(TABLE_FORMATS[extension](table, style))
        if content == own_content:
            break
        if content in tried:
            continue
        tried.add(content)
        if (found := _read_back(content)) is not None:
            wanted = wanted or (table if found == table else _read_back(own_content))
            if found == wanted:
                return content
    return own_content


def _read_back(content: bytes) -> Situation | None:
    try:
        return read_source(io.BytesIO(content), {})
    except InputError:
        return None


def _concessions(found: TableStyle, own: TableStyle) -> Iterator[TableStyle]:
    """The style that was found, and then with ever more of its parts given up for trisect's."""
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
    """Why the file must be left alone, or nothing if every cell of it would be written again."""
    extension = path.suffix.lower()
    if extension not in TABLE_FORMATS or not (table.origin.encoding or "utf").startswith("utf"):
        return _FOREIGN
    reading = reading_of(path, {})
    try:
        grid = grid_in(reading)
        style = style_of(path, grid, reading)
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
