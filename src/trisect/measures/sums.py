"""Exact weighted column sums, at the speed of floating-point matrix products."""

from collections.abc import Callable, Iterator

import numpy as np

from trisect.base.rationals import Floats, Integers, magnitude, widened

_CELLS_PER_BLOCK = 2**17
_MAX_FAST_CELL = 2**20


def weighted_sums(
    weights: Integers,
    cells: Integers,
    largest_cell: int,
    transform: Callable[[Integers], Integers] = np.asarray,
) -> Integers:
    """Σ_row weights[row] · transform(cells)[row, column], for weights of at least 0.

    Doubles add integers below 2^53 exactly and in any order, so the weights are cut into limbs
    short enough that no sum gets there. Blocks of rows are converted one at a time, which keeps
    the work in cache and the table uncopied.
    """
    rows, columns = cells.shape
    reach = magnitude(weights) * rows * largest_cell
    if largest_cell > _MAX_FAST_CELL:
        return widened(weights.astype(object) @ transform(cells).astype(object), reach)
    limb_bits = 53 - (rows * largest_cell).bit_length()
    limbs = _limbs(weights, limb_bits)
    sums = np.zeros((len(limbs), columns))
    for block in _blocks(cells):
        sums += limbs[:, block] @ transform(cells[block]).astype(np.float64)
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
    rows, columns = cells.shape
    limb_bits = 53 - (rows * largest_cell).bit_length()
    limbs = _limbs(weights, limb_bits)
    signed, absolute = np.zeros((2, len(limbs), columns))
    for block in _blocks(cells):
        values, shares = cells[block].astype(np.float64), limbs[:, block]
        signed += shares @ values
        absolute += shares @ np.abs(values, out=values)
    reach = magnitude(weights) * rows * largest_cell
    return _joined(signed, limb_bits, reach), _joined(absolute, limb_bits, reach)


def weighted_products(weights: Integers, left: Integers, right: Integers) -> Integers:
    """Σ_column weights[column] · left[p, column] · right[q, column], for cells from -1 to 1."""
    limb_bits = 53 - len(weights).bit_length()
    others = right.T.astype(np.float64)
    sums = np.array([(left * limb) @ others for limb in _limbs(weights, limb_bits)])
    return _joined(sums, limb_bits, magnitude(weights) * len(weights))


def _blocks(cells: Integers) -> Iterator[slice]:
    rows, columns = cells.shape
    step = max(1, _CELLS_PER_BLOCK // max(columns, 1))
    return (slice(start, start + step) for start in range(0, rows, step))


def _joined(sums: Floats, limb_bits: int, reach: int) -> Integers:
    exact = widened(sums.astype(np.int64), reach)
    result: Integers = exact[-1]
    for limb in exact[-2::-1]:
        result = (result << limb_bits) + limb
    return result


def _limbs(weights: Integers, bits: int) -> Floats:
    shifts = range(0, magnitude(weights).bit_length(), bits)
    if len(shifts) <= 1:
        return weights.astype(np.float64)[None]
    return np.array([(weights >> shift) & ((1 << bits) - 1) for shift in shifts], dtype=np.float64)
