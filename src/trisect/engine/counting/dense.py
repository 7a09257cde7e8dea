"""Exact counts by dynamic programming, where the capacity is a small integer."""

from trisect.base.count import Count
from trisect.engine.counting.knapsack import Knapsack

_MAX_BIT_OPERATIONS = 2**33
_MAX_BITS_HELD = 2**29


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
    for cost, step in sorted(knapsack.flips, key=lambda flip: flip.step):  # Removals first.
        # Each row is read before it is written.
        for row in range(rows - 1, 0, -1) if step < 0 else range(rows - step):
            owing[row] += (owing[row + step] << (cost * slot)) & within_capacity
    # Modulo 2^slot - 1, x is 1.
    count = owing[0] % ((1 << slot) - 1)
    return Count(count, count)
