"""The strategies that meet two goals: the best of them, and how many there are."""

import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from trisect.base.count import Count
from trisect.base.rationals import Indices, Rationals
from trisect.engine.counting.feasible import count_feasible, weightless_choices
from trisect.engine.joint import halves
from trisect.engine.joint.goal import Goal
from trisect.engine.joint.program import UnprovenError, improve_by_program
from trisect.engine.optimum import Family, optimum
from trisect.engine.problem import BELOW_ALL_SCORES, Problem
from trisect.engine.ties import Ties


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
    if not (leaders and fallback) or leaders.score < first.bound or fallback.score < second.bound:
        return JointBest(None)
    among_leaders = _best_among(leaders, second.problem)
    if second.is_met(among_leaders):
        return JointBest(among_leaders)

    family = Family(first.problem, order, or_more=or_more)
    improve: Callable[[Goal, Goal, Family], Indices | None] = halves.improve_by_halves
    if len(family.optional) > halves.MAX_OPTIONAL:
        improve = partial(improve_by_program, deadline=time.monotonic() + seconds)
    best, proven = fallback.issues, True

    def at_best(goal: Goal) -> Goal:
        return goal._replace(bound=goal.problem.score_of(best) or Fraction(0))

    try:
        while (better := improve(at_best(first), second, family)) is not None:
            best = better
        while (
            first.is_met(best)
            and (better := improve(at_best(second), at_best(first), family)) is not None
        ):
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
    everything = count_feasible(problem, BELOW_ALL_SCORES, order)
    # A strategy whose lesser margins add up passes both. One that passes both has margins that do.
    return Count(
        max(one.low + other.low - everything.high, count_by(min).low),
        min(one.high, other.high, count_by(lambda pair: sum(pair, Fraction())).high),
    )
