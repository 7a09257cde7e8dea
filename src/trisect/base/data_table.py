"""A table whose cells keep their types, so that each format can write them its own way."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Sized
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from html import escape
from itertools import chain, islice
from typing import Any, TypeAlias

from trisect.base import figures
from trisect.base.count import Count
from trisect.base.errors import InputError, printable, quote
from trisect.base.exact import Degree, fraction_text, number_text
from trisect.base.phrases import shortened
from trisect.base.rationals import FLOAT_ROOM


@dataclass(frozen=True)
class Exact:
    """A cell with a degree. LaTeX shows its fraction, and a spreadsheet a number beside that."""

    value: Degree | None


@dataclass(frozen=True)
class Signed:
    """Names that each go with 1, -1 or 0, as a strategy's issues go with their positions."""

    signs: Mapping[str, int]

    def __str__(self) -> str:
        return "; ".join(f"{name} ({SIGNS[sign]})" for name, sign in self.signs.items())


@dataclass(frozen=True)
class Symbols:
    """A heading that names a parameter, or the two of a grid. LaTeX has Greek letters for it."""

    names: tuple[str, ...]

    def __str__(self) -> str:
        return " / ".join(self.names)


Heading: TypeAlias = str | Fraction | int | Symbols
Value: TypeAlias = str | int | float | bool | None
Cell: TypeAlias = Value | Fraction | Exact | Count | Signed | tuple[str, ...]
"""A Fraction is a number as the user gave it, and a tuple is a set of names."""

SIGNS = {1: "+", -1: "-", 0: "="}
SIGNS_KEY = "The clique's position: (+) for, (-) against, (=) left open."
WIDEST_MATRIX = 15
MOST_ROWS_SHOWN, _LONGEST_CELL_SHOWN = 30, 300
_LARGEST_DOUBLE = 10**308


@dataclass(frozen=True)
class DataTable:
    """A titled table with one type of cell per column. ``rows`` may be a stream, read once.

    ``blank`` is a row of the right types, for the header of a table that has no rows.
    ``remark`` follows the title wherever there is room for it. ``omission`` says what was asked
    for that this table lacks, in case it is given alone. ``is_longer_than`` tells whether a stream
    is sure to have more than so many rows, without reading it.
    """

    title: str
    header: Sequence[Heading]
    rows: Iterable[Sequence[Cell]]
    blank: Sequence[Cell] = ()
    remark: str = ""
    omission: str = ""
    is_longer_than: Callable[[int], bool] | None = None

    @property
    def caption(self) -> str:
        """The title with its remark."""
        return f"{self.title}, {self.remark}" if self.remark else self.title

    @property
    def headings(self) -> list[str]:
        """The header as text."""
        return [number_text(at) if isinstance(at, Fraction) else str(at) for at in self.header]

    def flat(self) -> Iterator[list[Value]]:
        """The header, then the rows, in plain values. A degree or a count takes two columns."""
        rows = iter(self.rows)
        first = next(rows, None)
        cells = first or self.blank or [None] * len(self.header)
        yield [
            name + suffix
            for name, cell in zip(self.headings, cells, strict=True)
            for suffix in _suffixes(cell)
        ]
        for row in chain([first] if first else [], rows):
            yield [value for cell in row for value in _values(cell)]

    def to_frame(self, backend: str) -> Any:
        """The flat table as a ``"polars"`` or a ``"pandas"`` data frame."""
        if backend not in ("polars", "pandas"):
            raise InputError(f"The backend must be polars or pandas, not {quote(backend)}.")
        if self.omission:
            warnings.warn(self.omission, stacklevel=3)
        header, *rows = self.flat()
        names: list[str] = []
        for name in map(str, header):
            # An issue may be called what one of our own columns is.
            names.append(name if name not in names else f"{name} ({len(names) + 1})")
        if backend == "pandas":
            import pandas

            return pandas.DataFrame(rows, columns=names)
        import polars

        return polars.DataFrame(rows, schema=names, orient="row", infer_schema_length=None)

    def html(self) -> str:
        """An HTML table of the first rows, with an ellipsis for any others."""
        rows = [list(map(cell_text, row)) for row in islice(self.rows, MOST_ROWS_SHOWN + 1)]
        if len(rows) > MOST_ROWS_SHOWN:
            rows[-1] = ["…"]
        head = f"<thead><tr>{_tagged('th', self.headings)}</tr></thead>"
        body = "".join(f"<tr>{_tagged('td', row)}</tr>" for row in rows)
        return f"<table>{_tagged('caption', [self.caption])}{head}{body}</table>"

    def outgrows(self, most_rows: int) -> bool:
        """Whether it is known, without reading them, that there are more rows than this."""
        if isinstance(self.rows, Sized):
            return len(self.rows) > most_rows
        return self.is_longer_than is not None and self.is_longer_than(most_rows)


def signed(names: Iterable[str], signs: Mapping[str, int]) -> Signed:
    """These names, each with its sign."""
    return Signed({name: signs[name] for name in names})


def notebook_html(tables: Iterable[DataTable], notes: Iterable[str]) -> str:
    """HTML for a notebook: the first rows of each table, then the notes."""
    parts = [table.html() for table in tables]
    parts += [f"<p><small>{escape(printable(note))}</small></p>" for note in notes]
    # These classes keep MathJax from reading a dollar sign in a name as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _tagged(tag: str, texts: Iterable[str]) -> str:
    shown = (escape(printable(shortened(text, _LONGEST_CELL_SHOWN))) for text in texts)
    return "".join(f"<{tag}>{text}</{tag}>" for text in shown)


def cell_text(cell: Cell) -> str:
    """A cell for a person to read."""
    match cell:
        case None:
            return ""
        case bool():
            return "yes" if cell else "no"
        case float():
            return f"{cell:.3f}"
        case Fraction():
            return figures.weight(cell)
        case Exact(value):
            return "" if value is None else figures.degree(value)
        case Count():
            return figures.count(cell)
        case tuple():
            return "; ".join(cell)
    return str(cell)


def _suffixes(cell: Cell) -> tuple[str, ...]:
    if isinstance(cell, Exact):
        return "", " (exact)"
    return (" (at least)", " (at most)") if isinstance(cell, Count) else ("",)


def _values(cell: Cell) -> Iterable[Value]:
    match cell:
        case Exact(Fraction() as value):
            return float(value), fraction_text(value)
        case Exact(value):
            return (None, None) if value is None else (float(value), "floating point")
        case Count():
            return cell.to_dict().values()
        case Fraction() if cell.denominator == 1 and abs(cell) < FLOAT_ROOM:
            return [int(cell)]
        case Fraction():
            return [float(cell) if abs(cell) < _LARGEST_DOUBLE else fraction_text(cell)]
        case tuple():
            return ["; ".join(cell)]
        case Signed() | Enum():
            return [str(cell)]
    return [cell]
