"""What can this clique agree on?"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Unpack

from trisect.analyses.core.advice import Advice, advise
from trisect.analyses.core.members import Member, members_on
from trisect.analyses.core.obstacles import Obstacle, obstacles
from trisect.analyses.core.options import Options, TableSource
from trisect.analyses.core.results import CliqueResult, IssueDegree, Json, Optimum, optional_dict
from trisect.analyses.core.study import Study
from trisect.analyses.joint import JointFindings, find_joint
from trisect.base.exact import fraction_text
from trisect.engine.counting import Count, count_feasible
from trisect.engine.optimum import largest_feasible
from trisect.engine.ties import Ties
from trisect.measures.trisection import trisect_degrees
from trisect.parameters import Measure, to_choice

# For a larger crowd, ``evaluate`` gives each member's agreement.
_MOST_MEMBERS_LISTED = 20_000
_UNPROVEN = "The joint optimum is not proven: the search was cut short (see --time-limit)."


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
        return (_UNPROVEN,) if self.joint and not self.joint.proven else ()

    def under(self, measure: str) -> Findings:
        """The findings under a measure that was asked for."""
        return {found.measure: found for found in self.findings}[
            to_choice(measure, Measure, "measure")
        ]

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


def solve(table: TableSource, **options: Unpack[Options]) -> Solution:
    """Find the feasible and optimal strategies of a clique, under both measures.

    The keywords are the plain names of the flags, such as ``clique``, ``min_consistency``,
    ``max_conflict``, ``order``, ``require``, ``veto`` and ``joint``.

    The optima are exact and include every tie. A count is exact or a pair of proven bounds.
    Unlike the paper's Algorithms 2 and 4, γ_T applies before the best degree is taken.

    >>> import trisect
    >>> clique = ["p1", "p2", "p3", "p6", "p9"]
    >>> result = solve(trisect.example("nba"), clique=clique, min_consistency=0.94, order=5)
    >>> result.consistency.optimal.issues, result.consistency.optimal.degree
    (('t1', 't2', 't3', 't7', 't9'), Fraction(847, 900))
    """
    return solution_of(Study.of(table, options))


def solution_of(study: Study) -> Solution:
    """``solve`` for a study."""
    answers = answers_of(study)
    return Solution(
        **study.common_fields(study.parameters.measures_used, answers.caveats), **vars(answers)
    )


def answers_of(study: Study) -> Answers:
    """The findings that a study's parameters ask for."""
    found = {
        measure: _advised(study, _find(study, measure)) for measure in study.parameters.measures
    }
    return Answers(
        consistency=found.get(Measure.CONSISTENCY),
        non_consistency=found.get(Measure.NON_CONSISTENCY),
        joint=find_joint(study) if study.parameters.joint else None,
    )


def _find(study: Study, measure: Measure) -> Findings:
    order = study.parameters.order
    problem, bound, key = study.problem(measure), study.bound(measure), study.problem_key(measure)

    def count(order: int | None) -> Count:
        return study.once(
            ("count", key, bound, order), lambda: count_feasible(problem, bound, order)
        )

    def named(ties: Ties | None) -> Optimum | None:
        return study.once(("named", measure, ties), lambda: study.named(measure, ties))

    unrestricted, asked = study.best(measure, None), study.best(measure, order)
    passes = asked is not None and asked.score >= bound
    return Findings(
        measure=measure,
        threshold=study.parameters.threshold(measure),
        min_order=study.min_order,
        exact=study.degrees(measure).exact,
        issues=study.once(
            ("issues", measure, study.ratings_key), lambda: issue_degrees(study, measure)
        ),
        feasible=count(None),
        feasible_of_order=None if order is None else count(order),
        optimal=named(unrestricted if unrestricted and unrestricted.score >= bound else None),
        optimal_of_order=named(asked if passes and order is not None else None),
        largest=named(
            study.once(("largest", key, bound), lambda: largest_feasible(problem, bound))
        ),
        nearest=named(None if passes else asked),
    )


def _advised(study: Study, found: Findings) -> Findings:
    measure = found.measure
    if not found.answer:
        found = replace(found, obstacles=obstacles(study, measure))
    if not found.package:
        return found
    issues = study.indices_of(found.package.issues)
    if len(study.members) <= _MOST_MEMBERS_LISTED:
        key = "members", study.ratings_key, issues.tobytes()
        found = replace(found, members=study.once(key, lambda: members_on(study, issues)))
    # Under CM the margins also decide where a member's change tips R.
    margins = study.parameters.support_margin, study.parameters.oppose_margin
    setup = study.problem_key(measure), found.threshold, measure is Measure.CONSISTENCY and margins
    advice = study.once(("advice", setup, issues.tobytes()), lambda: advise(study, measure, issues))
    return replace(found, advice=advice)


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
            study.issue_names, ratings, degrees.values, states, strict=True
        )
    )
