"""A rectangle of text cells, each held as the number of a distinct text."""

import math
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, count
from typing import TypeAlias

import numpy as np

from trisect.base.corrected import Corrections
from trisect.base.errors import InputError, quote
from trisect.base.exact import digits
from trisect.base.rationals import INT64_ROOM, Indices, Integers, Mask
from trisect.readers.limits import check_grid

IsLong: TypeAlias = Callable[[Sequence[Sequence[str]]], bool]
"""Tells from the first rows whether a table has a row per rating."""

BLANK = 0
_INVISIBLE = "\ufeff\u200b\u2060\u200e\u200f\x1a"


class Place(str):
    """A cell as a message names it. ``cell`` has the numbers of its row and column in the file."""

    cell: tuple[int, int]

    def refusal(self, reason: str) -> InputError:
        """An error about this cell."""
        return InputError(f"{self}: {reason}", cell=self.cell)


@dataclass(frozen=True)
class Grid:
    """``texts[cells[row, column]]`` is a cell, trimmed. Text 0 is the empty one.

    A table has millions of cells but few distinct texts, so each text is interpreted once.
    ``rows`` and ``columns`` are the numbers that the user sees, and ``widths`` is how many cells
    each row was written with. ``numeric`` has the texts that were stored as numbers, and
    ``merged`` the rows in which a workbook's merged cells end. ``labels`` has the longer texts
    that a file keeps for its headers.
    """

    source: str
    cells: Integers
    texts: Sequence[str]
    rows: Indices
    columns: Indices
    widths: Indices
    numeric: frozenset[str] = frozenset()
    delimiter: str | None = None
    encoding: str | None = None
    merged: frozenset[int] = frozenset()
    labels: Mapping[str, str] = field(default_factory=dict)

    @property
    def height(self) -> int:
        """The number of rows."""
        return len(self.rows)

    @property
    def width(self) -> int:
        """The number of columns."""
        return len(self.columns)

    def text(self, row: int, column: int) -> str:
        """One cell."""
        return self.texts[int(self.cells[row, column])]

    def row(self, row: int) -> list[str]:
        """The cells of one row."""
        return self.decoded(self.cells[row])

    def column(self, column: int) -> list[str]:
        """The cells of one column."""
        return self.decoded(self.cells[:, column])

    def decoded(self, codes: Integers) -> list[str]:
        """The texts with these numbers."""
        return list(map(self.texts.__getitem__, codes.tolist()))

    def distinct(self, column: int) -> list[int]:
        """The numbers of the texts in one column, rising."""
        codes = self.cells[:, column]
        few_rows = 8 * self.height < len(self.texts)
        found: list[int] = (
            np.unique(codes) if few_rows else np.flatnonzero(np.bincount(codes))
        ).tolist()
        return found

    def distinct_texts(self, column: int) -> list[str]:
        """The texts of one column, each once."""
        return [self.texts[code] for code in self.distinct(column)]

    def rows_where(self, column: int, test: Callable[[str], bool]) -> Mask:
        """Where a column's cell passes a test. Each distinct text is tested once."""
        codes = [code for code in self.distinct(column) if test(self.texts[code])]
        return np.isin(self.cells[:, column], codes)

    def with_rows(self, rows: slice | Indices | Mask) -> "Grid":
        """The grid of only these rows."""
        return replace(self, cells=self.cells[rows], rows=self.rows[rows], widths=self.widths[rows])

    def without_rows(self, rows: Sequence[int]) -> "Grid":
        """The grid without these rows."""
        return self.with_rows(_as_view(np.delete(np.arange(self.height), rows)))

    def with_columns(self, columns: Indices | Mask) -> "Grid":
        """The grid of only these columns."""
        kept = _as_view(np.arange(self.width)[columns])
        return replace(self, cells=self.cells[:, kept], columns=self.columns[kept])

    def trimmed(self) -> "Grid":
        """The grid without its empty rows and columns."""
        rows = np.asarray(self.cells.any(axis=1))
        columns = np.asarray(self.cells.any(axis=0))
        grid = self if rows.all() else self.with_rows(rows)
        return grid if columns.all() else grid.with_columns(columns)

    def corrected(self, corrections: Corrections) -> "Grid":
        """The grid with other texts in some cells. One that lies outside it is passed over."""
        if not (new := dict(corrections)):
            return self
        codes = _TextCodes()
        codes.texts = list(self.texts)
        # Where a text stands twice, its first number is the one in use.
        codes.update(zip(reversed(self.texts), reversed(range(len(self.texts))), strict=True))
        cells, widths = self.cells.copy(order="F"), self.widths.copy()
        for (row, column), text in new.items():
            if row in self.rows and column in self.columns:
                at = int((self.rows == row).argmax())
                cells[at, self.columns == column] = codes[text]
                widths[at] = max(widths[at], column)
        if not cells.any():
            raise InputError(f"{self.source}: it is empty.")
        return replace(self, cells=cells, texts=codes.texts, widths=widths).trimmed()

    def place(self, row: int, column: int, header: str = "") -> Place:
        """A cell as a message names it, by its header if one is given."""
        named = quote(header) if header else self.columns[column]
        place = Place(f"{self.source}, row {self.rows[row]}, column {named}")
        place.cell = int(self.rows[row]), int(self.columns[column])
        return place


def _as_view(positions: Indices) -> slice | Indices:
    """Consecutive positions as a slice, which selects without a copy."""
    if len(positions) and (np.diff(positions) == 1).all():
        return slice(positions[0], positions[-1] + 1)
    return positions


class _TextCodes(dict[str, int]):
    """Numbers each text as it is first looked up. Texts that are equal once cleaned share one."""

    def __init__(self) -> None:
        super().__init__({"": BLANK})
        self.texts = [""]

    def __missing__(self, raw: str) -> int:
        text = raw.strip()
        if not text.isascii():
            text = unicodedata.normalize("NFC", text.strip(_INVISIBLE).strip())
        if "\r" in text:
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        if text == raw:
            code = len(self.texts)
            self.texts.append(text)
        else:
            code = self[text]
        self[raw] = code
        return code


@dataclass
class GridBuilder:
    """Collects rows block by block. ``expected_rows`` lets a wide row be refused at once."""

    source: str
    long: bool = False
    expected_rows: int = 0
    transposed: bool = False
    height: int = 0
    width: int = 0
    codes: _TextCodes = field(default_factory=_TextCodes)
    _numeric: set[str] = field(default_factory=set)
    _cells: Integers = field(default_factory=lambda: np.zeros((0, 0), dtype=np.int32))
    _numbers: list[Indices] = field(default_factory=list)
    _widths: list[Indices] = field(default_factory=list)
    rows_seen: int = 0

    def encoded(self, texts: Iterable[str]) -> Integers:
        """The number of each text."""
        return np.fromiter(map(self.codes.__getitem__, texts), dtype=np.int32)

    def encoded_distinct(self, texts: list[str]) -> Integers:
        """``encoded`` for texts that all differ. Clean ones go in without a call each."""
        codes, joined = self.codes, "".join(texts)
        is_clean = joined.isascii() and "\r" not in joined and list(map(str.strip, texts)) == texts
        if not is_clean:
            return self.encoded(texts)
        # A text that was seen before keeps its old number, so its new place goes unused.
        numbers = map(codes.setdefault, texts, count(len(codes.texts)))
        codes.texts += texts
        return np.fromiter(numbers, dtype=np.int32, count=len(texts))

    def encoded_values(self, values: Iterable[object]) -> Integers:
        """``encoded`` for typed values."""
        return self.encoded(map(self.text_of, values))

    def add_values(self, rows: Iterable[Iterable[object]]) -> None:
        """Add rows of typed values, as a workbook or a data frame has them."""
        self.add_rows([[self.text_of(value) for value in row] for row in rows])

    def add_rows(self, rows: Sequence[Sequence[str]]) -> None:
        """Add rows of text, of any lengths."""
        kept = [at for at, row in enumerate(rows) if any(row)]
        widths = np.array([len(rows[at]) for at in kept], dtype=np.intp)
        cells = self._new_rows(np.array(kept, dtype=np.intp), widths, len(rows))
        cells[np.arange(cells.shape[1]) < widths[:, None]] = self.encoded(
            chain.from_iterable(rows[at] for at in kept)
        )

    def add_block(self, height: int, width: int) -> Integers:
        """Add rows of equal length, and give their cells for the caller to fill with codes."""
        return self._new_rows(np.arange(height), np.full(height, width), height)

    def text_of(self, value: object) -> str:
        """A typed value as the text of a cell."""
        if isinstance(value, str):
            return value
        if value is None or (isinstance(value, float | np.floating) and math.isnan(value)):
            return ""
        if isinstance(value, int):
            return str(value) if abs(value) < INT64_ROOM else digits(value)
        text = str(value).removesuffix(".0")
        self.mark_numeric([text])
        return text

    def mark_numeric(self, texts: Iterable[str]) -> None:
        """Record that these texts stand for stored numbers, whose point is a decimal point."""
        self._numeric.update(text for text in texts if "." in text)

    def build(self, delimiter: str | None = None, encoding: str | None = None) -> Grid:
        """The grid, without empty rows and columns."""
        nothing = np.zeros(0, dtype=np.intp)
        return Grid(
            self.source,
            self._cells[: self.height],
            self.codes.texts,
            rows=np.concatenate([nothing, *self._numbers]),
            columns=np.arange(1, self.width + 1),
            widths=np.concatenate([nothing, *self._widths]),
            numeric=frozenset(self._numeric),
            delimiter=delimiter,
            encoding=encoding,
        ).trimmed()

    def _new_rows(self, offsets: Indices, widths: Indices, seen: int) -> Integers:
        """Room for the rows at these ``offsets`` among the next ``seen`` rows of the file."""
        start, end = self.height, self.height + len(offsets)
        widest = int(widths.max(initial=0))
        height, width = max(end, self.expected_rows), max(self.width, widest)
        check_grid(height, width, self.source, long=self.long, transposed=self.transposed)
        if end > len(self._cells) or width > self.width:
            # Pages that are never written take no memory, so room to spare is free.
            grown = np.zeros((max(height + 1, 2 * start), width), dtype=np.int32, order="F")
            grown[:start, : self.width] = self._cells[:start]
            self._cells = grown
        self._numbers.append(self.rows_seen + 1 + offsets)
        self._widths.append(widths)
        self.height, self.width, self.rows_seen = end, width, self.rows_seen + seen
        return self._cells[start:end, :widest]
