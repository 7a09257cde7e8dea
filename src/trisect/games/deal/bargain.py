"""How deals compare in integers, once it is settled which members refuse."""

import operator
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from trisect.base.progress import stoppably
from trisect.base.rationals import Indices, Integers

_ISSUES_BETWEEN_STOPS = 1000


class Unfairness(NamedTuple):
    """What deals are compared by, in this order."""

    is_barred: bool
    burdens: list[int]
    penalty: int


@dataclass(frozen=True, eq=False)
class Bargain:
    """A deal is an array with one option for each issue.

    Option o is for the issue ``issues[o]``, and these rise. It adds ``losses[o, p]`` to member p's
    loss, each unit of which is a burden of ``rates[p]``, more than 0. Between deals with the same
    burdens, the least total of ``penalties`` decides. The last ``refusers`` members come after all
    the others. A deal's options must add up to at most ``bounds`` in each column of ``rows``.
    """

    issues: Indices
    losses: Integers
    rates: Sequence[int]
    penalties: Integers
    rows: Integers
    bounds: Integers
    refusers: int

    @property
    def tiers(self) -> tuple[range, range]:
        """Those who accept, and those who refuse."""
        accepters = len(self.rates) - self.refusers
        return range(accepters), range(accepters, len(self.rates))

    def burdens(self, deal: Indices) -> list[int]:
        """The members' burdens, the heaviest of each tier first."""
        each = list(map(operator.mul, self.losses[deal].sum(axis=0).tolist(), self.rates))
        return [at for tier in self.tiers for at in sorted((each[p] for p in tier), reverse=True)]

    def key(self, deal: Indices) -> Unfairness:
        """The fairer deal has the lower key."""
        is_barred = bool((self.rows[deal].sum(axis=0) > self.bounds).any())
        return Unfairness(is_barred, self.burdens(deal), int(self.penalties[deal].sum()))

    def fairer(self, deal: Indices, other: Indices) -> Indices:
        """The fairer of two, and else the first."""
        return min(deal, other, key=self.key)

    @cached_property
    def kinds(self) -> list[Indices]:
        """Interchangeable issues, as grids with a row of options for each, in a matching order."""
        starts = np.flatnonzero(np.diff(self.issues)) + 1
        spans = pairwise([0, *starts.tolist(), len(self.issues)])
        rows = defaultdict(list)
        for start, end in stoppably(spans, _ISSUES_BETWEEN_STOPS):
            losses = map(tuple, self.losses[start:end].tolist())
            terms = map(tuple, self.rows[start:end].tolist())
            effects = zip(self.penalties[start:end].tolist(), losses, terms, strict=True)
            kind, options = zip(*sorted(zip(effects, range(start, end), strict=True)), strict=True)
            rows[kind].append(options)
        return [np.array(grid) for grid in rows.values()]

    def deal_of(self, counts: Iterable[Integers]) -> Indices:
        """From how many issues of each kind take each of its options."""
        taken = [
            grid[np.arange(len(grid)), np.repeat(np.arange(grid.shape[1]), times)]
            for grid, times in zip(self.kinds, counts, strict=True)
        ]
        return np.sort(np.concatenate(taken))
