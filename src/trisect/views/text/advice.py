"""What could be done about a package."""

from collections.abc import Iterator

from trisect.analyses.core.advice import Advice, Change
from trisect.base import figures
from trisect.parameters import Measure
from trisect.table.ratings import rating_text
from trisect.views.text.blocks import Block, Columns, Gap, Heading, Paragraph
from trisect.views.text.page import Page


def advice_text(page: Page, advice: Advice, measure: Measure) -> Iterator[Block]:
    """The changes that would help most, or the issues that could be added."""
    if advice.changes is None:
        yield Gap()
        yield Paragraph("The clique is too large to try every single change of position.")
    elif advice.changes:
        yield Gap()
        yield Heading(f"Single changes of position that would help {measure} most")
        rows = [_row(page, change) for change in advice.changes]
        yield Columns(["Member", "Issue", "Moves", "Gives"], "wwlr", rows)
    elif advice.additions:
        yield Gap()
        yield Heading(f"Any one of these could be added, and it would still pass by {measure}")
        yield Paragraph(page.issue_list(advice.additions, room=200), label="Add:")


def _row(page: Page, change: Change) -> list[str]:
    first, *others = change.agents
    return [
        f"{page.agent(first, 14)} or {len(others):,} alike" if others else page.agent(first, 24),
        page.issue(change.issue, 45),
        f"{rating_text(change.before)} → {rating_text(change.after)}",
        figures.decimal(change.degree, 4) + (" passes" if change.feasible else ""),
    ]
