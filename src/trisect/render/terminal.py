"""Drawing blocks for a terminal. This is the one place where users' text is made harmless."""

from collections.abc import Iterable, Iterator

from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from trisect.base.errors import printable
from trisect.views.text.page import Block, Columns, Gap, Heading, Paragraph, Section

_WIDEST = 110
_INDENT = 2
_LABEL_WIDTH = 12


def rendered(blocks: Iterable[Block]) -> Iterator[str]:
    """The lines of each block, as soon as it arrives, in the width of standard output."""
    console = Console(markup=False, highlight=False, emoji=False)
    console.width = min(console.width, _WIDEST)
    for block in blocks:
        with console.capture() as capture:
            console.print(_drawing(block))
        yield "".join(line.rstrip(" ") + "\n" for line in capture.get().splitlines())


def _drawing(block: Block) -> RenderableType:
    match block:
        case Gap():
            return ""
        case Heading(text):
            return Text(printable(text), style="bold")
        case Section(text):
            return Text("\n" + printable(text), style="bold")
        case Paragraph(text, ""):
            return Text(printable(text))
        case Paragraph(text, label):
            entry = Table.grid(padding=(0, 1))
            entry.add_column(min_width=_LABEL_WIDTH - 1, no_wrap=True)
            entry.add_column(overflow="fold")
            entry.add_row(Text(printable(label)), Text(printable(text)))
            return Padding.indent(entry, _INDENT)
    return _table(block)


def _table(block: Columns) -> Table:
    table = Table(box=None, padding=(0, 0, 0, _INDENT), header_style="underline")
    for name, align in zip(block.header, block.align, strict=True):
        table.add_column(
            Text(printable(name)),
            justify="right" if align == "r" else "left",
            no_wrap=align != "w",
            overflow="fold",
        )
    for row in block.rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    return table
