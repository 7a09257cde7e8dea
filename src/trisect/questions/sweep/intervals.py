"""The stability intervals: how far each threshold can move before the answer changes."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import takewhile
from typing import NamedTuple, TypeAlias

import numpy as np

from trisect.base.exact import Degree
from trisect.engine.joint import Goal, UnprovenError, joint_optimum
from trisect.engine.optimum import Ties, largest_feasible, optimum
from trisect.parameters import Measure
from trisect.questions.core.memo import problem_key
from trisect.questions.core.options import THRESHOLDS
from trisect.questions.core.results import degree_dict, json_fields
from trisect.questions.core.study import Study
from trisect.questions.sweep.ranges import ALIASES
from trisect.render.result import Json

MARGINS = {"support_margin": 1, "oppose_margin": -1}


class _End(NamedTuple):
    value: Degree
    is_included: bool


_Ends: TypeAlias = tuple[_End, _End]
"""The two ends of an interval, in either order."""


def package_ties(study: Study, best: Ties | None) -> Ties | None:
    """``Answers.package`` without the rest of a solve, given the best by the first measure."""
    measure = study.parameters.main_measure
    if best is None or best.score < study.bound(measure):
        return largest_feasible(study.problem(measure), study.bound(measure))
    if not study.parameters.joint:
        return best
    return _best_of_both(study, *(_goal(study, each) for each in Measure)) or best


def rival_score(
    study: Study, best: Ties | None, package: Ties, lenient: Fraction
) -> Fraction | None:
    """The strictest bound, down to ``lenient``, that admits a strategy in the package's place."""
    measure = study.parameters.main_measure
    problem, rivals = study.problem(measure), []
    if best is None or best.score < study.bound(measure):
        # A joint optimum passes no sooner than the best does, so it adds no rival here.
        rivals = [best, optimum(problem, len(package.issues) + 1, or_more=True)]
    elif study.parameters.joint:
        [other] = (_goal(study, each) for each in Measure if each is not measure)
        if not other.is_met(package.issues):
            rivals = [_best_of_both(study, Goal(problem, lenient), other)]
        elif measure is Measure.NON_CONSISTENCY:
            rivals = [_best_of_both(study, Goal(problem, lenient), _to_beat(other, package))]
    return max((each.score for each in rivals if each and each.score >= lenient), default=None)


def _goal(study: Study, measure: Measure) -> Goal:
    return Goal(study.problem(measure), study.bound(measure))


def _best_of_both(study: Study, first: Goal, second: Goal) -> Ties | None:
    """The joint optimum, scored by the main measure. It raises if the search is cut short."""
    parameters = study.parameters
    size, seconds = parameters.order or study.min_order, float(parameters.time_limit)
    found = joint_optimum(first, second, size, or_more=parameters.order is None, seconds=seconds)
    if not found.proven:
        raise UnprovenError
    if found.issues is None:
        return None
    score = study.problem(parameters.main_measure).score_of(found.issues) or Fraction(0)
    return replace(Ties.single(found.issues, len(study.issues)), score=score)


def _to_beat(goal: Goal, package: Ties) -> Goal:
    """The goal that is met by exactly the strategies that score more than the package.

    A mean's denominator is at most the scores' common one times the whole weight, and two
    fractions that differ do so by at least one over the product of their denominators.
    """
    problem = goal.problem
    score = problem.score_of(package.issues) or Fraction(0)
    common = math.lcm(*{bottom for _, bottom in problem.scores.ratios()})
    widest = common * sum(problem.weights.numerators.tolist())
    return Goal(problem, score + Fraction(1, widest * score.denominator))


@dataclass(frozen=True)
class Stability:
    """The widest interval around ``value`` with the same optimum, or package, and positions.

    Every other parameter stays fixed. ``of_nearest`` means that there is no optimum: over the
    interval there stays none, and the nearest strategies stay the same. An end is a float
    where it is a degree that was computed in floating point.
    """

    measure: Measure
    parameter: str
    value: Fraction
    low: Degree
    high: Degree
    low_closed: bool
    high_closed: bool
    of_nearest: bool

    @property
    def alias(self) -> str:
        """The paper's name for the parameter, which a sweep's output goes by."""
        return ALIASES[self.parameter]

    def to_dict(self) -> Json:
        ends = {"low": degree_dict(self.low), "high": degree_dict(self.high)}
        return json_fields(self) | {"parameter": self.alias} | ends


def stabilities(
    study: Study, measure: Measure, most_probes: int | None = None
) -> Iterator[Stability]:
    """The intervals of μ, ν and the measure's own threshold, if there is a strategy to speak of.

    A margin is left out if the answer is still the same after ``most_probes`` steps either way.
    """
    best = study.best(measure, study.parameters.order)
    if best is None:
        return
    passes, degree = best.score >= study.bound(measure), study.degree_of(measure, best.score)
    lenient, strict = _limits(measure)
    ends = _End(lenient if passes else strict, True), _End(degree, passes)

    def nearest(probe: Study) -> Ties | None:
        return probe.best(measure, probe.parameters.order)

    yield from _intervals(study, (measure,), best, nearest, ends, most_probes)


def package_stabilities(study: Study, of_optimum: tuple[Stability, ...]) -> tuple[Stability, ...]:
    """The same three intervals for the package, given those that ``stabilities`` has found."""
    parameters = study.parameters
    measure, order = parameters.main_measure, parameters.order
    known = tuple(each for each in of_optimum if each.measure is measure and not each.of_nearest)
    # Where the size asked for moves with a margin, an optimum can live on as the largest.
    if known and not parameters.joint and (order or not study.setting.needs_positions):
        return known
    best = study.best(measure, order)
    if (package := package_ties(study, best)) is None:
        return ()
    lenient, _ = _limits(measure)
    rival = rival_score(study, best, package, measure.sign * lenient)
    far = lenient if rival is None else study.degree_of(measure, rival)
    ends = _End(far, rival is None), _End(study.degree_of(measure, package.score), True)

    def package_of(probe: Study) -> Ties | None:
        return package_ties(probe, probe.best(measure, order))

    measures = (measure, *Measure) if parameters.joint else (measure,)
    return tuple(_intervals(study, measures, package, package_of, ends, None))


def _limits(measure: Measure) -> tuple[Fraction, Fraction]:
    """The most lenient threshold, and the strictest."""
    limits = THRESHOLDS[measure.threshold_name]
    return (limits.low, limits.high) if measure.sign > 0 else (limits.high, limits.low)


def _intervals(
    study: Study,
    measures: tuple[Measure, ...],
    ties: Ties,
    find: Callable[[Study], Ties | None],
    threshold_ends: _Ends,
    most_probes: int | None,
) -> Iterator[Stability]:
    """The interval of each margin over which ``find`` still gives ``ties``, then the threshold's.

    ``find`` depends on the problems of ``measures`` alone. The first is the one reported.
    """
    measure, keys = measures[0], [problem_key(study, at) for at in measures]
    answer, of_nearest = _answer(study, measure, ties), ties.score < study.bound(measure)

    def stays(probe: Study) -> bool:
        found = ties if [problem_key(probe, at) for at in measures] == keys else find(probe)
        return found is not None and _answer(probe, measure, found) == answer

    ends_by_name = {name: _margin_ends(study, name, stays, most_probes) for name in MARGINS}
    ends_by_name[measure.threshold_name] = threshold_ends
    for name, ends in ends_by_name.items():
        if ends:
            (low, low_closed), (high, high_closed) = sorted(ends)
            value = getattr(study.parameters, name)
            yield Stability(measure, name, value, low, high, low_closed, high_closed, of_nearest)


def _margin_ends(
    study: Study, name: str, stays: Callable[[Study], bool], most_probes: int | None
) -> _Ends | None:
    """How far a margin can move while the answer ``stays``, or None past ``most_probes`` steps.

    R changes only where a margin meets a lean, so walk from lean to lean in both directions.
    The comparison is strict, so each stretch of sign · margin includes its start and not its end.
    """
    sign = MARGINS[name]
    value = sign * getattr(study.parameters, name)
    leans = {Fraction(sign * top, bottom) for top, bottom in set(study.tally.lean.ratios())}
    starts = sorted({Fraction(0)} | {lean for lean in leans if lean > 0})

    def steps(onward: list[Fraction]) -> int:
        probes = (study.varied(**{name: sign * start}) for start in onward[:most_probes])
        return sum(1 for _ in takewhile(stays, probes))

    below = [start for start in reversed(starts) if start <= value]
    above = [start for start in starts if start > value]
    down = steps(below)
    up = 0 if down == most_probes else steps(above)
    if most_probes in (down, up):
        return None
    near = _End(sign * below[down - 1], is_included=True)
    if up == len(above):
        return near, _End(Fraction(sign), is_included=True)
    return near, _End(sign * above[up], is_included=False)


def _answer(study: Study, measure: Measure, best: Ties) -> object:
    """Whether the ties pass, which they are, and the position on each of their issues."""
    issues = np.concatenate([best.always, best.pool])
    return (
        best.score >= study.bound(measure),
        len(best.always),
        best.choose,
        issues.tolist(),
        study.ratings[issues].tolist(),
    )
