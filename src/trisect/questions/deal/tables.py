"""A deal as tables: in full for a data file, and in brief for a printed page."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from trisect.base.data_table import Cell, DataTable, Exact
from trisect.base.exact import fraction_text
from trisect.table.ratings import rating_text

if TYPE_CHECKING:
    from trisect.questions.deal.result import Deal


def saved_tables(result: "Deal") -> Iterator[DataTable]:
    """The deal, how each member fares, any other deals, and any conditions that clash."""
    yield _positions(result)
    yield _members(result)
    if result.proposals():
        yield _other_deals(result)
    if result.conflict:
        yield DataTable("Conflict", ["condition"], [[each] for each in result.conflict])


def printed_sheet_tables(result: "Deal") -> Iterator[DataTable]:
    """The deal of a score sheet, in tables that are narrow enough for a page."""
    title = "The deal" if result.passes else "The nearest deal, which does not pass"
    options: list[list[Cell]] = [[at.issue, at.option] for at in result.positions]
    remark = "" if result.proven else "not proven"
    yield DataTable(title, ["issue", "option"], options, remark=remark)
    if result.members:
        yield _parties(result)
    if result.proposals():
        yield _differences(result)


def _positions(result: "Deal") -> DataTable:
    header = ["issue", "label", "deal", "majority", "settled by you", "proven fairest", "passes"]
    rows: list[list[Cell]] = [
        [
            at.issue,
            result.table.issue_labels.get(at.issue, ""),
            at.option,
            "" if at.majority is None else rating_text(at.majority),
            at.settled,
            result.proven,
            result.passes,
        ]
        for at in result.positions
    ]
    return DataTable("The deal", header, rows)


def _members(result: "Deal") -> DataTable:
    header = ["agent", "satisfaction", "under majority rule", "gives up", "gets", "wins"]
    header += ["concedes", "points", "walk-away point", "accepts"]
    rows: list[list[Cell]] = [
        [
            each.agent,
            Exact(each.degree),
            Exact(each.majority),
            each.gives_up,
            each.gets,
            each.wins,
            each.concedes,
            each.points,
            each.walk_away,
            each.accepts,
        ]
        for each in result.members
    ]
    return DataTable("Members", header, rows)


def _other_deals(result: "Deal") -> DataTable:
    header = ["deal", "valid", "passes", "cost", "options", "refused by"]
    header += [f"points of {each.agent}" for each in result.members]
    rows: list[list[Cell]] = [
        [
            title,
            each.valid,
            each.passes,
            each.cost,
            tuple(f"{issue}={option}" for issue, option in each.options.items()),
            tuple(member.agent for member in each.members if not member.accepts),
            *(member.points for member in each.members),
        ]
        for title, each in result.proposals().items()
    ]
    return DataTable("Other deals", header, rows)


def _parties(result: "Deal") -> DataTable:
    header = ["party", "points", "walk-away point", "accepts", "satisfaction"]
    rows: list[list[Cell]] = [
        [each.agent, each.points, each.walk_away, each.accepts, Exact(each.degree)]
        for each in result.members
    ]
    return DataTable("Parties", header, rows)


def _differences(result: "Deal") -> DataTable:
    """Each other deal, by the options in which it differs from the fair one."""
    fair = {at.issue: at.option for at in result.positions}
    rows: list[list[Cell]] = []
    for title, each in result.proposals().items():
        changes = (
            f"{issue}={option}" for issue, option in each.options.items() if option != fair[issue]
        )
        points = (
            "red line" if member.points is None else fraction_text(member.points)
            for member in each.members
        )
        rows.append([title, each.passes, "; ".join(changes), "; ".join(points)])
    return DataTable("Other deals", ["deal", "passes", "differs by", "points"], rows)
