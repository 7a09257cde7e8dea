"""How many strategies meet two goals."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction

from trisect.base.rationals import Rationals
from trisect.engine.counting import Count, count_feasible
from trisect.engine.counting.feasible import weightless_choices
from trisect.engine.joint import halves
from trisect.engine.joint.goal import Goal
from trisect.engine.optimum import Family

_BELOW_ALL_SCORES = Fraction(-1)


def count_joint(first: Goal, second: Goal, order: int | None = None) -> Count:
    """Exact up to 24 optional issues. Beyond, proven bounds from counts under single goals."""
    problem = first.problem
    if problem.optional.sum() <= halves.MAX_OPTIONAL:
        family = Family.of_order(problem, order)
        if family.is_empty:
            return Count(0, 0)
        size = None if order is None else family.wanted
        count = halves.count_pairs(first, second, size) - weightless_choices(problem, size)
        return Count(count, count)

    margins = [list(goal.problem.scores.minus(goal.bound)) for goal in (first, second)]

    def count_by(combine: Callable[[Iterable[Fraction]], Fraction]) -> Count:
        scores = Rationals.of(combine(pair) / 4 for pair in zip(*margins, strict=True))
        return count_feasible(replace(problem, scores=scores), Fraction(0), order)

    one, other = (count_feasible(*goal, order) for goal in (first, second))
    everything = count_feasible(problem, _BELOW_ALL_SCORES, order)
    # A strategy whose lesser margins add up passes both. One that passes both has margins that do.
    return Count(
        max(one.low + other.low - everything.high, count_by(min).low),
        min(one.high, other.high, count_by(lambda pair: sum(pair, Fraction())).high),
    )
