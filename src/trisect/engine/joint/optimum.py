"""The best strategy under one scoring among those that also pass under another."""

import time
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from trisect.base.rationals import Indices
from trisect.engine.joint import halves
from trisect.engine.joint.goal import Goal
from trisect.engine.joint.program import UnprovenError, improve_by_program
from trisect.engine.optimum import Family, optimum
from trisect.engine.problem import Problem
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
