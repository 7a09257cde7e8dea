"""Scoring many cliques at once in floating point, so that few need exact arithmetic."""

from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from trisect.base.rationals import (
    FLOAT_ROOM,
    Floats,
    Indices,
    Integers,
    Mask,
    Rationals,
    magnitude,
    total,
)
from trisect.engine.problem import BELOW_ALL_SCORES
from trisect.games.coalitions.contest import Contest
from trisect.measures.non_consistency import common_kernel_denominator
from trisect.measures.sums import cuts
from trisect.measures.tally import fewest_raters
from trisect.parameters import Measure

_MAX_PAIR_CELLS = 2**23
_DOUBT = 2.0**-36
_LIGHTEST = 1e-200
_CELLS_PER_CHUNK = 2**15
_FEWEST_ROWS = 64


class Screened(NamedTuple):
    """Each issue's score, and whether a strategy may use it, with a row per clique.

    ``usable`` is exact, except in the rows that are ``doubtful``.
    """

    values: Floats
    usable: Mask
    doubtful: Mask


class Scorer:
    """The scores of every issue for a batch of cliques.

    A clique's tallies are sums of its members' rows, so a batch is a matrix product. Where the
    weights are short integers, these sums and their comparisons are exact. Otherwise a clique that
    is close to a margin or to the quorum is marked as doubtful.
    """

    def __init__(self, contest: Contest) -> None:
        self._measure, parameters = contest.measure, contest.parameters
        self._support_margin = parameters.support_margin
        self._oppose_margin = parameters.oppose_margin
        self._agents = contest.rules.allowed
        self._ratings = contest.ratings.of_agents(self._agents)
        self._veto = np.flatnonzero(contest.veto[self._agents])
        backers = contest.backers
        self._backers = None if backers is None else [group[self._agents] for group in backers]
        weights = contest.rules.weights[self._agents]
        self._integer_weights = weights // np.gcd.reduce(weights)
        whole, scale = total(self._integer_weights), self._ratings.scale
        finest = max(self._support_margin.denominator, self._oppose_margin.denominator)
        self._is_exact = 2 * whole * scale * finest < FLOAT_ROOM
        self._scale = scale if self._is_exact else 1
        self._weights = Rationals(self._integer_weights, 1 if self._is_exact else whole).floats
        self._steps = (self._ratings.steps / (1 if self._is_exact else scale)).astype(np.float64)
        self._rated = self._ratings.mask.astype(np.float64)
        self._coverage = parameters.min_coverage

    @cached_property
    def _fewest(self) -> Integers:
        """The raters that an issue needs, by the size of the clique."""
        sizes = range(len(self._agents) + 1)
        return np.array([fewest_raters(size, self._coverage) for size in sizes])

    @cached_property
    def denominator(self) -> int | None:
        """No clique's issues have scores over a larger common denominator. None if not known."""
        if self._ratings.rated is not None:
            return None
        if self._measure is Measure.CONSISTENCY:
            return 2 * self._ratings.scale * total(self._integer_weights)
        classes = self._classes[0]
        common = common_kernel_denominator(classes[classes > 0], 53)
        return None if common is None else common * self._ratings.scale * len(self._agents) ** 2

    def __call__(self, cliques: Mask) -> Screened:
        members = cliques[:, self._agents].astype(np.float64)
        weighted = members * self._weights
        weight, sizes = weighted.sum(axis=1, keepdims=True), members.sum(axis=1, keepdims=True)
        usable = np.ones((len(members), self._steps.shape[1]), dtype=bool)
        doubtful = weight[:, 0] < _LIGHTEST
        present, raters = weight, sizes
        if self._ratings.rated is not None:
            present, raters = weighted @ self._rated, members @ self._rated
            usable = (2 * present > weight) & (raters >= self._fewest[sizes.astype(np.intp)])
            doubtful |= self._is_close(2 * present, weight, weight)
        full = np.maximum(present * self._scale, _LIGHTEST)

        if self._measure is Measure.CONSISTENCY or len(self._veto) or self._backers is not None:
            net = weighted @ self._steps
            above, mu = self._sides(net, full, self._support_margin)
            below, nu = self._sides(net, full, self._oppose_margin)
            decided = (above > mu) | (below < nu)
            doubtful |= self._is_close(above, mu, full) | self._is_close(below, nu, full)
            for agent in self._veto:
                opposed = decided & (net * np.sign(self._steps[agent]) < 0)
                usable &= ~(opposed & (members[:, agent, None] > 0))
            if self._backers is not None:
                usable &= decided
            for group in self._backers or ():
                own = weighted[:, group] @ self._steps[group]
                is_absent = members[:, group].sum(axis=1) == 0
                usable &= (own * np.sign(net) > 0) | is_absent[:, None]
                doubtful |= self._is_close(own, np.zeros(1), weight) & ~is_absent
        if self._measure is Measure.NON_CONSISTENCY:
            pairs = np.maximum(raters, 1) ** 2
            return Screened(-self.pair_sums(members) / pairs, usable, doubtful)
        distance = np.where(decided, full - np.abs(net), weighted @ np.abs(self._steps))
        return Screened(1 - distance / (2 * full), usable, doubtful)

    def _sides(self, net: Floats, full: Floats, margin: Fraction) -> tuple[Floats, Floats]:
        """Two numbers that compare as the lean and the margin do."""
        if self._is_exact:
            return net * margin.denominator, full * margin.numerator
        return net, full * float(margin)

    def _is_close(self, left: Floats, right: Floats, size: Floats) -> Mask | bool:
        if self._is_exact:
            return False
        return np.asarray((np.abs(left - right) <= _DOUBT * size).any(axis=1))

    def pair_sums(self, members: Floats) -> Floats:
        """Σ CA_t(p,q) over ordered pairs of members, who are marked among the allowed agents."""
        classes, kinds = self._classes
        if len(classes) > 2 and self._steps.size * len(self._agents) <= 2 * _MAX_PAIR_CELLS:
            first, second, conflicts = self._pair_conflicts
            chosen = np.ascontiguousarray(members.T, dtype=bool)
            return np.asarray((chosen[first] & chosen[second]).astype(np.float64).T @ conflicts)
        sums = np.zeros((len(members), self._steps.shape[1]))
        for kind in range(len(classes)):
            own, shares = kinds == kind, members * self._kernel[kind, kinds]
            for cut in cuts(self._ratings):
                gaps = 2 * Rationals(cut.gap, self._ratings.scale).floats
                sums += (members[:, own] @ (cut.below[own] * gaps)) * (shares @ (cut.above * 1.0))
        return sums

    @cached_property
    def _classes(self) -> tuple[Integers, Indices]:
        """The distinct weights, and the index of each agent's among them."""
        return np.unique(self._integer_weights, return_inverse=True)

    @cached_property
    def _kernel(self) -> Floats:
        """min(a, b) / (a + b) for each two distinct weights."""
        classes = self._classes[0]
        lighter, both = np.minimum.outer(classes, classes), np.add.outer(classes, classes)
        return np.asarray(lighter / np.maximum(both, 1), dtype=np.float64)

    @cached_property
    def _pair_conflicts(self) -> tuple[Indices, Indices, Floats]:
        """The two agents of each pair, and their conflict on each issue, counted both ways."""
        first, second = np.triu_indices(len(self._agents), 1)
        kinds, steps, rated = self._classes[1], self._steps / self._scale, self._rated
        shares = 2 * self._kernel[kinds[first], kinds[second], None]
        distances = np.abs(steps[first] - steps[second]) * rated[first] * rated[second]
        return first, second, shares * distances


class Estimates(NamedTuple):
    """Cliques with their best score, to within the screen's error, and a bound on its order.

    A score of infinity means that only exact arithmetic can tell.
    """

    cliques: Mask
    scores: Floats
    orders: Integers

    def rows(self, which: Mask | Integers | slice) -> "Estimates":
        """The selected cliques, with their estimates."""
        return Estimates(self.cliques[which], self.scores[which], self.orders[which])

    @classmethod
    def joined(cls, parts: "list[Estimates]") -> "Estimates":
        """Several batches as one."""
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
        """How many issues a strategy needs beside the required ones."""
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
        # On short rows, einsum adds up faster than sum.
        return np.asarray(most + np.einsum("ct->c", gains[:, spare:]))

    def _best(self, scores: Floats, usable: Mask) -> tuple[Floats, Integers]:
        """Each clique's best score, and a bound on the most issues in a strategy with it."""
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
