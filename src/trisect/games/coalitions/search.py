"""Choosing between the two searches, and cutting the chosen one into blocks."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from trisect.base.progress import Progress
from trisect.base.threads import single_threaded
from trisect.games.coalitions.boards import Boards
from trisect.games.coalitions.candidates import Partials, Tree
from trisect.games.coalitions.execution import Runner
from trisect.games.coalitions.local import CLIMBS, climb
from trisect.games.coalitions.question import Question
from trisect.games.coalitions.screen import Screen

_ALWAYS_EXHAUSTIVE = 24
# Beyond that many agents: the candidates, or candidates × issues, that are few enough.
_FEW_CANDIDATES = 2**18
_FEW_CELLS = 2**30
_CELLS_PER_BLOCK = 2**22


@dataclass(frozen=True)
class Search:
    """A plan. ``candidates`` is an estimate, and ``seed`` matters only to the local search."""

    question: Question
    exhaustive: bool
    seed: int
    candidates: float
    _per_partial: float

    @classmethod
    def of(cls, question: Question, exhaustive: bool | None, seed: int) -> "Search":
        """The search that is asked for, or else the exhaustive one if it is within reach."""
        candidates, per_partial = Tree(question.rules).estimate()
        if exhaustive is None:
            affordable = min(2**_ALWAYS_EXHAUSTIVE, _FEW_CELLS / len(question.issue_weights))
            few = max(_FEW_CANDIDATES, affordable)
            exhaustive = bool(question.rules.free.sum() <= _ALWAYS_EXHAUSTIVE or candidates <= few)
        return cls(question, exhaustive, seed, candidates, per_partial)

    def run(self, boards: Boards, runner: Runner, progress: Progress) -> None:
        """Merge each block into ``boards``, which so hold the best so far at any moment."""
        for done, result in enumerate(runner.results(self._blocks()), 1):
            boards.merge(result)
            if self.exhaustive:
                examined = boards.ranking.examined
                progress("Trying every coalition", examined, max(round(self.candidates), examined))
            else:
                progress("Local search (heuristic)", done, CLIMBS)

    def seconds(self) -> float:
        """About how long the exhaustive search takes one worker, by the time of its first block."""
        start = time.perf_counter()
        block = next(self._blocks(), None)
        examined = block().ranking.examined if block else 0
        return (time.perf_counter() - start) * max(self.candidates / max(examined, 1), 1)

    def _blocks(self) -> Iterator[Callable[[], Boards]]:
        """The search is parallel by blocks, so each keeps to one core wherever it runs."""
        question = self.question
        if not self.exhaustive:
            return (partial(climb, question, self.seed, number) for number in range(CLIMBS))
        size = max(_CELLS_PER_BLOCK // max(len(question.issue_weights), 32), 1)
        blocks = Tree(question.rules).blocks(size, self._per_partial)
        return (partial(_try_all, question, block) for block in blocks)


@single_threaded()
def _try_all(question: Question, block: Sequence[Partials]) -> Boards:
    """The best cliques of a block. None is pruned by its parts, since CM is not monotone."""
    boards, screen = Boards(question), Screen(question)
    for batch in Tree(question.rules).candidates(block):
        boards.ranking.examined += len(batch)
        for start in range(0, len(batch), screen.chunk):
            cliques = batch[start : start + screen.chunk]
            estimates, unranked = screen(cliques, boards.floors(cliques))
            boards.ranking.unranked += unranked
            if len(estimates.scores):
                boards.settle(estimates, question, screen)
    return boards
