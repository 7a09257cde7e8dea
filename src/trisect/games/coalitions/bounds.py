"""Which partial cliques could still lead to a place on a board.

The bound is the most that each issue can gain over a level, in any candidate below the partial.
Each issue is granted the completion that suits it best. So where even these gains add up to less
than 0 in every strategy, no candidate below the partial has a score that reaches the level.
"""

from functools import cache
from typing import NamedTuple, TypeAlias

import numpy as np

from trisect.base.rationals import Floats, Integers, Mask, Rationals, total
from trisect.games.coalitions.boards import Leaderboard, wins_tie
from trisect.games.coalitions.candidates import Partials, Tree
from trisect.games.coalitions.contest import Contest, RankBy, Standing
from trisect.games.coalitions.screen import Estimates, FloatScreen, Scorer
from trisect.measures.sums import cuts
from trisect.parameters import Measure

Precision: TypeAlias = type[np.float32] | type[np.float64]

_FOR, _NEUTRAL, _AGAINST = range(3)
_POSITIONS = np.array([1, 0, -1])
_NEEDS_PER_BATCH = 96
_MOST_GRADES = 16


class _Buffers(NamedTuple):
    """Arrays with a row per partial: ``members`` by agent, and the others by issue."""

    members: Floats
    bound: Floats
    so_far: Floats
    to_come: Floats


class ConsistencyGains:
    """Upper bounds on each issue's gain, ω · Σ θ(p) · (1 - dissent(p) - level).

    Weights are shares of all agents' weight. The gain is linear in the members, so the best
    completion is a fractional knapsack: it takes the agents who dissent least, and the last of them
    in part. A missing rating counts as no dissent, which can only raise the bound.
    """

    def __init__(self, contest: Contest, tree: Tree, issue_weights: Floats) -> None:
        rules, parameters = contest.rules, contest.parameters
        self._rules, self._order, self._issue_weights = rules, tree.order, issue_weights
        self._whole = total(rules.weights)
        self._weights = self._shares(rules.weights)
        self.unit = rules.quota / self._whole
        """A lead of 1 on an issue of weight 1 gains at least this."""
        self._lightest = np.concatenate([[0], self._weights[tree.order[::-1]].cumsum()])
        """At k, the weight of the k lightest free agents."""
        self._margin = float(max(parameters.support_margin, -parameters.oppose_margin))
        ratings = Rationals(contest.ratings.steps, contest.ratings.scale).floats
        self._worth = np.outer(self._weights, issue_weights)
        self._lean = self._worth * ratings / 2
        self._dissent = np.abs(ratings - _POSITIONS[:, None, None]) / 2 * contest.ratings.mask
        """By the clique's position, agent and issue."""

        # The knapsack goes by a few grades of dissent. Rounding down can only raise the bound.
        self._graded = self._dissent
        self._grades = np.union1d(self._dissent, [0])
        if len(self._grades) > _MOST_GRADES:
            self._graded = np.floor(self._dissent * _MOST_GRADES) / _MOST_GRADES
            self._grades = np.union1d(self._graded, [0])
        self._within = cache(self._weight_within_grades)
        self._buffers: dict[Precision, _Buffers] = {}

    def __call__(
        self, partials: Partials, fewest: Integers, level: float, precision: Precision
    ) -> Floats:
        """The bound by partial and issue, where each partial adds at least ``fewest`` members.

        It is the greatest over the three positions that the clique could end with:

            for, against:  so_far + to_come
            neutral:       so_far + min(to_come, room - |lean|)

        ``so_far`` is the gain of the present members, and ``to_come`` that of the best newcomers.
        A clique ends neutral only if newcomers cancel its lean, and they dissent by as much.
        ``room`` is what they would gain with no dissent, plus the lean that the margin allows.

        The next call overwrites the result.
        """
        kinds, least, most = self._weight_to_add(partials, fewest)
        completions = self._best_completions(partials.depth, least, most, level).astype(precision)
        agent_gains = ((1 - level - self._dissent) * self._worth).astype(precision)
        heaviest = int(partials.weights.max()) / self._whole + most
        room = np.outer((1 - level) * most + self._margin * heaviest / 2, self._issue_weights)

        buffers = self._buffers_for(len(partials.sizes), precision)
        buffers.members[:] = partials.members

        def so_far(by_agent: Floats) -> Floats:
            return np.asarray(np.matmul(buffers.members, by_agent, out=buffers.so_far))

        def to_come(position: int) -> Floats:
            return _look_up(completions[position], kinds, out=buffers.to_come)

        lean = so_far(self._lean.astype(precision))
        bound = _look_up(room.astype(precision), kinds, out=buffers.bound)
        bound -= np.abs(lean, out=lean)
        np.minimum(bound, to_come(_NEUTRAL), out=bound)
        bound += so_far(agent_gains[_NEUTRAL])

        for position in (_FOR, _AGAINST):
            gain = so_far(agent_gains[position])
            gain += to_come(position)
            np.maximum(bound, gain, out=bound)
        return bound

    def _buffers_for(self, rows: int, precision: Precision) -> _Buffers:
        """Arrays kept between calls, since fresh memory for each batch doubles a search's time."""
        kept = self._buffers.get(precision)
        if kept is None or len(kept.members) < rows:
            agents, issues = self._worth.shape
            widths = (agents, issues, issues, issues)
            kept = _Buffers._make(np.empty((2 * rows, width), precision) for width in widths)
            self._buffers[precision] = kept
        return _Buffers(*(array[:rows] for array in kept))

    def _weight_to_add(
        self, partials: Partials, fewest: Integers
    ) -> tuple[Integers, Floats, Floats]:
        """The kind of each partial, and the least and most weight that each kind takes in.

        Partials that need about the same weight are of one kind, and share one bound.
        """
        rules, undecided = self._rules, self._order[partials.depth :]
        left = self._lightest[len(undecided)]
        needs = np.maximum(self._shares(rules.quota - partials.weights), self._lightest[fewest])
        step = max(np.ptp(needs) / _NEEDS_PER_BATCH, 1e-300)
        kinds = ((needs - needs.min()) / step).astype(np.intp)
        is_used = np.bincount(kinds) > 0
        kinds = (is_used.cumsum() - 1)[kinds]
        least, most = np.full(is_used.sum(), np.inf), np.zeros(is_used.sum())
        np.minimum.at(least, kinds, needs)
        np.maximum.at(most, kinds, needs)
        if rules.oversized or rules.chambers or rules.fewest > 1:
            most[:] = left
        elif len(undecided) and rules.weights[undecided[0]]:
            # The member who completes a minimal clique overshoots by less than its weight.
            most += (int(rules.weights[undecided[0]]) - 1) / self._whole
        return kinds, least.clip(max=left), most.clip(max=left)

    def _best_completions(self, depth: int, least: Floats, most: Floats, level: float) -> Floats:
        """By position, kind and issue: the gain from the best weight between least and most."""
        within = self._within(depth)
        gainful = np.count_nonzero(self._grades[1:] <= 1 - level)
        added = within[gainful].clip(least[:, None], most[:, None])
        gains = (1 - level) * added
        for rise, cheaper in zip(np.diff(self._grades), within, strict=False):
            gains -= rise * np.maximum(added - cheaper, 0)
        return np.asarray(gains * self._issue_weights)

    def _weight_within_grades(self, depth: int) -> Floats:
        """By grade, position and issue: the undecided weight that dissents by at most the grade."""
        undecided = self._order[depth:]
        weights, dissent = self._weights[undecided], self._graded[:, undecided]
        return np.array([weights @ (dissent <= grade) for grade in self._grades])[:, :, None]

    def _shares(self, weights: Integers) -> Floats:
        return np.asarray(weights / self._whole, dtype=np.float64)


def _look_up(table: Floats, rows: Integers, out: Floats) -> Floats:
    """``table[rows]``, written to ``out``. All are in range, and "clip" spares NumPy a copy."""
    return table.take(rows, axis=0, out=out, mode="clip")


class NonConsistencyGains:
    """Bounds on each issue's gain, ω · (-NM - level): the least conflict over the most pairs.

    The conflicts among the members so far stay. At each cut of the scale, newcomers add the fewest
    opposed pairs if they all crowd on one side. No pair counts for less than that of the lightest
    agent with the heaviest.
    """

    unit = 1.0

    def __init__(self, contest: Contest, tree: Tree, issue_weights: Floats) -> None:
        self._tree, self._issue_weights, self._scorer = tree, issue_weights, Scorer(contest)
        self._allowed = contest.rules.allowed
        weights = contest.rules.weights[self._allowed]
        lightest, heaviest = int(weights.min()), int(weights.max())
        self._least_kernel = lightest / (lightest + heaviest)
        self._ratings = contest.ratings

    def __call__(
        self, partials: Partials, fewest: Integers, level: float, precision: Precision
    ) -> Floats:
        """The bound by partial and issue, where each partial adds at least ``fewest`` members."""
        members, undecided = partials.members.astype(precision), self._tree.order[partials.depth :]
        conflict = self._scorer.pair_sums(members[:, self._allowed].astype(np.float64))
        absent = np.count_nonzero(~self._ratings.mask[undecided], axis=0)
        raters = (fewest[:, None] - absent).clip(0).astype(precision)
        for cut in cuts(self._ratings):
            below, above = (members @ side.astype(precision) for side in (cut.below, cut.above))
            low, high = (
                np.minimum(raters, side[undecided].sum(axis=0, dtype=precision))
                for side in (cut.below, cut.above)
            )
            crowding_below = (below + low) * (above + raters - low)
            crowding_above = (below + raters - high) * (above + high)
            pairs = np.minimum(crowding_below, crowding_above) - below * above
            gaps = Rationals(cut.gap, self._ratings.scale).floats
            conflict += pairs * (2 * self._least_kernel * gaps)
        sizes = (partials.sizes + self._tree.most_to_add(partials)).clip(1)
        return np.asarray((-conflict / sizes[:, None] ** 2 - level) * self._issue_weights)


class Bounds:
    """The pruning test of the branch and bound.

    A partial is ruled out if it falls short by more than the floats' error, or loses the tie.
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
        # A few close calls are cheaper to keep than to look at again.
        if 2 * np.count_nonzero(close) > np.count_nonzero(keep):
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
        """The best total gain as a lead in score. The divisor can be too small for float32."""
        return self._screen.most_gain(gains).astype(np.float64, copy=False) / self._least_gain

    def _error(self, precision: Precision) -> float:
        """The most that rounding can move a lead, which sums over agents, grades and issues."""
        agents, issues = self._contest.ratings.shape
        roundings = 2 * (agents + issues + 64) * float(np.finfo(precision).eps)
        return roundings * float(self._screen.weights.sum()) / self._least_gain

    def _could_beat(self, partials: Partials, fewest: Integers, last: Standing) -> Mask:
        """A second look, in double precision, at the partials that are close to a tie."""
        contest, error = self._contest, self._error(np.float64)
        gains = self._gains(partials, fewest, float(last.score), np.float64)
        leads_by_order = np.sort(gains, axis=1)[:, ::-1].cumsum(axis=1) / self._least_gain
        leads = self._leads_of(gains)
        if self._screen.may_hide_a_lead(last.score, error):
            return leads >= -error
        orders = np.full(len(leads), contest.order)
        if contest.or_more:
            orders = np.count_nonzero(leads_by_order >= -error, axis=1)
        best_case = Estimates(self._earliest_completions(partials, fewest), leads, orders)
        could_lead = (leads > error) & (last.score < self.highest)
        could_win_tie = (leads >= -error) & wins_tie(best_case, last)
        return np.asarray(could_lead | could_win_tie)

    def _earliest_completions(self, partials: Partials, fewest: Integers) -> Mask:
        """Each partial with that many undecided agents, the first in table order."""
        undecided = np.sort(self._tree.order[partials.depth :])
        cliques = partials.members.copy()
        cliques[:, undecided] = np.arange(len(undecided)) < fewest[:, None]
        return cliques
