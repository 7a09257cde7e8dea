"""The question that the engine answers: which sets of issues have a high weighted mean score?

It turns on what each issue gains over a level. Floats decide the clear cases, fractions the rest.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple, Self

import numpy as np

from trisect.base.rationals import Indices, Integers, Mask, Rationals, magnitude

BELOW_ALL_SCORES = Fraction(-2)
_LIGHTEST = 1e-200
# With |score| ≤ 1, |level| ≤ 2 and weight ≤ 1, the roundings in a gain and in a comparison of
# it add up to less than this.
_ERROR = 2.0**-48
# Per term of a sum: its own error, and that of NumPy's pairwise summation.
_SUM_ERROR = 2.0**-40


@dataclass(frozen=True, eq=False)
class Problem:
    """Scores in [-1, 1], for which higher is better, and weights in [0, 1].

    A strategy (Definition 3.10) holds every ``required`` issue and any of the ``optional`` ones,
    and weighs more than 0. No issue is both.
    """

    scores: Rationals
    weights: Rationals
    required: Mask
    optional: Mask

    @classmethod
    def of(cls, scores: Rationals, weights: Integers) -> Self:
        """The problem in which every issue is optional."""
        optional = np.ones(len(scores), dtype=bool)
        return cls(scores, Rationals(weights, magnitude(weights) or 1), ~optional, optional)

    def requiring(self, issues: Indices | Mask | int) -> Self:
        """The same problem with these issues in every strategy."""
        return self._settling(issues, required=True)

    def barring(self, issues: Indices | Mask | int) -> Self:
        """The same problem with these issues in no strategy."""
        return self._settling(issues, required=False)

    def admits(self, issues: Indices) -> bool:
        """Whether these distinct issues include all the required ones and no barred one."""
        required = np.count_nonzero(self.required[issues])
        return bool(
            required == np.count_nonzero(self.required)
            and required + np.count_nonzero(self.optional[issues]) == len(issues)
        )

    def score_of(self, issues: Indices) -> Fraction | None:
        """These issues' weighted mean score (Definitions 3.7 and 4.6). None where they weigh 0."""
        return self.scores[issues].mean(self.weights.numerators[issues])

    def estimate_of(self, issues: Indices) -> float | None:
        """``score_of`` in floating point, or None where the weights are 0 or too small for it."""
        weights = self.weights.floats.take(issues)
        weight = float(weights.sum())
        if weight < _LIGHTEST:
            return None
        weights *= self.scores.floats.take(issues)
        return float(weights.sum()) / weight

    def _settling(self, issues: Indices | Mask | int, *, required: bool) -> Self:
        held, optional = self.required.copy(), self.optional.copy()
        held[issues], optional[issues] = required, False
        return replace(self, required=held, optional=optional)


class Split(NamedTuple):
    """The issues whose gain is above some value, and those whose gain equals it."""

    above: Indices
    tied: Indices

    def first(self, count: int) -> Indices:
        """The ``count`` largest gains, with ties going to the earlier issue."""
        return np.concatenate([self.above, self.tied[: count - len(self.above)]])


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
        """The issues with a positive gain, and those with a gain of exactly 0."""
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
        floats = self._floats[issues]
        edge = np.partition(floats, -rank)[-rank]
        # The true value at that rank is within one error of the float at that rank.
        is_above, is_below = floats > edge + 2 * _ERROR, floats < edge - 2 * _ERROR
        above, doubtful = issues.compress(is_above), issues.compress(~(is_above | is_below))
        if len(doubtful) == 1:
            return Split(above, doubtful)
        exact = self.exact(doubtful).ranks()
        rank_among_doubtful = rank - len(above)
        cut = np.sort(exact)[-rank_among_doubtful]
        return Split(np.concatenate([above, doubtful[exact > cut]]), doubtful[exact == cut])

    def top(self, issues: Indices, count: int) -> Indices:
        """The ``count`` of these issues with the largest gains."""
        return self.split_at_rank(issues, count).first(count)

    def weakest(self, issues: Indices) -> Indices:
        """One of these issues with the smallest gain, as an array."""
        return self.split_at_rank(issues, len(issues)).tied[-1:]

    def add_up(self, issues: Indices) -> bool:
        """Whether the gains of these issues add up to at least 0 (Definitions 3.12 and 4.9)."""
        estimate = float(self._floats[issues].sum())
        if abs(estimate) > len(issues) * _SUM_ERROR:
            return estimate > 0
        return self.exact(issues).sum() >= 0
