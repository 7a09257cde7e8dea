"""A table whose cells keep their types, so that each format can write them its own way."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain
from typing import TypeAlias

from trisect.base.exact import Degree, fraction_text
from trisect.base.rationals import FLOAT_ROOM
from trisect.engine.counting import Count
from trisect.views import formats


@dataclass(frozen=True)
class Exact:
    """A degree. A paper shows its fraction, and a spreadsheet a number beside the fraction."""

    value: Degree | None


class Signed(tuple[str, ...]):
    """A strategy, in which each name ends in the clique's position, as in ``t1 (+)``."""


Value: TypeAlias = str | int | float | bool | None
Cell: TypeAlias = Value | Fraction | Exact | Count | tuple[str, ...]
"""A Fraction is a number as the user gave it, and a tuple is a set of names."""

WIDEST_MATRIX = 15
_LARGEST_DOUBLE = 10**308


@dataclass(frozen=True)
class DataTable:
    """All cells of a column are of one type. ``rows`` may be a stream that is read once.

    ``blank`` is a row of the right types, for the header of a table that has no rows.
    """

    title: str
    header: Sequence[str]
    rows: Iterable[Sequence[Cell]]
    blank: Sequence[Cell] = ()

    def flat(self) -> Iterator[list[Value]]:
        """The header, then the rows, in plain values. A degree or a count takes two columns."""
        rows = iter(self.rows)
        first = next(rows, None)
        cells = first or self.blank or [None] * len(self.header)
        yield [
            name + suffix
            for name, cell in zip(self.header, cells, strict=True)
            for suffix in _suffixes(cell)
        ]
        for row in chain([first] if first else [], rows):
            yield [value for cell in row for value in _values(cell)]


def signed(issues: Sequence[str], ratings: Mapping[str, int]) -> Signed:
    """A strategy is a list of positions, so each issue goes with its sign."""
    return Signed(f"{issue} ({formats.SIGNS[ratings[issue]]})" for issue in issues)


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
            return formats.weight(cell)
        case Exact(value):
            return "" if value is None else formats.degree(value)
        case Count():
            return formats.count(cell)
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
    return [cell]
