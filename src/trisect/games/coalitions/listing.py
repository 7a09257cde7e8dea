"""The search that scores every candidate, cut into blocks."""

import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from trisect.base.progress import Progress
from trisect.base.threads import single_threaded
from trisect.games.coalitions.boards import Boards
from trisect.games.coalitions.candidates import Partials, Tree
from trisect.games.coalitions.contest import Contest
from trisect.games.coalitions.execution import Runner
from trisect.games.coalitions.screen import FloatScreen

_CELLS_PER_BLOCK = 2**22


def list_all(contest: Contest, boards: Boards, runner: Runner, progress: Progress) -> None:
    """Merge each block into ``boards``, which so hold the best so far at any moment."""
    candidates, per_partial = Tree(contest.rules).estimate()
    for result in runner.results(_blocks(contest, per_partial)):
        boards.merge(result)
        examined = boards.ranking.examined
        progress("Trying every coalition", examined, max(round(candidates), examined))


def listing_time(contest: Contest) -> tuple[float, float]:
    """About how many candidates there are, and the seconds that one worker needs for them all."""
    candidates, per_partial = Tree(contest.rules).estimate()
    start = time.perf_counter()
    block = next(_blocks(contest, per_partial), None)
    examined = block().ranking.examined if block else 0
    return candidates, (time.perf_counter() - start) * max(candidates / max(examined, 1), 1)


def _blocks(contest: Contest, per_partial: float) -> Iterator[Callable[[], Boards]]:
    size = max(_CELLS_PER_BLOCK // max(len(contest.issue_weights), 32), 1)
    blocks = Tree(contest.rules).blocks(size, per_partial)
    return (partial(_try_all, contest, block) for block in blocks)


@single_threaded()
def _try_all(contest: Contest, block: Sequence[Partials]) -> Boards:
    """The search is parallel by blocks, so each keeps to one core wherever it runs."""
    boards, screen = Boards(contest), FloatScreen(contest)
    for batch in Tree(contest.rules).candidates(block):
        boards.ranking.examined += len(batch)
        for start in range(0, len(batch), screen.chunk):
            cliques = batch[start : start + screen.chunk]
            estimates, unranked = screen(cliques, boards.floors(cliques))
            boards.ranking.unranked += unranked
            if len(estimates.scores):
                boards.settle(estimates, contest, screen)
    return boards
