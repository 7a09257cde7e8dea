"""Exact counts where few totals can occur: the costs are of few kinds, or few flips fit."""

from collections import Counter, defaultdict
from typing import TypeAlias

from trisect.base.count import Count
from trisect.engine.counting.knapsack import Flip, Knapsack

_MAX_OPERATIONS = 200_000
_BITS_PER_OPERATION = 1024

_Totals: TypeAlias = dict[tuple[int, int], int]
"""For each total step and total cost, how many sets of flips have it."""


def count_by_groups(knapsack: Knapsack) -> Count | None:
    """List the totals that each of two halves can reach, and pair them off.

    Equal flips form a group, from which any number is taken at once by a binomial coefficient.
    """
    capacity = knapsack.capacity
    longest = max(capacity.bit_length(), len(knapsack.flips))
    budget = _MAX_OPERATIONS // (1 + longest // _BITS_PER_OPERATION)
    halves: list[_Totals] = [{(0, 0): 1}, {(0, 0): 1}]
    for flip, copies in reversed(Counter(knapsack.flips).items()):
        halves.sort(key=len)
        most = min(copies, capacity // flip.cost) if flip.cost else copies
        budget -= len(halves[0]) * (most + 1)
        if budget < 0:
            return None
        halves[0] = _extended(halves[0], flip, copies, most, capacity)
    count = _matching_pairs(halves[0], halves[1], capacity)
    return Count(count, count)


def _extended(totals: _Totals, flip: Flip, copies: int, most: int, capacity: int) -> _Totals:
    extended: defaultdict[tuple[int, int], int] = defaultdict(int)
    ways = 1
    for taken in range(most + 1):
        added_step, added_cost = taken * flip.step, taken * flip.cost
        for (step, cost), sets in totals.items():
            if cost + added_cost <= capacity:
                extended[step + added_step, cost + added_cost] += sets * ways
        ways = ways * (copies - taken) // (taken + 1)
    return extended


def _matching_pairs(left: _Totals, right: _Totals, capacity: int) -> int:
    """Sweep the left totals by rising room, letting in the right totals that fit."""
    waiting = sorted(right, key=lambda total: total[1], reverse=True)
    fitting: Counter[int] = Counter()
    count = 0
    for step, cost in sorted(left, key=lambda total: total[1], reverse=True):
        while waiting and waiting[-1][1] + cost <= capacity:
            total = waiting.pop()
            fitting[total[0]] += right[total]
        count += left[step, cost] * fitting[-step]
    return count
