"""What a deal can choose from, and how deals compare. All of it is in integers."""

import operator
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from trisect.base.rationals import Indices, Integers


@dataclass(frozen=True, eq=False)
class Bargain:
    """A deal is an array with one option for each issue.

    Option o is for the issue ``issues[o]``, and these rise. It adds ``losses[o, p]`` to member p's
    loss, each unit of which is a burden of ``rates[p]``, more than 0. Between deals with the same
    burdens, the least total of ``penalties`` decides.
    """

    issues: Indices
    losses: Integers
    rates: Sequence[int]
    penalties: Integers

    def burdens(self, deal: Indices) -> list[int]:
        """The members' burdens, the heaviest first."""
        losses = self.losses[deal].sum(axis=0).tolist()
        return sorted(map(operator.mul, losses, self.rates), reverse=True)

    def key(self, deal: Indices) -> tuple[list[int], int]:
        """The fairer deal has the lower key."""
        return self.burdens(deal), int(self.penalties[deal].sum())

    def fairer(self, deal: Indices, other: Indices) -> Indices:
        """The fairer of two, and else the first."""
        return min(deal, other, key=self.key)

    @cached_property
    def kinds(self) -> list[Indices]:
        """Interchangeable issues, as grids with a row of options for each, in a matching order."""
        effects = list(zip(self.penalties.tolist(), map(tuple, self.losses.tolist()), strict=True))
        starts = np.flatnonzero(np.diff(self.issues)) + 1
        rows = defaultdict(list)
        for options in np.split(np.arange(len(self.issues)), starts):
            in_order = sorted(options.tolist(), key=effects.__getitem__)
            rows[tuple(effects[option] for option in in_order)].append(in_order)
        return [np.array(grid) for grid in rows.values()]

    def deal_of(self, counts: Iterable[Integers]) -> Indices:
        """From how many issues of each kind take each of its options."""
        taken = [
            grid[np.arange(len(grid)), np.repeat(np.arange(grid.shape[1]), times)]
            for grid, times in zip(self.kinds, counts, strict=True)
        ]
        return np.sort(np.concatenate(taken))
