"""The seats game: a set wins if it has the quota and the head count.

An agent swings a set that wins with it and loses without it.

Swings among few agents of any weights are counted by meeting in the middle.
A set is a part A of the first half and a part B of the second. It has the quota if
weight(A) + weight(second half) ≥ quota + weight(second half less B). Once both sides of that are
sorted into one line, each A wins with all the Bs before it, and each B with all the As after it.
A part is coded by a number whose bits are its members.

Swings among many agents of small weights are counted by a generating function.
In Π (1 + y · x^weight), the coefficient of y^k x^t counts the sets of k members and weight t.
With y a large power of two, one Python integer holds the counts of all sizes as its digits. So
no count can overflow, and a polynomial in y is added in one step.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from math import factorial
from typing import NamedTuple, TypeAlias

import numpy as np

from trisect.base.progress import Progress
from trisect.base.rationals import Indices, Integers, Mask
from trisect.base.threads import single_threaded

Swings: TypeAlias = Sequence[Sequence[int]]
"""For each agent, how many sets of 1, 2, …, m members it swings."""
MOST_OF_ANY_WEIGHT = 40
_MOST_AGENTS = 1000
_MOST_WORK = 2**37
_WORK_PER_ADDITION = 4096
_DIGIT_BITS = 56
_DIGIT = (1 << _DIGIT_BITS) - 1


class PowerIndex(NamedTuple):
    """An agent's share of the power, by Shapley and Shubik and by Banzhaf."""

    shapley: Fraction
    banzhaf: Fraction


def power_indices(swings: Swings) -> tuple[PowerIndex, ...]:
    """Each agent's indices, in a game that some set wins.

    Shapley-Shubik is the share of the m! orders of joining in which the agent makes the set win:
    (k - 1)! (m - k)! for each swing of k members. Banzhaf is its share of all swings.

    >>> [str(share) for share in power_indices([[0, 2, 1], [0, 1, 0], [0, 1, 0]])[0]]
    ['2/3', '3/5']
    """
    agents = len(swings)
    orders = [factorial(before) * factorial(agents - 1 - before) for before in range(agents)]
    all_orders, all_swings = factorial(agents), sum(map(sum, swings))

    @cache  # Agents of equal weight have the same swings, and the fractions are long.
    def index_of(by_size: tuple[int, ...]) -> PowerIndex:
        pivotal = sum(count * each for count, each in zip(by_size, orders, strict=True))
        return PowerIndex(Fraction(pivotal, all_orders), Fraction(sum(by_size), all_swings))

    return tuple(index_of(tuple(row)) for row in swings)


def swings_from_wins(wins: Integers) -> Swings:
    """The swings, given in ``wins[p, k]`` how many winning sets of k members hold p.

    Adding p to a winning set that lacks it gives just the winning sets that p does not swing. So
    swings(p, k) = winning sets of k that hold p - winning sets of k - 1 that lack p.
    """
    # A set of k members is counted once for each of them.
    of_size = wins.sum(axis=0)
    of_size[1:] //= range(1, len(of_size))
    lacking = of_size - wins
    swings: Swings = (wins[:, 1:] - lacking[:, :-1]).tolist()
    return swings


def seat_power(
    weights: Sequence[int], quota: int, fewest: int, progress: Progress
) -> tuple[PowerIndex, ...] | None:
    """Each agent's exact indices, or None if no method reaches them. All together must win.

    It reaches 40 agents of any weights, and at least 200 whose weights add up to 10,000.
    """
    agents, unit = len(weights), math.gcd(*weights)
    if len(set(weights)) == 1:
        return (PowerIndex(Fraction(1, agents), Fraction(1, agents)),) * agents
    weights, quota = [weight // unit for weight in weights], -(-quota // unit)
    additions = agents * quota  # Each is of two numbers of up to agents² bits.
    work = additions * (agents**2 + _WORK_PER_ADDITION)
    totals_fit = agents <= _MOST_AGENTS and work <= _MOST_WORK
    halves_fit = agents <= MOST_OF_ANY_WEIGHT
    if totals_fit and (not halves_fit or additions <= 4 * 2 ** (agents // 2)):
        return power_indices(swings_by_totals(weights, quota, fewest, progress))
    if halves_fit:
        return power_indices(swings_by_halves(weights, quota, fewest, progress))
    return None


@single_threaded()
def swings_by_halves(weights: Sequence[int], quota: int, fewest: int, progress: Progress) -> Swings:
    """The swings, by meeting in the middle. It costs 2^(agents / 2), and is exact up to 53."""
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
    """All parts, sorted by their side of the inequality. On a tie, the B stays ahead.

    The Bs are numbered first, and then the As. It is a radix sort, so that long weights need no
    more memory than short ones.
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


def swings_by_totals(weights: Sequence[int], quota: int, fewest: int, progress: Progress) -> Swings:
    """The swings, by the generating function. It takes at most agents × quota additions."""
    agents = len(weights)
    width = agents // 8 + 1  # In bytes. No count exceeds 2^agents.
    up_to = _sets_by_total(weights, quota, 8 * width, progress).cumsum().tolist()
    all_sets = [math.comb(agents - 1, size) for size in range(agents)]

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
    """For each total weight below the quota, the counts of sets by size, in one integer."""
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
    """The ``length`` digits of a number, each of ``width`` bytes, the lowest first."""
    packed = number.to_bytes(width * length, "little")
    return [
        int.from_bytes(packed[at : at + width], "little") for at in range(0, len(packed), width)
    ]
