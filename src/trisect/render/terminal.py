"""Drawing blocks for a terminal. This is the one place where users' text is made harmless."""

from collections.abc import Iterable, Iterator, Sequence

from rich.cells import cell_len
from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.segment import Segment, Segments
from rich.table import Table as RichTable
from rich.text import Text

from trisect.base.errors import printable
from trisect.render.blocks import (
    Bar,
    Block,
    Cell,
    Entry,
    Fold,
    Headline,
    Matrix,
    Named,
    Paragraph,
    Remarked,
    Section,
    Table,
    Tone,
    is_figure,
)
from trisect.render.naming import Naming

_WIDEST = 110
_INDENT = 2
_LABEL_WIDTH = 12
_BAR_WIDTH = 8
_LONGEST_NAME, _LONGEST_NAME_IN_LIST = 120, 45
_ROOM_FOR_A_LIST = 110
# A column of text that would be narrower than this makes a table's rows into entries.
_NARROWEST_TEXT = 24


def drawn(blocks: Iterable[Block], naming: Naming, *, everything: bool = False) -> Iterator[str]:
    """The lines of each block, as soon as it arrives, in the width of standard output.

    Long lists are cut short, and folds left out, unless ``everything`` is asked for.
    """
    console = Console(markup=False, highlight=False, emoji=False)
    console.width = min(console.width, _WIDEST)
    for part in _Screen(naming, console.width, everything).whole(blocks):
        with console.capture() as capture:
            console.print(part, crop=False)
        yield "".join(line.rstrip(" ") + "\n" for line in capture.get().splitlines())


class _Screen:
    """Turns blocks into Rich's objects, and remembers whether it has left anything off."""

    def __init__(self, naming: Naming, width: int, everything: bool) -> None:
        self._naming, self._width, self._everything = naming, width, everything
        self._is_cut = False

    def whole(self, blocks: Iterable[Block]) -> Iterator[RenderableType]:
        yield from self._blocks(blocks)
        if legend := self._naming.stems():
            yield ""
            yield from (_entry(f"{letter} is:", stem) for letter, stem in legend)
        if self._is_cut:
            yield Text("\nAdd --all to see long lists whole, and every figure.")

    def _blocks(self, blocks: Iterable[Block]) -> Iterator[RenderableType]:
        for block in blocks:
            match block:
                case Headline(title, paragraphs):
                    yield Text(printable(title), style="bold")
                    yield from self._blocks(paragraphs)
                case Paragraph(text, tone):
                    yield _unbroken(text) if tone is Tone.COMMAND else Text(printable(text))
                case Entry(label, Named() as names, few) if few:
                    yield _entry(label, *self._lines(names, few))
                case Entry(label, cell):
                    yield _entry(label, self._text(cell))
                case Table():
                    yield from self._table(block)
                case Matrix():
                    yield from self._strips(block)
                case Fold() if not self._everything:
                    self._is_cut = True
                case Section(_, title, inner) | Fold(_, title, inner):
                    yield Text("\n" + printable(title), style="bold")
                    yield from self._blocks(inner)

    def _table(self, table: Table) -> Iterator[RenderableType]:
        shown = table.items if self._everything else table.items[: table.at_first]
        if not shown:
            return
        rows = [table.row(item).cells for item in shown]
        compares_bars = sum(isinstance(cell, Bar) for cell in rows[0]) > 1
        texts = [list(map(self._with_bar if compares_bars else self._text, row)) for row in rows]
        widths = [max(map(cell_len, each)) for each in zip(table.headings, *texts, strict=True)]
        wraps = [
            width > _NARROWEST_TEXT and not isinstance(cell, Bar)
            for width, cell in zip(widths, rows[0], strict=True)
        ]
        fixed = sum(width for width, may_wrap in zip(widths, wraps, strict=True) if not may_wrap)
        if fixed + _NARROWEST_TEXT * sum(wraps) + _INDENT * len(widths) > self._width:
            yield from _stacked(table.headings, texts, wraps, widths[0] < _LABEL_WIDTH)
        else:
            are_figures = [any(map(is_figure, column)) for column in zip(*rows, strict=True)]
            yield _columns(table.headings, texts, are_figures, wraps)
        if rest := len(table.items) - len(shown):
            self._is_cut = True
            yield Padding.indent(Text(f"and {rest:,} more"), _INDENT)

    def _strips(self, matrix: Matrix) -> Iterator[RenderableType]:
        """A matrix in strips of as many columns as fit. Names that head columns become numbers."""
        sides = [self._text(cell, longest=_NARROWEST_TEXT) for cell in matrix.rows]
        heads = [self._text(cell) for cell in matrix.columns]
        if matrix.columns == matrix.rows and isinstance(matrix.columns[0], Named):
            heads = [str(number) for number in range(1, len(heads) + 1)]
            sides = [f"{number:>2} {side}" for number, side in zip(heads, sides, strict=True)]
        cell_width = _INDENT + max(cell_len(text) for row in (heads, *matrix.texts) for text in row)
        room = self._width - _INDENT - max(map(cell_len, (matrix.corner, *sides)))
        step = max(room // cell_width, 1)
        for start in range(0, len(heads), step):
            strip = slice(start, start + step)
            rows = [[side, *row[strip]] for side, row in zip(sides, matrix.texts, strict=True)]
            right = [False, *(True for _ in heads[strip])]
            yield _columns([matrix.corner, *heads[strip]], rows, right, [False] * len(right))

    def _text(self, cell: Cell, longest: int = _LONGEST_NAME) -> str:
        match cell:
            case str():
                return cell
            case Named(kind, [name]):
                return self._naming.text(kind, name, None if self._everything else longest)
            case Named():
                return " ".join(self._lines(cell, None))
            case Remarked(inner, remark, flag):
                asides = (f"({aside})" for aside in (flag, remark) if aside)
                return " ".join([self._text(inner, longest), *asides])
        return cell.text

    def _with_bar(self, cell: Cell) -> str:
        """Where groups stand side by side, each has a bar of + for, . neutral and - against."""
        if not (isinstance(cell, Bar) and cell.shares):
            return self._text(cell)
        positive = round(_BAR_WIDTH * cell.shares[0])
        negative = min(round(_BAR_WIDTH * cell.shares[2]), _BAR_WIDTH - positive)
        neutral = _BAR_WIDTH - positive - negative
        return f"[{'+' * positive}{'.' * neutral}{'-' * negative}] {cell.text}"

    def _lines(self, cell: Named, few: int | None) -> list[str]:
        """The first ``few`` names, or else as many as fit on a line or two."""
        shown = cell.names if self._everything else cell.names[: few or self._fitting(cell)]
        room = _LONGEST_NAME if few else _LONGEST_NAME_IN_LIST
        longest = None if self._everything else room
        texts = [self._naming.text(cell.kind, name, longest) for name in shown]
        rest = len(cell.names) - len(shown)
        if rest:
            self._is_cut = True
        # Sentences that ran on after each other could not be told apart.
        if few and any(len(text) > _LONGEST_NAME_IN_LIST for text in texts):
            return [*(f"- {text}" for text in texts), *([f"and {rest:,} more"] if rest else [])]
        return [("; ".join(texts) or "none") + (f" and {rest:,} more" if rest else "")]

    def _fitting(self, cell: Named) -> int:
        """How many names fit in a list: at least one, and never all but one."""
        used = 0
        for count, name in enumerate(cell.names):
            used += len(self._naming.preview(cell.kind, name, _LONGEST_NAME_IN_LIST)) + 2
            if used > _ROOM_FOR_A_LIST and 0 < count < len(cell.names) - 1:
                return count
        return len(cell.names)


def _unbroken(text: str) -> RenderableType:
    return Segments([Segment(printable(text))], new_lines=True)


def _entry(label: str, *lines: str) -> RenderableType:
    entry = RichTable.grid(padding=(0, 1))
    entry.add_column(min_width=_LABEL_WIDTH - 1, no_wrap=True)
    entry.add_column(overflow="fold")
    for at, line in enumerate(lines):
        entry.add_row(Text("" if at else printable(label)), Text(printable(line)))
    return Padding.indent(entry, _INDENT)


def _columns(
    headings: Sequence[str], rows: list[list[str]], right: list[bool], wraps: list[bool]
) -> RichTable:
    table = RichTable(box=None, padding=(0, 0, 0, _INDENT), header_style="underline")
    for heading, is_right, may_wrap in zip(headings, right, wraps, strict=True):
        table.add_column(
            Text(printable(heading)),
            justify="right" if is_right else "left",
            no_wrap=not may_wrap,
            overflow="fold",
        )
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    return table


def _stacked(
    headings: Sequence[str], rows: list[list[str]], wraps: list[bool], is_labelled: bool
) -> Iterator[RenderableType]:
    """As on a phone: what a row is about takes a line, and its other cells name themselves.

    A first cell that ``is_labelled`` hangs before the second. Short cells share a line.
    """
    lead, indent = (2, _INDENT + _LABEL_WIDTH) if is_labelled else (1, 2 * _INDENT)
    for row in rows:
        yield _entry(*row[:2]) if is_labelled else Padding.indent(Text(printable(row[0])), _INDENT)
        lines: list[str] = []
        is_shared = False
        for heading, text, may_wrap in list(zip(headings, row, wraps, strict=True))[lead:]:
            is_short = not (may_wrap or len(text) > _NARROWEST_TEXT or text.startswith("["))
            if text and is_short and is_shared:
                lines[-1] += f". {heading}: {text}"
            elif text:
                lines.append(f"{heading}: {text}")
                is_shared = is_short
        yield from (Padding.indent(Text(printable(line)), indent) for line in lines)
