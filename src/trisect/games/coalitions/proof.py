"""The branch and bound, in rounds of blocks.

What a round does depends on the rounds before it, and never on where or in which order its blocks
ran. So any number of workers gives the same result, even where the budget runs out.
"""

import math
from bisect import bisect_left
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from trisect.base.progress import Progress
from trisect.base.threads import single_threaded
from trisect.games.coalitions.boards import Boards
from trisect.games.coalitions.bounds import Bounds
from trisect.games.coalitions.branching import Backlog, Explored, batch_size, explore
from trisect.games.coalitions.candidates import Partials, Tree
from trisect.games.coalitions.contest import Contest, RankBy
from trisect.games.coalitions.execution import Runner
from trisect.games.coalitions.leaderboard import Leaderboard
from trisect.games.coalitions.local import climb, climb_all
from trisect.games.coalitions.screen import FloatScreen

_WORK_PER_BLOCK = 2**25
_MOST_BLOCKS_PER_ROUND = 32
_STEPS_OF_THE_FIRST_CLIMB = 4
# A search that has come this far can afford all the climbs, which may raise its floor.
_WORK_BEFORE_CLIMBS = 2**27
_CEILING_GRID = 1000


@dataclass
class BranchAndBound:
    """One search by bounds. It fills ``boards``, which hold the best so far at any moment."""

    contest: Contest
    seed: int
    boards: Boards
    runner: Runner
    progress: Progress

    def rank(self, budget: float) -> Fraction | None:
        """None if the ranking is proven. Else, a score that no unsearched clique exceeds."""
        contest, boards = self.contest, self.boards
        boards.merge(climb(contest, self.seed, 0, _STEPS_OF_THE_FIRST_CLIMB))
        backlog = self._spend(Backlog.whole_tree(contest), 0, min(budget, _WORK_BEFORE_CLIMBS))
        if backlog:
            climb_all(contest, self.seed, boards, self.runner, self.progress)
            backlog = self._spend(backlog, _WORK_BEFORE_CLIMBS, budget)
        return _ceiling(contest, backlog) if backlog else None

    def lead_each_size(self, budget: float) -> bool:
        """Seek the best clique of each size, with ``budget`` for each. True if all are proven."""
        contest, boards, tree = self.contest, self.boards, Tree(self.contest.rules)
        root = tree.root()
        smallest = int(root.sizes[0] + tree.fewest_to_add(root)[0])
        largest = int(root.sizes[0] + tree.most_to_add(root)[0])
        ranked = {standing.size for standing in boards.ranking.standings}
        sizes = [size for size in range(smallest, largest + 1) if size not in ranked]
        if not budget:
            return not sizes
        blocks = (partial(_lead, contest, boards.of_size[size], size, budget) for size in sizes)
        is_proven = True
        for done, result in enumerate(self.runner.results(blocks), 1):
            boards.enter_by_size(result.board.standings)
            is_proven &= not result.backlog
            self.progress("Finding the best of each size", done, len(sizes))
        return is_proven

    def _spend(self, backlog: Backlog, spent: float, budget: float) -> Backlog:
        """What is left of a backlog when the work done reaches the budget."""
        while backlog and spent < budget:
            # Rounds widen as the floor settles, since a block does not learn of the others' finds.
            hands = min(spent // 2, budget - spent) / _WORK_PER_BLOCK
            parts = backlog.dealt(min(max(math.ceil(hands), 1), _MOST_BLOCKS_PER_ROUND))
            known = replace(self.boards.ranking, standings=list(self.boards.ranking.standings))
            blocks = (partial(_numbered, self.contest, known, *each) for each in enumerate(parts))
            for number, result in self.runner.results(blocks):
                self.boards.add(result.board)
                parts[number] = result.backlog
                spent += result.work
                self.progress("Ruling out better coalitions", int(spent), _horizon(spent, budget))
            backlog = Backlog.joined(parts)
        return backlog


def _horizon(spent: float, budget: float) -> int:
    """The most work that there can be. Without a budget, the search always seems half done."""
    return int(2 * spent if budget == math.inf else max(budget, spent))


def _numbered(
    contest: Contest, known: Leaderboard, number: int, backlog: Backlog
) -> tuple[int, Explored]:
    return number, explore(contest, known, backlog, _WORK_PER_BLOCK)


def _lead(contest: Contest, known: Leaderboard, size: int, budget: float) -> Explored:
    rules = replace(contest.rules, most=size)
    contest = replace(contest, rules=rules, top=1, rank_by=RankBy.DEGREE)
    return explore(contest, known, Backlog.whole_tree(contest), budget, least_size=size)


@single_threaded()
def _ceiling(contest: Contest, backlog: Backlog) -> Fraction:
    """A score that no clique in the backlog exceeds, rounded up to the grid."""
    bounds = Bounds(contest, Tree(contest.rules), FloatScreen(contest))
    step, top = bounds.lowest * _CEILING_GRID, bounds.highest * _CEILING_GRID
    for partials in backlog.batches(batch_size(contest)):
        is_beyond = partial(_is_beyond, bounds, partials)
        if step < top and not is_beyond(step):
            step += bisect_left(range(step, top), True, key=is_beyond)
    return Fraction(step, _CEILING_GRID)


def _is_beyond(bounds: Bounds, partials: Partials, step: int) -> bool:
    return not bounds.could_reach(partials, step / _CEILING_GRID).any()
