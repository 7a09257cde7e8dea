"""What each issue gains over a level: floats decide the clear cases, and fractions the rest."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from trisect.base.rationals import Indices, Rationals
from trisect.engine.problem import Problem

# With |score| ≤ 1, |level| ≤ 2 and weight ≤ 1, the roundings in a gain and in a comparison of
# it add up to less.
_ERROR = 2.0**-48
# Per term of a sum: its own error, and that of NumPy's pairwise summation.
_SUM_ERROR = 2.0**-40


class Split(NamedTuple):
    """The issues whose gain is above some value, and those whose gain equals it."""

    above: Indices
    level: Indices

    def first(self, count: int) -> Indices:
        """The ``count`` largest gains, with ties going to the earlier issue."""
        return np.concatenate([self.above, self.level[: count - len(self.above)]])


class Gains:
    """The gains ω(t) · (s(t) - level).

    A strategy's mean score reaches the level exactly when its gains add up to at least 0. Every
    method takes issues in table order, and gives the answer of exact arithmetic.
    """

    def __init__(self, problem: Problem, level: Fraction) -> None:
        self._problem = problem
        self._level = level
        self._floats = problem.scores.floats - float(level)
        self._floats *= problem.weights.floats

    def exact(self, issues: Indices) -> Rationals:
        """The gains of these issues, all times one positive factor."""
        weights = self._problem.weights.numerators[issues]
        return self._problem.scores[issues].minus(self._level).times(weights)

    def split_at_zero(self, issues: Indices) -> Split:
        """The issues with a positive gain, and those with none."""
        floats = self._floats[issues]
        above, doubtful = issues[floats > _ERROR], issues[np.abs(floats) <= _ERROR]
        if not len(doubtful):
            return Split(above, doubtful)
        exact = self.exact(doubtful).numerators
        return Split(np.concatenate([above, doubtful[exact > 0]]), doubtful[exact == 0])

    def split_at_rank(self, issues: Indices, rank: int) -> Split:
        """The split at the ``rank``-th largest gain among ``issues``. Rank 0 is above them all."""
        if rank == 0:
            return Split(issues[:0], issues[:0])
        floats = self._floats if len(issues) == len(self._floats) else self._floats.take(issues)
        edge = np.partition(floats, -rank)[-rank]
        # The true value at that rank is within one error of the float at that rank.
        clear = floats > edge + 2 * _ERROR
        above, doubtful = (
            issues.compress(clear),
            issues.compress((floats >= edge - 2 * _ERROR) ^ clear),
        )
        if len(doubtful) == 1:
            return Split(above, doubtful)
        exact = self.exact(doubtful).ranks()
        cut = np.sort(exact)[len(above) - rank]
        return Split(np.concatenate([above, doubtful[exact > cut]]), doubtful[exact == cut])

    def top(self, issues: Indices, count: int) -> Indices:
        """The ``count`` of these issues with the largest gains."""
        return self.split_at_rank(issues, count).first(count)

    def weakest(self, issues: Indices) -> Indices:
        """One of these issues with the smallest gain, as an array."""
        return self.split_at_rank(issues, len(issues)).level[-1:]

    def add_up(self, issues: Indices) -> bool:
        """Whether the gains of these issues add up to at least 0 (Definitions 3.12 and 4.9)."""
        estimate = float(self._floats[issues].sum())
        if abs(estimate) > len(issues) * _SUM_ERROR:
            return estimate > 0
        return self.exact(issues).sum() >= 0
