"""Tables as Markdown, and cells as the plain text that HTML shares with it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from trisect.engine.counting import Count
from trisect.errors import printable
from trisect.views import formats
from trisect.views.export.table import Cell, DataTable, Exact

# Also what would become a link, an emoji or mathematics in common renderers.
_SPECIAL = re.compile(r"[\\`*_\[\]<>|&#!~$@]|:(?=\S)|(?<=www)\.")


def markdown(tables: Iterable[DataTable], notes: Sequence[str]) -> Iterator[str]:
    """Each table under its title, then the notes."""
    for table in tables:
        yield f"## {_escaped(table.title)}\n\n"
        yield _line(map(_escaped, table.header)) + _line(["---"] * len(table.header))
        yield from (_line(_escaped(cell_text(cell)) for cell in row) for row in table.rows)
        yield "\n"
    yield from (f"- Note: {_escaped(note)}\n" for note in notes)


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


def _line(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |\n"


def _escaped(text: str) -> str:
    return _SPECIAL.sub(r"\\\g<0>", printable(text))
