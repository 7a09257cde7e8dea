"""All the strategies that share the best score, in a form that stays small."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Self

import numpy as np

from trisect.base.rationals import Indices, Integers, Mask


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
