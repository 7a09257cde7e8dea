"""The fairest deal of a bargain: swaps, then an exact listing if quick, or else HiGHS by ranks."""

import math
import time
from contextlib import suppress
from enum import IntEnum, auto
from itertools import combinations_with_replacement

import numpy as np

from trisect.base.progress import OutOfTimeError, Progress, ending_at, stop_if_asked, stoppably
from trisect.base.rationals import Indices, integers, product
from trisect.engine.highs import SolverInterrupted
from trisect.games.deal.bargain import Bargain
from trisect.games.deal.program import Program
from trisect.games.deal.swaps import fairer_by_swaps

_MOST_DEALS = 2**16
_MOST_MIXES = 2000
_KINDS_BETWEEN_STOPS = 32


class Optimality(IntEnum):
    """How far a deal is known to be the fairest, from the surest."""

    LISTED = auto()
    SOLVER = auto()
    TOO_FINE = auto()
    OUT_OF_TIME = auto()
    INTERRUPTED = auto()


class DealSearch:
    """``deal`` is the fairest so far, at any moment."""

    def __init__(self, bargain: Bargain, start: Indices, deadline: float) -> None:
        self.deal, self.optimality = start, Optimality.INTERRUPTED
        self._bargain, self._deadline = bargain, deadline
        self._doubts: set[Optimality] = set()

    def run(self, progress: Progress) -> None:
        """Set ``optimality`` once it ends."""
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
        """One attempt at a rank. False where another is needed."""
        bargain, before = self._bargain, self._bargain.key(self.deal)
        is_last = rank == len(bargain.rates)
        if not is_last and not before.burdens[rank]:
            return True
        with ending_at(self._deadline):
            stop_if_asked()
            program = Program(bargain, before.burdens, rank)
        # A rank that cannot be proven must leave time for those after it.
        seconds = (self._deadline - time.monotonic()) / (1 if is_last else 2)
        try:
            found, finished = program.solve(seconds)
        except SolverInterrupted as interrupted:
            self._take(program.deal_of(interrupted.values))
            raise
        self._take(found)
        after = bargain.key(self.deal)
        if not finished:
            self._doubts.add(Optimality.OUT_OF_TIME)
        elif not program.is_sharp or (found is not None and bargain.key(found) > after):
            self._doubts.add(Optimality.TOO_FINE)
        elif found is not None and not is_last:
            # The solver claims a lighter burden at this rank, and the integers do not bear it out.
            if after.burdens[: rank + 1] == before.burdens[: rank + 1]:
                self._doubts.add(Optimality.TOO_FINE)
                return True
            self._swap()
            return program.is_clear_below(after.burdens[rank])
        return True

    def _swap(self) -> None:
        """Even with no time left a small case is then listed, so running out is not raised."""
        with suppress(OutOfTimeError), ending_at(self._deadline):
            for deal in fairer_by_swaps(self._bargain, self.deal):
                self.deal = deal

    def _take(self, found: Indices | None) -> None:
        if found is not None:
            self.deal = self._bargain.fairer(self.deal, found)


def fairest_by_listing(bargain: Bargain, known: Indices) -> Indices | None:
    """None where there are too many, or rows. A part of a deal goes once a burden is too heavy."""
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

    burdens = np.sort(product(totals[:, :-1], integers(bargain.rates)), axis=1)
    row, counts = int(np.lexsort((totals[:, -1], *burdens.T))[0]), []
    for mixes, kept in reversed(history):
        row, mix = divmod(int(kept[row]), len(mixes))
        counts.append(mixes[mix])
    return bargain.deal_of(reversed(counts))
