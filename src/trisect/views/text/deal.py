"""The text of ``deal``: who gets how much, the trades, and then every issue."""

from collections.abc import Iterator

from trisect.base import figures
from trisect.base.mentions import mention
from trisect.questions.deal.result import Deal, DealMember
from trisect.table.ratings import rating_text
from trisect.views import trades
from trisect.views.text.page import Block, Columns, Gap, Heading, Page, Paragraph, Section

_MOST_TRADERS = 8


def deal_text(result: Deal, page: Page) -> Iterator[Block]:
    """Where the deal follows the majority, the issues are a mere list."""
    yield Heading(trades.heading(result))
    yield Paragraph(" ".join(trades.summary(result)))
    yield Gap()
    yield Columns(
        ["Member", "Weight", "Satisfaction", "By majority", "Wins", "Concedes"],
        "wrrrrr",
        [
            [
                page.agent(each.agent, 24),
                figures.weight(each.weight),
                trades.share(each.degree),
                trades.share(each.majority),
                f"{len(each.wins):,}",
                f"{len(each.concedes):,}",
            ]
            for each in result.members
        ],
    )
    yield Paragraph(trades.MEANING)
    if result.departures:
        yield from _departures(result, page)
        yield from _trades(result, page)
    yield from _rest(result, page)
    if page.everything:
        for member in result.members:
            exactly = "nothing at stake" if member.degree is None else figures.degree(member.degree)
            yield Section(f"{page.agent(member.agent)}: {exactly}")
            yield Paragraph(page.issue_list(member.wins) or "nothing", label="Wins:")
            yield Paragraph(page.issue_list(member.concedes) or "nothing", label="Concedes:")


def _departures(result: Deal, page: Page) -> Iterator[Block]:
    yield Section(f"Where it departs from the majority ({len(result.departures):,})")
    rows = [
        [
            page.issue(at.issue),
            rating_text(at.rating) + " (yours)" * at.settled,
            rating_text(at.majority),
        ]
        for at in page.some(result.departures, 10, whole_up_to=20)
    ]
    yield Columns(["Issue", "Deal", "Majority"], "wll", rows)


def _trades(result: Deal, page: Page) -> Iterator[Block]:
    yield Section("The trades, beside the majority outcome")
    alike: dict[object, list[DealMember]] = {}
    for each in result.members:
        if each.gets or each.gives_up:
            alike.setdefault((frozenset(each.gives_up), frozenset(each.gets)), []).append(each)
    for members in page.some(list(alike.values()), 4, whole_up_to=_MOST_TRADERS):
        yield Paragraph(page.names([page.agent(each.agent, 30) for each in members]))
        for label, issues in (("gives up", members[0].gives_up), ("gets", members[0].gets)):
            yield Paragraph(page.issue_list(issues, 130) or "nothing", label=label)
    if not any(each.own_priorities for each in result.members):
        yield Paragraph(
            f"With {mention('priorities')}, each member can trade what matters little to it for "
            "what matters much."
        )


def _rest(result: Deal, page: Page) -> Iterator[Block]:
    following = result.following
    if following:
        yield Section(f"Where it follows the majority ({len(following):,})")
    for rating in sorted({at.rating for at in following}, reverse=True):
        issues = [at.issue for at in following if at.rating == rating]
        room = 1000 if len(following) <= 30 else 130
        yield Paragraph(page.issue_list(issues, room), label=f"{rating_text(rating).capitalize()}:")
