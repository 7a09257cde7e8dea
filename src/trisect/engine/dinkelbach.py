"""Maximising a weighted mean by a short series of linear problems (Dinkelbach 1967)."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from trisect.engine.gains import Gains
from trisect.engine.problem import Problem
from trisect.rationals import Positions

_BELOW_ALL_SCORES = Fraction(-2)


class Scored(NamedTuple):
    """A strategy and its mean score."""

    issues: Positions
    score: Fraction


def maximise(
    problem: Problem, choose: Callable[[Gains], Positions], guess: Fraction | None = None
) -> Scored | None:
    """The best strategy of a family, or None if every set in it weighs 0.

    ``choose`` returns the family's set with the largest total gain. Over the mean of any
    strategy, a set that gains more than 0 is a better strategy; if none does, that mean is the
    best. A ``guess`` at the answer saves steps.
    """

    def step(level: Fraction) -> Scored | None:
        issues = choose(Gains(problem, level))
        score = problem.score_of(issues)
        return None if score is None else Scored(issues, score)

    # Below all scores any weight is a gain, so a set that has some is found if one exists.
    best = (step(guess) if guess is not None else None) or step(_BELOW_ALL_SCORES)
    if best is None or best.score == guess:
        return best
    while (following := step(best.score)) and following.score > best.score:
        best = following
    return best
