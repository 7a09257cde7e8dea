"""Maximising a weighted mean by a short series of linear problems (Dinkelbach 1967)."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from trisect.base.progress import stop_if_asked
from trisect.base.rationals import Indices
from trisect.engine.problem import BELOW_ALL_SCORES, Gains, Problem

# The steps shrink quadratically, so after one this small the exact step is likely the last.
_NEARLY_THERE = 1e-4


class Scored(NamedTuple):
    """A strategy and its mean score."""

    issues: Indices
    score: Fraction


def maximise(
    problem: Problem, choose: Callable[[Gains], Indices], guess: Fraction | None = None
) -> Scored | None:
    """The best strategy of a family, or None if every set in it weighs 0.

    ``choose`` returns the family's set with the largest total gain. Over the mean of any
    strategy, a set that gains more than 0 is a better strategy; if none does, that mean is the
    best. A ``guess`` at the answer saves steps.
    """
    issues = None if guess is None else choose(Gains(problem, guess))
    if issues is None or problem.estimate_of(issues) is None:
        # Below all scores any weight is a gain, so a set that has some is found if one exists.
        issues = choose(Gains(problem, BELOW_ALL_SCORES))
    best = _scored(problem, _improved_in_floats(problem, choose, issues))
    while best:
        stop_if_asked()
        following = choose(Gains(problem, best.score))
        better = None if np.array_equal(following, best.issues) else _scored(problem, following)
        if better is None or better.score <= best.score:
            break
        best = better
    return best


def _scored(problem: Problem, issues: Indices) -> Scored | None:
    score = problem.score_of(issues)
    return None if score is None else Scored(issues, score)


def _improved_in_floats(
    problem: Problem, choose: Callable[[Gains], Indices], issues: Indices
) -> Indices:
    """The same iteration on estimated means, which leaves exact arithmetic a step or none."""
    level = problem.estimate_of(issues)
    while level is not None:
        stop_if_asked()
        following = choose(Gains(problem, Fraction(level)))
        estimate = problem.estimate_of(following)
        if estimate is None or estimate <= level:
            break
        if estimate - level < _NEARLY_THERE:
            return following
        issues, level = following, estimate
    return issues
