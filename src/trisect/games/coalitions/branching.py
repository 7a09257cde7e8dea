"""One block of the branch and bound: deciding agents below some partial cliques, for a while."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from trisect.base.rationals import Floats, Indices, Mask
from trisect.base.threads import single_threaded
from trisect.games.coalitions.bounds import Bounds
from trisect.games.coalitions.candidates import Partials, Tree
from trisect.games.coalitions.contest import Contest, Standing
from trisect.games.coalitions.leaderboard import Leaderboard
from trisect.games.coalitions.screen import FloatScreen

_CELLS_PER_BATCH = 2**16
# A batch takes about as long as this many cells, however small it is.
_CELLS_OF_OVERHEAD = 2**16
_FIRST_BATCH = 128


class _Level(NamedTuple):
    partials: Partials
    hopes: Floats

    def rows(self, which: slice | Indices) -> "_Level":
        return _Level(self.partials.rows(which), self.hopes[which])


@dataclass
class Backlog:
    """The partials that are neither decided nor ruled out, by depth."""

    levels: dict[int, _Level] = field(default_factory=dict)

    @classmethod
    def whole_tree(cls, contest: Contest) -> "Backlog":
        """The root alone."""
        return cls({0: _Level(Tree(contest.rules).root(), np.zeros(1))})

    @classmethod
    def joined(cls, parts: "Sequence[Backlog]") -> "Backlog":
        """All that several blocks have left."""
        whole = cls()
        for depth in {depth for part in parts for depth in part.levels}:
            levels = [part.levels[depth] for part in parts if depth in part.levels]
            partials, hopes = zip(*levels, strict=True)
            whole.add(Partials.joined(partials), np.concatenate(hopes))
        return whole

    def __len__(self) -> int:
        return sum(len(level.hopes) for level in self.levels.values())

    def add(self, partials: Partials, hopes: Floats) -> None:
        """Keep partials of one depth for later."""
        if not len(hopes):
            return
        if waiting := self.levels.get(partials.depth):
            partials = Partials.joined([waiting.partials, partials])
            hopes = np.concatenate([waiting.hopes, hopes])
        self.levels[partials.depth] = _Level(partials, hopes)

    def take(self, size: int, *, dive: bool) -> Partials:
        """The most hopeful partials of one depth.

        The deepest full batch goes first, which bounds the memory. Where none is full, the
        shallowest does, so that the others fill up. A ``dive`` takes the deepest in any case.
        """
        ready = [depth for depth, level in self.levels.items() if dive or len(level.hopes) >= size]
        depth = max(ready, default=min(self.levels))
        level = self.levels.pop(depth)
        if len(level.hopes) <= size:
            return level.partials
        best_first = np.argsort(-level.hopes.round(4), kind="stable")
        self.levels[depth] = level.rows(best_first[size:])
        return level.partials.rows(best_first[:size])

    def dealt(self, hands: int) -> "list[Backlog]":
        """Parts of about equal work."""
        parts = [Backlog() for _ in range(hands)]
        for level in self.levels.values():
            for hand, part in enumerate(parts):
                part.add(*level.rows(slice(hand, None, hands)))
        return [part for part in parts if part]

    def batches(self, size: int) -> Iterator[Partials]:
        """Every partial, the shallowest first."""
        for _, level in sorted(self.levels.items()):
            for start in range(0, len(level.hopes), size):
                yield level.partials.rows(slice(start, start + size))


class Explored(NamedTuple):
    """What a block found, what it left, and its work in cells."""

    board: Leaderboard
    backlog: Backlog
    work: int


def batch_size(contest: Contest) -> int:
    """How many partials at a time stay in cache."""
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
        done, alive = tree.sort_out(partials)
        if done.any():
            cliques = partials.members[done & (partials.sizes >= least_size)]
            estimates, unranked = screen(cliques, board.floors(cliques.sum(axis=1)))
            board.examined += len(cliques)
            board.unranked += unranked
            board.settle(estimates, solve, screen)
        if alive.any():
            children, _ = tree.children(partials.rows(np.flatnonzero(alive)))
            done, alive = tree.sort_out(children)
            backlog.add(*bounds.promising(children.rows(np.flatnonzero(done | alive)), board))
    return Explored(board, backlog, work)
