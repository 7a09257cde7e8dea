"""The text of ``example``: what is bundled."""

from collections.abc import Iterator

from trisect.examples import EXAMPLES, TEMPLATE
from trisect.views.text.page import Block, Columns, Gap, Paragraph


def examples_text() -> Iterator[Block]:
    """Each example, and how to use one."""
    rows = [[name, example.description] for name, example in EXAMPLES.items()]
    yield Columns(["Name", "What it is"], "lw", [*rows, [TEMPLATE, "A blank table to fill in"]])
    yield Gap()
    yield Paragraph("Solve one:  trisect solve example:nba")
    yield Paragraph("Save one:   trisect example template -o positions.xlsx")
