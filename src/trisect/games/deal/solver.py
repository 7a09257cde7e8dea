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
    """The searches of a negotiation, by HiGHS.

    ``best`` is the answer so far at any moment, and ``optimality`` how far it is proven.
    """

    def __init__(self, negotiation: Negotiation, deadline: float, progress: Progress) -> None:
        self.best: Indices | None = None
        self.optimality = Optimality.LISTED
        self._negotiation, self._deadline, self._progress = negotiation, deadline, progress

    def fairest(self, choices: DealSpace, excusable: Sequence[int], most: int) -> Indices | None:
        """The fairest deal that at most ``most`` members refuse, all ``excusable``, if any."""
        for refusers in range(min(most, len(excusable)) + 1):
            if (deal := self._fairest_with(choices, excusable, refusers)) is not None:
                return deal
        return None

    def nearest(self, choices: DealSpace) -> Indices | None:
        """The deal whose largest shortfall is least, and the fairest of those. None if no deal.

        It bisects on the shortfall, until no member has a whole loss between the two ends.
        """
        negotiation, deal = self._negotiation, self.any_deal(choices)
        if deal is None:
            return None
        self.best = choices.options_in(deal)
        high = negotiation.largest_shortfall(choices.losses[deal].sum(axis=0).tolist())
        if high is not None:
            low = (
                min(
                    -negotiation.reaches[p] / negotiation.ranges[p]
                    for p in negotiation.can_fall_short
                )
                - 1
            )
            while self._has_loss_between(low, high):
                middle = (low + high) / 2
                deal = self.any_deal(self._within(choices, middle))
                if deal is None:
                    low = middle
                else:
                    self.best = choices.options_in(deal)
                    losses = negotiation.losses[self.best].sum(axis=0).tolist()
                    high = negotiation.largest_shortfall(losses) or Fraction(0)
            choices = self._within(choices, high)
        nearest, everyone = self.best, list(negotiation.caps)
        fairest = self.fairest(choices, everyone, len(everyone))
        return nearest if fairest is None else fairest

    def any_deal(self, choices: DealSpace) -> Indices | None:
        """Some deal with light burdens, as positions among the choices. None if none is found."""
        negotiation = self._negotiation
        if not len(choices.bounds):
            preferred = negotiation.preferred[choices.options]
            return np.array([each.start + preferred[each].argmax() for each in choices.by_issue])
        constraints = [
            Constraint(np.ones(each.stop - each.start), 1, 1, range(each.start, each.stop))
            for each in choices.by_issue
        ]
        constraints += map(at_most, choices.rows.T, choices.bounds.tolist())
        shares = np.array([rate / sum(negotiation.weights) for rate in negotiation.rates])
        burdens = (choices.losses.astype(object) @ shares).astype(float)
        for _ in range(_MOST_FALSE_FINDS):
            seconds = self._deadline - time.monotonic()
            values, finished = minimise(burdens, constraints, seconds, gap=0.1)
            if values is None:
                self._doubt(Optimality.SOLVER if finished else Optimality.OUT_OF_TIME)
                return None
            deal = np.array([each.start + values[each].argmax() for each in choices.by_issue])
            if choices.allows(deal):
                return deal
            # It keeps within a row only by the solver's tolerance.
            not_again = Constraint(np.ones(len(deal)), high=len(deal) - 1, variables=deal.tolist())
            constraints.append(not_again)
        self._doubt(Optimality.TOO_FINE)
        return None

    def _fairest_with(
        self, choices: DealSpace, excusable: Sequence[int], refusers: int
    ) -> Indices | None:
        """The fairest deal that so many refuse, trying each set of refusers that has a deal.

        No deal has fewer refusers, so whoever is excused does refuse.
        """
        negotiation, caps = self._negotiation, self._negotiation.caps
        tried: list[list[int]] = []
        best = None
        while True:
            found = self.any_deal(choices.capped(caps, excusable, refusers, not_all_of=tried))
            if found is None:
                return best
            start = found[: len(choices.by_issue)]
            refuses = negotiation.refusals(choices.losses[start].sum(axis=0, keepdims=True))[0]
            tried.append(np.flatnonzero(refuses).tolist())
            search = DealSearch(negotiation.bargain(choices, tried[-1]), start, self._deadline)
            try:
                search.run(self._progress)
            finally:
                best = self.best = self._fairer(best, choices.options_in(search.deal))
                self._doubt(search.optimality)
            # Fewer refuse than were excused only where an earlier search ran out of time.
            if not refusers or len(tried[-1]) < refusers:
                return best
            caps = self._caps_to_match(best)

    def _caps_to_match(self, deal: Indices) -> dict[int, int]:
        """Caps on the losses of those who accept any deal that is as fair as this one.

        None of them has a heavier burden than the heaviest of those who accept this.
        """
        negotiation = self._negotiation
        losses = negotiation.losses[deal].sum(axis=0, keepdims=True)
        accepters = np.flatnonzero(~negotiation.refusals(losses)[0]).tolist()
        heaviest = max((int(losses[0, p]) * negotiation.rates[p] for p in accepters), default=0)
        caps = {p: math.floor(heaviest / rate) for p, rate in enumerate(negotiation.rates) if rate}
        return caps | {p: min(cap, caps.get(p, cap)) for p, cap in negotiation.caps.items()}

    def _fairer(self, known: Indices | None, found: Indices) -> Indices:
        """The fairer deal. A tie goes to the lower total loss, so never to a dominated deal."""
        negotiation = self._negotiation
        deals = [found] if known is None else [known, found]
        deals.sort(key=lambda deal: sum(negotiation.losses[deal].sum(axis=0).tolist()))
        losses = np.array([negotiation.losses[deal].sum(axis=0) for deal in deals])
        return deals[int(negotiation.fairest_first(losses)[0])]

    def _within(self, choices: DealSpace, shortfall: Fraction) -> DealSpace:
        """The deals whose largest shortfall is at most this."""
        negotiation = self._negotiation
        return choices.capped(
            self._caps_at(shortfall), negotiation.dispensable, negotiation.holdouts
        )

    def _caps_at(self, shortfall: Fraction) -> dict[int, int]:
        """The greatest loss with which each member stays within this shortfall."""
        members = self._negotiation.can_fall_short
        return {p: math.floor(self._loss_at(p, shortfall)) for p in members}

    def _has_loss_between(self, low: Fraction, high: Fraction) -> bool:
        """Whether some member's shortfall could lie strictly between these two."""
        return any(cap + 1 < self._loss_at(p, high) for p, cap in self._caps_at(low).items())

    def _loss_at(self, member: int, shortfall: Fraction) -> Fraction:
        return self._negotiation.reaches[member] + shortfall * self._negotiation.ranges[member]

    def _doubt(self, optimality: Optimality) -> None:
        self.optimality = max(self.optimality, optimality)
