"""Joint questions on many issues, as 0/1 programs that HiGHS solves and fractions check.

HiGHS works to a tolerance, so it gets a slightly looser question, and each answer that is not
an exact improvement is cut off. The search ends when nothing within the tolerance is left.
"""

import time
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from trisect.base.rationals import Floats, Indices
from trisect.engine.highs import Constraint, minimise
from trisect.engine.joint.goal import Goal
from trisect.engine.optimum import Family

# Gains are scaled so that the largest is _SCALE. _SLACK is well above HiGHS's tolerances.
_SCALE = 1000
_SLACK = 1e-4
_MAX_CUTS = 100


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
        constraints.append(Constraint(np.where(chosen, 1.0, -1.0), high=chosen.sum() - 1))
    raise UnprovenError


def _dominance(aim: Goal, side: Goal, family: Family) -> list[Constraint]:
    """Of two issues alike in weight and one score, the one with the better other score goes first.

    Swapping them never hurts, and without this the ties of a real table could not be ruled out.
    """
    optional = family.optional
    weights = aim.problem.weights.numerators[optional].tolist()
    ranks = [
        [rank if weight else 0 for rank, weight in zip(each.tolist(), weights, strict=True)]
        for each in (goal.problem.scores[optional].ranks() for goal in (aim, side))
    ]
    pairs: set[tuple[int, int]] = set()
    for shared, other in (ranks, ranks[::-1]):
        order = sorted(range(len(optional)), key=lambda at: (weights[at], shared[at], -other[at]))
        pairs.update(
            (better, worse)
            for better, worse in pairwise(order)
            if (weights[better], shared[better]) == (weights[worse], shared[worse])
        )
    return [Constraint([1, -1], low=0, variables=pair) for pair in sorted(pairs)]
