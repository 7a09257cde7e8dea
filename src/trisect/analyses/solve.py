"""What can this clique agree on?"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Unpack

from trisect.analyses.core.advice import Advice, advise
from trisect.analyses.core.members import Member, members_on
from trisect.analyses.core.memo import Memo, problem_key, ratings_key
from trisect.analyses.core.naming import common_fields, indices_of, issue_names, named_optimum
from trisect.analyses.core.obstacles import Obstacle, obstacles
from trisect.analyses.core.options import Options, TableSource
from trisect.analyses.core.results import CliqueResult, IssueDegree, Json, Optimum, optional_dict
from trisect.analyses.core.selection import study_of
from trisect.analyses.core.study import Study
from trisect.analyses.joint import JointFindings, find_joint
from trisect.base.errors import InputError
from trisect.base.exact import fraction_text
from trisect.base.mentions import mention
from trisect.base.option import checked, documented, to_choice
from trisect.engine.counting import Count, count_feasible
from trisect.engine.optimum import largest_feasible
from trisect.engine.ties import Ties
from trisect.measures.trisection import trisect_degrees
from trisect.parameters import Measure

# For a larger crowd, ``evaluate`` gives each member's agreement.
_MOST_MEMBERS_LISTED = 20_000


@dataclass(frozen=True)
class Findings:
    """The strategies of a clique under one measure.

    ``min_order`` is ⌈γ_T · |T|⌉, the fewest issues that an optimum may have. ``nearest`` is set
    only where the optimum asked for does not exist. ``exact`` is False where the degrees, and so
    all that follows from them, were computed in floating point. ``obstacles`` has the constraints
    that block the optimum. ``members`` and ``advice`` are about ``package``.
    """

    measure: Measure
    threshold: Fraction
    min_order: int
    exact: bool
    issues: tuple[IssueDegree, ...] = field(repr=False)
    feasible: Count
    feasible_of_order: Count | None
    optimal: Optimum | None
    optimal_of_order: Optimum | None
    largest: Optimum | None
    nearest: Optimum | None
    obstacles: tuple[Obstacle, ...] = ()
    members: tuple[Member, ...] | None = field(default=None, repr=False)
    advice: Advice | None = field(default=None, repr=False)

    @property
    def answer(self) -> Optimum | None:
        """The optimum that was asked for: of the given order, if there is one."""
        return self.optimal if self.feasible_of_order is None else self.optimal_of_order

    @property
    def package(self) -> Optimum | None:
        """The answer, or else the nearest to one."""
        return self.answer or self.nearest

    def to_dict(self) -> Json:
        return {
            "threshold": fraction_text(self.threshold),
            "min_order": self.min_order,
            "exact": self.exact,
            "issues": [issue.to_dict() for issue in self.issues],
            "feasible": self.feasible.to_dict(),
            "feasible_of_order": optional_dict(self.feasible_of_order),
            "optimal": optional_dict(self.optimal),
            "optimal_of_order": optional_dict(self.optimal_of_order),
            "largest": optional_dict(self.largest),
            "nearest": optional_dict(self.nearest),
            "obstacles": [obstacle.to_dict() for obstacle in self.obstacles],
            "members": self.members and [member.to_dict() for member in self.members],
            "advice": optional_dict(self.advice),
        }


@dataclass(frozen=True, kw_only=True)
class Answers:
    """The findings under one set of parameters. What was not asked for is None."""

    consistency: Findings | None
    non_consistency: Findings | None
    joint: JointFindings | None

    @property
    def findings(self) -> tuple[Findings, ...]:
        """The findings under each measure that was asked for."""
        return tuple(found for found in (self.consistency, self.non_consistency) if found)

    @property
    def caveats(self) -> tuple[str, ...]:
        """A sentence on whatever is not proven."""
        if self.joint is None or self.joint.proven:
            return ()
        limit = mention("time_limit")
        return (f"The joint optimum is not proven: the search was cut short (see {limit}).",)

    def under(self, measure: str) -> Findings:
        """The findings under a measure that was asked for."""
        wanted = to_choice(measure, mention("measure"), Measure)
        for found in self.findings:
            if found.measure is wanted:
                return found
        raise InputError(f"There are no findings by {wanted}: it was not the measure asked for.")

    def blocks(self) -> Json:
        """The JSON keys of the findings."""
        return {
            "consistency": optional_dict(self.consistency),
            "non_consistency": optional_dict(self.non_consistency),
            **({"joint": self.joint.to_dict()} if self.joint else {}),
        }


@dataclass(frozen=True, kw_only=True)
class Solution(Answers, CliqueResult):
    """The answer of ``solve``."""

    def _content(self) -> Json:
        return super()._content() | self.blocks()


@documented
def solve(table: TableSource, **options: Unpack[Options]) -> Solution:
    """Find the feasible and optimal strategies of a clique, under both measures.

    The optima are exact and include every tie. A count is exact or a pair of proven bounds.
    Unlike the paper's Algorithms 2 and 4, γ_T applies before the best degree is taken.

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
    return Solution(
        **common_fields(study, study.parameters.measures_used, answers.caveats), **vars(answers)
    )


def answers_of(study: Study, memo: Memo) -> Answers:
    """The findings that a study's parameters ask for."""
    found = {
        measure: _advised(study, _find(study, measure, memo), memo)
        for measure in study.parameters.measures
    }
    return Answers(
        consistency=found.get(Measure.CONSISTENCY),
        non_consistency=found.get(Measure.NON_CONSISTENCY),
        joint=find_joint(study) if study.parameters.joint else None,
    )


def _find(study: Study, measure: Measure, memo: Memo) -> Findings:
    order, key = study.parameters.order, problem_key(study, measure)
    problem, bound = study.problem(measure), study.bound(measure)

    def count(order: int | None) -> Count:
        return memo.once(
            ("count", key, bound, order), lambda: count_feasible(problem, bound, order)
        )

    def best(order: int | None) -> Ties | None:
        return memo.once(("best", key, study.min_order, order), lambda: study.best(measure, order))

    def named(ties: Ties | None) -> Optimum | None:
        return memo.once(("named", measure, ties), lambda: named_optimum(study, measure, ties))

    def passing(ties: Ties | None) -> Ties | None:
        return ties if ties and ties.score >= bound else None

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
        nearest=None if passing(best(order)) else named(best(order)),
    )


def _advised(study: Study, found: Findings, memo: Memo) -> Findings:
    measure, parameters = found.measure, study.parameters
    if not found.answer:
        found = replace(found, obstacles=obstacles(study, measure))
    if not found.package:
        return found
    issues = indices_of(study, found.package.issues)
    if len(study.members) <= _MOST_MEMBERS_LISTED:
        members_key = "members", ratings_key(study), issues.tobytes()
        found = replace(found, members=memo.once(members_key, lambda: members_on(study, issues)))
    # Under CM the margins also decide where a member's change tips R.
    tipping = parameters.support_margin, parameters.oppose_margin
    margins = tipping if measure is Measure.CONSISTENCY else None
    key = "advice", problem_key(study, measure), found.threshold, margins, issues.tobytes()
    return replace(found, advice=memo.once(key, lambda: advise(study, measure, issues)))


def by_issue(answers: Answers) -> Iterator[tuple[IssueDegree, ...]]:
    """Each issue of T under each measure that was asked for."""
    return zip(*(found.issues for found in answers.findings), strict=True)


def issue_degrees(study: Study, measure: Measure) -> tuple[IssueDegree, ...]:
    """The rating, degree and state of each issue of T."""
    degrees = study.degrees(measure)
    states = trisect_degrees(degrees.values, study.parameters.bands(measure), measure)
    ratings = study.ratings.tolist()
    return tuple(
        IssueDegree(issue, rating, degrees.reported(degree), state)
        for issue, rating, degree, state in zip(
            issue_names(study), ratings, degrees.values, states, strict=True
        )
    )
