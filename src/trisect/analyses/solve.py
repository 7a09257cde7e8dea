"""What can this clique agree on?"""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Unpack

from trisect.analyses.options import Options, TableSource
from trisect.analyses.results import CliqueResult, IssueDegree, Json, Optimum, optional_dict
from trisect.analyses.study import Study
from trisect.engine.counting import Count, count_feasible
from trisect.engine.optimum import largest_feasible
from trisect.exact import fraction_text
from trisect.measures.trisection import trisect_degrees
from trisect.parameters import Measure


@dataclass(frozen=True)
class Findings:
    """The strategies of a clique under one measure.

    ``min_order`` is ⌈γ_T · |T|⌉, the fewest issues that an optimum may have. ``nearest`` is set
    only where the optimum asked for does not exist. ``exact`` is False where the degrees, and so
    all that follows from them, were computed in floating point.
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

    @property
    def answer(self) -> Optimum | None:
        """The optimum that was asked for: of the given order, if there is one."""
        return self.optimal if self.feasible_of_order is None else self.optimal_of_order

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
        }


@dataclass(frozen=True, kw_only=True)
class Solution(CliqueResult):
    """The answer of ``solve``. A measure that was not asked for is None."""

    consistency: Findings | None
    non_consistency: Findings | None

    @property
    def findings(self) -> tuple[Findings, ...]:
        """The findings under each measure that was asked for."""
        return tuple(found for found in (self.consistency, self.non_consistency) if found)

    def _content(self) -> Json:
        return super()._content() | {
            "consistency": optional_dict(self.consistency),
            "non_consistency": optional_dict(self.non_consistency),
        }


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
    study = Study.of(table, options)
    found = {measure: find(study, measure) for measure in study.parameters.measures}
    return Solution(
        **study.common_fields(study.parameters.measures),
        consistency=found.get(Measure.CONSISTENCY),
        non_consistency=found.get(Measure.NON_CONSISTENCY),
    )


def find(study: Study, measure: Measure) -> Findings:
    """Everything that ``solve`` says under one measure."""
    order = study.parameters.order
    problem, bound = study.problem(measure), study.bound(measure)
    unrestricted = study.best(measure, None)
    asked = unrestricted if order is None else study.best(measure, order)
    passes = asked is not None and asked.score >= bound
    return Findings(
        measure=measure,
        threshold=study.parameters.threshold(measure),
        min_order=study.min_order,
        exact=study.degrees(measure).exact,
        issues=issue_degrees(study, measure),
        feasible=count_feasible(problem, bound),
        feasible_of_order=None if order is None else count_feasible(problem, bound, order),
        optimal=study.named(
            measure, unrestricted if unrestricted and unrestricted.score >= bound else None
        ),
        optimal_of_order=study.named(measure, asked if passes and order is not None else None),
        largest=study.named(measure, largest_feasible(problem, bound)),
        nearest=study.named(measure, None if passes else asked),
    )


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
