"""What can this clique agree on?"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Unpack

from trisect.base import figures
from trisect.base.data_table import Cell, DataTable, Exact, signed
from trisect.base.deferred import deferred
from trisect.base.option import checked, documented
from trisect.base.phrases import labelled
from trisect.engine.counting import Count, count_feasible
from trisect.engine.optimum import largest_feasible
from trisect.engine.ties import Ties
from trisect.measures.trisection import trisect_degrees
from trisect.parameters import Measure
from trisect.questions.core.advice import Advice, advise
from trisect.questions.core.evidence import thin_issues
from trisect.questions.core.members import Member, members_under
from trisect.questions.core.memo import Memo, problem_key, ratings_key
from trisect.questions.core.naming import common_fields, issue_names, named_optimum
from trisect.questions.core.obstacles import obstacles
from trisect.questions.core.options import Options, TableSource
from trisect.questions.core.results import POSITIONS, CliqueResult, IssueDegree, Optimum
from trisect.questions.core.selection import study_of
from trisect.questions.core.study import Study
from trisect.questions.solve.findings import Answers, Findings, by_issue, verdict
from trisect.questions.solve.joint import JointFindings, find_joint
from trisect.questions.solve.outline import Outline
from trisect.render.result import Json

# For a larger crowd, ``evaluate`` gives each member's agreement.
_MOST_MEMBERS_LISTED = 20_000


@dataclass(frozen=True, kw_only=True)
class Solution(Answers, CliqueResult):
    """The answer of ``solve``. ``outline`` sorts it for a reader."""

    outline: Outline = field(repr=False, compare=False)

    def _content(self) -> Json:
        return super()._content() | self.blocks()

    def tables(self) -> Iterator[DataTable]:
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
        header.append("raters")
        for row, each in zip(rows, self.findings[0].issues, strict=True):
            row.append(each.raters)
        yield DataTable("Issues", header, rows)
        yield from self.strategy_tables()

    def printed_tables(self) -> Iterator[DataTable]:
        yield from self.strategy_tables()
        header = ["issue", "position"]
        for found in self.findings:
            header += [found.measure.symbol, "in best" if found.answer else "in nearest"]
        places = [_places(found.package) for found in self.findings]
        rows: list[list[Cell]] = []
        for row in by_issue(self):
            issue = row[0].issue
            rows.append([labelled(issue, self.table.issue_labels), POSITIONS[row[0].rating]])
            for each, place in zip(row, places, strict=True):
                rows[-1] += [Exact(each.degree), place.get(issue, "no")]
        yield DataTable("Positions and degrees", header, rows)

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


@documented
def solve(table: TableSource, **options: Unpack[Options]) -> Solution:
    """Find the feasible and optimal strategies of a clique, under both measures.

    The optima are exact and include every tie. A count is exact or a pair of proven bounds.
    Unlike the paper's Algorithms 2 and 4, γ_T applies before the best degree is taken. The counts
    and the advice are computed when they are first read.

    >>> import trisect
    >>> clique = ["p1", "p2", "p3", "p6", "p9"]
    >>> result = solve(trisect.example("nba"), clique=clique, min_consistency=0.94, order=5)
    >>> result.consistency.optimal.issues, result.consistency.optimal.degree
    (('t1', 't2', 't3', 't7', 't9'), Fraction(847, 900))
    """
    return solution_of(study_of(table, checked(options, Options)))


def solution_of(study: Study) -> Solution:
    """``solve`` for a study."""
    answers = answers_of(study, Memo())
    outline = Outline(study, answers)
    notes = (*answers.caveats, *thin_issues(study, outline.issues))
    return Solution(
        **common_fields(study, study.parameters.measures_used, notes),
        **vars(answers),
        outline=outline,
    )


def answers_of(study: Study, memo: Memo) -> Answers:
    """The findings that a study's parameters ask for."""
    found = {measure: _find(study, measure, memo) for measure in study.parameters.measures}
    return Answers(
        consistency=found.get(Measure.CONSISTENCY),
        non_consistency=found.get(Measure.NON_CONSISTENCY),
        joint=find_joint(study) if study.parameters.joint else None,
    )


def _find(study: Study, measure: Measure, memo: Memo) -> Findings:
    order, key = study.parameters.order, problem_key(study, measure)
    problem, bound = study.problem(measure), study.bound(measure)

    def count(order: int | None) -> Count:
        counting = deferred(lambda: count_feasible(problem, bound, order))
        return memo.once(("count", key, bound, order), lambda: counting)

    def best(order: int | None) -> Ties | None:
        return memo.once(("best", key, study.min_order, order), lambda: study.best(measure, order))

    def named(ties: Ties | None) -> Optimum | None:
        return memo.once(("named", measure, ties), lambda: named_optimum(study, measure, ties))

    def passing(ties: Ties | None) -> Ties | None:
        return ties if ties and ties.score >= bound else None

    package, passes = best(order), passing(best(order)) is not None
    issues_key = "issues", measure, ratings_key(study)
    return Findings(
        measure=measure,
        threshold=study.parameters.threshold(measure),
        min_order=study.min_order,
        exact=study.degrees(measure).exact,
        issues=memo.once(issues_key, lambda: issue_degrees(study, measure)),
        feasible=count(None),
        feasible_of_order=None if order is None else count(order),
        optimal=named(passing(best(None))),
        optimal_of_order=None if order is None else named(passing(best(order))),
        largest=named(memo.once(("largest", key, bound), lambda: largest_feasible(problem, bound))),
        nearest=None if passes else named(package),
        obstacles=() if passes else obstacles(study, measure),
        members=None if package is None else _members(study, package, memo),
        advice=None if package is None else _advice(study, measure, package, memo),
    )


def _members(study: Study, ties: Ties, memo: Memo) -> tuple[Member, ...] | None:
    if len(study.members) > _MOST_MEMBERS_LISTED:
        return None
    key = "members", ratings_key(study), ties.always.tobytes(), ties.pool.tobytes(), ties.choose
    return memo.once(key, lambda: members_under(study, ties))


def _advice(study: Study, measure: Measure, ties: Ties, memo: Memo) -> Advice:
    parameters, issues = study.parameters, ties.issues
    # The margins also decide where a member's change tips R.
    tipping = parameters.support_margin, parameters.oppose_margin
    margins = tipping if measure is Measure.CONSISTENCY or study.setting.needs_positions else None
    key = "advice", problem_key(study, measure), study.bound(measure), margins, issues.tobytes()
    return memo.once(key, lambda: deferred(lambda: advise(study, measure, issues)))


def issue_degrees(study: Study, measure: Measure) -> tuple[IssueDegree, ...]:
    """The rating, degree and state of each issue of T."""
    degrees = study.degrees(measure)
    states = trisect_degrees(degrees.values, study.parameters.bands(measure), measure)
    ratings, raters = study.ratings.tolist(), study.tally.raters.tolist()
    ratios = list(degrees.values.ratios())
    # Among many issues most degrees repeat, and a fraction is slow to make.
    known = {ratio: degrees.reported(Fraction(*ratio)) for ratio in set(ratios)}
    reported = map(known.__getitem__, ratios)
    return tuple(map(IssueDegree, issue_names(study), ratings, reported, states, raters))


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
