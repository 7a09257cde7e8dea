"""The answer of ``solve``, as data and as tables."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from trisect.base import figures
from trisect.base.data_table import Cell, DataTable, Exact, signed
from trisect.base.phrases import labelled
from trisect.questions.core.results import POSITIONS, CliqueResult, Optimum, json_fields
from trisect.questions.core.sections import groups_table
from trisect.questions.solve.findings import Answers, Findings, JointFindings, by_issue, verdict
from trisect.questions.solve.outline import Outline, Standings
from trisect.questions.solve.support import Cabinet, Support
from trisect.render.result import Json


@dataclass(frozen=True, kw_only=True)
class Solution(Answers, CliqueResult):
    """The answer of ``solve``: its ``package``, and the findings under each measure.

    ``outline`` sorts it for a reader. ``cabinet`` has the clique's seats, where the table or a
    quota speaks of any.
    """

    outline: Outline = field(repr=False, compare=False)
    cabinet: Cabinet | None = field(default=None, repr=False)

    @property
    def support(self) -> tuple[Support, ...] | None:
        """For a cabinet that does not win, the votes for each of its positions."""
        return self.cabinet.support if self.cabinet else None

    @property
    def standing(self) -> Standings:
        """The issues that are common, contested and open, whatever the size or the threshold."""
        return self.outline.standing

    @property
    def places(self) -> dict[str, str]:
        """``yes`` for each issue that is in the package, and ``tied`` for each that may be."""
        return _places(self.package)

    def _content(self) -> Json:
        standing = {name: list(issues) for name, issues in self.standing._asdict().items()}
        return (
            super()._content()
            | {"standing": standing}
            | self.blocks()
            | json_fields(self, "support")
        )

    def tables(self) -> Iterator[DataTable]:
        yield self._issues_table()
        yield from self.strategy_tables()
        yield from self._package_tables()
        yield from groups_table(self.table)
        if self.left_out:
            yield DataTable("Left out", ["issue", "reason"], self.left_out)
        if self.cabinet:
            yield from self.cabinet.tables(self.ratings)

    def _issues_table(self) -> DataTable:
        header = ["issue", "label", "weight", "position", "for", "neutral", "against"]
        rows = [self._position(issue) for issue in self.ratings]
        for found in self.findings:
            symbol, places = found.measure.symbol, _places(found.package)
            package = "best" if found.answer else "nearest"
            header += [symbol, f"{symbol} state", f"in {package} by {symbol}"]
            for row, each in zip(rows, found.issues, strict=True):
                row += [Exact(each.degree), each.state.value, places.get(each.issue, "no")]
        if self.joint:
            header.append("in joint best" if self.joint.proven else "in joint best (not proven)")
            held = set(self.joint.optimal.issues if self.joint.optimal else ())
            for row, issue in zip(rows, self.ratings, strict=True):
                row.append("yes" if issue in held else "no")
        groups, standings, places = self.outline.groups, self._standings, self.places
        header += ["raters", "standing", "in package", *(f"lean of {at.name}" for at in groups)]
        for at, (row, each) in enumerate(zip(rows, self.findings[0].issues, strict=True)):
            row += [each.raters, standings[each.issue], places.get(each.issue, "no")]
            row += [group.lean(at) for group in groups]
        return DataTable("Issues", header, rows)

    @property
    def _standings(self) -> dict[str, str]:
        return {issue: name for name, issues in self.standing._asdict().items() for issue in issues}

    def _package_tables(self) -> Iterator[DataTable]:
        if not (package := self.package):
            return
        strategy, ties = signed(package.issues, self.ratings), figures.whole_number(package.ties)
        yield DataTable(
            "The package",
            ["kind", "issues", "strategy", package.measure.symbol, "ties"],
            [[package.kind, len(package.issues), strategy, Exact(package.degree), ties]],
        )
        if yielding := [cost for cost in self.outline.costs if cost.span.most]:
            yield DataTable(
                "Who gives way",
                ["who", "on at least", "on at most", "in every tied package"],
                [[cost.name, *cost.span, cost.issues] for cost in yielding],
            )

    def printed_tables(self) -> Iterator[DataTable]:
        yield from self._package_tables()
        yield from self.strategy_tables()
        header = ["issue", "position", "standing", "in package"]
        header += [found.measure.symbol for found in self.findings]
        standings, places = self._standings, self.places
        rows: list[list[Cell]] = []
        for degrees in by_issue(self):
            issue, rating = degrees[0].issue, degrees[0].rating
            name, place = labelled(issue, self.table.issue_labels), places.get(issue, "no")
            exact = [Exact(each.degree) for each in degrees]
            rows.append([name, POSITIONS[rating], standings[issue], place, *exact])
        yield DataTable("Positions and degrees", header, rows)
        if self.cabinet:
            yield from self.cabinet.tables(self.ratings)

    def strategy_tables(self) -> Iterator[DataTable]:
        """The optima, why any is missing, and how many strategies are feasible."""
        rows: list[list[Cell]] = []
        for found in self.findings:
            for kind, best in _optima(found, self.parameters.order):
                strategy, ties = signed(best.issues, self.ratings), figures.whole_number(best.ties)
                rows.append([found.measure.symbol, kind, strategy, Exact(best.degree), ties])
        if self.joint and (joint := self.joint.optimal):
            kind = "joint optimal" if self.joint.proven else "joint, not proven optimal"
            for symbol, degree in (("CM", joint.consistency), ("NM", joint.non_consistency)):
                rows.append([symbol, kind, signed(joint.issues, self.ratings), Exact(degree), None])
        yield DataTable("Strategies", ["measure", "kind", "strategy", "degree", "ties"], rows)
        reasons = [
            [found.measure.symbol, reason]
            for found in self.findings
            if not found.answer
            for reason in (verdict(self, found), *(each.reason for each in found.obstacles))
        ]
        if reasons:
            yield DataTable("Why there is no optimum", ["measure", "reason"], reasons)
        counts = [row for each in self.findings for row in self._counts(each.measure.symbol, each)]
        if self.joint:
            counts += self._counts("both", self.joint)
        yield DataTable("Feasible strategies", ["measure", "order", "count"], counts)

    def _counts(self, name: str, found: Findings | JointFindings) -> Iterator[list[Cell]]:
        yield [name, "any", found.feasible]
        if found.feasible_of_order:
            yield [name, str(self.parameters.order), found.feasible_of_order]

    def _position(self, issue: str) -> list[Cell]:
        at = self.positions[issue]
        label = self.table.issue_labels.get(issue, "")
        return [issue, label, at.weight, POSITIONS[at.rating], *map(float, at.powers)]


def _optima(found: Findings, order: int | None) -> Iterator[tuple[str, Optimum]]:
    kinds = {
        "optimal": found.optimal,
        f"{order}-order optimal": found.optimal_of_order,
        "nearest": found.nearest,
        "largest": found.largest,
    }
    return ((kind, best) for kind, best in kinds.items() if best)


def _places(best: Optimum | None) -> dict[str, str]:
    if best is None:
        return {}
    return dict.fromkeys(best.always, "yes") | dict.fromkeys(best.pool, "tied")
