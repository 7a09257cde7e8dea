"""Reading priorities: from a workbook's sheet, a file of their own, or a data frame."""

from dataclasses import replace
from typing import Any

from trisect.base.errors import InputError
from trisect.base.names import folded
from trisect.readers.containers.columnar import read_frame
from trisect.readers.containers.files import read_side_file
from trisect.readers.containers.workbook_sheets import priorities_below_title
from trisect.readers.grid import Grid
from trisect.readers.numbers import NumberStyle, readings
from trisect.readers.options import Reading
from trisect.table.frames import is_frame
from trisect.table.marks import unescaped
from trisect.table.priorities import Priorities, Priority

_NAME_HEADERS = ("agent", "name", "party", "group", "group-id", "id", "member")


def read_priorities(source: Any, reading: Reading) -> Priorities:
    """The priorities in a data frame, or else in the file of this reading."""
    if is_frame(source):
        return priorities_in(read_frame(source, reading, lambda _: False)[0], reading)
    return priorities_in(read_side_file(replace(reading, is_of_priorities=True)), reading)


def priorities_in(grid: Grid, reading: Reading) -> Priorities:
    """The priorities on a grid: agents down the side, and issues along the top, below any title."""
    grid = priorities_below_title(grid)
    header, *rows = map(grid.row, range(grid.height))
    names = _names_column(header, rows)
    for row in (header, *rows):
        row.insert(0, row.pop(names))
    texts = {text for row in rows for text in row[1:]}
    style = NumberStyle.of(grid, texts, reading)

    def priority(text: str) -> Priority:
        try:
            return style.weights([text], str)[0]
        except InputError:
            return text or None

    meanings = {text: priority(text) for text in texts}
    return Priorities(
        tuple(unescaped(row[0]) for row in rows),
        tuple(map(unescaped, header[1:])),
        tuple(tuple(meanings[text] for text in row[1:]) for row in rows),
        grid.source,
        grid.rows[1:].tolist(),
    )


def _names_column(header: list[str], rows: list[list[str]]) -> int:
    """The column of the agents: the first, unless it has numbers and another has only words."""
    columns = list(zip(*rows, strict=True))
    if not (columns and header[0] and all(map(readings, columns[0]))):
        return 0
    worded = (at for at, texts in enumerate(columns) if not any(map(readings, texts)))
    # Agents may go by numbers, with remarks beside them.
    is_named = folded(header[0]) in _NAME_HEADERS
    return 0 if is_named else next(worded, 0)
