"""What a view yields. A view says what is so, and each medium decides how it looks.

A view never asks how much room there is. It gives every list whole and says which rows matter
most; a drawing that cuts a list short also says where the rest is.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from enum import StrEnum
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from trisect.base import figures
from trisect.base.exact import Degree


class Kind(StrEnum):
    """What a name is the name of."""

    AGENT = "agent"
    ISSUE = "issue"


@dataclass(frozen=True)
class Named:
    """Agents or issues of the result's table. A drawing adds their labels."""

    kind: Kind
    names: Sequence[str]


@dataclass(frozen=True)
class Figure:
    """A number as every medium writes it, and the ``value`` that it is sorted by."""

    text: str
    value: Degree | int | None


@dataclass(frozen=True)
class Side:
    """A position in words. A page colours it by the ``sign``."""

    text: str
    sign: int


class Interval(NamedTuple):
    """Where a sample of so many ``raters`` puts the share on a ``side``, which is 1 or -1."""

    side: int
    low: float
    high: float
    raters: int


@dataclass(frozen=True)
class Bar:
    """The shares that are for, neutral and against. It has none where nobody rated the issue."""

    shares: Sequence[Fraction | float]
    interval: Interval | None = None

    @property
    def text(self) -> str:
        """``83% for, 17% against``, or with an interval ``83% of 46 for (70–91%)``."""
        if not self.shares:
            return "no ratings"
        if self.interval:
            side, low, high, raters = self.interval
            part, word = (self.shares[0], "for") if side > 0 else (self.shares[2], "against")
            bounds = f"{round(100 * low)}–{round(100 * high)}%"
            return f"{figures.percent(part)} of {raters:,} {word} ({bounds})"
        sides = dict(zip(("for", "neutral", "against"), self.shares, strict=True))
        if all(self.shares):
            del sides["neutral"]  # It is the rest, and three figures are too many to take in.
        return ", ".join(f"{figures.percent(part)} {side}" for side, part in sides.items() if part)


@dataclass(frozen=True)
class Meter(Figure):
    """A share that a page also draws as a length."""


@dataclass(frozen=True)
class Remarked:
    """A cell with a ``remark`` in small print, or a ``flag`` that must catch the eye."""

    cell: "Cell"
    remark: str = ""
    flag: str = ""


Cell: TypeAlias = str | Named | Figure | Side | Bar | Remarked


def agents(*names: str) -> Named:
    """One agent, or a list of them."""
    return Named(Kind.AGENT, names)


def issues(*names: str) -> Named:
    """One issue, or a list of them."""
    return Named(Kind.ISSUE, names)


def degree(value: Degree | None, places: int = figures.PLACES) -> Figure:
    """A degree in decimals."""
    return Figure(figures.decimal(value, places), value)


def share(value: Fraction | None) -> Figure:
    """A share in whole percent."""
    return Figure("n/a" if value is None else figures.percent(value), value)


def number(value: int | Fraction) -> Figure:
    """A count, or a weight."""
    return Figure(f"{value:,}" if isinstance(value, int) else figures.weight(value), value)


def is_figure(cell: Cell) -> bool:
    """Whether a cell is a number, and so stands to the right of its column."""
    return is_figure(cell.cell) if isinstance(cell, Remarked) else type(cell) is Figure


class Row(NamedTuple):
    """A table's row. ``about`` is the issue or clique on which the workbench hangs its buttons."""

    cells: Sequence[Cell]
    about: Named | None = None


class Tone(StrEnum):
    """How much a paragraph stands out."""

    PLAIN = "plain"
    ASIDE = "aside"
    WARNING = "warning"
    COMMAND = "command"
    """It ends in flags to be copied, so a terminal does not break its line."""


@dataclass(frozen=True)
class Paragraph:
    """Running text."""

    text: str
    tone: Tone = Tone.PLAIN


@dataclass(frozen=True)
class Headline:
    """What a view opens with: its title, and the answer in a few paragraphs."""

    title: str
    paragraphs: Sequence[Paragraph] = ()


@dataclass(frozen=True)
class Entry:
    """A cell that hangs from its label. ``few`` of a long list of names are shown at first."""

    label: str
    cell: Cell
    few: int | None = None


@dataclass(frozen=True)
class Table:
    """A row for each of ``items``, which ``row`` makes only if it is drawn.

    A table of more than ``whole_up_to`` rows shows the first ``few`` until its reader asks for
    all. ``saved_as`` is the title of the result's saved table that holds every row whole.
    """

    id: str
    headings: Sequence[str]
    items: Sequence[Any]
    row: Callable[[Any], Row]
    _: KW_ONLY
    saved_as: str
    few: int = 10
    whole_up_to: int = 20

    @property
    def at_first(self) -> int:
        """How many rows are shown before the reader asks for all."""
        return len(self.items) if len(self.items) <= self.whole_up_to else self.few


@dataclass(frozen=True)
class Matrix:
    """A grid whose rows and columns are of one sort each.

    With ``shades``, from -1 to 1 or None for each cell, a page colours it, and ``legend`` says what
    1, 0 and -1 mean.
    """

    corner: str
    columns: Sequence[Cell]
    rows: Sequence[Cell]
    texts: Sequence[Sequence[str]]
    shades: Sequence[Sequence[float | None]] | None = None
    legend: Sequence[str] = ()


@dataclass(frozen=True)
class Scatter:
    """The points of each group, from 0 to 1 across and down. A terminal leaves it out."""

    points: Mapping[str, Sequence[tuple[float, float]]]
    caption: str


@dataclass(frozen=True)
class Section:
    """Blocks under a title."""

    id: str
    title: str
    blocks: Iterable["Block"]


@dataclass(frozen=True)
class Fold:
    """What a lay reader can do without. A terminal shows it with ``--all``, and a page on a click.

    Give it a generator, so that a fold which stays shut costs nothing. A live page fetches one that
    ``is_slow`` only when it is opened.
    """

    id: str
    title: str
    blocks: Iterable["Block"]
    is_slow: bool = False


Block: TypeAlias = Headline | Paragraph | Entry | Table | Matrix | Scatter | Section | Fold
