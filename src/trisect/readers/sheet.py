"""Finding the table on a grid: below its title, above its footnotes, and with its header."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from trisect.base.errors import InputError, quote
from trisect.base.mentions import mention
from trisect.base.names import Directory, NameList, folded
from trisect.base.phrases import listed
from trisect.base.rationals import Indices, Mask
from trisect.readers.grid import Grid
from trisect.readers.options import Reading
from trisect.readers.vocabulary import Kind, Vocabulary
from trisect.table.marks import GRADED_NAME_HEADER, NAME_HEADER, WEIGHT
from trisect.table.rating_words import spelling

_LONGEST_TITLE = 20
_SENTENCE = re.compile(r"^[#*`]|: |(\S+ ){3}")


@dataclass(frozen=True)
class Sheet:
    """A header and the rows below it. A table without a header has ``header`` all empty."""

    header: Sequence[str]
    body: Grid
    has_header: bool = True
    _positions: Sequence[int] | None = None
    """Where each column stood in the whole table, if this is a part of it."""

    @cached_property
    def keys(self) -> list[str]:
        """The header, in the form in which names are compared."""
        return [folded(name) for name in self.header]

    def has(self, *keys: str) -> bool:
        """Whether the header has all of these."""
        return set(keys) <= set(self.keys)

    def at(self, key: str) -> int:
        """The index of a column that is known to be there."""
        return self.keys.index(key)

    def texts(self, key: str) -> list[str]:
        """The cells of a column, or empty ones where there is no such column."""
        return self.body.column(self.at(key)) if self.has(key) else [""] * self.body.height

    def name(self, column: int) -> str:
        """A column's header, or else a name made from its number."""
        return self.header[column] or f"column{self._position(column) + 1}"

    def _position(self, column: int) -> int:
        return column if self._positions is None else self._positions[column]

    def find(self, names: NameList, flag: str) -> list[int]:
        """The columns that a flag names, by header or by number. A header may stand twice."""
        columns = range(len(self.header))
        known = list(dict.fromkeys(map(self.name, columns)))
        numbers = {self.name(column): str(column + 1) for column in columns}
        what = f"{self.body.source}: {flag}"
        found = {known[at] for at in Directory(known, "column", numbers).indices(names, what)}
        return [column for column in columns if self.name(column) in found]

    def find_one(self, name: str, flag: str) -> int:
        """The one column that a flag names."""
        found = self.find([name], flag)
        if len(found) != 1:
            raise InputError(f"{self.body.source}: {flag} must name one column, not {quote(name)}.")
        return found[0]

    def place(self, row: int, column: int) -> str:
        """Where a cell of the body is, for a message."""
        return self.body.place(row, column, self.header[column])

    def with_columns(self, columns: Iterable[int]) -> "Sheet":
        """These columns."""
        kept = np.fromiter(columns, dtype=np.intp)
        return replace(
            self,
            header=[self.header[at] for at in kept],
            body=self.body.with_columns(kept),
            _positions=[self._position(at) for at in kept.tolist()],
        )

    def with_rows(self, rows: slice | Indices | Mask) -> "Sheet":
        """These rows of the body."""
        return replace(self, body=self.body.with_rows(rows))


def find_sheet(grid: Grid, reading: Reading, vocabulary: Vocabulary) -> Sheet:
    """The table on a grid that is not empty. A note reports each guess."""
    wants_header = reading.options.get("header")
    if wants_header is not False:
        grid = _weights_below_header(_without_title(grid, reading, vocabulary))
    grid = _without_footnotes(grid, reading)
    first = grid.row(0)
    if wants_header is None:
        wants_header = _is_header(first, reading, vocabulary)
    _note_merged_cells(grid.with_rows(slice(1, None)) if wants_header else grid, reading)
    if not wants_header:
        return Sheet([""] * grid.width, grid, has_header=False)
    if grid.height == 1:
        raise reading.error("there is a header, but no row of ratings below it.")
    return headed(grid)


def headed(grid: Grid) -> Sheet:
    """A grid whose first row is known to be its header."""
    return Sheet(grid.row(0), grid.with_rows(slice(1, None)))


def _is_header(row: list[str], reading: Reading, vocabulary: Vocabulary) -> bool:
    kinds = [vocabulary.meaning(cell).kind for cell in row[1:] or row]
    # An empty corner proves nothing here, since it may be a missing rating.
    if Kind.OTHER in kinds or (row[0] and folded(row[0]) in NAME_HEADERS):
        return True
    if counts_upward(row[1:]):
        if all(kind & Kind.RATING for kind in kinds) or len(row) <= 4:
            reading.notes.append("The first row counts upward, so it is the header (--no-header).")
        return True
    reading.notes.append(
        f"The first row holds ratings, so there is no header (see {mention('header')})."
    )
    return False


NAME_HEADERS = {"", NAME_HEADER, GRADED_NAME_HEADER, "agents", "name"}
"""A first column under one of these holds names, whatever they look like."""


def counts_upward(cells: Sequence[str]) -> bool:
    """Whether these are two or more whole numbers, each one more than the last."""
    spelt = [spelling(cell) for cell in cells]
    if len(spelt) < 2 or not re.fullmatch("[0-9]{1,9}", spelt[0]):
        return False
    return spelt == [str(int(spelt[0]) + step) for step in range(len(spelt))]


def _without_title(grid: Grid, reading: Reading, vocabulary: Vocabulary) -> Grid:
    """Drop the rows above the fullest of the leading rows that hold no ratings."""
    rows = [grid.row(at) for at in range(min(grid.height - 1, _LONGEST_TITLE))]
    filled = [sum(map(bool, row[1:])) for row in rows]
    header = 0
    for at, row in enumerate(rows):
        is_data = filled[at] and _is_data(row, vocabulary)
        # Above ratings, only a row with a single cell can be a title.
        if filled[at] > filled[header] and not (is_data and sum(map(bool, rows[header])) > 1):
            header = at
        if is_data or filled[at] == grid.width - 1:
            break
    if not header or _is_sparse_data(rows[: header + 1], vocabulary):
        return grid
    _note_skipped(rows[:header], "above", reading)
    return grid.with_rows(slice(header, None)).trimmed()


def _is_sparse_data(rows: list[list[str]], vocabulary: Vocabulary) -> bool:
    """Whether what looks like a title is the first of these rows of ratings, with gaps in it."""
    begins_with_rating = vocabulary.meaning(rows[0][0]).kind & Kind.RATING
    return bool(begins_with_rating) and _is_data(rows[-1], vocabulary)


def _is_data(row: list[str], vocabulary: Vocabulary) -> bool:
    cells = [cell for cell in row[1:] if cell][:100]
    if folded(row[0]) == WEIGHT:
        return True
    if counts_upward([cell for cell in cells if folded(cell) != WEIGHT]):
        return False
    return any(vocabulary.meaning(cell).kind is not Kind.OTHER for cell in cells)


def _weights_below_header(grid: Grid) -> Grid:
    first = grid.row(0)
    only_numbers = not any(character.isalpha() for cell in first[1:] for character in cell)
    if grid.height < 3 or folded(first[0]) != WEIGHT or not only_numbers:
        return grid
    return grid.with_rows(np.array([1, 0, *range(2, grid.height)]))


def _without_footnotes(grid: Grid, reading: Reading) -> Grid:
    """A last row with a single cell is an agent who rated nothing, unless it reads as a remark."""
    end = grid.height
    while end > max(2, grid.height - _LONGEST_TITLE) and not grid.cells[end - 1, 1:].any():
        end -= 1
    for start in range(end, grid.height):
        apart = grid.rows[start] > grid.rows[start - 1] + 1 or grid.widths[start] == 1
        if grid.width > 1 and apart and _SENTENCE.search(grid.text(start, 0)):
            _note_skipped([grid.row(at) for at in range(start, grid.height)], "below", reading)
            return grid.with_rows(slice(start))
    return grid


def _note_merged_cells(body: Grid, reading: Reading) -> None:
    if body.merged and (rows := sorted(body.merged.intersection(body.rows.tolist()))):
        reading.notes.append(
            f"Of merged cells, as in row {rows[0]}, only the first has the value. "
            "If it holds for the others too, unmerge them and fill it in."
        )


def _note_skipped(rows: list[list[str]], where: str, reading: Reading) -> None:
    texts = [quote(", ".join(filter(None, row))) for row in rows]
    reading.notes.append(f"Skipped {where} the table: {listed(texts, most=3)}.")
