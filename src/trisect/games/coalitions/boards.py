"""What a search keeps: the ranking, and beside it the best clique of each size."""

from collections import defaultdict
from collections.abc import Iterable
from functools import partial

import numpy as np

from trisect.base.rationals import Floats, Mask
from trisect.games.coalitions.contest import Contest, Standing
from trisect.games.coalitions.leaderboard import Leaderboard
from trisect.games.coalitions.screen import Estimates, FloatScreen


class Boards:
    """Each size has a board of one place. The ranking does not depend on these.

    So a search may fill them in the same pass, as the listing does, or in a step of its own.
    """

    def __init__(self, contest: Contest) -> None:
        self.ranking = Leaderboard(contest.top, contest.rank_by)
        self.of_size: dict[int, Leaderboard] = defaultdict(partial(Leaderboard, 1))

    @property
    def best_of_each_size(self) -> list[Standing]:
        """The smallest clique first."""
        return [best for size in sorted(self.of_size) for best in self.of_size[size].standings]

    def floors(self, cliques: Mask) -> Floats:
        """The score that each clique needs to enter some board."""
        sizes = np.arange(cliques.shape[1] + 1)
        floors, own_sizes = self.ranking.floors(sizes), cliques.sum(axis=1)
        for size in np.flatnonzero(np.bincount(own_sizes)).tolist():
            floors[size] = min(floors[size], *self.of_size[size].floors(sizes[size, None]))
        return np.asarray(floors[own_sizes])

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
        self.add(other.ranking)
        self.enter_by_size(other.best_of_each_size)

    def add(self, ranking: Leaderboard) -> None:
        """Take in a block's ranking."""
        self.ranking.merge(ranking)
        self.enter_by_size(ranking.standings)

    def enter_by_size(self, standings: Iterable[Standing]) -> None:
        """Offer each clique to the board of its size."""
        for standing in standings:
            self.of_size[standing.size].enter([standing])
