"""The question that the engine answers: which sets of issues have a high weighted mean score?"""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Self

import numpy as np

from trisect.base.rationals import Indices, Integers, Mask, Rationals, magnitude

BELOW_ALL_SCORES = Fraction(-2)
_LIGHTEST = 1e-200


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
