"""Proven bounds on a count, in bounded work at any size.

Under a tilt (see ``Tilt``) the count is an expected value. Costs are rounded to a grid, on which
their distribution is computed by dynamic programming. The rounding errors of a draw nearly
cancel: Bernstein's inequality gives a radius that their sum leaves only with a tiny probability.
The bounds put every draw at the worse or the better end of that radius, and give up or grant in
full the draws that leave it. Nothing is sampled, and the bounds always hold.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import as_strided

from trisect.base.count import Count
from trisect.base.progress import stop_if_asked
from trisect.base.rationals import Floats, Indices, Integers
from trisect.engine.counting.knapsack import Knapsack

_MAX_NEWTON_STEPS = 60
_MAX_RATE = 1e6
_MAX_CELL_UPDATES = 2**29
_MAX_CELLS = 2**19
_BATCH = 16
_RARE = 1e-7
# These exceed all the floating-point error: that of a total cost, where the capacity is 1, and
# the relative error of a probability or of Z, for up to a million flips.
_COST_SLACK = 1e-10
_RELATIVE_SLACK = 1e-7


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
            stop_if_asked()
            excess = features @ tilt.taken - (cost * vary_rate, 0)
            covariance = (features * tilt.variances) @ features.T
            move = np.linalg.pinv(covariance, hermitian=True) @ excess
            # Halve the step until it descends. If it shrinks to nothing, this is the minimum.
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


@dataclass(frozen=True)
class _Rounding:
    """Except with probability ``_RARE``, a balanced draw costs unit · Σ ticks + offset ± radius."""

    ticks: Integers
    unit: float
    offset: float
    radius: float


def count_within_bounds(knapsack: Knapsack) -> Count:
    """A lower and an upper bound. They widen as the number of flips grows."""
    everything = knapsack.balanced_sets
    if sum(cost for cost, _ in knapsack.flips) <= knapsack.capacity:
        return Count(everything, everything)
    costs = np.array([cost / knapsack.capacity for cost, _ in knapsack.flips])
    steps = np.array([step for _, step in knapsack.flips], dtype=np.float64)
    tilt = Tilt(costs, steps).aimed_at(1)
    # Only draws a radius short of the capacity surely fit, so make those the typical ones.
    tilt = tilt.aimed_at(max(1 - _rounding(tilt).radius, 0.25))
    rounding = _rounding(tilt)
    ticks, chances, lost = _distribution(tilt, rounding.ticks)
    totals = ticks * rounding.unit + rounding.offset

    surely = totals + rounding.radius <= 1
    # At worst, the draws that leave the radius are those that are worth most.
    given_up = np.clip(_RARE - _sums_after(chances[surely]), 0, None)
    low = _estimate(tilt, totals[surely] - rounding.radius, chances[surely] - given_up)
    possibly = totals - rounding.radius <= 1
    high = _estimate(
        tilt,
        np.append(np.minimum(totals[possibly] + rounding.radius, 1), 1),
        np.append(chances[possibly], _RARE + lost),
    )
    slack = Fraction(_RELATIVE_SLACK)
    return Count(
        max(math.ceil(low * (1 - slack)), 1), min(math.floor(high * (1 + slack)), everything)
    )


def _radius(terms: Floats, variances: Floats) -> Floats:
    """Bernstein's radius for each prefix of the terms.

    The drawn sum is further than this from its mean with a probability of at most ``_RARE``.
    """
    log_odds = math.log(2 / _RARE)
    linear = np.maximum.accumulate(np.abs(terms)) * log_odds / 3
    bernstein = linear + np.sqrt(linear**2 + 2 * log_odds * np.cumsum(terms**2 * variances))
    return np.asarray(np.minimum(bernstein, np.cumsum(np.abs(terms))))


def _rounding(tilt: Tilt) -> _Rounding:
    """The finest grid that the budget allows."""
    # The steps of a balanced draw add up to 0, so any multiple of them may come off the costs.
    # This one leaves the least variance, and so the finest grid.
    step_variance = tilt.steps**2 @ tilt.variances
    slope = (tilt.costs * tilt.steps) @ tilt.variances / step_variance if step_variance else 0
    costs = tilt.costs - slope * tilt.steps

    rows = 2 * _radius(tilt.steps, tilt.variances)[-1] + 1
    columns = min(_MAX_CELL_UPDATES / len(costs), _MAX_CELLS) / rows
    width = 2 * float(_radius(costs, tilt.variances)[-1])
    if columns < 4 or width == 0:
        unit, ticks = 0.0, np.zeros(len(costs))
    else:
        unit = width / columns
        ticks = np.rint(costs / unit)
    errors = costs - ticks * unit
    return _Rounding(
        ticks.astype(np.int64),
        unit,
        offset=float(errors @ tilt.taken),
        radius=float(_radius(errors, tilt.variances)[-1]) + _COST_SLACK,
    )


def _distribution(tilt: Tilt, ticks: Integers) -> tuple[Integers, Floats, float]:
    """The tick totals of balanced draws, their probabilities, and the probability not tracked.

    The table has a row per total step and a column per total of ticks. After each batch of flips
    it is cut back to the totals that are not rare.
    """
    order = np.lexsort((tilt.steps, ticks, np.abs(ticks)))
    order = order[(ticks[order] != 0) | (tilt.steps[order] != 0)]
    taken, variances = tilt.taken[order], tilt.variances[order]
    moves = np.array([tilt.steps[order], ticks[order]], dtype=np.int64)
    centres = np.cumsum(moves * taken, axis=1)
    radii = np.array([_radius(axis.astype(np.float64), variances) for axis in moves])
    starts = _batch_starts(moves)
    ends = np.append(starts, len(order))[1:] - 1
    firsts = np.floor(centres - radii)[:, ends].astype(np.int64).T.tolist()
    lasts = np.ceil(centres + radii)[:, ends].astype(np.int64).T.tolist()
    batches = _batch_chances(taken, tilt.passed[order], starts, ends)

    # table[0, 0] is for a total step of `row` and a total of `column` ticks.
    table, row, column = np.ones((1, 1)), 0, 0
    draws = zip(moves[:, starts].T.tolist(), batches, firsts, lasts, strict=True)
    for (down, right), chances, (first_row, first_column), (last_row, last_column) in draws:
        stop_if_asked()
        grown = _spread(table, chances, down, right)
        flips = len(chances) - 1
        row, column = row + flips * min(down, 0), column + flips * min(right, 0)
        top, left = max(first_row - row, 0), max(first_column - column, 0)
        table = grown[top : last_row - row + 1, left : last_column - column + 1]
        row, column = row + top, column + left

    balanced = table[-row] if 0 <= -row < len(table) else np.zeros(0)
    lost = max(1 - float(table.sum()), 0) + _RELATIVE_SLACK / 100
    return column + np.arange(len(balanced)), balanced, lost


def _batch_starts(moves: Integers) -> Indices:
    """Where each batch begins. Its flips all make the same move, so they can be drawn at once."""
    begins = np.arange(moves.shape[1]) % _BATCH == 0
    begins[1:] |= (moves[:, 1:] != moves[:, :-1]).any(axis=0)
    return np.flatnonzero(begins)


def _batch_chances(taken: Floats, passed: Floats, starts: Indices, ends: Indices) -> list[Floats]:
    """For each batch, the probability that 0, 1, … or all of its flips are drawn."""
    chances = np.zeros((len(starts), _BATCH + 1))
    chances[:, 0] = 1
    sizes = ends - starts + 1
    for at in range(sizes.max(initial=0)):
        batches = np.flatnonzero(sizes > at)
        before, flips = chances[batches], starts[batches, None] + at
        chances[batches] = before * passed[flips] + np.roll(before, 1, axis=1) * taken[flips]
    return [row[: size + 1] for row, size in zip(chances, sizes.tolist(), strict=True)]


def _spread(table: Floats, chances: Floats, down: int, right: int) -> Floats:
    """Σ chances[k] · the table moved k times, in the smallest array that holds all of these."""
    height, width = table.shape
    flips = len(chances) - 1
    rows, columns = flips * abs(down), flips * abs(right)
    padded = np.zeros((height + 2 * rows, width + 2 * columns))
    padded[rows : rows + height, columns : columns + width] = table
    # moved[k] is a window on the padded table, k moves back from the first. None leaves it.
    moved = as_strided(
        padded[flips * max(down, 0) :, flips * max(right, 0) :],
        shape=(flips + 1, height + rows, width + columns),
        strides=(-down * padded.strides[0] - right * padded.strides[1], *padded.strides),
        writeable=False,
    )
    return np.asarray(np.einsum("k,krc->rc", chances, moved))


def _sums_after(values: Floats) -> Floats:
    """For each value, the sum of those that follow it."""
    return np.append(np.cumsum(values[::-1])[::-1], 0)[1:]


def _estimate(tilt: Tilt, costs: Floats, chances: Floats) -> Fraction:
    """Z · Σ chance · exp(rate · cost), which may be far beyond a double."""
    possible = chances > 0
    if not possible.any():
        return Fraction(0)
    logs = np.log(chances[possible]) + tilt.rate * costs[possible]
    peak = float(logs.max())
    logarithm = tilt.log_normaliser + peak + math.log(np.exp(logs - peak).sum())
    exponent, rest = divmod(logarithm / math.log(2), 1)
    return Fraction(2.0**rest) * Fraction(2) ** int(exponent)
