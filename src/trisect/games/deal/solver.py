"""Deals among too many to list. HiGHS finds them, and each is checked in integers."""

import math
import time
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from trisect.base.progress import Progress
from trisect.base.rationals import Indices
from trisect.engine.highs import Constraint, minimise
from trisect.games.deal.choices import DealSpace
from trisect.games.deal.negotiation import Negotiation
from trisect.games.deal.program import at_most
from trisect.games.deal.search import DealSearch, Optimality

_MOST_FALSE_FINDS = 20


class Solver:
    """``best`` is the answer so far at any moment, and ``optimality`` how far it is proven."""

    def __init__(self, negotiation: Negotiation, deadline: float, progress: Progress) -> None:
        self.best: Indices | None = None
        self.optimality = Optimality.LISTED
        self._negotiation, self._deadline, self._progress = negotiation, deadline, progress

    def fairest(self, choices: DealSpace, excusable: Sequence[int], most: int) -> Indices | None:
        """The first in the order of fairness that at most so many of the ``excusable`` refuse."""
        for refusers in range(min(most, len(excusable)) + 1):
            if (deal := self._fairest_with(choices, excusable, refusers)) is not None:
                return deal
        return None

    def nearest(self, choices: DealSpace) -> Indices | None:
        """Bisects on the largest shortfall, until no member has a loss between the two ends."""
        talks, deal = self._negotiation, self.any_deal(choices)
        if deal is None:
            return None
        self.best = choices.options_in(deal)
        high = talks.largest_shortfall(choices.losses[deal].sum(axis=0).tolist())
        if high is not None:
            low = min(-talks.reaches[p] / talks.ranges[p] for p in talks.can_fall_short) - 1
            while any(map(int.__lt__, self._caps_at(low).values(), self._caps_below(high))):
                middle = (low + high) / 2
                deal = self.any_deal(self._within(choices, middle))
                if deal is None:
                    low = middle
                else:
                    self.best = choices.options_in(deal)
                    losses = talks.losses[self.best].sum(axis=0).tolist()
                    high = talks.largest_shortfall(losses) or Fraction(0)
            choices = self._within(choices, high)
        nearest, everyone = self.best, list(talks.caps)
        fairest = self.fairest(choices, everyone, len(everyone))
        return nearest if fairest is None else fairest

    def any_deal(self, choices: DealSpace) -> Indices | None:
        """One with light burdens, as positions among the choices. None if none is found."""
        talks = self._negotiation
        if not len(choices.bounds):
            preferred = talks.preferred[choices.options]
            return np.array([each.start + preferred[each].argmax() for each in choices.by_issue])
        constraints = [
            Constraint(np.ones(each.stop - each.start), 1, 1, range(each.start, each.stop))
            for each in choices.by_issue
        ]
        constraints += map(at_most, choices.rows.T, choices.bounds.tolist())
        shares = np.array([rate / sum(talks.weights) for rate in talks.rates])
        burdens = (choices.losses.astype(object) @ shares).astype(float)
        for _ in range(_MOST_FALSE_FINDS):
            seconds = self._deadline - time.monotonic()
            values, finished = minimise(burdens, constraints, seconds, gap=0.1)
            if values is None:
                self._doubt(Optimality.SOLVER if finished else Optimality.OUT_OF_TIME)
                return None
            deal = np.array([each.start + values[each].argmax() for each in choices.by_issue])
            if choices.allow(deal):
                return deal
            # It keeps within a row only by the solver's tolerance.
            not_again = Constraint(np.ones(len(deal)), high=len(deal) - 1, variables=deal.tolist())
            constraints.append(not_again)
        self._doubt(Optimality.TOO_FINE)
        return None

    def _fairest_with(
        self, choices: DealSpace, excusable: Sequence[int], refusers: int
    ) -> Indices | None:
        """No deal has fewer refusers, so whoever is excused does refuse. Each such set is tried."""
        talks, caps = self._negotiation, self._negotiation.caps
        tried: list[list[int]] = []
        best = None
        while (
            found := self.any_deal(choices.capped(caps, excusable, refusers, tried))
        ) is not None:
            start = found[: len(choices.by_issue)]
            refuses = talks.refusals(choices.losses[start].sum(axis=0, keepdims=True))[0]
            tried.append(np.flatnonzero(refuses).tolist())
            search = DealSearch(talks.bargain(choices, tried[-1]), start, self._deadline)
            try:
                search.run(self._progress)
            finally:
                best = self.best = self._fairer(best, choices.options_in(search.deal))
                self._doubt(search.optimality)
            if len(tried[-1]) < refusers or not refusers:
                break  # The first happens only where an earlier search ran out of time.
            caps = self._caps_to_match(best)
        return best

    def _caps_to_match(self, deal: Indices) -> dict[int, int]:
        """No member who accepts a deal as fair as this one has a heavier burden than all here."""
        talks = self._negotiation
        losses = talks.losses[deal].sum(axis=0, keepdims=True)
        accepters = np.flatnonzero(~talks.refusals(losses)[0]).tolist()
        heaviest = max((int(losses[0, p]) * talks.rates[p] for p in accepters), default=0)
        caps = {p: math.floor(heaviest / rate) for p, rate in enumerate(talks.rates) if rate}
        return caps | {p: min(cap, caps.get(p, cap)) for p, cap in talks.caps.items()}

    def _fairer(self, known: Indices | None, found: Indices) -> Indices:
        """A deal that dominates another has the lower total loss."""
        talks = self._negotiation
        deals = [found] if known is None else [known, found]
        deals.sort(key=lambda deal: sum(talks.losses[deal].sum(axis=0).tolist()))
        losses = np.array([talks.losses[deal].sum(axis=0) for deal in deals])
        return deals[int(talks.fairest_first(losses)[0])]

    def _within(self, choices: DealSpace, shortfall: Fraction) -> DealSpace:
        talks = self._negotiation
        return choices.capped(self._caps_at(shortfall), talks.dispensable, talks.holdouts)

    def _caps_at(self, shortfall: Fraction) -> dict[int, int]:
        talks = self._negotiation
        return {
            p: math.floor(talks.reaches[p] + shortfall * talks.ranges[p])
            for p in talks.can_fall_short
        }

    def _caps_below(self, shortfall: Fraction) -> list[int]:
        talks = self._negotiation
        return [
            math.ceil(talks.reaches[p] + shortfall * talks.ranges[p]) - 1
            for p in talks.can_fall_short
        ]

    def _doubt(self, optimality: Optimality) -> None:
        self.optimality = max(self.optimality, optimality)
