"""Three exact counts: by halves for few flips, by a polynomial for a small capacity, and by groups
for few distinct costs.

By halves is meeting in the middle (Horowitz and Sahni 1974): a set fits if its left half's cost is
at most the capacity less its right half's. Costs may be thousands of bits long, so the two sides
are compared by their leading bits first, and only the close pairs go on to the next bits.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from trisect.base.count import Count
from trisect.base.progress import stop_if_asked
from trisect.base.rationals import Integers, Mask
from trisect.engine.counting.knapsack import Flip, Knapsack
from trisect.engine.optimum import binomial_sum

MAX_FLIPS = 44
_KEY_BITS = 61
_MAX_BIT_OPERATIONS = 2**33
_MAX_BITS_HELD = 2**29
_MAX_OPERATIONS = 200_000
_BITS_PER_OPERATION = 1024

_Totals: TypeAlias = dict[tuple[int, int], int]
"""For each total step and total cost, how many sets of flips have it."""


class _Subsets(NamedTuple):
    """Some subsets of ``terms``, as bit patterns, and the leading bits of ``base`` plus each sum.

    The bits that a key lacks add less than 1 per term and 1 for the base.
    """

    terms: Sequence[int]
    base: int
    patterns: Integers
    keys: Integers


def count_by_halves(knapsack: Knapsack) -> Count | None:
    """Count in about 2^(n/2) steps, whatever the costs are."""
    size = len(knapsack.flips)
    if size > MAX_FLIPS:
        return None
    # With this price on a step, a set fits if it is balanced and within the capacity, or if it
    # lowers the order at all. The second kind are counted by a formula, and taken off.
    price = sum(cost for cost, _ in knapsack.flips) + knapsack.capacity + 1
    terms = [cost + price * step for cost, step in knapsack.flips]
    lowering = binomial_sum(size, 0, knapsack.removals - 1)
    count = _count_at_most(terms, knapsack.capacity) - lowering
    return Count(count, count)


def _count_at_most(terms: Sequence[int], capacity: int) -> int:
    """How many subsets of the terms add up to at most ``capacity``."""
    shift = max((sum(map(abs, terms)) + capacity).bit_length() - _KEY_BITS, 0)
    # A left subset stands for its sum, and a right one for the room that it leaves.
    left_terms, right_terms = terms[::2], [-term for term in terms[1::2]]
    left_sums = _sums([term >> shift for term in left_terms], 0)
    right_sums = _sums([term >> shift for term in right_terms], capacity >> shift)
    left_keys, right_keys = np.sort(left_sums), np.sort(right_sums)
    if shift == 0:
        return _pairs_in_order(left_keys, right_keys, 0)

    # Sorting the patterns along with the keys is several times slower, and few are needed.
    margin = len(terms) + 2
    count = _pairs_in_order(left_keys, right_keys, margin)
    left_keys = left_keys[_are_close(left_keys, right_keys, margin)]
    if not len(left_keys):
        return count
    right_keys = right_keys[_are_close(right_keys, left_keys, margin)]
    left = _side_holding(left_terms, 0, left_sums, left_keys)
    right = _side_holding(right_terms, capacity, right_sums, right_keys)
    del left_sums, right_sums, left_keys, right_keys
    # Every pair among these is about to be counted, the clear ones included.
    count -= _pairs_in_order(left.keys, right.keys, margin)
    return count + _pairs_that_fit(left, right, shift, margin)


def _side_holding(terms: Sequence[int], base: int, keys: Integers, wanted: Integers) -> _Subsets:
    """The subsets with a wanted key, and the few others whose keys end in the same bits."""
    ending = len(keys) - 1  # A bit mask, since the length is a power of 2.
    is_wanted = np.zeros(len(keys), dtype=bool)
    is_wanted[wanted & ending] = True
    patterns = np.flatnonzero(is_wanted[keys & ending]).astype(np.int32)
    return _sorted(_Subsets(terms, base, patterns, keys[patterns]))


def _pairs_that_fit(left: _Subsets, right: _Subsets, shift: int, margin: int) -> int:
    """The exact count over two sorted sides, whose keys lack the last ``shift`` bits."""
    count = 0
    while shift:
        count += _pairs_in_order(left.keys, right.keys, margin)
        left, right = _close_to(left, right, margin), _close_to(right, left, margin)
        if not len(left.keys):
            return count
        # The next round counts every pair among these again, the clear ones included.
        count -= _pairs_in_order(left.keys, right.keys, margin)
        left, right = _compacted(left, right, margin)
        used = (int(max(left.keys[-1], right.keys[-1])) + 2 * margin).bit_length()
        width = min(_KEY_BITS - used, shift)
        shift -= width
        left, right = (_sorted(_refined(side, shift, width)) for side in (left, right))
    return count + _pairs_in_order(left.keys, right.keys, 0)


def _sums(terms: Sequence[int], base: int) -> Integers:
    """``base`` plus the sum of each subset, indexed by its bit pattern."""
    sums = np.full(1 << len(terms), base, dtype=np.int64)
    for bit, term in enumerate(terms):
        np.add(sums[: 1 << bit], term, out=sums[1 << bit : 2 << bit])
    return sums


def _pairs_in_order(left: Integers, right: Integers, margin: int) -> int:
    """How many pairs have left + margin ≤ right."""
    return int(np.searchsorted(left, right - margin, side="right").sum())


def _sorted(side: _Subsets) -> _Subsets:
    order = np.argsort(side.keys)
    return side._replace(patterns=side.patterns[order], keys=side.keys[order])


def _are_close(keys: Integers, others: Integers, margin: int) -> Mask:
    """Whether each key is less than ``margin`` from one of the sorted ``others``."""
    following = np.searchsorted(others, keys - margin, side="right")
    return np.asarray(np.abs(others.take(following, mode="clip") - keys) < margin)


def _close_to(side: _Subsets, other: _Subsets, margin: int) -> _Subsets:
    close = _are_close(side.keys, other.keys, margin)
    return side._replace(patterns=side.patterns[close], keys=side.keys[close])


def _compacted(left: _Subsets, right: _Subsets, margin: int) -> tuple[_Subsets, _Subsets]:
    """Shrink every gap between keys to at most ``margin``, which changes no comparison."""
    keys = np.sort(np.concatenate([left.keys, right.keys]), kind="stable")
    shrunk = np.minimum(np.diff(keys, prepend=keys[0]), margin).cumsum()
    return (
        left._replace(keys=shrunk[np.searchsorted(keys, left.keys)]),
        right._replace(keys=shrunk[np.searchsorted(keys, right.keys)]),
    )


def _refined(side: _Subsets, shift: int, width: int) -> _Subsets:
    """Append the ``width`` bits above bit ``shift`` to each key."""
    base, *terms = ((term >> shift) & ((1 << width) - 1) for term in (side.base, *side.terms))
    middle = len(terms) // 2
    low = _sums(terms[:middle], base)[side.patterns & ((1 << middle) - 1)]
    high = _sums(terms[middle:], 0)[side.patterns >> middle]
    return side._replace(keys=(side.keys << width) + low + high)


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
        stop_if_asked()
        # A removal owes one more and an addition one less. Each row is read before it is written.
        targets = range(rows - 1, 0, -1) if step < 0 else range(rows - step)
        for row in targets:
            owing[row] += (owing[row + step] << (cost * slot)) & within_capacity
    # Modulo 2^slot - 1, x is 1, so the remainder is the sum of the coefficients.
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
    """The totals after taking from 0 to ``most`` of the ``copies`` of a flip."""
    flip_cost, flip_step = flip
    extended: defaultdict[tuple[int, int], int] = defaultdict(int)
    ways = 1
    for taken in range(most + 1):
        added_cost, added_step = taken * flip_cost, taken * flip_step
        for (step, cost), sets in totals.items():
            if cost + added_cost <= capacity:
                extended[step + added_step, cost + added_cost] += sets * ways
        ways = ways * (copies - taken) // (taken + 1)
    return extended


def _matching_pairs(left: _Totals, right: _Totals, capacity: int) -> int:
    """Sweep the left totals by rising room, letting in the right totals that fit."""
    waiting = sorted(((cost, step) for step, cost in right), reverse=True)
    fitting_by_step: Counter[int] = Counter()
    count = 0
    for cost, step in sorted(((cost, step) for step, cost in left), reverse=True):
        while waiting and waiting[-1][0] + cost <= capacity:
            right_cost, right_step = waiting.pop()
            fitting_by_step[right_step] += right[right_step, right_cost]
        count += left[step, cost] * fitting_by_step[-step]
    return count
