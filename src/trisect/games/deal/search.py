"""Finding the fair deal: by listing where that is quick, and else rank by rank with HiGHS."""

import time
from enum import Enum, auto

from trisect.base.progress import Progress
from trisect.base.rationals import Indices
from trisect.engine.highs import SolverInterrupted
from trisect.games.deal.bargain import Bargain
from trisect.games.deal.listing import fairest_by_listing
from trisect.games.deal.program import Program
from trisect.games.deal.swaps import improved_by_swaps


class Optimality(Enum):
    """How far a deal is known to be the fairest."""

    LISTED = auto()
    SOLVER = auto()
    TOO_FINE = auto()
    OUT_OF_TIME = auto()
    INTERRUPTED = auto()


class DealSearch:
    """``deal`` is the fairest so far, at any moment."""

    def __init__(self, bargain: Bargain, start: Indices, seconds: float) -> None:
        self.deal, self.optimality = start, Optimality.INTERRUPTED
        self._bargain, self._deadline = bargain, time.monotonic() + seconds
        self._doubts: set[Optimality] = set()

    def run(self, progress: Progress) -> None:
        """Set ``proof`` once it ends."""
        bargain = self._bargain
        self.deal = improved_by_swaps(bargain, self.deal, self._deadline)
        if (listed := fairest_by_listing(bargain, self.deal)) is not None:
            self.deal, self.optimality = listed, Optimality.LISTED
            return
        ranks = len(bargain.rates)
        for rank in range(ranks + 1):
            progress("Lightening the burdens", rank, ranks + 1)
            while not self._settles(rank):
                pass
        self.optimality = max(
            self._doubts, key=lambda doubt: doubt.value, default=Optimality.SOLVER
        )

    def _settles(self, rank: int) -> bool:
        """One attempt at a rank. False where another is needed."""
        bargain, before = self._bargain, self._bargain.key(self.deal)
        is_last = rank == len(bargain.rates)
        if not is_last and not before[0][rank]:
            return True
        # A rank that cannot be proven must leave time for those after it.
        seconds = (self._deadline - time.monotonic()) / (1 if is_last else 2)
        if seconds <= 0:
            self._doubts.add(Optimality.OUT_OF_TIME)
            return True
        program = Program(bargain, before[0], rank)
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
            if after[0][: rank + 1] == before[0][: rank + 1]:
                self._doubts.add(Optimality.TOO_FINE)
                return True
            self.deal = improved_by_swaps(bargain, self.deal, self._deadline)
            return program.is_clear_below(after[0][rank])
        return True

    def _take(self, found: Indices | None) -> None:
        if found is not None:
            self.deal = self._bargain.fairer(self.deal, found)
