"""Strategies that reach two bounds at once, under two scorings: the best, and how many there are.

On few issues, the subsets of two halves are paired in integers. On many, HiGHS solves 0/1 programs.
HiGHS works to a tolerance, so it gets a slightly looser question, and each answer that is not
an exact improvement is cut off. The search ends when nothing within the tolerance is left.
"""

import math
import time
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from trisect.base.count import Count
from trisect.base.progress import deadline_after
from trisect.base.rationals import Floats, Indices, Integers, Rationals
from trisect.engine.counting.feasible import count_feasible, weightless_choices
from trisect.engine.highs import Constraint, minimise
from trisect.engine.optimum import Family, Ties, optimum
from trisect.engine.problem import BELOW_ALL_SCORES, Gains, Problem

MAX_OPTIONAL = 24
# Gains are scaled so that the largest is _SCALE. _SLACK is well above HiGHS's tolerances.
_SCALE = 1000
_SLACK = 1e-4
_MAX_CUTS = 100


class Goal(NamedTuple):
    """A mean score of at least ``bound``. The two goals of a question share all but the scores."""

    problem: Problem
    bound: Fraction

    def is_met(self, issues: Indices) -> bool:
        """Whether these issues weigh something and reach the bound."""
        score = self.problem.score_of(issues)
        return score is not None and score >= self.bound

    def integer_gains(self) -> tuple[int, list[int]]:
        """The required issues' total gain, and each optional issue's, as coprime integers."""
        gains = Gains(self.problem, self.bound)
        exact = [
            gains.exact(np.flatnonzero(self.problem.required)).sum(),
            *gains.exact(np.flatnonzero(self.problem.optional)),
        ]
        scale = math.lcm(*{gain.denominator for gain in exact})
        scaled = [gain.numerator * (scale // gain.denominator) for gain in exact]
        unit = math.gcd(*scaled) or 1
        return scaled[0] // unit, [gain // unit for gain in scaled[1:]]


def count_pairs(first: Goal, second: Goal, size: int | None) -> int:
    """How many choices of ``size`` optional issues, or of any number, gain enough for both."""
    # fits[l, r] is for subset l of the left half with subset r of the right half.
    fits = np.ones((1, 1), dtype=bool)
    for goal in (first, second):
        left, right = _half_sums(*goal.integer_gains())
        # A pair passes if right ≥ -left. The sums may be huge, so their ranks are compared.
        ranked = sorted(right)
        needed = _array([bisect_left(ranked, -gain) for gain in left])
        offered = _array([bisect_left(ranked, gain) for gain in right])
        fits = fits & (needed[:, None] <= offered)
    if size is not None:
        left_sizes, right_sizes = _half_sums(0, [1] * int(first.problem.optional.sum()))
        fits &= (size - _array(left_sizes))[:, None] == _array(right_sizes)
    return int(np.count_nonzero(fits))


def improve_by_halves(aim: Goal, side: Goal, family: Family) -> Indices | None:
    """A set of the family that meets ``side`` and is strictly above ``aim``, if there is one.

    Each subset of the left half is paired with the right one that gains most for ``aim``, among
    those of a fitting size that gain enough for ``side``. Subsets are bit patterns.
    """
    aim_left, aim_right = _half_sums(*aim.integer_gains())
    side_left, side_right = _half_sums(*side.integer_gains())
    rights_by_size = defaultdict(list)
    for right in sorted(range(len(side_right)), key=side_right.__getitem__, reverse=True):
        rights_by_size[right.bit_count()].append(right)

    left_bits = len(family.optional) // 2
    best_gain, best = 0, None
    for size, rights in rights_by_size.items():
        # The right halves whose loss on the side a left half can bear are a prefix of this order.
        losses = [-side_right[right] for right in rights]
        best_of_prefix = list(accumulate(((aim_right[right], right) for right in rights), max))
        for left, (gain, slack) in enumerate(zip(aim_left, side_left, strict=True)):
            extra = left.bit_count() + size - family.wanted
            if extra < 0 or (extra > 0 and not family.or_more):
                continue
            if bearable := bisect_right(losses, slack):
                added, right = best_of_prefix[bearable - 1]
                if gain + added > best_gain:
                    best_gain, best = gain + added, left | (right << left_bits)
    if best is None:
        return None
    chosen = [bool((best >> bit) & 1) for bit in range(len(family.optional))]
    return np.concatenate([family.required, family.optional[chosen]])


def _half_sums(base: int, terms: Sequence[int]) -> tuple[list[int], list[int]]:
    """The sums of the subsets of each half, by bit pattern. The first include ``base``."""
    middle = len(terms) // 2
    return _subset_sums(base, terms[:middle]), _subset_sums(0, terms[middle:])


def _subset_sums(base: int, terms: Sequence[int]) -> list[int]:
    sums = [base]
    for term in terms:
        sums += [each + term for each in sums]
    return sums


def _array(values: list[int]) -> Integers:
    return np.array(values, dtype=np.int16)


class UnprovenError(Exception):
    """HiGHS stopped before it could rule out a better strategy."""


@dataclass(frozen=True)
class _LinearGoal:
    """Gains as floats: ``base`` + ``terms`` · x. Distinct totals are ``unit`` or more apart."""

    base: float
    terms: Floats
    unit: float

    @classmethod
    def of(cls, goal: Goal) -> "_LinearGoal":
        base, gains = goal.integer_gains()
        reach = sum(map(abs, gains)) + 1
        largest = max(map(abs, gains)) or 1
        terms = np.array([_SCALE * gain / largest for gain in gains])
        # Beyond the reach of all the terms, only the sign of the base matters.
        return cls(_SCALE * max(-reach, min(base, reach)) / largest, terms, _SCALE / largest)


def improve_by_program(aim: Goal, side: Goal, family: Family, deadline: float) -> Indices | None:
    """A set of the family that meets ``side`` and is strictly above ``aim``, if there is one."""
    objective, limit = _LinearGoal.of(aim), _LinearGoal.of(side)
    ones = np.ones(len(family.optional))
    # Where totals are clearly apart, a tie is no improvement and need not be looked at.
    least = objective.unit / 2 if objective.unit > 100 * _SLACK else -_SLACK
    constraints = [
        Constraint(objective.terms, least - objective.base),
        Constraint(limit.terms, -_SLACK - limit.base),
        Constraint(ones, family.wanted, len(ones) if family.or_more else family.wanted),
        *_dominance(aim, side, family),
    ]
    for _ in range(_MAX_CUTS):
        seconds = deadline - time.monotonic()
        if seconds <= 0:
            break
        values, proven = minimise(-objective.terms, constraints, seconds)
        if values is None and proven:
            return None
        if values is None:
            break
        chosen = values > 0.5
        issues = np.concatenate([family.required, family.optional[chosen]])
        score = aim.problem.score_of(issues)
        if score is not None and score > aim.bound and side.is_met(issues):
            return issues
        # A no-good cut, which rules out this one choice.
        constraints.append(Constraint(np.where(chosen, 1.0, -1.0), high=chosen.sum() - 1))
    raise UnprovenError


def _dominance(aim: Goal, side: Goal, family: Family) -> list[Constraint]:
    """Of two issues alike in weight and one score, the one with the better other score goes first.

    Swapping them never hurts, and without this the ties of a real table could not be ruled out.
    """
    optional = family.optional
    weights = aim.problem.weights.numerators[optional].tolist()

    def ranks(goal: Goal) -> list[int]:
        """The scores' order, in which all issues of weight 0 are alike."""
        by_score = goal.problem.scores[optional].ranks().tolist()
        return [rank if weight else 0 for rank, weight in zip(by_score, weights, strict=True)]

    by_aim, by_side = ranks(aim), ranks(side)
    pairs: set[tuple[int, int]] = set()
    for shared, other in ((by_aim, by_side), (by_side, by_aim)):
        order = sorted(range(len(optional)), key=lambda at: (weights[at], shared[at], -other[at]))
        pairs.update(
            (better, worse)
            for better, worse in pairwise(order)
            if (weights[better], shared[better]) == (weights[worse], shared[worse])
        )
    return [Constraint([1, -1], low=0, variables=pair) for pair in sorted(pairs)]


class JointBest(NamedTuple):
    """The best strategy found, if any. ``proven`` is False where the time ran out."""

    issues: Indices | None
    proven: bool = True


def joint_optimum(
    first: Goal, second: Goal, order: int, *, or_more: bool, seconds: float
) -> JointBest:
    """Among strategies that meet both goals, the best by the first score, then by the second.

    This is Dinkelbach's iteration again, with the other goal as a constraint on each step.
    """
    leaders = optimum(first.problem, order, or_more=or_more)
    fallback = optimum(second.problem, order, or_more=or_more)
    if leaders is None or fallback is None:
        return JointBest(None)
    if leaders.score < first.bound or fallback.score < second.bound:
        return JointBest(None)
    among_leaders = _best_among(leaders, second.problem)
    if second.is_met(among_leaders):
        return JointBest(among_leaders)

    family = Family(first.problem, order, or_more=or_more)
    improve: Callable[[Goal, Goal, Family], Indices | None] = improve_by_halves
    if len(family.optional) > MAX_OPTIONAL:
        improve = partial(improve_by_program, deadline=deadline_after(seconds))
    best, proven = fallback.issues, True

    def at_best(goal: Goal) -> Goal:
        return goal._replace(bound=goal.problem.score_of(best) or Fraction(0))

    try:
        while (better := improve(at_best(first), second, family)) is not None:
            best = better
        if first.is_met(best):
            # The first score is now the highest, so break its ties by the second.
            while (better := improve(at_best(second), at_best(first), family)) is not None:
                best = better
    except UnprovenError:
        proven = False
    return JointBest(np.sort(best) if first.is_met(best) else None, proven)


def _best_among(ties: Ties, problem: Problem) -> Indices:
    """The best of some tied strategies, by another problem's scores."""
    nothing = np.zeros_like(problem.optional)
    pool = nothing.copy()
    pool[ties.pool] = True
    narrowed = replace(problem, required=nothing, optional=pool).requiring(ties.always)
    fewest, most = ties.choose
    best = optimum(narrowed, len(ties.always) + fewest, or_more=fewest < most)
    return (best or ties).issues


def count_joint(first: Goal, second: Goal, order: int | None = None) -> Count:
    """Exact up to 24 optional issues. Beyond, proven bounds from counts under single goals."""
    problem = first.problem
    if problem.optional.sum() <= MAX_OPTIONAL:
        family = Family.of_order(problem, order)
        if family.is_empty:
            return Count(0, 0)
        size = None if order is None else family.wanted
        count = count_pairs(first, second, size) - weightless_choices(problem, size)
        return Count(count, count)

    margins = [list(goal.problem.scores.minus(goal.bound)) for goal in (first, second)]

    def count_by(combine: Callable[[Iterable[Fraction]], Fraction]) -> Count:
        # A margin is within ±2, so a quarter of a sum of two is a score within ±1.
        scores = Rationals.of(combine(pair) / 4 for pair in zip(*margins, strict=True))
        return count_feasible(replace(problem, scores=scores), Fraction(0), order)

    one, other = (count_feasible(*goal, order) for goal in (first, second))
    everything = count_feasible(problem, BELOW_ALL_SCORES, order)
    # To pass both, it is enough to pass by each issue's lesser margin, and necessary to pass by the
    # sum of its two margins.
    sufficient = count_by(min)
    necessary = count_by(lambda pair: sum(pair, Fraction()))
    least_overlap = one.low + other.low - everything.high
    return Count(max(least_overlap, sufficient.low), min(one.high, other.high, necessary.high))
