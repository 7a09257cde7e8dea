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
    """``always`` plus from ``choose[0]`` to ``choose[1]`` of ``pool``, unless they weigh 0 in all.

    ``weighty`` is True for each issue of the problem that weighs more than 0.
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

    @cached_property
    def issues(self) -> Indices:
        """The largest of the tied strategies, and of those the earliest in table order."""
        picked = self.pool[: self.choose[1]].copy()
        if not (self.weighty[self.always].any() or self.weighty[picked].any()):
            picked[-1] = self.pool[self.weighty[self.pool]][0]
        return np.sort(np.concatenate([self.always, picked]))

    def holds(self, issues: Indices) -> bool:
        """Whether a strategy is one of these."""
        inside = (
            np.isin(self.always, issues).all()
            and np.isin(issues, np.append(self.always, self.pool)).all()
        )
        return bool(inside and self.choose[0] <= len(issues) - len(self.always) <= self.choose[1])

    def span(self, marked: Mask) -> tuple[Integers, Integers]:
        """For each row of marks on the issues, the fewest and the most that a tie holds."""
        fixed, on_pool = marked[:, self.always].sum(axis=1), marked[:, self.pool]
        count, (least, most) = on_pool.sum(axis=1), self.choose
        fewest_picked = np.maximum(least - (len(self.pool) - count), 0)
        most_picked = np.minimum(count, most)
        if len(self.pool) and not self.weighty[self.always].any():
            # Then one of the picks must have weight.
            weighty = on_pool[:, self.weighty[self.pool]]
            fewest_picked = np.maximum(fewest_picked, weighty.all(axis=1))
            most_picked = np.minimum(most_picked, most - ~weighty.any(axis=1))
        return fixed + fewest_picked, fixed + most_picked

    @cached_property
    def count(self) -> int:
        """How many strategies tie."""
        choices = subsets(len(self.pool), *self.choose)
        if self.weighty[self.always].any():
            return choices
        return choices - subsets(int(np.count_nonzero(~self.weighty[self.pool])), *self.choose)


def subsets(size: int, fewest: int, most: int) -> int:
    """How many subsets of a set of this size have from ``fewest`` to ``most`` elements."""
    count, term = 0, math.comb(size, fewest)
    for chosen in range(fewest, min(most, size) + 1):
        count += term
        term = term * (size - chosen) // (chosen + 1)
    return count


class Family:
    """The sets of exactly ``order`` issues, or of at least that many, that a problem admits."""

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
        """The optional issues in every set of largest gain, those on the edge, and how many."""
        if self.or_more:
            split = gains.split_at_zero(self.optional)
            short = self.wanted - len(split.above)
            if short <= len(split.level):
                return split, (max(short, 0), len(split.level))
        split = gains.split_at_rank(self.optional, self.wanted)
        short = self.wanted - len(split.above)
        return split, (short, short)

    def choose(self, gains: Gains) -> Indices:
        """A set with the largest total gain."""
        split, (_, most) = self.split(gains)
        return np.concatenate([self.required, split.above, split.level[:most]])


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
    return Ties.of(best.score, always, split.level, choose, problem.weights.numerators > 0)


def largest_feasible(problem: Problem, bound: Fraction) -> Ties | None:
    """The best strategies of the highest order at which one reaches the bound."""
    gains = Gains(problem, bound)
    required, optional = np.flatnonzero(problem.required), np.flatnonzero(problem.optional)

    def falls_short(added: int) -> bool:
        return not gains.add_up(np.concatenate([required, gains.top(optional, added)]))

    # Small orders may fail where required issues lose. But the best total gain peaks once all
    # the issues that lose nothing are in, and from there it only falls.
    peak = sum(map(len, gains.split_at_zero(optional)))
    passing = bisect_left(range(peak, len(optional) + 1), True, key=falls_short)
    best = optimum(problem, len(required) + peak + passing - 1) if passing else None
    return best if best and best.score >= bound else None
