"""The pair sums of NM in floating point, in time linear in the number of agents."""

import math
from fractions import Fraction
from itertools import islice, product

import numpy as np

from trisect.base.rationals import Floats, Indices, Integers, Mask, Rationals
from trisect.base.threads import single_threaded
from trisect.measures.cuts import levels
from trisect.measures.forms import QuadraticForms
from trisect.table.ratings import Ratings

_CELLS_PER_STRETCH = 2**22
_SHORTEST_STRETCH = 48
_TILE = 1024
# Rounding the ratings to this scale takes at most 4.6e-13 of the 1e-12 that NM may err by.
_FINEST_SCALE = 2**40
_WIDEST_RATIO = 2**1000
_MOST_NOISE = 1e-12


def approximate_pair_sums(ratings: Ratings, weights: Integers, starts: Indices) -> Floats:
    """Σ |r(p,t) - r(q,t)| · K(θ(p), θ(q)) over ordered pairs, for every issue.

    The rows are sorted by their positive ``weights``, and ``starts`` is the first row of each
    distinct weight.
    """
    distinct, copies = _canonical(ratings, starts)
    log_weights = _logarithms(weights)
    sums = np.zeros(distinct.shape[1])
    splits = levels(distinct)
    with single_threaded():
        # Two cuts at a time share the work on the weights, and three-valued ratings have two.
        while batch := list(islice(splits, 2)):
            parted = _parted_pairs(distinct, [level for level, _ in batch], log_weights)
            sums += (parted * np.array([gap for _, gap in batch])).sum(axis=0)
    return np.asarray(2 * sums[copies] / distinct.scale)


def _canonical(ratings: Ratings, starts: Indices) -> tuple[Ratings, Indices]:
    """One column for each kind of issue, in a fixed order, and each issue's kind.

    Rounding depends on the order of operations. Issues that are alike up to mirroring, or to the
    order of equally heavy agents, are computed once, so they tie whatever the table's order.
    """
    steps, scale = ratings.steps, ratings.scale
    if scale > _FINEST_SCALE:
        steps = np.rint((steps / scale).astype(np.float64) * _FINEST_SCALE).astype(np.int64)
        scale = _FINEST_SCALE
    missing = scale + 1
    agents = len(steps)
    # Sorting with these offsets orders each class of equal weight within itself.
    offsets = np.repeat(np.arange(len(starts)) * (2 * missing), np.diff(starts, append=agents))

    def spelling(column: Integers, rated: Mask | None) -> bytes:
        column = column if rated is None else np.where(rated, column, missing)
        if len(starts) < agents:
            column = np.sort(column + offsets) - offsets
        return column.astype(steps.dtype, copy=False).tobytes()

    masks = [None] * steps.shape[1] if ratings.rated is None else _transposed(ratings.rated)
    spellings = [
        min(spelling(column, rated), spelling(-column, rated))
        for column, rated in zip(_transposed(steps), masks, strict=True)
    ]
    kinds = {kind: number for number, kind in enumerate(sorted(set(spellings)))}
    columns = _transposed(np.frombuffer(b"".join(kinds), dtype=steps.dtype).reshape(-1, agents))
    copies = np.array([kinds[kind] for kind in spellings])
    if ratings.rated is None:
        return Ratings(columns, scale), copies
    rated = columns != missing
    return Ratings(columns * rated, scale, rated), copies


def _transposed(grid: Integers) -> Integers:
    """A contiguous transpose, made by blocks that fit in cache."""
    result = np.empty(grid.shape[::-1], dtype=grid.dtype)
    for row, column in product(*(range(0, size, _TILE) for size in grid.shape)):
        rows, columns = slice(row, row + _TILE), slice(column, column + _TILE)
        result[columns, rows] = grid[rows, columns].T
    return result


def _logarithms(weights: Integers) -> Floats:
    """ln(θ / the median θ). Logarithms keep any range of weights within a double's.

    Each is a function of the ratio alone, so the unit of the weights changes no bit of it.
    """
    median = int(weights[len(weights) // 2])
    if int(weights[-1]) < int(weights[0]) * _WIDEST_RATIO:
        return np.asarray(np.log(Rationals(weights, median).floats))
    return np.array([_logarithm(Fraction(weight, median)) for weight in weights.tolist()])


def _logarithm(ratio: Fraction) -> float:
    """ln of a ratio that may be beyond a double, without subtracting two large logarithms."""
    exponent = ratio.numerator.bit_length() - ratio.denominator.bit_length()
    return math.log(ratio / Fraction(2) ** exponent) + exponent * math.log(2)


def _parted_pairs(ratings: Ratings, batch: list[Integers | int], log_weights: Floats) -> Floats:
    """Σ K(θ(p), θ(q)) over p at or below a level and q above it, as levels × issues.

    With sides z = ±1, the form Σ K · z(p) · z(q) falls short of that of the raters by four times
    this sum. Without gaps, one column of ones serves as the raters of every issue.
    """
    agents, issues = ratings.shape
    width = len(batch) * issues
    columns = width + (1 if ratings.rated is None else issues)
    forms = QuadraticForms(columns, log_weights[0])
    length = max(_CELLS_PER_STRETCH // columns, _SHORTEST_STRETCH)
    for start in range(0, agents, length):
        rows = slice(start, start + length)
        forms.add(log_weights[rows], _sides(ratings, rows, batch))
    sums = (forms.sums[width:] - forms.sums[:width].reshape(-1, issues)) / 4
    if sums.min() > _MOST_NOISE * agents**2:
        return sums
    # Small sums may be noise, where a level that parts nobody must have exactly 0.
    rated = True if ratings.rated is None else ratings.rated
    lowest = ratings.steps.min(axis=0, where=rated, initial=ratings.scale)
    highest = ratings.steps.max(axis=0, where=rated, initial=-ratings.scale)
    parting = [(lowest <= level) & (level < highest) for level in batch]
    return np.where(parting, np.maximum(sums, 0), 0.0)


def _sides(ratings: Ratings, rows: slice, batch: list[Integers | int]) -> Integers:
    """For these rows, +1 above each level and -1 at or below it, and then 1. A gap has 0."""
    steps = ratings.steps[rows]
    everyone = np.ones((len(steps), 1 if ratings.rated is None else steps.shape[1]), dtype=bool)
    sides = np.hstack([*(steps > level for level in batch), everyone]).view(np.int8)
    sides *= 2
    sides -= 1
    if ratings.rated is not None:
        sides *= np.tile(ratings.rated[rows], len(batch) + 1)
    return sides
