"""Choosing among the listing, the branch and bound and the local search, and saying what holds.

The listing scores every candidate, cut into blocks.
"""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from trisect.base.progress import Progress
from trisect.base.threads import single_threaded
from trisect.games.coalitions.boards import Boards
from trisect.games.coalitions.candidates import Partials, Tree
from trisect.games.coalitions.contest import Contest
from trisect.games.coalitions.execution import Runner
from trisect.games.coalitions.local import climb_all
from trisect.games.coalitions.proof import BranchAndBound
from trisect.games.coalitions.screen import FloatScreen
from trisect.parameters import Measure

# Up to this many candidates, bounds cost more than they save.
_QUICKER_TO_LIST = 2**16
# Within these limits a ranking is always proven, and its counts are those of all candidates.
SURE_AGENTS = 24
_SURE_CANDIDATES, _SURE_CELLS = 2**18, 2**30
_SURE_IF_FORCED = 2**32

# The budgets, in cells, of the ranking and of the best of each size.
_BUDGETS = 2**31, 2**23
# Among more agents, a proof comes at once or not at all.
_MOST_AGENTS_IN_REACH = 64
_BUDGETS_OUT_OF_REACH = 2**25, 0
_CELLS_PER_BLOCK = 2**22


class Assurance(NamedTuple):
    """How far the boards can be trusted.

    ``ceiling`` is a score that no missed clique exceeds, where a proof was tried and not finished.
    ``covers_all`` says that the counts are those of all candidates, scored or ruled out.
    """

    is_proven: bool = False
    sizes_are_proven: bool = False
    covers_all: bool = False
    ceiling: Fraction | None = None


def search(
    contest: Contest,
    boards: Boards,
    runner: Runner,
    progress: Progress,
    exhaustive: bool | None = None,
    seed: int = 0,
) -> Assurance:
    """Fill ``boards``. ``exhaustive`` lifts the budget if true, and tries no proof if false.

    The local search misses most cliques of several chambers, so those always get a proof.
    """
    if exhaustive is False and not contest.rules.chambers:
        climb_all(contest, seed, boards, runner, progress)
        return Assurance()
    tree = Tree(contest.rules)
    is_in_reach = len(tree.order) <= _MOST_AGENTS_IN_REACH
    count = tree.count() if is_in_reach else None
    candidates = tree.estimate(_SURE_IF_FORCED)[0] if count is None else count
    is_sure = len(tree.order) <= SURE_AGENTS or candidates <= _most_sure(contest, exhaustive)
    if (is_sure and _is_for_listing(contest)) or candidates <= _QUICKER_TO_LIST:
        list_all(contest, boards, runner, progress)
        return Assurance(is_proven=True, sizes_are_proven=True, covers_all=True)
    if not contest.top and not exhaustive:  # A board that is never full rules nothing out.
        climb_all(contest, seed, boards, runner, progress)
        return Assurance()

    proof = BranchAndBound(contest, seed, boards, runner, progress)
    budget, budget_per_size = _BUDGETS if is_in_reach else _BUDGETS_OUT_OF_REACH
    ceiling = proof.rank(math.inf if is_sure or exhaustive else budget)
    if ceiling is not None:
        return Assurance(ceiling=ceiling)
    sizes_are_proven = proof.lead_each_size(math.inf if is_sure else budget_per_size)
    if count is None and is_sure:
        count = sum(map(len, tree.all_candidates()))
    if count is None or not contest.ranks_every_clique:
        return Assurance(is_proven=True, sizes_are_proven=sizes_are_proven)
    boards.ranking.examined = count
    return Assurance(is_proven=True, sizes_are_proven=sizes_are_proven, covers_all=True)


def _is_for_listing(contest: Contest) -> bool:
    """Whether a listing serves better than bounds.

    Only a listing counts the cliques that have no strategy. And bounds rule out little where all
    cliques are kept, or under NM with unequal weights.
    """
    weights = contest.rules.weights[contest.rules.allowed]
    is_uneven = contest.measure is Measure.NON_CONSISTENCY and (weights != weights[0]).any()
    return not contest.ranks_every_clique or not contest.top or bool(is_uneven)


def _most_sure(contest: Contest, is_forced: bool | None) -> float:
    """Up to how many candidates a search runs to its end, with no budget."""
    if is_forced:
        return _SURE_IF_FORCED
    return max(_SURE_CANDIDATES, min(2**SURE_AGENTS, _SURE_CELLS / len(contest.issue_weights)))


def list_all(contest: Contest, boards: Boards, runner: Runner, progress: Progress) -> None:
    """Score every candidate. ``boards`` hold the best so far at any moment."""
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
    """Score the candidates of one block, on one core, since the blocks run in parallel."""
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
