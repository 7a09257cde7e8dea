"""Exact weighted column sums, at the speed of floating-point matrix products."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from trisect.base.rationals import Floats, Integers, magnitude, widened

_CELLS_PER_BLOCK = 2**18
_MAX_FAST_CELL = 2**20
_MAX_SINGLE_LIMBS = 2

_Reals = NDArray[np.floating[Any]]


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
    limbs, limb_bits = _limbs_for(weights, cells, largest_cell)
    sums = np.zeros((len(limbs), cells.shape[1]))
    for block in _blocks(cells):
        sums += _times(limbs[:, block], transform(cells[block]).astype(limbs.dtype))
    return _joined(sums, limb_bits, reach)


def signed_and_absolute_sums(
    weights: Integers, cells: Integers, largest_cell: int
) -> tuple[Integers, Integers]:
    """``weighted_sums`` of the cells and of their absolute values.

    Converting a block takes longer than its product, so one conversion serves both.
    """
    if largest_cell > _MAX_FAST_CELL:
        return (
            weighted_sums(weights, cells, largest_cell),
            weighted_sums(weights, cells, largest_cell, np.abs),
        )
    limbs, limb_bits = _limbs_for(weights, cells, largest_cell)
    signed, absolute = np.zeros((2, len(limbs), cells.shape[1]))
    for block in _blocks(cells):
        values, shares = cells[block].astype(limbs.dtype), limbs[:, block]
        signed += _times(shares, values)
        absolute += _times(shares, np.abs(values, out=values))
    reach = magnitude(weights) * len(cells) * largest_cell
    return _joined(signed, limb_bits, reach), _joined(absolute, limb_bits, reach)


def weighted_products(weights: Integers, left: Integers, right: Integers) -> Integers:
    """Σ_column weights[column] · left[p, column] · right[q, column], for cells from -1 to 1."""
    limb_bits = 53 - len(weights).bit_length()
    others = right.T.astype(np.float64)
    sums = (left * _limbs(weights, limb_bits)[:, None]) @ others
    return _joined(sums, limb_bits, magnitude(weights) * len(weights))


def _limbs_for(weights: Integers, cells: Integers, largest_cell: int) -> tuple[_Reals, int]:
    """The limbs and their bits: in singles if a few will do, since those halve the memory read.

    A single has to hold only the sum of one block, because the blocks are added up in doubles.
    """
    double_bits = 53 - (len(cells) * largest_cell).bit_length()
    block_rows = min(len(cells), _rows_per_block(cells))
    single_bits = min(24 - (block_rows * largest_cell).bit_length(), double_bits)
    if 0 < magnitude(weights).bit_length() <= _MAX_SINGLE_LIMBS * single_bits:
        return _limbs(weights, single_bits, np.float32), single_bits
    return _limbs(weights, double_bits), double_bits


def _times(limbs: _Reals, values: _Reals) -> _Reals:
    """``limbs @ values``. A few products with vectors are faster than one with so flat a matrix."""
    return (limbs[:, None] @ values)[:, 0] if len(limbs) <= _MAX_SINGLE_LIMBS else limbs @ values


def _rows_per_block(cells: Integers) -> int:
    return max(1, _CELLS_PER_BLOCK // max(cells.shape[1], 1))


def _blocks(cells: Integers) -> Iterator[slice]:
    step = _rows_per_block(cells)
    return (slice(start, start + step) for start in range(0, len(cells), step))


def _joined(sums: Floats, limb_bits: int, reach: int) -> Integers:
    exact = widened(sums.astype(np.int64), reach)
    result: Integers = exact[-1]
    for limb in exact[-2::-1]:
        result = (result << limb_bits) + limb
    return result


def _limbs(weights: Integers, bits: int, kind: type[np.floating[Any]] = np.float64) -> _Reals:
    shifts = range(0, magnitude(weights).bit_length(), bits)
    if len(shifts) <= 1:
        return weights.astype(kind)[None]
    limbs = np.empty((len(shifts), len(weights)), dtype=kind)
    for limb, shift in zip(limbs, shifts, strict=True):
        np.bitwise_and(weights >> shift, (1 << bits) - 1, out=limb, casting="unsafe")
    return limbs
