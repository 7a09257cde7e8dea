"""Drawing blocks as HTML, and the Jinja environment in which users' text is made harmless."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from typing import Any

import jinja2
from markupsafe import Markup, escape

from trisect.base import figures
from trisect.base.errors import printable
from trisect.base.exact import number_text
from trisect.base.phrases import counted, listed
from trisect.render.blocks import (
    Bar,
    Block,
    Cell,
    Figure,
    Fold,
    Kind,
    Named,
    Remarked,
    Row,
    Side,
    Table,
)
from trisect.render.charts import palette
from trisect.render.naming import Naming
from trisect.table.situation import Situation

MOST_ROWS = 700
_RIGHT_TO_LEFT = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"
_RUN = f"[{_RIGHT_TO_LEFT}](?:[{_RIGHT_TO_LEFT}\\d \u200c-]*[{_RIGHT_TO_LEFT}])?"
_MOST_NAMES = 500
_MOST_ROWS_AT_EACH_CLICK = 50
_MOST_NAMES_IN_A_TABLE = 2000
_LARGEST_KEY = 10**300
_FEW_NAMES = {Kind.AGENT: 12, Kind.ISSUE: 4}


@dataclass(frozen=True)
class Drawing:
    """How much of a view a page draws. ``saved_results`` says where all the rest is.

    A live page is drawn anew at each click, so it holds a long table whole only if its id is among
    the ``whole_lists``, and has ``later`` make a placeholder for a slow fold.
    """

    naming: Naming
    saved_results: str
    whole_lists: Collection[str] | None = None
    later: Callable[[Fold], Markup] | None = None
    most_rows: int = MOST_ROWS

    def at_first(self, table: Table) -> int:
        """How many rows are in sight until the reader asks for all. A page has room for more."""
        size = len(table.items)
        return size if size <= max(table.whole_up_to, 3 * table.few) else 2 * table.few

    def withholds(self, table: Table) -> bool:
        """Whether the rows that are out of sight are not on the page yet."""
        is_wanted = self.whole_lists is None or table.id in self.whole_lists
        return not is_wanted and len(table.items) > _MOST_ROWS_AT_EACH_CLICK

    def rows(self, table: Table) -> list[Row]:
        """The rows that are on the page."""
        most = self.at_first(table) if self.withholds(table) else self.most_rows
        return [table.row(item) for item in table.items[:most]]

    @staticmethod
    def names_at_first(cell: Named, few: int | None) -> int:
        """How many of a list are in sight. A last one is not worth a fold."""
        shown = few or _FEW_NAMES[cell.kind]
        return len(cell.names) if len(cell.names) <= shown + 1 else shown

    @staticmethod
    def names_per_cell(rows: int) -> int:
        """How many more names each list in a table may hold, so that the page stays small."""
        return _MOST_NAMES_IN_A_TABLE // rows


def isolating(names: Iterable[str]) -> re.Pattern[str]:
    """Finds these names where they read from right to left, and any other run of such letters."""
    turned = [name for name in map(printable, names) if re.search(_RUN, name)][:_MOST_NAMES]
    longest_first = sorted(turned, key=len, reverse=True)
    return re.compile(f"({'|'.join([*map(re.escape, longest_first), _RUN])})")


def plain(value: object) -> Markup:
    """Text for a place that takes no tags, such as an attribute."""
    return escape(printable(str(value)))


@jinja2.pass_context
def _as_text(context: Any, value: object) -> Markup:
    """Any value of a template as escaped text, with each right-to-left run in a ``bdi``.

    Without that, such a name pulls the numbers and names beside it out of order.
    """
    if isinstance(value, Markup):
        return value
    text = printable(str(value))
    if text.isascii():
        return escape(text)
    pieces = (context.get("isolated") or isolating(())).split(text)
    return Markup().join(
        Markup("<bdi>{}</bdi>").format(piece) if at % 2 else piece
        for at, piece in enumerate(pieces)
    )


@cache
def environment(*packages: str) -> jinja2.Environment:
    """The Jinja environment for the templates of these packages, and those that all share."""
    loaders = [jinja2.PackageLoader(each) for each in (*packages, "trisect.render")]
    made = jinja2.Environment(
        loader=jinja2.ChoiceLoader(loaders),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_as_text,
    )
    made.filters.update(
        plain=plain, kind=_kind, runs=_runs, cell_kind=_cell_kind, sort_key=_sort_key
    )
    made.globals.update(figures=figures, palette=palette, number_text=number_text)
    made.globals.update(counted=counted, listed=listed)
    return made


def isolated_in(table: Situation) -> re.Pattern[str]:
    """The pattern of this table's right-to-left names, which a template takes as ``isolated``."""
    return isolating([*table.agents, *table.agent_labels.values(), *table.issues])


def _kind(part: Block | Cell) -> str:
    return "str" if isinstance(part, str) else type(part).__name__


def _runs(blocks: Iterable[Block]) -> Iterator[tuple[str, Iterator[Block]]]:
    """Runs of blocks of one kind, so that entries which follow each other make one list."""
    return groupby(blocks, _kind)


def _cell_kind(cell: Cell) -> str:
    """The CSS class that lays a column out."""
    return _cell_kind(cell.cell) if isinstance(cell, Remarked) else f"of-{_kind(cell).lower()}"


def _sort_key(cell: Cell) -> float | None:
    """The number that a page sorts a cell by, or None to sort it by its text."""
    match cell:
        case Remarked(inner):
            return _sort_key(inner)
        case Figure(_, value) if value is not None:
            return float(max(min(value, _LARGEST_KEY), -_LARGEST_KEY))
        case Side(_, sign):
            return -sign
        case Bar([positive, _, negative]):
            return round(float(negative - positive), 4)
    return None
