"""The groups that a merge made: how large and how united each is."""

from collections.abc import Iterator, Sequence

from trisect.base import figures
from trisect.table.situation import Situation
from trisect.views.text.page import Block, Columns, Page, Section


def groups_text(page: Page, table: Situation, agents: Sequence[str]) -> Iterator[Block]:
    """A row for each of these agents, if they are groups."""
    wanted = set(agents)
    groups = [group for group in table.origin.groups if group.name in wanted]
    if not groups:
        return
    yield Section("The groups (cohesion is 1 where the members always hold their group's line)")
    rows = [
        [
            page.agent(group.name, 24),
            f"{group.size:,}",
            figures.decimal(group.cohesion),
            f"{len(group.split):,}",
            page.issue_list(group.split, room=45) if group.split else "",
        ]
        for group in page.some(groups, 10, whole_up_to=15)
    ]
    yield Columns(["Group", "Members", "Cohesion", "Split on", "Most of all"], "wrrrw", rows)
