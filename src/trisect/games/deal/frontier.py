"""The Pareto-efficient deals, built one issue at a time (Nemhauser and Ullmann 1969).

A part of a deal is dropped once another part is better for some member, worse for none, and uses
no more of any row. Whatever completes the first would complete the second too.
"""

import time
from dataclasses import dataclass

import numpy as np

from trisect.base.progress import stop_if_asked
from trisect.base.rationals import Indices, Integers, Mask, magnitude, widened
from trisect.games.deal.choices import DealSpace

# A unit of work is one coordinate of one point set against a block of others: some 30 ns.
QUICK_WORK = 6 * 10**6
_WORK_PER_ISSUE = 10**4
_WORK_TO_SORT_INT64, _WORK_TO_SORT_PYTHON_INT = 4, 30
_MOST_CELLS = 10**7
_BLOCK = 512
_ONE_BIT_EACH = np.packbits(np.eye(_BLOCK, dtype=bool), axis=1).view(np.uint64)


class OverBudgetError(Exception):
    """The frontier is too large to list."""


@dataclass(frozen=True, eq=False)
class ParetoSet:
    """The Pareto frontier: each point's ``losses``, and how many valid deals have them.

    ``_sources`` has, for each issue and each point kept after it, the point before and the option
    taken, as point × number of options + option.
    """

    losses: Integers
    counts: Integers
    _choices: DealSpace
    _sources: list[Indices]

    def deal(self, point: int) -> Indices:
        """The options of a deal at this point, with the least penalty of all there."""
        picks = []
        for options, sources in zip(self._choices.by_issue[::-1], self._sources[::-1], strict=True):
            point, option = divmod(int(sources[point]), options.stop - options.start)
            picks.append(options.start + option)
        return self._choices.options[picks[::-1]]


class _Budget:
    """A limit on work. The deadline counts only past ``QUICK_WORK``, so small cases finish."""

    def __init__(self, most: int, deadline: float) -> None:
        self._most, self._deadline, self._spent = most, deadline, 0

    def spend(self, work: int) -> None:
        stop_if_asked()
        self._spent += work
        is_late = self._spent > QUICK_WORK and time.monotonic() > self._deadline
        if self._spent > self._most or is_late:
            raise OverBudgetError


def frontier_of(choices: DealSpace, members: Mask, most_work: int, deadline: float) -> ParetoSet:
    """The deals that are efficient for these members. The losses of the others are given as 0."""
    budget, parties = _Budget(most_work, deadline), len(members)
    budget.spend(_WORK_PER_ISSUE * len(choices.by_issue))
    effects = np.hstack([choices.losses * members, choices.rows])
    effects = widened(
        effects, magnitude(effects) * len(choices.by_issue) + magnitude(choices.bounds)
    )
    # The least and the most that each issue can add to each row.
    least = np.array([effects[options, parties:].min(axis=0) for options in choices.by_issue])
    most = np.array([effects[options, parties:].max(axis=0) for options in choices.by_issue])
    totals, penalties = np.zeros_like(effects[:1]), np.zeros_like(choices.penalties[:1])
    work_per_cell = _WORK_TO_SORT_PYTHON_INT if effects.dtype == object else _WORK_TO_SORT_INT64
    counts, sources = np.ones(1, dtype=object), []
    for issue, options in enumerate(choices.by_issue, 1):
        width = options.stop - options.start
        if (cells := totals.size * width) > _MOST_CELLS:
            raise OverBudgetError
        budget.spend(cells * work_per_cell)
        totals = (totals[:, None] + effects[options]).reshape(-1, effects.shape[1])
        penalties = (penalties[:, None] + choices.penalties[options]).ravel()
        used = totals[:, parties:]
        fitting = np.flatnonzero((used + least[issue:].sum(axis=0) <= choices.bounds).all(axis=1))
        # Room that no completion could use up tells no two parts apart.
        used[:] = np.maximum(used, choices.bounds - most[issue:].sum(axis=0))
        fitting = fitting[np.argsort(penalties[fitting], kind="stable")]
        ranks = ranked(totals[fitting])
        first, counts = merged(ranks, counts[fitting // width])
        kept = _undominated(ranks[first], parties, budget)
        sources.append(fitting[first[kept]])
        totals, penalties, counts = totals[sources[-1]], penalties[sources[-1]], counts[kept]
    return ParetoSet(totals[:, :parties], counts, choices, sources)


def ranked(totals: Integers) -> Indices:
    """Each number replaced by its dense rank within its column."""
    ranks = np.empty(totals.shape, dtype=np.intp, order="F")
    for at, column in enumerate(totals.T):
        ranks[:, at] = np.unique(column, return_inverse=True)[1]
    return ranks


def merged(ranks: Indices, counts: Integers) -> tuple[Indices, Integers]:
    """The first of each set of equal rows, and the sum of the set's counts."""
    order = np.lexsort((np.arange(len(ranks)), *ranks.T))
    is_first = np.ones(len(order), dtype=bool)
    is_first[1:] = (ranks[order[1:]] != ranks[order[:-1]]).any(axis=1)
    return order[is_first], np.add.reduceat(counts[order], np.flatnonzero(is_first))


def _undominated(ranks: Indices, parties: int, budget: _Budget) -> Indices:
    """The points that no other dominates. The first ``parties`` columns are the losses.

    Only a point with a lower sum of losses can dominate. So the points are sorted by that sum, and
    each block of them is set against itself and all later points.
    """
    sums = ranks[:, :parties].sum(axis=1)
    columns = [np.ascontiguousarray(column) for column in ranks.T if column.any()]
    alive, done = np.argsort(sums, kind="stable"), 0
    while done < len(alive):
        judges, rest = alive[done : done + _BLOCK], alive[done:]
        budget.spend(len(rest) * (len(columns) + 1))
        dominators = _at_most(sums[judges] + 1, sums[rest])
        for column in columns:
            dominators &= _at_most(column[judges], column[rest])
        survives = np.asarray(~dominators.any(axis=1))
        alive = np.concatenate([alive[:done], rest[survives]])
        done += int(survives[:_BLOCK].sum())
    return alive


def _at_most(judges: Indices, values: Indices) -> Integers:
    """For each value, a bitset of the judges that are at most that value."""
    bits = _ONE_BIT_EACH[np.argsort(judges), : -(-len(judges) // 64)]
    lowest = np.bitwise_or.accumulate(np.vstack([np.zeros_like(bits[:1]), bits]))
    how_many = np.cumsum(np.bincount(judges, minlength=values.max() + 1))
    return np.asarray(lowest.take(how_many[values], axis=0))
