"""Swings for few agents of any weights, by meeting in the middle.

A set is a part A of the first half and a part B of the second. It has the quota if
weight(A) + weight(second half) ≥ quota + weight(second half less B). Once both sides of that are
sorted into one line, each A wins with all the Bs before it, and each B with all the As after it.
A part is coded by a number whose bits are its members.
"""

from collections.abc import Sequence

import numpy as np

from trisect.base.progress import Progress
from trisect.base.rationals import Indices, Integers, Mask
from trisect.base.threads import single_threaded
from trisect.games.power.indices import Swings, swings_from_wins

_DIGIT_BITS = 56
_DIGIT = (1 << _DIGIT_BITS) - 1


@single_threaded()
def swings_by_halves(weights: Sequence[int], quota: int, fewest: int, progress: Progress) -> Swings:
    """Takes time and memory in proportion to 2^(agents / 2). Exact up to 53 agents."""
    first, second = weights[: len(weights) // 2], weights[len(weights) // 2 :]
    line = _line(first, second, quota, progress)
    is_first = line >= 2 ** len(second)
    codes = np.where(is_first, line - 2 ** len(second), line)
    wins = np.concatenate(
        [
            _wins(codes, is_first, len(first), len(second)),
            _wins(codes[::-1], ~is_first[::-1], len(second), len(first)),
        ]
    )
    wins[:, :fewest] = 0
    return swings_from_wins(wins)


def _line(first: Sequence[int], second: Sequence[int], quota: int, progress: Progress) -> Indices:
    """The order of the Bs' sides followed by the As'. On a tie, the B stays ahead.

    It sorts digit by digit, so that long weights need no more memory than short ones.
    """
    line = np.arange(2 ** len(second) + 2 ** len(first))
    carry = np.zeros(len(line), dtype=np.int64)
    shifts = range(0, (quota + sum(first) + sum(second)).bit_length(), _DIGIT_BITS)
    for done, shift in enumerate(shifts, 1):
        # Backwards, the parts of a half come in the order of their complements.
        sides = [_digit_sums(quota, second, shift)[::-1], _digit_sums(sum(second), first, shift)]
        sums = np.concatenate(sides) + carry
        line = line[np.argsort(sums[line] & _DIGIT, kind="stable")]
        carry = sums >> _DIGIT_BITS
        progress("Counting majorities", done, len(shifts) + 1)
    return line


def _digit_sums(start: int, weights: Sequence[int], shift: int) -> Integers:
    """For each part, one digit of ``start`` plus that digit of each member's weight."""
    sums = np.array([(start >> shift) & _DIGIT], dtype=np.int64)
    for weight in weights:
        sums = np.concatenate([sums, sums + ((weight >> shift) & _DIGIT)])
    return sums


def _wins(codes: Indices, is_own: Mask, own: int, others: int) -> Integers:
    """For each agent of one half, the sets of each size that hold it and have the quota.

    Each of its parts has the quota with the other half's parts that come before it.
    """
    sizes = np.bitwise_count(codes)
    other_sizes = sizes[~is_own]
    before = np.zeros((others + 1, len(other_sizes) + 1), dtype=np.int32)
    for size, row in enumerate(before):
        np.cumsum(other_sizes == size, out=row[1:])
    passed = np.cumsum(~is_own)
    wins = np.zeros((own, own + others + 1), dtype=np.int64)
    for size in range(1, own + 1):
        parts = np.flatnonzero(is_own & (sizes == size))
        holds = (codes[parts] >> np.arange(own)[:, None]) & 1
        partners = before[:, passed[parts]]
        # These sums stay below 2^agents, so doubles hold them exactly.
        counts = holds.astype(np.float64) @ partners.T.astype(np.float64)
        wins[:, size : size + others + 1] += counts.astype(np.int64)
    return wins
