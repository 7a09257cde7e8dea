"""The text of ``coalitions``: the ranking, then the package of the best."""

from collections.abc import Iterator

from trisect.analyses.coalitions import Coalition, Ranking
from trisect.base import figures
from trisect.base.phrases import counted
from trisect.views import sentences, summary
from trisect.views.text.packages import position_lines
from trisect.views.text.page import Block, Gap, Heading, Page, Paragraph, Section


def ranking_text(result: Ranking, page: Page) -> Iterator[Block]:
    """Two lines per coalition: its members, and its figures."""
    yield Heading(f"The coalitions that can agree most, by {result.measure}")
    yield Paragraph(sentences.search(result))
    if not result.coalitions:
        yield Paragraph("None was found that has a package of the required size.")
        return
    yield Gap()
    for rank, coalition in enumerate(result.coalitions, 1):
        members = page.names([page.agent(member) for member in coalition.members], room=130)
        yield Paragraph(members, label=f"{rank:>3}. {figures.decimal(coalition.best.degree, 4)}")
        yield Paragraph(_figures(result, coalition), label=" ")
    first = result.coalitions[0]
    yield Section(
        f"The package of the first: {sentences.reached(result, result.measure, first.best.degree)}"
    )
    if first.best.pool:
        yield Paragraph(f"One of {figures.whole_number(first.best.ties)} that tie.")
    yield from position_lines(page, first.ratings, first.best.issues)


def _figures(result: Ranking, coalition: Coalition) -> str:
    parts = [
        f"weight {figures.weight(coalition.weight)}",
        counted(len(coalition.best.issues), "issue"),
        "passes" if coalition.feasible else "does not pass",
    ]
    if result.table.ratings.rated is not None:
        parts.append(f"{figures.percent(coalition.rated_share)} rated")
    return f"{', '.join(parts)}. Gives way: {summary.yielding_in(result.table, coalition)}"
