"""What a search keeps, in exact arithmetic: the ranking, and the best clique of each size."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import TypeAlias

import numpy as np

from trisect.base.rationals import Floats, Indices, Integers, Mask
from trisect.engine.problem import BELOW_ALL_SCORES
from trisect.games.coalitions.contest import Contest, RankBy, Standing
from trisect.games.coalitions.screen import Estimates, FloatScreen

Solver: TypeAlias = Callable[[Mask], Standing | None]

# The floors that every score reaches, and that none does.
_ANY_SCORE = float(BELOW_ALL_SCORES)
_NO_SCORE = -_ANY_SCORE


@dataclass
class Leaderboard:
    """The ``top`` best cliques so far, or all if it is 0, and counts of the cliques tried.

    ``unranked`` counts those of the ``examined`` that have no strategy of the size asked for.
    Boards merge in any order to the same result, so blocks can run anywhere.
    """

    top: int
    rank_by: RankBy = RankBy.DEGREE
    standings: list[Standing] = field(default_factory=list)
    examined: int = 0
    unranked: int = 0

    @property
    def last(self) -> Standing | None:
        """The standing to beat, once the board is full."""
        return self.standings[-1] if self.top and len(self.standings) == self.top else None

    def floors(self, sizes: Integers) -> Floats:
        """The score that a clique of each of these sizes needs to enter."""
        floors = np.full(len(sizes), _ANY_SCORE if self.last is None else float(self.last.score))
        if self.last is not None and self.rank_by is RankBy.MEMBERS:
            floors[sizes < self.last.size] = _ANY_SCORE
            floors[sizes > self.last.size] = _NO_SCORE
        return floors

    def enter(self, standings: Iterable[Standing]) -> None:
        """Add cliques, of which some may be on the board already."""
        for standing in standings:
            at = bisect_left(self.standings, self.rank_by.key(standing), key=self.rank_by.key)
            if self.standings[at : at + 1] != [standing]:
                self.standings.insert(at, standing)
        if self.top:
            del self.standings[self.top :]

    def merge(self, other: "Leaderboard") -> None:
        """Take in the result of a block."""
        self.enter(other.standings)
        self.examined += other.examined
        self.unranked += other.unranked

    def settle(self, estimates: Estimates, solve: Solver, screen: FloatScreen) -> None:
        """Rank exactly each clique that could enter, the most promising first."""
        estimates = estimates.rows(self._could_enter(estimates, screen))
        estimates = estimates.rows(self._best_first(estimates))
        step = self.top or len(estimates.scores)
        while len(estimates.scores):
            standings = [solve(clique) for clique in estimates.cliques[:step]]
            self.unranked += standings.count(None)
            self.enter(filter(None, standings))
            estimates = estimates.rows(slice(step, None))
            estimates = estimates.rows(self._could_enter(estimates, screen))
            step *= 2

    def _best_first(self, estimates: Estimates) -> Indices:
        """The order of the ranking, going by the estimates."""
        cliques, scores, orders = estimates
        sizes = cliques.sum(axis=1)
        table_order = np.packbits(~cliques, axis=1).T
        keys = [-scores.round(10), -orders, sizes, *table_order]
        if self.rank_by is RankBy.MEMBERS:
            keys.insert(0, sizes)
        return np.lexsort(keys[::-1])  # It sorts by its last key first.

    def _could_enter(self, estimates: Estimates, screen: FloatScreen) -> Mask:
        if self.last is None:
            return np.ones(len(estimates.scores), dtype=bool)
        lead = estimates.scores - self.floors(estimates.cliques.sum(axis=1))
        is_close = np.abs(lead) <= screen.error
        if screen.may_hide_a_lead(self.last.score, screen.error):
            return np.asarray(is_close | (lead > 0))
        return np.where(is_close, wins_tie(estimates, self.last), lead > 0)


def wins_tie(estimates: Estimates, rival: Standing) -> Mask:
    """Whether each clique would rank above a rival of the same score.

    The larger package wins, then the smaller clique, then table order.
    """
    cliques, _, orders = estimates
    sizes = cliques.sum(axis=1)
    first_difference = (cliques != np.isin(range(cliques.shape[1]), rival.members)).argmax(axis=1)
    is_earlier = cliques[np.arange(len(cliques)), first_difference]
    wins_by_members = np.where(sizes == rival.size, is_earlier, sizes < rival.size)
    return np.where(orders == rival.order, wins_by_members, orders > rival.order)


class Boards:
    """The ranking, and a board of one place for each size of clique.

    The ranking does not depend on the boards by size. So a search may fill them in the same pass,
    as the listing does, or in a step of its own.
    """

    def __init__(self, contest: Contest) -> None:
        self.ranking = Leaderboard(contest.top, contest.rank_by)
        self.of_size: dict[int, Leaderboard] = defaultdict(partial(Leaderboard, 1))

    @property
    def best_of_each_size(self) -> list[Standing]:
        """The best clique of each size, the smallest first."""
        return [best for size in sorted(self.of_size) for best in self.of_size[size].standings]

    def floors(self, cliques: Mask) -> Floats:
        """The score that each clique needs to enter some board."""
        sizes = cliques.sum(axis=1)
        by_size = self.ranking.floors(np.arange(cliques.shape[1] + 1))
        for size in np.flatnonzero(np.bincount(sizes)).tolist():
            [own_floor] = self.of_size[size].floors(np.array([size]))
            by_size[size] = min(by_size[size], own_floor)
        return np.asarray(by_size[sizes])

    def settle(self, estimates: Estimates, contest: Contest, screen: FloatScreen) -> None:
        """Rank exactly each clique that could enter some board, and none twice."""
        solved: dict[bytes, Standing | None] = {}

        def solve(clique: Mask) -> Standing | None:
            key = clique.tobytes()
            if key not in solved:
                solved[key] = contest.standing(clique)
            return solved[key]

        self.ranking.settle(estimates, solve, screen)
        sizes = estimates.cliques.sum(axis=1)
        for size in set(sizes.tolist()):
            self.of_size[size].settle(estimates.rows(sizes == size), solve, screen)

    def merge(self, other: "Boards") -> None:
        """Take in the result of a block."""
        self.merge_ranking(other.ranking)
        self.enter_by_size(other.best_of_each_size)

    def merge_ranking(self, ranking: Leaderboard) -> None:
        """Take in a block's ranking."""
        self.ranking.merge(ranking)
        self.enter_by_size(ranking.standings)

    def enter_by_size(self, standings: Iterable[Standing]) -> None:
        """Offer each clique to the board of its size."""
        for standing in standings:
            self.of_size[standing.size].enter([standing])
