"""The sections that several views share."""

from collections.abc import Iterator, Sequence

from trisect.base.data_table import DataTable, Exact
from trisect.parameters import Measure
from trisect.questions.core.advice import Advice, Change
from trisect.questions.core.wording import aside
from trisect.render import blocks
from trisect.render.blocks import Block, Entry, Paragraph, Remarked, Row, Section, Table, issues
from trisect.table.groups import MergedGroup
from trisect.table.ratings import rating_text
from trisect.table.situation import Situation


def merged_groups(table: Situation, agents: Sequence[str], key: str = "merged") -> Iterator[Block]:
    """How large and how united each of these agents is, if they are groups."""

    def row(group: MergedGroup) -> Row:
        size, split = blocks.number(group.size), blocks.number(len(group.split))
        cohesion = blocks.degree(group.cohesion)
        return Row([blocks.agents(group.name), size, cohesion, split, issues(*group.split)])

    wanted = set(agents)
    if groups := [group for group in table.origin.groups if group.name in wanted]:
        headings = ["Group", "Members", "Cohesion", "Split on", "Most of all"]
        rows = Table(f"{key}-merged", headings, groups, row, saved_as="Groups")
        meaning = aside("Cohesion is 1 where the members always hold their group's line.")
        yield Section(key, "The groups", [rows, meaning])


def groups_table(table: Situation) -> Iterator[DataTable]:
    """The saved table behind ``merged_groups``."""
    if groups := table.origin.groups:
        rows = ((each.name, each.size, Exact(each.cohesion), each.split) for each in groups)
        yield DataTable("Groups", ["group", "members", "cohesion", "split on"], rows)


def advice(advice: Advice, measure: Measure, key: str) -> Iterator[Block]:
    """The single changes that would help most, or the issues that could be added."""
    title = f"Single changes of position that would help {measure} most"
    if advice.changes is None:
        excuse = Paragraph("The clique is too large to try every single change of position.")
        yield Section(key, title, [excuse])
    elif advice.changes:
        headings = ["Member", "Issue", "Moves", "Gives"]
        changes = Table(f"{key}-changes", headings, advice.changes, _change_row, saved_as="")
        yield Section(key, title, [changes])
    elif advice.additions:
        title = f"Any one of these could be added, and it would still pass by {measure}"
        yield Section(key, title, [Entry("Add:", issues(*advice.additions))])


def _change_row(change: Change) -> Row:
    first, *others = change.agents
    member = Remarked(blocks.agents(first), f"or {len(others):,} alike" if others else "")
    move = f"{rating_text(change.before)} → {rating_text(change.after)}"
    gives = Remarked(blocks.degree(change.degree, 4), flag="passes" if change.feasible else "")
    return Row([member, issues(change.issue), move, gives])
