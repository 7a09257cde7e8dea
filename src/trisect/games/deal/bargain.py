"""How deals compare in integers, once it is settled which members refuse."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from trisect.base.progress import stoppably
from trisect.base.rationals import Indices, Integers
from trisect.games.deal.choices import options_by_issue

_ISSUES_BETWEEN_STOPS = 1000


class Unfairness(NamedTuple):
    """The sort key of a deal: the fairer deal has the lower one.

    ``is_barred`` says that it breaks a constraint. ``burdens`` are those of ``Bargain.burdens``.
    """

    is_barred: bool
    burdens: list[int]
    penalty: int


@dataclass(frozen=True, eq=False)
class Bargain:
    """A choice among deals, in integers. A deal is an array with one option for each issue.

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
        """The members who accept, and then those who refuse."""
        accepters = len(self.rates) - self.refusers
        return range(accepters), range(accepters, len(self.rates))

    def burdens(self, deal: Indices) -> list[int]:
        """The members' burdens, the heaviest of each tier first."""
        losses = self.losses[deal].sum(axis=0).tolist()
        burdens: list[int] = []
        for tier in self.tiers:
            burdens += sorted((losses[p] * self.rates[p] for p in tier), reverse=True)
        return burdens

    def key(self, deal: Indices) -> Unfairness:
        """The sort key that puts the fairer deal first."""
        is_barred = bool((self.rows[deal].sum(axis=0) > self.bounds).any())
        return Unfairness(is_barred, self.burdens(deal), int(self.penalties[deal].sum()))

    def fairer(self, deal: Indices, other: Indices) -> Indices:
        """The fairer of two deals, or the first if they are as fair."""
        return min(deal, other, key=self.key)

    @cached_property
    def kinds(self) -> list[Indices]:
        """The issues, grouped into kinds whose options have the same effects.

        A kind is a grid of options, with a row for each issue. Those in a column have one effect.
        """
        rows = defaultdict(list)
        for span in stoppably(options_by_issue(self.issues), _ISSUES_BETWEEN_STOPS):
            losses = map(tuple, self.losses[span].tolist())
            terms = map(tuple, self.rows[span].tolist())
            effects = zip(self.penalties[span].tolist(), losses, terms, strict=True)
            by_effect = sorted(zip(effects, range(span.start, span.stop), strict=True))
            kind, options = zip(*by_effect, strict=True)
            rows[kind].append(options)
        return [np.array(grid) for grid in rows.values()]

    def deal_of(self, counts: Iterable[Integers]) -> Indices:
        """The deal in which ``counts[k][c]`` issues of kind k take the option in column c."""
        taken = [
            grid[np.arange(len(grid)), np.repeat(np.arange(grid.shape[1]), times)]
            for grid, times in zip(self.kinds, counts, strict=True)
        ]
        return np.sort(np.concatenate(taken))
