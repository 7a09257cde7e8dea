"""Exact weighted sums at the speed of floating-point matrix products.

Differences of ratings are cut into yes-or-no splits, so that sums over pairs take that form too.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from trisect.base.progress import stop_if_asked, stoppably
from trisect.base.rationals import Floats, Integers, Mask, magnitude, widened
from trisect.table.ratings import Ratings

_CELLS_PER_BLOCK = 2**18
_PRODUCTS_PER_BLOCK = 2**31
_MAX_FAST_CELL = 2**20
_MAX_SCALE_TO_SCAN = 3


def weighted_sums(
    weights: Integers,
    cells: Integers,
    largest_cell: int,
    transform: Callable[[Integers], Integers] = np.asarray,
) -> Integers:
    """Σ_row weights[row] · transform(cells)[row, column], for weights of at least 0.

    Floats add small integers exactly and in any order, so the weights are cut into limbs short
    enough that no sum is rounded. Blocks of rows are converted one at a time, which keeps the
    work in cache and the table uncopied.
    """
    reach = magnitude(weights) * len(cells) * largest_cell
    if largest_cell > _MAX_FAST_CELL:
        return widened(weights.astype(object) @ transform(cells).astype(object), reach)
    limb_bits = 53 - (len(cells) * largest_cell).bit_length()
    limbs = _limbs(weights, limb_bits)
    sums = np.zeros((len(limbs), cells.shape[1]))
    step = max(1, _CELLS_PER_BLOCK // max(cells.shape[1], 1))
    for start in stoppably(range(0, len(cells), step)):
        block = slice(start, start + step)
        sums += limbs[:, block] @ transform(cells[block]).astype(np.float64)
    return _joined(sums, limb_bits, reach)


def weighted_products(weights: Integers, left: Integers, right: Integers) -> Integers:
    """Σ_column weights[column] · left[p, column] · right[q, column], for cells from -1 to 1."""
    limb_bits = 53 - len(weights).bit_length()
    limbs = _limbs(weights, limb_bits)[:, None]

    def sums_over(block: slice) -> Floats:
        return (left[:, block] * limbs[..., block]) @ right[:, block].T.astype(np.float64)

    # Not even Ctrl-C ends a matrix product, so each is kept short.
    step = max(1, _PRODUCTS_PER_BLOCK // max(len(limbs) * len(left) * len(right), 1))
    sums = sums_over(slice(step))
    for start in range(step, len(weights), step):
        stop_if_asked()
        sums += sums_over(slice(start, start + step))
    return _joined(sums, limb_bits, magnitude(weights) * len(weights))


def _joined(sums: Floats, limb_bits: int, reach: int) -> Integers:
    """Put the sums of the limbs together again, by Horner's rule."""
    exact = widened(sums.astype(np.int64), reach)
    result: Integers = exact[-1]
    for limb in exact[-2::-1]:
        result = (result << limb_bits) + limb
    return result


def _limbs(weights: Integers, bits: int) -> Floats:
    """The weights' digits in base 2^bits, with a row per digit and the lowest first."""
    shifts = range(0, magnitude(weights).bit_length(), bits)
    if len(shifts) <= 1:
        return weights.astype(np.float64)[None]
    limbs = np.empty((len(shifts), len(weights)))
    for limb, shift in zip(limbs, shifts, strict=True):
        np.bitwise_and(weights >> shift, (1 << bits) - 1, out=limb, casting="unsafe")
    return limbs


class Cut(NamedTuple):
    """Per issue: the raters at or below a level, those above it, and the steps between them."""

    below: Mask
    above: Mask
    gap: Integers


def cuts(ratings: Ratings) -> Iterator[Cut]:
    """Splits such that |r(p,t) - r(q,t)|, in steps, adds up the gaps of those that part p and q.

    This turns a sum over pairs of agents into products of sums over agents.
    """
    steps, rated = ratings.steps, ratings.rated
    for level, gap in stoppably(levels(ratings)):
        below, above = steps <= level, steps > level
        if rated is not None:
            below &= rated
            above &= rated
        yield Cut(below, above, gap)


def levels(ratings: Ratings) -> Iterator[tuple[Integers | int, Integers]]:
    """Each cut's level, which is one for all issues or one per issue, and its gaps."""
    steps, scale = ratings.steps, ratings.scale
    if scale <= _MAX_SCALE_TO_SCAN:
        one_step = np.ones(ratings.shape[1], dtype=np.int64)
        yield from ((level, one_step) for level in range(-scale, scale))
        return
    # On a fine scale, visit only the values that each issue has.
    level = steps.min(axis=0)
    while (level < scale).any():
        following = steps.min(axis=0, where=steps > level, initial=scale)
        yield level, following - level
        level = following
