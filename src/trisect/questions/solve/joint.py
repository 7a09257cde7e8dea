"""Which strategies pass under both measures at once?"""

from dataclasses import dataclass
from fractions import Fraction

from trisect.base.exact import Degree
from trisect.base.frozen import Deferred, deferring
from trisect.base.rationals import Indices
from trisect.engine.counting import Count
from trisect.engine.joint import Goal, JointBest, count_joint, joint_optimum
from trisect.parameters import Measure
from trisect.questions.core.naming import issue_names
from trisect.questions.core.results import degree_dict, optional_dict
from trisect.questions.core.study import Study
from trisect.render.result import Json


@dataclass(frozen=True)
class JointStrategy:
    """A strategy with its degree under each measure."""

    issues: tuple[str, ...]
    consistency: Degree
    non_consistency: Degree

    def to_dict(self) -> Json:
        return {
            "issues": list(self.issues),
            "consistency": degree_dict(self.consistency),
            "non_consistency": degree_dict(self.non_consistency),
        }


@deferring("feasible", "feasible_of_order")
@dataclass(frozen=True)
class JointFindings:
    """``optimal`` has the highest CM, then the lowest NM, of the jointly feasible strategies.

    Where ``proven`` is False it is only the best that was found in time, and None does not mean
    that there is none. The counts are computed when they are first read.
    """

    feasible: Count
    feasible_of_order: Count | None
    optimal: JointStrategy | None
    proven: bool

    def to_dict(self) -> Json:
        return {
            "feasible": self.feasible.to_dict(),
            "feasible_of_order": optional_dict(self.feasible_of_order),
            "optimal": optional_dict(self.optimal),
            "proven": self.proven,
        }


def _goals(study: Study) -> tuple[Goal, Goal]:
    """What each measure asks of a strategy, consistency first."""
    first, second = (Goal(study.problem(measure), study.bound(measure)) for measure in Measure)
    return first, second


def find_joint(study: Study) -> JointFindings:
    """Everything that ``solve`` says of both measures together."""
    first, second = _goals(study)
    order, seconds = study.parameters.order, float(study.parameters.time_limit)
    best = JointBest(None)
    if order is None or order >= study.min_order:
        size = order or study.min_order
        best = joint_optimum(first, second, size, or_more=order is None, seconds=seconds)

    def count(order: int | None) -> Count:
        found = count_joint(first, second, order)
        return Count(max(found.low, int(best.issues is not None)), found.high)

    return JointFindings(
        feasible=Deferred(count, None).as_field(),
        feasible_of_order=None if order is None else Deferred(count, order).as_field(),
        optimal=None if best.issues is None else _named(study, best.issues),
        proven=best.proven,
    )


def _named(study: Study, issues: Indices) -> JointStrategy:
    scores = {measure: study.problem(measure).score_of(issues) for measure in Measure}
    return JointStrategy(
        issue_names(study, issues),
        *(study.degree_of(measure, score or Fraction(0)) for measure, score in scores.items()),
    )
