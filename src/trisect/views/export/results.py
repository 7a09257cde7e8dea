"""Which tables each result makes."""

from collections.abc import Iterator, Sequence
from functools import singledispatch

from trisect.analyses.coalitions import Ranking
from trisect.analyses.core.members import Member
from trisect.analyses.core.results import Result
from trisect.analyses.evaluate import Evaluation
from trisect.analyses.frontier import Frontier
from trisect.analyses.relations import Relations
from trisect.analyses.show import Overview
from trisect.analyses.solve import Solution
from trisect.analyses.strategies import Listing
from trisect.analyses.sweep import Sweep
from trisect.earlier.compare import Comparison
from trisect.table.situation import Situation
from trisect.views import formats
from trisect.views.export.alliances import alliances_table
from trisect.views.export.solution import comparison_tables, solution_records, solution_summary
from trisect.views.export.sweep import sweep_grids, sweep_records
from trisect.views.export.table import WIDEST_MATRIX, Cell, DataTable, Exact, signed


@singledispatch
def tables_of(result: Result) -> Iterator[DataTable]:
    """The first has a row per record, and is the one for a CSV file or a data frame."""
    raise TypeError(f"{type(result).__name__} is not a result of trisect.")


@singledispatch
def printed_tables(result: Result) -> Iterator[DataTable]:
    """The tables for a page, where a matrix or a grid reads better than a list of records."""
    return tables_of(result)


tables_of.register(Solution, solution_records)
printed_tables.register(Solution, solution_summary)
tables_of.register(Comparison, comparison_tables)
printed_tables.register(Comparison, comparison_tables)
tables_of.register(Sweep, sweep_records)
printed_tables.register(Sweep, sweep_grids)


def situation_table(table: Situation) -> DataTable:
    """A row per agent, with its weight and ratings."""
    rows = zip(table.agents, table.agent_weights, table.ratings.rows(), strict=True)
    return DataTable(
        "Ratings",
        ["agent", "weight", *table.issues],
        ([agent, weight, *ratings] for agent, weight, ratings in rows),
    )


@tables_of.register
def _overview(result: Overview) -> Iterator[DataTable]:
    table = result.table
    yield situation_table(table)
    yield DataTable(
        "Issue weights", ["issue", "weight"], zip(table.issues, table.issue_weights, strict=True)
    )


@tables_of.register
def _listing(result: Listing) -> Iterator[DataTable]:
    yield DataTable(
        "Feasible strategies",
        ["rank", "strategy", "order", result.measure.symbol],
        (
            [rank, signed(each.issues, result.ratings), len(each.issues), Exact(each.degree)]
            for rank, each in enumerate(result, 1)
        ),
        blank=[None, None, None, Exact(None)],
    )


@tables_of.register
def _frontier(result: Frontier) -> Iterator[DataTable]:
    yield DataTable(
        "Frontier",
        ["order", "strategy", result.measure.symbol, "feasible"],
        (
            [
                each.order,
                signed(each.best.issues, result.ratings),
                Exact(each.best.degree),
                each.feasible,
            ]
            for each in result.points
        ),
    )


@tables_of.register
def _evaluation(result: Evaluation) -> Iterator[DataTable]:
    yield _members(result.members)
    strategy = signed(result.strategy, result.ratings)
    yield DataTable(
        "Verdicts",
        ["measure", "strategy", "degree", "state", "feasible"],
        (
            [
                each.measure.symbol,
                strategy,
                Exact(each.degree),
                each.state and each.state.value,
                each.feasible,
            ]
            for each in result.verdicts
        ),
    )


def _members(members: Sequence[Member]) -> DataTable:
    return DataTable(
        "Members",
        ["agent", "agreement", "issues rated", "gives way on"],
        ([each.agent, Exact(each.degree), each.rated, each.gives_way] for each in members),
    )


@tables_of.register
def _ranking(result: Ranking) -> Iterator[DataTable]:
    header = ["rank", "members", "weight", result.measure.symbol, "order", "feasible"]
    yield DataTable(
        "Coalitions",
        [*header, "gives way most", "share rated", "search", "strategy"],
        (
            [
                rank,
                each.members,
                each.weight,
                Exact(each.best.degree),
                len(each.best.issues),
                each.feasible,
                each.gives_way_most.agent if each.gives_way_most else None,
                float(each.rated_share),
                formats.search_kind(result),
                signed(each.best.issues, each.ratings),
            ]
            for rank, each in enumerate(result.coalitions, 1)
        ),
        blank=[None, None, None, Exact(None), *[None] * 6],
    )


@printed_tables.register
def _printed_ranking(result: Ranking) -> Iterator[DataTable]:
    [records] = tables_of(result)
    header = ["rank", "members", "weight", result.measure.value, "issues", "passes"]
    title = f"The best coalitions, by {formats.search_kind(result)} search"
    yield DataTable(title, header, (row[: len(header)] for row in records.rows))


@tables_of.register
def _relations(result: Relations) -> Iterator[DataTable]:
    yield DataTable(
        "Pairs",
        ["first", "second", "conflict", "state"],
        (
            [*pair.agents, Exact(pair.degree), pair.state and pair.state.value]
            for pair in result.pairs
        ),
        blank=[None, None, Exact(None), None],
    )
    yield alliances_table(result)


@printed_tables.register
def _printed_relations(result: Relations) -> Iterator[DataTable]:
    pairs, alliances = tables_of(result)
    agents = list(enumerate(result.agents))
    if len(agents) <= WIDEST_MATRIX:
        rows: list[list[Cell]] = [
            [
                agent,
                *(
                    0 if row == column else Exact(result.pairs.at(row, column).degree)
                    for column, _ in agents
                ),
            ]
            for row, agent in agents
        ]
        pairs = DataTable(
            f"Conflict degrees, by the {result.distance} distance", ["", *result.agents], rows
        )
    yield from (pairs, alliances)
