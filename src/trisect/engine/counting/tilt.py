"""A way of drawing flips at random under which the sets that just fit are typical."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from trisect.base.rationals import Floats

_MAX_NEWTON_STEPS = 60
_MAX_RATE = 1e6


@dataclass(frozen=True, eq=False)
class Tilt:
    """Draws each flip independently, with odds exp(-rate · cost - drift · step).

    A balanced set of total cost s is then drawn with probability exp(-rate · s) / Z. So the
    number of sets that fit is Z · E[exp(rate · s), over the balanced draws with s ≤ capacity].
    This holds for any rate and drift: a good choice only makes the bounds on it close.
    """

    costs: Floats
    steps: Floats
    rate: float = 0.0
    drift: float = 0.0

    @cached_property
    def _log_odds(self) -> Floats:
        return -self.rate * self.costs - self.drift * self.steps

    @cached_property
    def log_normaliser(self) -> float:
        """ln Z."""
        return float(np.logaddexp(0, self._log_odds).sum())

    @cached_property
    def taken(self) -> Floats:
        """The probability that each flip is drawn."""
        return np.exp(-np.logaddexp(0, -self._log_odds))

    @cached_property
    def passed(self) -> Floats:
        """1 - ``taken``, without the loss of digits."""
        return np.exp(-np.logaddexp(0, self._log_odds))

    @cached_property
    def variances(self) -> Floats:
        """The variance of each draw."""
        return self.taken * self.passed

    def aimed_at(self, cost: float) -> "Tilt":
        """The tilt whose draws are balanced on average and cost this much, or less at rate 0."""
        balanced = Tilt(self.costs, self.steps)._descended(cost, vary_rate=False)
        if balanced.taken @ self.costs <= cost:
            return balanced
        return balanced._descended(cost, vary_rate=True)

    def _descended(self, cost: float, *, vary_rate: bool) -> "Tilt":
        """Damped Newton steps on the convex function ln Z + rate · cost."""
        features = np.array([self.costs * vary_rate, self.steps])
        tilt = self
        for _ in range(_MAX_NEWTON_STEPS):
            excess = features @ tilt.taken - (cost * vary_rate, 0)
            covariance = (features * tilt.variances) @ features.T
            move = np.linalg.pinv(covariance, hermitian=True) @ excess
            while move @ excess > 1e-4:
                rate = min(max(tilt.rate + move[0], 0.0), _MAX_RATE)
                trial = Tilt(self.costs, self.steps, rate, tilt.drift + move[1])
                if trial.log_normaliser + (rate - tilt.rate) * cost < tilt.log_normaliser:
                    break
                move /= 2
            else:
                return tilt
            tilt = trial
        return tilt
