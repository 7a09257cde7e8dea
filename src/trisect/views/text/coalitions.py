"""The text of ``coalitions``: the ranking, the best of each size, what holds, and a package."""

from collections.abc import Iterator, Sequence

from trisect.base import figures
from trisect.base.phrases import counted
from trisect.questions.coalitions.prospects import Prospect
from trisect.questions.coalitions.result import Coalition, Ranking
from trisect.views import prospects, sentences, summary
from trisect.views.text.packages import position_lines
from trisect.views.text.page import Block, Columns, Gap, Heading, Page, Paragraph, Section

_MOST_ROWS = 10


def ranking_text(result: Ranking, page: Page) -> Iterator[Block]:
    """For each coalition its members, its figures and, if asked for, whether it holds."""
    which = "smallest coalitions" if result.order_remark else "coalitions"
    yield Heading(f"The {which} that can agree most, by {result.measure}")
    yield Paragraph(sentences.search(result))
    if not result.coalitions:
        yield Paragraph("None was found that has a package of the required size.")
        return
    yield Gap()
    for rank, coalition in enumerate(result.coalitions, 1):
        label = f"{rank:>3}. {figures.decimal(coalition.best.degree, 4)}"
        yield Paragraph(_members(page, coalition.members), label=label)
        yield Paragraph(_figures(result, coalition), label=" ")
        if coalition.prospect:
            yield Paragraph(_prospect(page, coalition.prospect), label=" ")
    if len(result.best_of_each_size) > 1:
        yield from _sizes(result, page)
    if result.core is not None:
        yield from _stability(result, page)
    first = result.coalitions[0]
    yield Section(
        f"The package of the first: {sentences.reached(result, result.measure, first.best.degree)}"
    )
    if first.best.pool:
        yield Paragraph(f"One of {figures.whole_number(first.best.ties)} that tie.")
    yield from position_lines(page, first.ratings, first.best.issues)


def _members(page: Page, members: Sequence[str]) -> str:
    return page.names([page.agent(member) for member in members], room=130)


def _figures(result: Ranking, coalition: Coalition) -> str:
    parts = [
        f"weight {figures.weight(coalition.weight)}",
        counted(len(coalition.best.issues), "issue"),
        "passes" if coalition.feasible else "does not pass",
    ]
    if result.table.ratings.rated is not None:
        parts.append(f"{figures.percent(coalition.rated_share)} rated")
    return (
        f"{', '.join(parts)}. On all issues: {figures.decimal(coalition.overall, 4)}. "
        f"Gives way: {summary.yielding_in(result.table, coalition)}"
    )


def _prospect(page: Page, prospect: Prospect) -> str:
    if prospect.blocked_by is None:
        return "Holds."
    return (
        f"Does not hold: {prospects.leaving(page.table, prospect)} "
        f"({_members(page, prospect.blocked_by)}). "
        f"{prospects.gains(page.table, prospect, everyone=page.everything)}"
    )


def _sizes(result: Ranking, page: Page) -> Iterator[Block]:
    if result.sizes_are_proven:
        yield Section("The best coalition of each size")
    else:
        yield Section("The best found of each size (not proven)")
    rows = [
        [
            f"{len(each.members):,}",
            figures.decimal(each.best.degree, 4),
            figures.decimal(each.overall, 4),
            figures.weight(each.weight),
            _members(page, each.members),
        ]
        for each in page.some(result.best_of_each_size, _MOST_ROWS, whole_up_to=15)
    ]
    yield Columns(["Size", "Its package", "All issues", "Weight", "Members"], "rrrrw", rows)
    if left_off := len(result.best_of_each_size) - len(rows):
        yield Paragraph(counted(left_off, "larger size"), label="and")


def _stability(result: Ranking, page: Page) -> Iterator[Block]:
    yield Section("Which coalitions hold")
    yield Paragraph(f"{prospects.MEANING} {prospects.verdict(result)}")
    yield Gap()
    core = result.core or ()
    shown = page.some(core, _MOST_ROWS)
    for each in (*shown, *result.cycle):
        yield Paragraph(_members(page, each.members), label=f"No. {each.rank:,}")
        if each.blocked_by:
            gains = prospects.gains(page.table, each, everyone=page.everything)
            yield Paragraph(f"{prospects.leaving(page.table, each)}. {gains}", label=" ")
    if len(shown) < len(core):
        yield Paragraph(f"{len(core) - len(shown):,} more", label="and")
