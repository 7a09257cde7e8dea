"""Joint questions on few issues, in integers, by pairing the subsets of two halves."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from trisect.base.rationals import Indices, Integers
from trisect.engine.joint.goal import Goal
from trisect.engine.optimum import Family

MAX_OPTIONAL = 24


def count_pairs(first: Goal, second: Goal, size: int | None) -> int:
    """How many choices of ``size`` optional issues, or of any number, gain enough for both."""
    fits = np.ones((1, 1), dtype=bool)
    for goal in (first, second):
        left, right = _half_sums(*goal.integer_gains())
        ranked = sorted(right)
        needed = _array([bisect_left(ranked, -gain) for gain in left])
        fits = fits & (needed[:, None] <= _array([bisect_left(ranked, gain) for gain in right]))
    if size is not None:
        left, right = _half_sums(0, [1] * int(first.problem.optional.sum()))
        fits &= (size - _array(left))[:, None] == _array(right)
    return int(np.count_nonzero(fits))


def improve_by_halves(aim: Goal, side: Goal, family: Family) -> Indices | None:
    """A set of the family that meets ``side`` and is strictly above ``aim``, if there is one."""
    aim_left, aim_right = _half_sums(*aim.integer_gains())
    side_left, side_right = _half_sums(*side.integer_gains())
    by_size = defaultdict(list)
    for pattern in sorted(range(len(side_right)), key=side_right.__getitem__, reverse=True):
        by_size[pattern.bit_count()].append(pattern)

    best_gain, best = 0, None
    for size, patterns in by_size.items():
        # The right halves that make up a shortfall on the side are a prefix of this order.
        shortfalls = [-side_right[pattern] for pattern in patterns]
        leaders = list(accumulate(((aim_right[pattern], pattern) for pattern in patterns), max))
        for left, (gain, slack) in enumerate(zip(aim_left, side_left, strict=True)):
            extra = left.bit_count() + size - family.wanted
            if extra < 0 or (extra and not family.or_more):
                continue
            if enough := bisect_left(shortfalls, slack + 1):
                added, right = leaders[enough - 1]
                if gain + added > best_gain:
                    best_gain, best = gain + added, left | right << len(family.optional) // 2
    if best is None:
        return None
    chosen = [bool(best >> bit & 1) for bit in range(len(family.optional))]
    return np.concatenate([family.required, family.optional[chosen]])


def _half_sums(base: int, terms: Sequence[int]) -> tuple[list[int], list[int]]:
    """The sums of the subsets of each half, by bit pattern. The first include ``base``."""
    halves = [base], [0]
    for at, term in enumerate(terms):
        sums = halves[at >= len(terms) // 2]
        sums += [each + term for each in sums]
    return halves


def _array(values: list[int]) -> Integers:
    return np.array(values, dtype=np.int16)
