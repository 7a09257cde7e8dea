"""What is found for a clique under each measure, and the verdict on it in words."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction

from trisect.base import figures
from trisect.base.count import Count
from trisect.base.errors import InputError, mention
from trisect.base.exact import Degree, number_text
from trisect.base.frozen import Deferred, deferring, values_of
from trisect.base.option import to_choice
from trisect.base.phrases import counted
from trisect.base.rationals import Indices
from trisect.engine.joint import Goal, JointBest, count_joint, joint_optimum
from trisect.parameters import Measure
from trisect.questions.core.advice import Advice, Obstacle
from trisect.questions.core.members import Member
from trisect.questions.core.naming import issue_names
from trisect.questions.core.results import (
    CliqueResult,
    IssueDegree,
    Optimum,
    degree_dict,
    json_fields,
    optional_dict,
)
from trisect.questions.core.study import Study
from trisect.questions.core.wording import requirement, too_small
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
        return json_fields(self)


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


@deferring("issues", "feasible", "feasible_of_order", "advice")
@dataclass(frozen=True)
class Findings:
    """The strategies of a clique under one measure.

    ``min_order`` is ⌈γ_T · |T|⌉, the fewest issues that an optimum may have. ``nearest`` is set
    only where the optimum asked for does not exist. ``exact`` is False where the degrees, and so
    all that follows from them, were computed in floating point. ``obstacles`` has the constraints
    that block the optimum. ``members`` and ``advice`` are about ``package``.

    ``issues``, the counts and the advice are computed when they are first read.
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
        # Reading that field itself would start the count.
        has_order = vars(self)["feasible_of_order"] is not None
        return self.optimal_of_order if has_order else self.optimal

    @property
    def package(self) -> Optimum | None:
        """The optimum asked for, or else the nearest. ``Solution.package`` always passes."""
        return self.answer or self.nearest

    def to_dict(self) -> Json:
        content = json_fields(self)
        del content["measure"]  # It is the key under which these stand.
        return content


class PackageKind(StrEnum):
    """Why a strategy is the package."""

    JOINT = "joint"
    BEST = "best"
    LARGEST = "largest"


@dataclass(frozen=True)
class Package(Optimum):
    """The one answer to a question, with its degree under the question's first ``measure``.

    It is the joint optimum if that was asked for and exists, else the optimum that was asked for,
    else the largest strategy that passes. Its issues include those that are left open.
    """

    kind: PackageKind
    measure: Measure

    def to_dict(self) -> Json:
        return super().to_dict() | {"kind": self.kind.value, "measure": self.measure.value}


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
    def package(self) -> Package | None:
        """The answer that every output is of. It is None where no strategy passes."""
        found = self.findings[0]
        if self.joint and (both := self.joint.optimal):
            degree = getattr(both, found.measure.key)
            alone = Optimum(both.issues, degree, ties=1, always=both.issues, pool=(), choose=(0, 0))
            return Package(**vars(alone), kind=PackageKind.JOINT, measure=found.measure)
        kind = PackageKind.BEST if found.answer else PackageKind.LARGEST
        best = found.answer or found.largest
        return None if best is None else Package(**vars(best), kind=kind, measure=found.measure)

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
            "package": optional_dict(self.package),
            "consistency": optional_dict(self.consistency),
            "non_consistency": optional_dict(self.non_consistency),
            **({"joint": self.joint.to_dict()} if self.joint else {}),
        }


def count_and_advise(answers: Answers) -> None:
    """Compute the deferred counts and advice now."""
    for found in (*answers.findings, answers.joint):
        if found:
            values_of(found)


def by_issue(answers: Answers) -> Iterator[tuple[IssueDegree, ...]]:
    """Each issue of T under each measure that was asked for."""
    return zip(*(found.issues for found in answers.findings), strict=True)


def verdict(result: CliqueResult, found: Findings, *, exact: bool = True) -> str:
    """The answer under one measure: the best package, or why there is none and what would work."""
    measure, order = found.measure, result.parameters.order
    needed = requirement(result.parameters, measure)
    size = size_asked(result, found)
    if not result.clique.large_enough:
        return too_small(result)
    if best := found.answer:
        return (
            f"The best package of {size} reaches {figures.degree(best.degree, found.threshold)}, "
            f"and so has the {needed} that it needs to pass."
        )
    if order is not None and order < found.min_order:
        return (
            f"A package of {counted(order, 'issue')} cannot be the best: "
            f"{mention('min_issue_share')} asks for at least {found.min_order:,}. "
            f"Lower it to {order}/{len(found.issues)}."
        )
    sentences = [f"No package of {size} {'has ' + needed if found.nearest else 'is allowed'}."]
    if nearest := found.nearest:
        degree = figures.degree(nearest.degree, found.threshold, fraction=exact)
        threshold = admitting_threshold(nearest.degree, measure)
        sentences.append(
            f"The nearest has {degree}, and would pass with "
            f"{mention(measure.threshold_name)} {threshold}."
        )
    if found.largest:
        sentences.append(
            f"The largest that passes has {counted(len(found.largest.issues), 'issue')}."
        )
    else:
        sentences.append("No package of another size passes either.")
    return " ".join(sentences)


def size_asked(result: CliqueResult, found: Findings) -> str:
    """The size that a package must have, as in ``15 or more issues``."""
    order = result.parameters.order
    return counted(order, "issue") if order else f"{found.min_order:,} or more issues"


def admitting_threshold(value: Degree, measure: Measure) -> str:
    """A short threshold that this degree meets: it is rounded to the lenient side."""
    rounded = math.floor(measure.sign * Fraction(value) * 10**figures.PLACES)
    return number_text(measure.sign * Fraction(rounded, 10**figures.PLACES))
