"""Estimating the best score of many cliques at once, so that few need exact arithmetic."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from trisect.base.rationals import Floats, Integers, Mask, Rationals, magnitude, total
from trisect.engine.problem import BELOW_ALL_SCORES
from trisect.games.coalitions.contest import Contest
from trisect.games.coalitions.scores import Scorer
from trisect.parameters import Measure

_CELLS_PER_CHUNK = 2**15
_FEWEST_ROWS = 64


class Estimates(NamedTuple):
    """Cliques with their best score, to within the screen's error, and a bound on its order.

    A score of infinity means that only exact arithmetic can tell.
    """

    cliques: Mask
    scores: Floats
    orders: Integers

    def rows(self, which: Mask | Integers | slice) -> "Estimates":
        """Some of them."""
        return Estimates(self.cliques[which], self.scores[which], self.orders[which])

    @classmethod
    def joined(cls, parts: "list[Estimates]") -> "Estimates":
        """All of several batches."""
        return cls(*map(np.concatenate, zip(*parts, strict=True)))


class FloatScreen:
    """Dinkelbach's iteration in floating point, on a row per clique."""

    def __init__(self, contest: Contest) -> None:
        self._scorer = Scorer(contest)
        weights = contest.issue_weights // np.gcd.reduce(contest.issue_weights)
        self._weighty = np.asarray(weights > 0)
        self.weights = Rationals(weights, magnitude(weights)).floats
        """ω, with 1 for the heaviest issue."""
        self._required = contest.required
        self._order, self._or_more = contest.order, contest.or_more
        self._wanted = max(self._order - int(contest.required.sum()), 0)
        self.chunk = max(_CELLS_PER_CHUNK // len(weights), _FEWEST_ROWS)
        """How many cliques at a time stay in cache."""

        # A score is a sum over agents, and a total gain a sum over issues. Dividing that by the
        # weight of the lightest strategy turns an error in gain into an error in score.
        agents = len(contest.rules.weights)
        self._gain_error = 2.0**-50 * len(weights) * (agents + len(weights) ** 0.5 + 8)
        least = max(self.weights[self._weighty].min(), 1e-100)
        self.lightest = float(max(np.sort(self.weights)[: self._order].sum(), least))
        """No strategy weighs less."""
        self.error = float(2 * self._gain_error / self.lightest)
        """No estimate is further than this from the true best score."""
        self._weight = total(weights)
        self._perfect = 1 if contest.measure is Measure.CONSISTENCY else 0

    def may_hide_a_lead(self, score: Fraction, error: float) -> bool:
        """Whether a clique whose estimate is within ``error`` of this score could be above it."""
        if score == self._perfect:
            return False
        if self._scorer.denominator is None:
            return True
        # Unequal fractions differ by at least 1 over the product of their denominators.
        least_lead = 1 / (self._scorer.denominator * self._weight * score.denominator)
        return least_lead <= 2 * error

    def __call__(self, cliques: Mask, floors: Floats | None = None) -> tuple[Estimates, int]:
        """The cliques that may reach their floor, and how many have no strategy of the size."""
        scores, usable, doubtful = self._scorer(cliques)
        ranked = self._has_strategy(usable) & ~doubtful
        unranked = len(cliques) - int(np.count_nonzero(ranked | doubtful))
        if floors is not None:
            gains = self._gains(scores, usable, floors[:, None])
            ranked &= self.most_gain(gains) >= -self._gain_error
        best, orders = np.full(len(cliques), np.inf), np.full(len(cliques), scores.shape[1])
        if ranked.any() and self.error < 1:
            best[ranked], orders[ranked] = self._best(scores[ranked], usable[ranked])
        return Estimates(cliques, best, orders).rows(ranked | doubtful), unranked

    def _has_strategy(self, usable: Mask) -> Mask:
        weighty = self._weighty if self._or_more or self._wanted else self._weighty & self._required
        if usable.all():
            return np.full(len(usable), weighty.any())
        enough = np.count_nonzero(usable, axis=1) >= self._order
        return np.asarray(
            enough & usable[:, self._required].all(axis=1) & (usable & weighty).any(axis=1)
        )

    def _gains(self, scores: Floats, usable: Mask, level: Floats) -> Floats:
        gains = (scores - level) * self.weights
        return gains if usable.all() else np.where(usable, gains, -np.inf)

    def most_gain(self, gains: Floats) -> Floats:
        """The largest total gain of a set of the right size. It may reorder each row."""
        most = np.zeros(len(gains))
        if self._required.any():
            most, gains = gains[:, self._required].sum(axis=1), gains[:, ~self._required]
        gains.sort(axis=1)
        spare = gains.shape[1] - self._wanted
        if self._or_more and self._required.any():
            most += np.maximum(gains[:, :spare], 0).sum(axis=1)
        return np.asarray(most + np.einsum("ct->c", gains[:, spare:]))

    def _best(self, scores: Floats, usable: Mask) -> tuple[Floats, Integers]:
        levels = np.full(len(scores), float(BELOW_ALL_SCORES))
        rising = np.arange(len(scores))
        while len(rising):
            gains = self._gains(scores[rising], usable[rising], levels[rising, None])
            weights = self._chosen(gains) * self.weights
            with np.errstate(invalid="ignore"):  # A set of weight 0 gives NaN, and is no better.
                means = np.einsum("ct,ct->c", weights, scores[rising]) / weights.sum(axis=1)
            better = means > levels[rising]
            rising = rising[better]
            levels[rising] = means[better]
        if not self._or_more:
            return levels, np.full(len(scores), self._order)
        losing_nothing = self._gains(scores, usable, levels[:, None] - 2 * self.error) >= 0
        return levels, np.maximum((losing_nothing | self._required).sum(axis=1), self._order)

    def _chosen(self, gains: Floats) -> Mask:
        """A set with the largest total gain. Only required issues can make a larger order pay."""
        chosen = (gains > 0) & (self._or_more and self._required.any())
        gains[:, self._required] = np.inf
        size = self._wanted + int(self._required.sum())
        np.put_along_axis(chosen, np.argpartition(gains, -size)[:, -size:], True, axis=1)
        return np.asarray(chosen)
