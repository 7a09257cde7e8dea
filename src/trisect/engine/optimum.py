"""The best strategies of a given size, and the largest that reach a bound, with all their ties."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Self

import numpy as np

from trisect.base.rationals import Indices, Integers, Mask
from trisect.engine.dinkelbach import maximise
from trisect.engine.problem import Gains, Problem, Split


@dataclass(frozen=True, eq=False)
class Ties:
    """All the strategies that tie at ``score``, described without listing them.

    Each holds the issues in ``always``, and from ``choose[0]`` to ``choose[1]`` of those in
    ``pool``. A choice that weighs 0 in all is no strategy. ``weighty`` is True for each issue of
    the problem that weighs more than 0.
    """

    score: Fraction
    always: Indices
    pool: Indices
    choose: tuple[int, int]
    weighty: Mask

    @classmethod
    def of(
        cls, score: Fraction, always: Mask, pool: Indices, choose: tuple[int, int], weighty: Mask
    ) -> Self:
        """The ties, with whatever leaves no choice moved out of the pool."""
        always, (fewest, most) = always.copy(), choose
        if not (always & weighty).any() and np.count_nonzero(weighty[pool]) == 1:
            # A strategy must weigh something, so it needs the only issue that does.
            always[pool[weighty[pool]]] = True
            pool, fewest, most = pool[~weighty[pool]], max(fewest - 1, 0), most - 1
        if fewest == len(pool):
            always[pool] = True
        if fewest == len(pool) or most == 0:
            pool, fewest, most = pool[:0], 0, 0
        return cls(score, np.flatnonzero(always), pool, (fewest, most), weighty)

    @classmethod
    def single(cls, issues: Indices, size: int) -> Self:
        """One strategy among ``size`` issues, whose score is of no concern."""
        return cls(Fraction(0), issues, issues[:0], (0, 0), np.ones(size, dtype=bool))

    @property
    def _needs_weighty_pick(self) -> bool:
        return not self.weighty[self.always].any()

    @cached_property
    def issues(self) -> Indices:
        """The largest of the tied strategies, and of those the earliest in table order."""
        _, most = self.choose
        picked = self.pool[:most].copy()
        if self._needs_weighty_pick and not self.weighty[picked].any():
            picked[-1] = self.pool[self.weighty[self.pool]][0]
        return np.sort(np.concatenate([self.always, picked]))

    def holds(self, issues: Indices) -> bool:
        """Whether a strategy is one of these."""
        inside = (
            np.isin(self.always, issues).all()
            and np.isin(issues, np.append(self.always, self.pool)).all()
        )
        fewest, most = self.choose
        return bool(inside and fewest <= len(issues) - len(self.always) <= most)

    def span(self, marked: Mask) -> tuple[Integers, Integers]:
        """The fewest and the most marked issues in any tied strategy, for each row of marks."""
        fewest, most = self.choose
        in_pool = marked[:, self.pool]
        marked_count = in_pool.sum(axis=1)
        unmarked_count = len(self.pool) - marked_count
        fewest_picked = np.maximum(fewest - unmarked_count, 0)
        most_picked = np.minimum(marked_count, most)
        if len(self.pool) and self._needs_weighty_pick:
            # That pick is marked if all the weighty issues are, and unmarked if none is.
            weighty = in_pool[:, self.weighty[self.pool]]
            must_be_marked, must_be_unmarked = weighty.all(axis=1), ~weighty.any(axis=1)
            fewest_picked = np.maximum(fewest_picked, must_be_marked)
            most_picked = np.minimum(most_picked, most - must_be_unmarked)
        in_always = marked[:, self.always].sum(axis=1)
        return in_always + fewest_picked, in_always + most_picked

    @cached_property
    def count(self) -> int:
        """How many strategies tie."""
        choices = binomial_sum(len(self.pool), *self.choose)
        if not self._needs_weighty_pick:
            return choices
        weightless = int(np.count_nonzero(~self.weighty[self.pool]))
        return choices - binomial_sum(weightless, *self.choose)


def binomial_sum(size: int, fewest: int, most: int) -> int:
    """How many subsets of a set of this size have from ``fewest`` to ``most`` elements."""
    count, term = 0, math.comb(size, fewest)
    for chosen in range(fewest, min(most, size) + 1):
        count += term
        term = term * (size - chosen) // (chosen + 1)
    return count


class Family:
    """The sets of exactly ``order`` issues, or of at least that many, that a problem admits.

    ``wanted`` is how many optional issues they need beside the required ones.
    """

    def __init__(self, problem: Problem, order: int, *, or_more: bool) -> None:
        self.required = np.flatnonzero(problem.required)
        self.optional = np.flatnonzero(problem.optional)
        self.or_more = or_more
        wanted = order - len(self.required)
        self.wanted = max(wanted, 0) if or_more else wanted
        self.is_empty = not 0 <= self.wanted <= len(self.optional)

    @classmethod
    def of_order(cls, problem: Problem, order: int | None) -> "Family":
        """The sets of exactly this order (Definition 3.11), or of any if it is None."""
        return cls(problem, order or 0, or_more=order is None)

    def split(self, gains: Gains) -> tuple[Split, tuple[int, int]]:
        """The sets of largest gain: each has all ``above``, and (fewest, most) of the ``tied``."""
        if self.or_more:
            split = gains.split_at_zero(self.optional)
            short = self.wanted - len(split.above)
            if short <= len(split.tied):
                return split, (max(short, 0), len(split.tied))
        split = gains.split_at_rank(self.optional, self.wanted)
        short = self.wanted - len(split.above)
        return split, (short, short)

    def choose(self, gains: Gains) -> Indices:
        """A set with the largest total gain."""
        split, (_, most) = self.split(gains)
        return np.concatenate([self.required, split.above, split.tied[:most]])


def optimum(problem: Problem, order: int, *, or_more: bool = False) -> Ties | None:
    """All the best strategies of ``order`` issues, or of that many or more.

    Where feasible, they are optimal (Definitions 3.14 and 4.11) or L-order optimal (3.15, 4.12).
    Taking the best scores is wrong once weights differ: a poor light issue can cost less than
    a fair heavy one. This takes a few linear passes.
    """
    family = Family(problem, order, or_more=or_more)
    best = None if family.is_empty else maximise(problem, family.choose)
    if best is None:
        return None
    split, choose = family.split(Gains(problem, best.score))
    always = problem.required.copy()
    always[split.above] = True
    return Ties.of(best.score, always, split.tied, choose, problem.weights.numerators > 0)


def largest_feasible(problem: Problem, bound: Fraction) -> Ties | None:
    """The best strategies of the highest order at which one reaches the bound."""
    gains = Gains(problem, bound)
    required, optional = np.flatnonzero(problem.required), np.flatnonzero(problem.optional)

    def falls_short(added: int) -> bool:
        return not gains.add_up(np.concatenate([required, gains.top(optional, added)]))

    # Small orders may fail where required issues lose. But the best total gain peaks once all
    # the issues that lose nothing are in, and from there it only falls.
    gaining, neutral = gains.split_at_zero(optional)
    peak = len(gaining) + len(neutral)
    first_short = bisect_left(range(len(optional) + 1), True, lo=peak, key=falls_short)
    if first_short == peak:
        return None
    best = optimum(problem, len(required) + first_short - 1)
    return best if best and best.score >= bound else None
