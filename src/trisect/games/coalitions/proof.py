"""The branch and bound, in rounds of blocks. A block decides agents below some partial cliques.

What a round does depends on the rounds before it, and never on where or in which order its blocks
ran. So any number of workers gives the same result, even where the budget runs out.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from trisect.base.progress import Progress
from trisect.base.rationals import Floats, Indices, Mask
from trisect.base.threads import single_threaded
from trisect.games.coalitions.boards import Boards, Leaderboard
from trisect.games.coalitions.bounds import Bounds
from trisect.games.coalitions.candidates import Partials, Tree
from trisect.games.coalitions.contest import Contest, RankBy, Standing
from trisect.games.coalitions.execution import Runner
from trisect.games.coalitions.local import climb, climb_all
from trisect.games.coalitions.screen import FloatScreen

_CELLS_PER_BATCH = 2**16
# A batch takes about as long as this many cells, however small it is.
_CELLS_OF_OVERHEAD = 2**16
_FIRST_BATCH = 128
_WORK_PER_BLOCK = 2**25
_MOST_BLOCKS_PER_ROUND = 32
_STEPS_OF_THE_FIRST_CLIMB = 4
# A search that has come this far can afford all the climbs, which may raise its floor.
_WORK_BEFORE_CLIMBS = 2**27
_CEILING_GRID = 1000


class _Level(NamedTuple):
    """The partials of one depth, and the best score that each might reach."""

    partials: Partials
    best_scores: Floats

    def rows(self, which: slice | Indices) -> "_Level":
        return _Level(self.partials.rows(which), self.best_scores[which])


@dataclass
class Backlog:
    """The open nodes: partials that are neither decided nor ruled out, by depth."""

    levels: dict[int, _Level] = field(default_factory=dict)

    @classmethod
    def whole_tree(cls, contest: Contest) -> "Backlog":
        """The backlog at the start, which holds the root alone."""
        return cls({0: _Level(Tree(contest.rules).root(), np.zeros(1))})

    @classmethod
    def joined(cls, parts: "Sequence[Backlog]") -> "Backlog":
        """Several backlogs as one."""
        whole = cls()
        for depth in {depth for part in parts for depth in part.levels}:
            levels = [part.levels[depth] for part in parts if depth in part.levels]
            partials, best_scores = zip(*levels, strict=True)
            whole.add(Partials.joined(partials), np.concatenate(best_scores))
        return whole

    def __len__(self) -> int:
        return sum(len(level.best_scores) for level in self.levels.values())

    def add(self, partials: Partials, best_scores: Floats) -> None:
        """Keep partials of one depth for later."""
        if not len(best_scores):
            return
        if waiting := self.levels.get(partials.depth):
            partials = Partials.joined([waiting.partials, partials])
            best_scores = np.concatenate([waiting.best_scores, best_scores])
        self.levels[partials.depth] = _Level(partials, best_scores)

    def take(self, size: int, *, dive: bool) -> Partials:
        """Remove and give up to ``size`` partials of one depth: the most promising.

        The deepest full batch goes first, which bounds the memory. Where none is full, the
        shallowest does, so that the others fill up. A ``dive`` takes the deepest in any case.
        """
        ready = [
            depth for depth, level in self.levels.items() if dive or len(level.best_scores) >= size
        ]
        depth = max(ready, default=min(self.levels))
        level = self.levels.pop(depth)
        if len(level.best_scores) <= size:
            return level.partials
        best_first = np.argsort(-level.best_scores.round(4), kind="stable")
        self.levels[depth] = level.rows(best_first[size:])
        return level.partials.rows(best_first[:size])

    def split(self, count: int) -> "list[Backlog]":
        """At most ``count`` backlogs of about equal work."""
        parts = [Backlog() for _ in range(count)]
        for level in self.levels.values():
            for at, part in enumerate(parts):
                part.add(*level.rows(slice(at, None, count)))
        return [part for part in parts if part]

    def batches(self, size: int) -> Iterator[Partials]:
        """Every partial, the shallowest first."""
        for _, level in sorted(self.levels.items()):
            for start in range(0, len(level.best_scores), size):
                yield level.partials.rows(slice(start, start + size))


class Explored(NamedTuple):
    """What a block found, what it left, and its work in cells."""

    board: Leaderboard
    backlog: Backlog
    work: int


def batch_size(contest: Contest) -> int:
    """How many partials to take at a time, so that a batch stays in cache."""
    agents, issues = contest.ratings.shape
    return max(_CELLS_PER_BATCH // max(issues, agents // 4), 16)


@single_threaded()
def explore(
    contest: Contest, known: Leaderboard, backlog: Backlog, budget: float, least_size: int = 0
) -> Explored:
    """Work through a backlog until it is empty or the budget is spent. The inputs stay whole."""
    tree, screen = Tree(contest.rules), FloatScreen(contest)
    bounds = Bounds(contest, tree, screen, least_size)
    board = Leaderboard(known.top, known.rank_by, list(known.standings))
    backlog, work = Backlog(dict(backlog.levels)), 0
    solved = {standing.members: standing for standing in known.standings}

    def solve(clique: Mask) -> Standing | None:
        return solved.get(tuple(np.flatnonzero(clique).tolist())) or contest.standing(clique)

    while backlog and work < budget:
        # Nothing can be pruned until the board is full, so a narrow dive fills it first.
        dive = board.last is None and not board.examined
        size = min(_FIRST_BATCH, batch_size(contest)) if dive else batch_size(contest)
        partials = backlog.take(size, dive=dive)
        work += _CELLS_OF_OVERHEAD + 2 * len(partials.sizes) * sum(contest.ratings.shape)
        done, alive = tree.classify(partials)
        if done.any():
            cliques = partials.members[done & (partials.sizes >= least_size)]
            estimates, unranked = screen(cliques, board.floors(cliques.sum(axis=1)))
            board.examined += len(cliques)
            board.unranked += unranked
            board.settle(estimates, solve, screen)
        if alive.any():
            children, _ = tree.children(partials.rows(np.flatnonzero(alive)))
            done, alive = tree.classify(children)
            backlog.add(*bounds.promising(children.rows(np.flatnonzero(done | alive)), board))
    return Explored(board, backlog, work)


@dataclass
class BranchAndBound:
    """One search by bounds. It fills ``boards``, which hold the best so far at any moment."""

    contest: Contest
    seed: int
    boards: Boards
    runner: Runner
    progress: Progress

    def rank(self, budget: float) -> Fraction | None:
        """Fill the ranking. Give None if it is proven, or else a bound on any missed score."""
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
        blocks = (
            partial(_best_of_size, contest, boards.of_size[size], size, budget) for size in sizes
        )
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
            work = min(spent // 2, budget - spent)
            count = min(max(math.ceil(work / _WORK_PER_BLOCK), 1), _MOST_BLOCKS_PER_ROUND)
            parts = backlog.split(count)
            known = replace(self.boards.ranking, standings=list(self.boards.ranking.standings))
            blocks = (
                partial(_explore_part, self.contest, known, number, part)
                for number, part in enumerate(parts)
            )
            for number, result in self.runner.results(blocks):
                self.boards.merge_ranking(result.board)
                parts[number] = result.backlog
                spent += result.work
                self.progress("Ruling out better coalitions", int(spent), _horizon(spent, budget))
            backlog = Backlog.joined(parts)
        return backlog


def _horizon(spent: float, budget: float) -> int:
    """The total for the progress bar. Without a budget, the search always seems half done."""
    return int(2 * spent if budget == math.inf else max(budget, spent))


def _explore_part(
    contest: Contest, known: Leaderboard, number: int, backlog: Backlog
) -> tuple[int, Explored]:
    """One block, with its number, since a round's results arrive in any order."""
    return number, explore(contest, known, backlog, _WORK_PER_BLOCK)


def _best_of_size(contest: Contest, known: Leaderboard, size: int, budget: float) -> Explored:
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
