"""The text of ``power``: by weight, then with agreement, then over the thresholds."""

from collections.abc import Iterator, Sequence

from trisect.base import figures
from trisect.base.exact import number_text
from trisect.questions.power.result import AgentPower, VotingPower
from trisect.views import power as words
from trisect.views.power import percent
from trisect.views.text.page import Block, Columns, Gap, Heading, Page, Paragraph, Section

_LONGEST_NAME = 28
_MOST_STEPS = 8


def power_text(result: VotingPower, page: Page) -> Iterator[Block]:
    """Each part says its answer in words, and then gives a row per agent, heaviest first."""
    agents = page.some(words.heaviest_first(result), 15, whole_up_to=30)
    yield Heading("Who has the power, by weight alone")
    yield Paragraph(f"{words.majority(result)} {words.by_weight(result)}")
    rows = [
        [figures.weight(each.weight), *map(percent, (each.share, each.shapley, each.banzhaf))]
        for each in agents
    ]
    yield from _table(page, agents, ["Weight", "Share", "Power", "Banzhaf"], rows)
    yield Gap()
    yield Paragraph(words.KEY)

    yield Section("When a majority must also agree")
    yield Paragraph(f"{words.agreeing(result)} {words.with_agreement(result)}")
    if words.is_changed(result):
        rows = [
            [percent(each.shapley), percent(now.shapley), words.change(each), percent(now.banzhaf)]
            for each in agents
            if (now := each.with_agreement)
        ]
        yield from _table(page, agents, ["By weight", "With agreement", "Change", "Banzhaf"], rows)

    if steps := result.telling_steps(_MOST_STEPS):
        yield Section("Power at other thresholds")
        yield Paragraph(words.over_thresholds(result))
    if len(steps) > 1:
        rows = [[percent(step.agents[each.agent].shapley) for step in steps] for each in agents]
        yield from _table(page, agents, [number_text(step.threshold) for step in steps], rows)


def _table(
    page: Page, agents: Sequence[AgentPower], header: list[str], rows: list[list[str]]
) -> Iterator[Block]:
    names = [page.agent(each.agent, _LONGEST_NAME) for each in agents]
    yield Gap()
    yield Columns(
        ["Group" if page.table.origin.groups else "Agent", *header],
        "w" + "r" * len(header),
        [[name, *row] for name, row in zip(names, rows, strict=True)],
    )
    if rest := len(page.table.agents) - len(agents):
        yield Paragraph(f"and {rest:,} more", label=" ")
