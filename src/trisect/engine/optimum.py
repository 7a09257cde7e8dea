"""The best strategies of a given size, and the largest that reach a bound."""

from bisect import bisect_left
from fractions import Fraction

import numpy as np

from trisect.base.rationals import Indices
from trisect.engine.dinkelbach import maximise
from trisect.engine.gains import Gains, Split
from trisect.engine.problem import Problem
from trisect.engine.ties import Ties

_SAMPLE = 1000
_WORTH_SAMPLING = 8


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
    best = None if family.is_empty else maximise(problem, family.choose, _guess(problem, family))
    if best is None:
        return None
    split, choose = family.split(Gains(problem, best.score))
    always = problem.required.copy()
    always[split.above] = True
    return Ties.of(best.score, always, split.level, choose, problem.weights.numerators > 0)


def _guess(problem: Problem, family: Family) -> Fraction | None:
    """The optimum of an even sample of many issues, which saves passes over them all."""
    stride = len(problem.scores) // _SAMPLE
    if stride < _WORTH_SAMPLING:
        return None
    every = slice(None, None, stride)
    sample = Problem(
        problem.scores[every],
        problem.weights[every],
        problem.required[every],
        problem.optional[every],
    )
    order = (len(family.required) + family.wanted) // stride
    sampled = Family(sample, order, or_more=family.or_more)
    best = None if sampled.is_empty else maximise(sample, sampled.choose)
    return None if best is None else Fraction(float(best.score))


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
