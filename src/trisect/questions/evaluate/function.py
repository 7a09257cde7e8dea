"""How good is this package, and who gives way?"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Unpack

from trisect.base.data_table import Cell, DataTable, Exact, signed
from trisect.base.errors import mention
from trisect.base.exact import Degree
from trisect.base.names import NameList
from trisect.base.option import checked, documented
from trisect.base.rationals import Indices
from trisect.measures.trisection import State, state_of
from trisect.parameters import Measure
from trisect.questions import Usage
from trisect.questions.core.advice import Advice, Obstacle, advise, breaches
from trisect.questions.core.members import Member, members_on
from trisect.questions.core.naming import common_fields, find_issues, issue_names
from trisect.questions.core.options import Options, PackageKeywords, TableSource
from trisect.questions.core.results import (
    POSITIONS,
    CliqueResult,
    degree_dict,
    json_fields,
)
from trisect.questions.core.selection import study_of
from trisect.questions.core.study import Study
from trisect.render.result import Json


class PackageOptions(PackageKeywords, Options):
    """The options of ``evaluate``, with ``strategy``, which Python also takes by position."""


USAGE = Usage(PackageOptions)


@dataclass(frozen=True)
class Verdict:
    """A strategy under one measure. One that weighs 0 has no degree and no state."""

    measure: Measure
    degree: Degree | None
    state: State | None
    feasible: bool
    advice: Advice

    def to_dict(self) -> Json:
        return degree_dict(self.degree) | json_fields(self, "state", "feasible", "advice")


@dataclass(frozen=True, kw_only=True)
class Evaluation(CliqueResult):
    """The answer of ``evaluate``. A measure that was not asked for is None.

    ``obstacles`` has the constraints that the strategy breaks. ``joint`` tells whether it is
    feasible under both measures, if that was asked.
    """

    strategy: tuple[str, ...]
    consistency: Verdict | None
    non_consistency: Verdict | None
    members: tuple[Member, ...]
    obstacles: tuple[Obstacle, ...]
    joint: bool | None

    @property
    def verdicts(self) -> tuple[Verdict, ...]:
        """The verdict under each measure that was asked for."""
        return tuple(found for found in (self.consistency, self.non_consistency) if found)

    def _content(self) -> Json:
        return super()._content() | {
            "strategy": list(self.strategy),
            "ratings": {issue: self.ratings[issue] for issue in self.strategy},
            **json_fields(self, "consistency", "non_consistency", "members", "obstacles"),
            **({} if self.joint is None else {"joint": {"feasible": self.joint}}),
        }

    def tables(self) -> Iterator[DataTable]:
        yield DataTable(
            "Members",
            ["agent", "agreement", "issues rated", "gives way on"],
            ([each.agent, Exact(each.degree), each.rated, each.gives_way] for each in self.members),
        )
        strategy = signed(self.strategy, self.ratings)
        rows: list[list[Cell]] = [
            [each.measure.symbol, strategy, Exact(each.degree), each.state, each.feasible]
            for each in self.verdicts
        ]
        yield DataTable("Verdicts", ["measure", "strategy", "degree", "state", "feasible"], rows)
        yield DataTable(
            "Positions",
            ["issue", "position", "for", "neutral", "against", "raters"],
            (
                [at.issue, POSITIONS[at.rating], *map(float, at.powers), at.raters]
                for at in map(self.positions.__getitem__, self.strategy)
            ),
        )


@documented
def evaluate(table: TableSource, strategy: NameList, **options: Unpack[Options]) -> Evaluation:
    """Judge the package of the issues in ``strategy``: its degrees, and who gives way.

    >>> import trisect
    >>> result = evaluate(trisect.example("middle-east"), "t1,t4,t5", clique="p1,p3,p4,p6")
    >>> result.consistency.degree, result.members[2].gives_way
    (Fraction(269, 364), ('t5',))
    """
    study = study_of(table, checked(options, Options))
    issues = find_issues(study, strategy, "strategy")
    measures = study.parameters.measures_used
    verdicts = {measure: judge(study, measure, issues) for measure in measures}
    passes = all(verdict.feasible for verdict in verdicts.values())
    verdicts = {measure: verdicts[measure] for measure in study.parameters.measures}
    order = study.parameters.order
    notes = []
    if order is not None and order != len(issues):
        notes.append(f"The package is not of {mention('order')} {order}.")
    return Evaluation(
        **common_fields(study, measures, notes),
        strategy=issue_names(study, issues),
        consistency=verdicts.get(Measure.CONSISTENCY),
        non_consistency=verdicts.get(Measure.NON_CONSISTENCY),
        members=members_on(study, issues),
        obstacles=tuple(breaches(study, issues)),
        joint=passes if study.parameters.joint else None,
    )


def judge(study: Study, measure: Measure, issues: Indices) -> Verdict:
    """The verdict on the strategy made of these indices in T."""
    problem = study.problem(measure)
    score = problem.score_of(issues)
    if score is None:
        return Verdict(measure, None, None, feasible=False, advice=Advice())
    return Verdict(
        measure,
        study.degree_of(measure, score),
        state_of(measure.sign * score, study.parameters.bands(measure), measure),
        feasible=problem.admits(issues) and score >= study.bound(measure),
        advice=advise(study, measure, issues),
    )
