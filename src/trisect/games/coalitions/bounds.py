"""Which partial cliques could still lead to a place on a board."""

import numpy as np

from trisect.base.rationals import Floats, Integers, Mask
from trisect.games.coalitions.candidates import Partials, Tree
from trisect.games.coalitions.contest import Contest, RankBy, Standing
from trisect.games.coalitions.leaderboard import Leaderboard, wins_tie
from trisect.games.coalitions.optimism import ConsistencyGains, NonConsistencyGains, Precision
from trisect.games.coalitions.screen import Estimates, FloatScreen
from trisect.parameters import Measure


class Bounds:
    """A partial is ruled out if it falls short by more than the floats' error, or loses the tie.

    Cliques with fewer than ``least_size`` members are of no interest.
    """

    def __init__(
        self, contest: Contest, tree: Tree, screen: FloatScreen, least_size: int = 0
    ) -> None:
        self._contest, self._tree, self._screen = contest, tree, screen
        self._least_size = least_size
        by_consistency = contest.measure is Measure.CONSISTENCY
        kind = ConsistencyGains if by_consistency else NonConsistencyGains
        self._gains = kind(contest, tree, screen.weights)
        self._least_gain = max(screen.lightest * self._gains.unit, 1e-200)
        self.lowest, self.highest = (0, 1) if by_consistency else (-1, 0)
        """No score lies outside these."""

    def promising(self, partials: Partials, board: Leaderboard) -> tuple[Partials, Floats]:
        """The partials that could enter the board, and the best score that each might reach."""
        if self._least_size:
            most = partials.sizes + self._tree.most_to_add(partials)
            partials = partials.rows(most >= self._least_size)
        if not len(partials.sizes):
            return partials, np.zeros(0)
        last, fewest = board.last, self._fewest_to_add(partials)
        level = self.lowest if last is None else float(last.score)
        leads = self._leads(partials, fewest, level)
        if last is None:
            return partials, level + leads
        error = self._error(np.float32)
        keep = leads >= -error
        close = keep & (leads <= error)
        if 2 * np.count_nonzero(close) > np.count_nonzero(keep):  # A few are cheaper to keep.
            keep[close] = self._could_beat(partials.rows(close), fewest[close], last)
        if board.rank_by is RankBy.MEMBERS:
            sizes = partials.sizes + fewest
            keep = np.where(sizes == last.size, keep, sizes < last.size)
        kept = np.flatnonzero(keep)
        return partials.rows(kept), level + leads[kept]

    def could_reach(self, partials: Partials, level: float) -> Mask:
        """False only where every candidate below a partial scores less than ``level``."""
        leads = self._leads(partials, self._fewest_to_add(partials), level)
        return leads >= -self._error(np.float32)

    def _fewest_to_add(self, partials: Partials) -> Integers:
        return np.asarray(
            np.maximum(self._tree.fewest_to_add(partials), self._least_size - partials.sizes)
        )

    def _leads(self, partials: Partials, fewest: Integers, level: float) -> Floats:
        """Negative where the level is out of reach, and elsewhere at least the lead over it."""
        return self._leads_of(self._gains(partials, fewest, level, np.float32))

    def _leads_of(self, gains: Floats) -> Floats:
        """In double precision, since the least gain can be too small for single."""
        return self._screen.most_gain(gains).astype(np.float64, copy=False) / self._least_gain

    def _error(self, precision: Precision) -> float:
        """A gain is a sum over agents and grades, and a total gain a sum over issues."""
        agents, issues = self._contest.ratings.shape
        roundings = 2 * (agents + issues + 64) * float(np.finfo(precision).eps)
        return roundings * float(self._screen.weights.sum()) / self._least_gain

    def _could_beat(self, partials: Partials, fewest: Integers, last: Standing) -> Mask:
        """A second look, in double precision, at the partials that are close to a tie."""
        contest, error = self._contest, self._error(np.float64)
        gains = self._gains(partials, fewest, float(last.score), np.float64)
        running = np.sort(gains, axis=1)[:, ::-1].cumsum(axis=1) / self._least_gain
        leads = self._leads_of(gains)
        if self._screen.may_hide_a_lead(last.score, error):
            return leads >= -error
        orders = np.full(len(leads), contest.order)
        if contest.or_more:
            orders = np.count_nonzero(running >= -error, axis=1)
        best_case = Estimates(self._earliest_completions(partials, fewest), leads, orders)
        could_lead = (leads > error) & (last.score < self.highest)
        return np.asarray(could_lead | (leads >= -error) & wins_tie(best_case, last))

    def _earliest_completions(self, partials: Partials, fewest: Integers) -> Mask:
        """Each partial with that many undecided agents, the first in table order."""
        undecided = np.sort(self._tree.order[partials.depth :])
        cliques = partials.members.copy()
        cliques[:, undecided] = np.arange(len(undecided)) < fewest[:, None]
        return cliques
