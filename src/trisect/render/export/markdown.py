"""Tables as Markdown."""

import re
from collections.abc import Iterable, Iterator, Sequence

from trisect.base.data_table import SIGNS_KEY, DataTable, Signed, cell_text
from trisect.base.errors import printable

# Also what would become a link, an emoji or mathematics in common renderers.
_MARKDOWN_SPECIAL = re.compile(r"[\\`*_\[\]<>|&#!~$@]|:(?=\S)|(?<=www)\.")


def markdown(tables: Iterable[DataTable], notes: Sequence[str]) -> Iterator[str]:
    """Each table under its title, then the notes."""
    has_signs = False
    for table in tables:
        yield f"## {_escaped(table.caption)}\n\n"
        yield _row(map(_escaped, table.headings))
        yield _row(["---"] * len(table.header))
        for row in table.rows:
            has_signs = has_signs or any(isinstance(cell, Signed) for cell in row)
            yield _row(_escaped(cell_text(cell)) for cell in row)
        yield "\n"
    for note in [SIGNS_KEY, *notes] if has_signs else notes:
        yield f"- Note: {_escaped(note)}\n"


def _row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |\n"


def _escaped(text: str) -> str:
    return _MARKDOWN_SPECIAL.sub(r"\\\g<0>", printable(text))
