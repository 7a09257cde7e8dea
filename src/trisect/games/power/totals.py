"""Swings for many agents of small weights, by a generating function.

In Π (1 + y · x^weight), the coefficient of y^k x^t counts the sets of k members and weight t.
With y a large power of two, one Python integer holds the counts of all sizes as its digits. So
no count can overflow, and a polynomial in y is added in one step.
"""

from collections.abc import Sequence
from math import comb

import numpy as np

from trisect.base.progress import Progress
from trisect.base.rationals import Integers
from trisect.games.power.indices import Swings


def swings_by_totals(weights: Sequence[int], quota: int, fewest: int, progress: Progress) -> Swings:
    """Takes at most agents × quota additions."""
    agents = len(weights)
    width = agents // 8 + 1  # In bytes. No count exceeds 2^agents.
    up_to = _sets_by_total(weights, quota, 8 * width, progress).cumsum().tolist()
    all_sets = [comb(agents - 1, size) for size in range(agents)]

    def swings_of(weight: int) -> list[int]:
        short, short_with_it = (
            _digits(_among_others(up_to, weight, most, 8 * width), width, agents)
            for most in (quota - 1, quota - 1 - weight)
        )
        # Others who are one head too few lose whatever they weigh.
        losing = all_sets[:fewest] + short[fewest:]
        losing_with_it = all_sets[: fewest - 1] + short_with_it[fewest - 1 :]
        return [before - after for before, after in zip(losing, losing_with_it, strict=True)]

    by_weight = {weight: swings_of(weight) for weight in set(weights)}
    return [by_weight[weight] for weight in weights]


def _sets_by_total(weights: Sequence[int], quota: int, bits: int, progress: Progress) -> Integers:
    """The counts by size for each total below the quota."""
    counts = np.zeros(quota, dtype=object)
    counts[0], reach = 1, 1
    # Lightest first, the totals within reach stay few for longest.
    for done, weight in enumerate(sorted(weights), 1):
        reach = min(reach + weight, quota)
        if weight < quota:
            counts[weight:reach] += counts[: reach - weight] << bits
        progress("Counting majorities", done, len(weights))
    return counts


def _among_others(up_to: Sequence[int], weight: int, most: int, bits: int) -> int:
    """The sets that weigh at most ``most`` and lack one agent: its factor is divided out."""
    if weight == 0:
        return up_to[most] // (1 + (1 << bits))
    counts = 0
    for total in range(most % weight, most + 1, weight):
        counts = up_to[total] - (counts << bits)
    return counts


def _digits(number: int, width: int, length: int) -> list[int]:
    packed = number.to_bytes(width * length, "little")
    return [
        int.from_bytes(packed[at : at + width], "little") for at in range(0, len(packed), width)
    ]
