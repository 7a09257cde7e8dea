"""The integer program that asks for a deal which is fairer at one rank, and the same above it.

It minimises the sum of the k heaviest burdens and keeps the earlier sums.
Each burden is a whole multiple of its member's rate. So "lighter" means "at most the next
lower multiple", which lies beyond the solver's tolerance unless the multiples are very fine.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np

from trisect.base.progress import stop_if_asked
from trisect.base.rationals import Floats, Indices, Integers, product, total
from trisect.engine.highs import Constraint, minimise
from trisect.games.deal.bargain import Bargain

# The heaviest burden in a program is scaled to _SCALE. _SLACK is well above HiGHS's tolerances.
_SCALE = 1000
_SLACK = 1e-5
_LARGEST_LOSS = 10**6
_RESOLUTION = 10**7
"""Burdens closer than the heaviest over this are not told apart."""


def at_most(terms: Integers, bound: int) -> Constraint:
    """The constraint terms · x ≤ bound, scaled to what the solver can tell apart."""
    unit = max(total(abs(terms)) // _LARGEST_LOSS, 1)
    return Constraint((terms / unit).astype(float), high=bound / unit + _SLACK)


class Program:
    """The integer program for one rank.

    Its variables count how many issues of each kind take each option. Auxiliary ones follow.
    ``is_sharp`` tells whether any fairer deal is sure to be clear of the solver's tolerance.
    """

    def __init__(self, bargain: Bargain, burdens: Sequence[int], rank: int) -> None:
        """With ``rank`` past the last burden, it asks for the least penalty."""
        self._bargain = bargain
        options = np.concatenate([grid[0] for grid in bargain.kinds])
        self._losses, self._penalties = bargain.losses[options].T, bargain.penalties[options]
        self._sizes = [len(grid) for grid in bargain.kinds for _ in grid[0]]
        self._ends = list(accumulate(grid.shape[1] for grid in bargain.kinds))
        self._constraints = [
            Constraint(np.ones(end - start), len(grid), len(grid), range(start, end))
            for grid, (start, end) in zip(bargain.kinds, pairwise([0, *self._ends]), strict=True)
        ]
        self._constraints += map(at_most, bargain.rows[options].T, bargain.bounds.tolist())
        self._auxiliaries, self.is_sharp = 0, True
        self._aim: dict[int, float] = dict(enumerate(self._penalties.tolist()))
        for tier in bargain.tiers:
            if rank in tier:
                free, levels = self._pin(tier, burdens[tier.start : rank])
                self._ask_for_less(free, levels, burdens[rank])
                break
            free, levels = self._pin(tier, burdens[tier.start : tier.stop])
            self._keep(free, levels)

    def solve(self, seconds: float) -> tuple[Indices | None, bool]:
        """The best deal found, and whether the solver finished."""
        costs = np.zeros(len(self._sizes) + self._auxiliaries)
        costs[list(self._aim)] = list(self._aim.values())
        # Most of these programs have no solution, and looking for one only delays the proof.
        # Equal issues are grouped already, so presolving costs more than it saves.
        values, finished = minimise(
            costs,
            self._constraints,
            seconds,
            continuous=self._auxiliaries,
            most=self._sizes,
            heuristics=False,
            presolve=False,
        )
        return self.deal_of(values), finished

    def deal_of(self, values: Floats | None) -> Indices | None:
        """The deal that the solver's values stand for, if it gave any."""
        if values is None:
            return None
        *counts, _auxiliaries = np.split(values.round().astype(np.intp), self._ends)
        return self._bargain.deal_of(counts)

    def is_clear_below(self, burden: int) -> bool:
        """Whether the solver could not have taken a lighter burden for this one."""
        rates = [self._bargain.rates[member] for member in self._free]
        return not burden or (burden - _next_below(burden, rates)) * _RESOLUTION >= self._top

    def _pin(self, members: range, levels: Sequence[int]) -> tuple[list[int], list[int]]:
        """Cap each member who must bear one of these burdens. Give the other members and burdens.

        A burden is a multiple of its bearer's rate. So where k burdens are equal, and only k
        members' rates divide them, those members are the bearers.
        """
        rates, needed = self._bargain.rates, Counter(levels)
        free = list(members)
        while True:
            holders = {level: [p for p in free if level % rates[p] == 0] for level in needed}
            level = next((each for each in needed if len(holders[each]) == needed[each]), None)
            if level is None:
                return free, sorted(needed.elements(), reverse=True)
            for member in holders[level]:
                self._cap(member, level)
                free.remove(member)
            del needed[level]

    def _cap(self, member: int, burden: int) -> None:
        stop_if_asked()
        losses = self._losses[member]
        most = min(
            burden // self._bargain.rates[member], total(product(losses, np.array(self._sizes)))
        )
        self._constraints.append(at_most(losses, most))

    def _keep(self, free: list[int], levels: list[int]) -> None:
        """No sum of the heaviest burdens may exceed that of these levels."""
        self._free, self._top = free, max([*levels, 1])
        for member in free:
            self._cap(member, levels[0])
        for count, whole in enumerate(accumulate(levels), 1):
            # The caps imply the sums over the heaviest level.
            if levels[count - 1] != levels[0]:
                terms = self._sum_of_heaviest(count)
                high = _SCALE * whole / self._top + _SLACK
                self._constraints.append(
                    Constraint(list(terms.values()), high=high, variables=list(terms))
                )

    def _ask_for_less(self, free: list[int], levels: list[int], burden: int) -> None:
        """Keep the heavier ``levels``, and require and minimise a next one below ``burden``."""
        rates = [self._bargain.rates[member] for member in free]
        top, lighter = max([*levels, burden]), _next_below(burden, rates)
        least_gain = top // _RESOLUTION
        self.is_sharp = burden - lighter >= least_gain
        self._keep(free, [*levels, min(lighter, burden - least_gain)])
        self._aim = self._sum_of_heaviest(len(levels) + 1)

    def _sum_of_heaviest(self, count: int) -> dict[int, float]:
        """Add the variables for the sum of the ``count`` heaviest burdens, and give its terms.

        That sum is the least value of count · t + Σ d(p), where d(p) ≥ burden(p) - t and d(p) ≥ 0.
        """
        first = len(self._sizes) + self._auxiliaries
        self._auxiliaries += 1 + len(self._free)
        for excess, member in enumerate(self._free, first + 1):
            stop_if_asked()
            rate = self._bargain.rates[member]
            # An option beyond the cap is ruled out there, and here must only stay finite.
            terms = [
                _SCALE * min(loss * rate, 2 * self._top) / self._top
                for loss in self._losses[member].tolist()
            ]
            variables = [*range(len(terms)), first, excess]
            self._constraints.append(Constraint([*terms, -1, -1], high=0, variables=variables))
        return {first: count, **dict.fromkeys(range(first + 1, first + 1 + len(self._free)), 1)}


def _next_below(burden: int, rates: Sequence[int]) -> int:
    """The heaviest burden below this one that a member with one of these rates can have."""
    return max((burden - 1) // rate * rate for rate in rates)
