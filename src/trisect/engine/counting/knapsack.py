"""The counting knapsack problem, to which every count of strategies is reduced."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeAlias


@lru_cache(maxsize=8)
def subset_count(items: int, size: int | None) -> int:
    """The number of subsets of one size, or of any. Cached, as it is slow for 100,000 items."""
    return 1 << items if size is None else math.comb(items, size)


Flip: TypeAlias = tuple[int, int]
"""Taking an issue into or out of the best set: its cost, and the step by which the order changes.

A named tuple would cost a second among 100,000 issues.
"""


@dataclass(frozen=True)
class Knapsack:
    """Count the sets of flips that cost at most ``capacity`` and whose steps add up to 0.

    Costs are from 0 to the capacity, so the empty set always counts. Where any order will do,
    every step is 0; otherwise each is 1 or -1.
    """

    flips: Sequence[Flip]
    capacity: int

    @classmethod
    def of(cls, gains: Sequence[int], least: int, size: int | None) -> "Knapsack | None":
        """The subsets of ``gains``, of one size or any, whose sum is at least ``least``.

        Each is a set of flips away from the subset with the largest sum. None if even that fails.
        """
        ranked = sorted(gains, reverse=True)
        if size is None:
            capacity = sum(gain for gain in ranked if gain > 0) - least
            flips = [(abs(gain), 0) for gain in ranked]
        else:
            capacity = sum(ranked[:size]) - least
            # As many leave as enter, so a shift of all gains changes no total.
            edge = ranked[size - 1] if size else max(ranked, default=0)
            flips = [(abs(gain - edge), -1 if at < size else 1) for at, gain in enumerate(ranked)]
        if capacity < 0:
            return None
        flips = sorted(flip for flip in flips if flip[0] <= capacity)
        unit = math.gcd(*(cost for cost, _ in flips)) or capacity + 1
        return cls([(cost // unit, step) for cost, step in flips], capacity // unit)

    @property
    def removals(self) -> int:
        """How many flips lower the order."""
        return sum(step < 0 for _, step in self.flips)

    @property
    def fixes_order(self) -> bool:
        """Whether the steps matter."""
        return any(step for _, step in self.flips)

    @property
    def balanced_sets(self) -> int:
        """How many sets of flips have steps that add up to 0, whatever they cost."""
        return subset_count(len(self.flips), self.removals if self.fixes_order else None)
