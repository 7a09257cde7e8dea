"""Exact counts where few totals can occur: the capacity is small, or the costs are of few kinds."""

from collections import Counter, defaultdict
from typing import TypeAlias

from trisect.base.count import Count
from trisect.engine.counting.knapsack import Flip, Knapsack

_MAX_BIT_OPERATIONS = 2**33
_MAX_BITS_HELD = 2**29
_MAX_OPERATIONS = 200_000
_BITS_PER_OPERATION = 1024

_Totals: TypeAlias = dict[tuple[int, int], int]
"""For each total step and total cost, how many sets of flips have it."""


def count_by_polynomial(knapsack: Knapsack) -> Count | None:
    """Multiply out Π (1 + x^cost) up to x^capacity, and add the coefficients.

    A polynomial is one long integer with a slot per coefficient (Kronecker substitution), so a
    factor costs one shift and one addition. There is a polynomial for each number of removals
    not yet made good.
    """
    size, removals = len(knapsack.flips), knapsack.removals
    slot = size + 2  # No count exceeds 2^size.
    length = slot * (knapsack.capacity + 1)
    rows = min(removals, size - removals) + 1
    if length * rows > _MAX_BITS_HELD or length * rows * size > _MAX_BIT_OPERATIONS:
        return None

    within_capacity = (1 << length) - 1
    owing = [1] + [0] * (rows - 1)
    for cost, step in sorted(knapsack.flips, key=lambda flip: flip[1]):  # Removals first.
        # Each row is read before it is written.
        for row in range(rows - 1, 0, -1) if step < 0 else range(rows - step):
            owing[row] += (owing[row + step] << (cost * slot)) & within_capacity
    # Modulo 2^slot - 1, x is 1.
    count = owing[0] % ((1 << slot) - 1)
    return Count(count, count)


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
        cost, _ = flip
        most = min(copies, capacity // cost) if cost else copies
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
        added_cost, added_step = (taken * each for each in flip)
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
