"""The fairest deal of a bargain: local search, then a listing if that is quick, or else HiGHS.

HiGHS goes rank by rank. Rank 0 is the heaviest burden, rank 1 the second heaviest, and so on. The
rank after the last burden is the penalty.
"""

import math
import time
from contextlib import suppress
from enum import IntEnum, auto
from itertools import combinations_with_replacement

import numpy as np

from trisect.base.progress import OutOfTimeError, Progress, ending_at, stop_if_asked, stoppably
from trisect.base.rationals import Indices, integers, product
from trisect.engine.highs import SolverInterrupted
from trisect.games.deal.bargain import Bargain, Unfairness
from trisect.games.deal.program import Program
from trisect.games.deal.swaps import fairer_by_swaps

_MOST_DEALS = 2**16
_MOST_MIXES = 2000
_KINDS_BETWEEN_STOPS = 32


class Optimality(IntEnum):
    """How far a deal is known to be the fairest, from the surest to the least sure.

    The first two are proofs: by exact listing, and by HiGHS. ``TOO_FINE`` means that some burdens
    differ by less than the solver's tolerance.
    """

    LISTED = auto()
    SOLVER = auto()
    TOO_FINE = auto()
    OUT_OF_TIME = auto()
    INTERRUPTED = auto()


class DealSearch:
    """One search for the fairest deal. ``deal`` is the fairest so far, at any moment."""

    def __init__(self, bargain: Bargain, start: Indices, deadline: float) -> None:
        self.deal, self.optimality = start, Optimality.INTERRUPTED
        self._bargain, self._deadline = bargain, deadline
        self._doubts: set[Optimality] = set()

    def run(self, progress: Progress) -> None:
        """Improve ``deal`` until it is proven or time is up, and set ``optimality``."""
        try:
            self._search(progress)
        except OutOfTimeError:
            self.optimality = Optimality.OUT_OF_TIME

    def _search(self, progress: Progress) -> None:
        bargain = self._bargain
        self._swap()
        with ending_at(self._deadline):
            listed = fairest_by_listing(bargain, self.deal)
        if listed is not None:
            self.deal, self.optimality = listed, Optimality.LISTED
            return
        ranks = len(bargain.rates)
        for rank in range(ranks + bool(bargain.penalties.any())):
            progress("Lightening the burdens", rank, ranks + 1)
            while not self._settles(rank):
                pass
        self.optimality = max(self._doubts, default=Optimality.SOLVER)

    def _settles(self, rank: int) -> bool:
        """Ask the solver once for a deal that is fairer at a rank. False if it must be asked again.

        The rank is proven if the solver finds none, or finds the best and the integers confirm
        it. Whatever else ends a rank leaves a doubt.
        """
        bargain, before = self._bargain, self._bargain.key(self.deal)
        is_penalty = rank == len(bargain.rates)
        if not is_penalty and before.burdens[rank] == 0:
            return True
        with ending_at(self._deadline):
            stop_if_asked()
            program = Program(bargain, before.burdens, rank)
        # A rank that cannot be proven must leave time for those after it.
        seconds = (self._deadline - time.monotonic()) / (1 if is_penalty else 2)
        try:
            found, finished = program.solve(seconds)
        except SolverInterrupted as interrupted:
            self._keep_if_fairer(program.deal_of(interrupted.values))
            raise
        self._keep_if_fairer(found)

        if not finished:
            self._doubts.add(Optimality.OUT_OF_TIME)
            return True
        if not program.is_sharp or (
            found is not None and not _confirms(bargain.key(found), before, rank)
        ):
            self._doubts.add(Optimality.TOO_FINE)
            return True
        if found is None or is_penalty:
            return True
        lightest = bargain.key(found).burdens[rank]
        self._swap()
        return program.is_clear_below(lightest)

    def _swap(self) -> None:
        """Improve the deal by local search. Time may run out: a small case is still listed."""
        with suppress(OutOfTimeError), ending_at(self._deadline):
            for deal in fairer_by_swaps(self._bargain, self.deal):
                self.deal = deal

    def _keep_if_fairer(self, found: Indices | None) -> None:
        if found is not None:
            self.deal = self._bargain.fairer(self.deal, found)


def _confirms(found: Unfairness, before: Unfairness, rank: int) -> bool:
    """Whether exact integers bear out the solver's claim for the deal that it found.

    At the rank of a burden it claims a deal that is strictly fairer, going by the burdens down to
    that one. At the penalty's it claims only a deal that is no less fair.
    """
    if found > before:
        return False
    is_penalty = rank == len(before.burdens)
    return is_penalty or found.burdens[: rank + 1] != before.burdens[: rank + 1]


def fairest_by_listing(bargain: Bargain, known: Indices) -> Indices | None:
    """The fairest deal, by listing. None if there are too many, or any constraints or refusers.

    A partial deal is dropped once a burden exceeds the heaviest in the ``known`` deal. A mix says
    how many issues of one kind take each option.
    """
    if len(bargain.bounds) or bargain.refusers:
        return None
    heaviest = max(bargain.burdens(known), default=0)
    caps = integers(heaviest // rate for rate in bargain.rates)
    # The last column is the penalty.
    effects = np.column_stack([bargain.losses, bargain.penalties])
    totals, history = np.zeros_like(effects[:1]), []
    for grid in stoppably(bargain.kinds, _KINDS_BETWEEN_STOPS):
        issues, options = grid.shape
        count = math.comb(issues + options - 1, issues)
        if count > _MOST_MIXES or count * len(totals) > _MOST_DEALS:
            return None
        picks = combinations_with_replacement(range(options), issues)
        mixes = np.array([np.bincount(each, minlength=options) for each in picks])
        totals = (totals[:, None] + mixes @ effects[grid[0]]).reshape(-1, effects.shape[1])
        kept = np.flatnonzero((totals[:, :-1] <= caps).all(axis=1))
        totals = totals[kept]
        history.append((mixes, kept))

    losses, penalties = totals[:, :-1], totals[:, -1]
    burdens = np.sort(product(losses, integers(bargain.rates)), axis=1)
    # lexsort goes by its last key first, which is the heaviest burden.
    row = int(np.lexsort((penalties, *burdens.T))[0])
    counts = []
    for mixes, kept in reversed(history):
        row, mix = divmod(int(kept[row]), len(mixes))
        counts.append(mixes[mix])
    return bargain.deal_of(reversed(counts))
