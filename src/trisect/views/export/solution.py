"""The tables of a solution, and of its comparison with earlier models."""

from collections.abc import Iterator

from trisect.analyses.core.results import CliqueResult, Optimum
from trisect.analyses.joint import JointFindings
from trisect.analyses.solve import Findings, Solution, by_issue
from trisect.earlier.compare import Comparison
from trisect.views import formats, sentences
from trisect.views.export.alliances import alliances_table
from trisect.views.export.table import Cell, DataTable, Exact, signed

_POSITION_HEADER = ["issue", "label", "weight", "position", "for", "neutral", "against"]


def solution_records(result: Solution) -> Iterator[DataTable]:
    header = list(_POSITION_HEADER)
    rows = [_position(result, issue) for issue in result.ratings]
    for found in result.findings:
        symbol, places = found.measure.symbol, _places(found.package)
        header += [
            symbol,
            f"{symbol} state",
            f"in {'best' if found.answer else 'nearest'} by {symbol}",
        ]
        for row, each in zip(rows, found.issues, strict=True):
            row += [Exact(each.degree), each.state.value, places.get(each.issue, "no")]
    if result.joint:
        header.append("in joint best" if result.joint.proven else "in joint best (not proven)")
        held = set(result.joint.optimal.issues if result.joint.optimal else ())
        for row, issue in zip(rows, result.ratings, strict=True):
            row.append("yes" if issue in held else "no")
    yield DataTable("Issues", header, rows)
    yield from _strategy_tables(result)


def solution_summary(result: Solution) -> Iterator[DataTable]:
    yield from _strategy_tables(result)
    header = ["issue", "position"]
    for found in result.findings:
        header += [found.measure.symbol, "in best" if found.answer else "in nearest"]
    places = [_places(found.package) for found in result.findings]
    rows: list[list[Cell]] = []
    for row in by_issue(result):
        issue = row[0].issue
        rows.append(
            [formats.labelled(issue, result.table.issue_labels), formats.POSITIONS[row[0].rating]]
        )
        for each, place in zip(row, places, strict=True):
            rows[-1] += [Exact(each.degree), place.get(issue, "no")]
    yield DataTable("Positions and degrees", header, rows)


def _strategy_tables(result: Solution) -> Iterator[DataTable]:
    rows: list[list[Cell]] = [
        [
            found.measure.symbol,
            kind,
            signed(best.issues, result.ratings),
            Exact(best.degree),
            formats.whole_number(best.ties),
        ]
        for found in result.findings
        for kind, best in _optima(found, result.parameters.order)
    ]
    if result.joint and (joint := result.joint.optimal):
        kind = "joint optimal" if result.joint.proven else "joint, not proven optimal"
        for symbol, degree in (("CM", joint.consistency), ("NM", joint.non_consistency)):
            rows.append([symbol, kind, signed(joint.issues, result.ratings), Exact(degree), None])
    yield DataTable("Strategies", ["measure", "kind", "strategy", "degree", "ties"], rows)
    reasons = [
        [found.measure.symbol, reason]
        for found in result.findings
        if not found.answer
        for reason in (sentences.verdict(result, found), *(each.reason for each in found.obstacles))
    ]
    if reasons:
        yield DataTable("Why there is no optimum", ["measure", "reason"], reasons)
    blocks: dict[str, Findings | JointFindings] = {
        found.measure.symbol: found for found in result.findings
    }
    blocks |= {"both": result.joint} if result.joint else {}
    counts: list[list[Cell]] = [
        [name, order, count]
        for name, found in blocks.items()
        for order, count in (
            ("any", found.feasible),
            (str(result.parameters.order), found.feasible_of_order),
        )
        if count
    ]
    yield DataTable("Feasible strategies", ["measure", "order", "count"], counts)


def _optima(found: Findings, order: int | None) -> Iterator[tuple[str, Optimum]]:
    kinds = {
        "optimal": found.optimal,
        f"{order}-order optimal": found.optimal_of_order,
        "nearest": found.nearest,
        "largest": found.largest,
    }
    return ((kind, best) for kind, best in kinds.items() if best)


def comparison_tables(result: Comparison) -> Iterator[DataTable]:
    xu = {each.issue: each for each in result.xu.issues}
    symbols = [found.measure.symbol for found in result.findings]
    yield DataTable(
        "Ratings beside Xu's",
        ["issue", "Xu's R", "Xu's CM", "R", *symbols, "differs"],
        (
            [
                ours.issue,
                xu[ours.issue].rating,
                Exact(xu[ours.issue].degree),
                ours.rating,
                *(Exact(each.degree) for each in (ours, *rest)),
                ours.issue in result.differing_ratings,
            ]
            for ours, *rest in by_issue(result)
        ),
    )
    best, ratings = result.xu.dominant, {issue: each.rating for issue, each in xu.items()}
    rows: list[list[Cell]] = []
    if best:
        rows.append(
            [signed(best.issues, ratings), Exact(best.degree), formats.whole_number(best.ties)]
        )
    yield DataTable("Xu's dominant strategy", ["strategy", "degree", "ties"], rows)
    yield from _strategy_tables(result)
    for found in filter(None, (result.pawlak, result.yao)):
        yield alliances_table(found, f" after {found.distance.model}")
    yield DataTable(
        "Stances",
        ["after", "support", "neutral", "oppose"],
        ([model.replace("_", " ").title(), *split] for model, split in result.stances.items()),
    )


def _position(result: CliqueResult, issue: str) -> list[Cell]:
    at = result.positions[issue]
    label = result.table.issue_labels.get(issue, "")
    return [issue, label, at.weight, formats.POSITIONS[at.rating], *map(float, at.powers)]


def _places(best: Optimum | None) -> dict[str, str]:
    return (
        {} if best is None else dict.fromkeys(best.always, "yes") | dict.fromkeys(best.pool, "tied")
    )
