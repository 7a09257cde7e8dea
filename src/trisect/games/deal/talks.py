"""Every question about a negotiation: from its frontier if that can be listed, or else by HiGHS."""

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np

from trisect.base.progress import Progress
from trisect.base.rationals import Indices, Mask
from trisect.games.deal.choices import Condition
from trisect.games.deal.counts import MOST_COUNTED, number_of_deals
from trisect.games.deal.frontier import QUICK_WORK, OverBudgetError, ParetoSet, frontier_of
from trisect.games.deal.negotiation import Negotiation
from trisect.games.deal.search import Optimality
from trisect.games.deal.solver import Solver

_WORK_FOR_COUNTED_DEALS = 4 * 10**8


class Talks:
    """The answers about one negotiation, in which a deal is given as the options that it takes.

    ``deal`` is the best so far at any moment, and ``optimality`` how far it is proven.
    """

    def __init__(self, negotiation: Negotiation, deadline: float, progress: Progress) -> None:
        self.negotiation, self.choices = negotiation, negotiation.choices()
        self.deal: Indices | None = None
        self.optimality = Optimality.INTERRUPTED
        self._deadline, self._progress = deadline, progress

    @cached_property
    def frontier(self) -> ParetoSet | None:
        """The Pareto frontier. None where an issue has no option left, or it is too large."""
        return self._frontier_for(self.negotiation.counted)

    def find_fair_deal(self, *, by_frontier: bool) -> None:
        """Set ``deal`` to the fair one, or else the nearest. It stays None if none is valid.

        Only without the frontier do the penalties decide between all deals that are as fair.
        """
        negotiation = self.negotiation
        if self.choices is None or (by_frontier and self.frontier):
            self.deal, self.optimality = self._listed_answer(), Optimality.LISTED
            return
        solver = self._solver()
        try:
            self.deal = solver.fairest(self.choices, negotiation.dispensable, negotiation.holdouts)
            if self.deal is None:
                self.deal = solver.nearest(self.choices)
        except KeyboardInterrupt:
            self.deal = solver.best
            raise
        self.optimality = solver.optimality

    def efficient(self, frontier: ParetoSet) -> Indices:
        """The frontier's points that pass, the fairest first."""
        negotiation, losses = self.negotiation, frontier.losses
        points = np.flatnonzero(negotiation.passes(negotiation.refusals(losses)))
        return points[negotiation.fairest_first(losses[points])]

    def beside_the_deal(self, frontier: ParetoSet, points: Indices) -> Indices:
        """These points of the frontier, without the one that ``deal`` is at."""
        if self.deal is None:
            return points
        own = self.negotiation.losses[self.deal].sum(axis=0) * self.negotiation.counted
        return np.compress((frontier.losses[points] != own).any(axis=1), points)

    def nash_deal(self) -> Indices | None:
        """The unanimous deal with the greatest Nash product (Nash 1950), if one can be listed.

        It ignores weights, so a member of weight 0 counts here in any case.
        """
        negotiation = self.negotiation
        everyone = np.ones_like(negotiation.counted)
        frontier = self.frontier if negotiation.counted.all() else self._frontier_for(everyone)
        if frontier is None:
            return None
        points = np.flatnonzero(~negotiation.refusals(frontier.losses).any(axis=1))
        products = [-negotiation.nash_product(each) for each in frontier.losses[points].tolist()]
        return self._fairest_of(frontier, _least(points, products))

    def improvement(self, offer: Indices, crossed: Mask) -> tuple[Indices | None, Optimality]:
        """The fairest deal that dominates an offer, if any, and how far that is proven.

        ``crossed`` marks the members whose red lines the offer crosses. They gain from any deal.
        """
        negotiation, compared = self.negotiation, self.negotiation.counted & ~crossed
        had = negotiation.losses[offer].sum(axis=0)
        if self.choices is None:
            return None, Optimality.LISTED
        if self.frontier:
            losses = self.frontier.losses[:, compared]
            gains = (losses < had[compared]).any(axis=1) | crossed.any()
            better = np.flatnonzero((losses <= had[compared]).all(axis=1) & gains)
            return self._fairest_of(self.frontier, better), Optimality.LISTED
        choices = self.choices.capped({p: int(had[p]) for p in np.flatnonzero(compared).tolist()})
        if not crossed.any():
            totals = choices.losses[:, compared].astype(object).sum(axis=1)
            choices = choices.with_rows([(totals, sum(had[compared].tolist()) - 1)])
        solver = self._solver()
        return solver.fairest(
            choices, list(negotiation.caps), len(negotiation.caps)
        ), solver.optimality

    def conflict(self) -> list[int]:
        """Where no deal is valid, the indices of a minimal infeasible set of conditions.

        It is a deletion filter: blocks are dropped while the rest still clash, down to size one.
        """
        conditions = self.negotiation.conditions
        kept, size = list(range(len(conditions))), len(conditions)
        while size > 1:
            size = math.ceil(size / 2)
            blocks = [kept[at : at + size] for at in range(0, len(kept), size)]
            for block in reversed(blocks):
                rest = sorted(set(kept) - set(block))
                if self._clash([conditions[at] for at in rest]):
                    kept = rest
        return kept

    def _clash(self, conditions: Sequence[Condition]) -> bool:
        """Whether it is proven that no deal meets all these conditions."""
        choices = self.negotiation.choices(conditions)
        if choices is None:
            return True
        if not len(choices.bounds):
            return False
        # With no member's losses to compare, the frontier only tells whether any deal is valid.
        nobody = np.zeros_like(self.negotiation.counted)
        with suppress(OverBudgetError):
            return not len(frontier_of(choices, nobody, QUICK_WORK, self._deadline).counts)
        solver = self._solver()
        return solver.any_deal(choices) is None and solver.optimality <= Optimality.SOLVER

    def _listed_answer(self) -> Indices | None:
        """The fair deal on the frontier, or else the nearest. None if no deal is valid."""
        negotiation, frontier = self.negotiation, self.frontier
        if frontier is None:
            return None
        points = np.flatnonzero(negotiation.passes(negotiation.refusals(frontier.losses)))
        if not len(points):
            shortfalls = [
                negotiation.largest_shortfall(each) or 0 for each in frontier.losses.tolist()
            ]
            points = _least(np.arange(len(shortfalls)), shortfalls)
        return self._fairest_of(frontier, points)

    def _fairest_of(self, frontier: ParetoSet, points: Indices) -> Indices | None:
        order = self.negotiation.fairest_first(frontier.losses[points])
        return frontier.deal(points[order[0]]) if len(points) else None

    def _frontier_for(self, members: Mask) -> ParetoSet | None:
        choices = self.choices
        if choices is None:
            return None
        is_counted = number_of_deals(choices) <= MOST_COUNTED
        work = _WORK_FOR_COUNTED_DEALS if is_counted else QUICK_WORK
        with suppress(OverBudgetError):
            return frontier_of(choices, members, work, self._deadline)
        return None

    def _solver(self) -> Solver:
        return Solver(self.negotiation, self._deadline, self._progress)


def _least(points: Indices, values: Sequence[Any]) -> Indices:
    """The points whose value is the least."""
    least = min(values, default=None)
    return np.compress([value == least for value in values], points)
