"""The pair sums of NM in floating point, as quadratic forms, in time linear in the agents.

For weights a ≤ b the kernel min(a, b) / (a + b) is x / (1 + x) with x = a / b. A polynomial in x
matches that to the last digits, and each power (a / b)^k is a factor of a times a factor of b.
So with the agents sorted by weight, a block of them meets all the lighter ones through a few
running moments. Only pairs within a block are taken one by one.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import islice, product

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from trisect.base.progress import stop_if_asked
from trisect.base.rationals import Floats, Indices, Integers, Mask, Rationals
from trisect.base.threads import single_threaded
from trisect.measures.sums import levels
from trisect.table.ratings import Ratings

_CELLS_PER_STRETCH = 2**22
_SHORTEST_STRETCH = 48
_TILE = 1024
# Rounding the ratings to this scale takes at most 4.6e-13 of the 1e-12 that NM may err by.
_FINEST_SCALE = 2**40
_WIDEST_RATIO = 2**1000
_MOST_NOISE = 1e-12
_DEGREE = 19
_BLOCK = 48
_CELLS_PER_RUN = 2**17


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
            stop_if_asked()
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
        stop_if_asked()
        rows = slice(start, start + length)
        forms.add(log_weights[rows], _sides(ratings, rows, batch))
    of_sides, of_raters = forms.sums[:width].reshape(-1, issues), forms.sums[width:]
    sums = (of_raters - of_sides) / 4
    if sums.min() > _MOST_NOISE * agents**2:
        return sums
    # Small sums may be noise, where a level that parts nobody must have exactly 0.
    rated = True if ratings.rated is None else ratings.rated
    lowest = ratings.steps.min(axis=0, where=rated, initial=ratings.scale)
    highest = ratings.steps.max(axis=0, where=rated, initial=-ratings.scale)
    parting = [(lowest <= level) & (level < highest) for level in batch]
    return np.where(parting, np.maximum(sums, 0), 0.0)


def _sides(ratings: Ratings, rows: slice, batch: list[Integers | int]) -> Integers:
    """The columns z for these rows: for each level, +1 above it and -1 at or below it.

    The raters' columns of ones come last. A missing rating is 0 in all of them.
    """
    steps = ratings.steps[rows]
    everyone = np.ones((len(steps), 1 if ratings.rated is None else steps.shape[1]), dtype=bool)
    sides = np.hstack([*(steps > level for level in batch), everyone]).view(np.int8)
    sides *= 2
    sides -= 1
    if ratings.rated is not None:
        sides *= np.tile(ratings.rated[rows], len(batch) + 1)
    return sides


class QuadraticForms:
    """Running quadratic forms: ``sums`` is Σ K(θ(p), θ(q)) · z(p) · z(q) for each column z."""

    def __init__(self, columns: int, lightest: float) -> None:
        self.sums = np.zeros(columns)
        # moments[k] is Σ z(p) · (θ(p) / reference)^k. The reference is the heaviest agent so far,
        # so that no ratio exceeds 1.
        self._moments, self._reference = np.zeros((_DEGREE + 1, columns)), lightest

    def add(self, logs: Floats, cells: Integers) -> None:
        """Take in the next agents by rising weight: their log weights, and a row for each."""
        columns = len(self.sums)
        blocks_per_run = max(_CELLS_PER_RUN // (_BLOCK * (columns + _BLOCK)), 1)
        for rows, size in _runs(len(logs), _BLOCK * blocks_per_run):
            blocks = cells[rows].reshape(-1, size, columns).astype(np.float64)
            self._add_blocks(logs[rows].reshape(-1, 1, size), blocks)

    def _add_blocks(self, logs: Floats, blocks: Floats) -> None:
        # The pairs within each block, one by one.
        ratios = np.exp(-np.abs(logs.transpose(0, 2, 1) - logs))
        self.sums += _dots(blocks, (ratios / (1 + ratios)) @ blocks)

        # The pairs of q with all lighter blocks, where c are the polynomial's coefficients:
        # Σ_p K(θ(p), θ(q)) · z(p) = Σ_k c[k] · (reference / θ(q))^k · moments[k].
        exponents, heaviest = np.arange(_DEGREE + 1)[:, None], logs[..., -1:]
        references = np.append(self._reference, heaviest[:-1]).reshape(heaviest.shape)
        reaching = (_coefficients() * np.exp(exponents * (references - logs))) @ blocks
        own = np.exp(exponents * (logs - heaviest)) @ blocks
        before = np.empty_like(own)
        for block, shrinking in enumerate(np.exp(exponents * (references - heaviest))):
            before[block] = self._moments
            self._moments = self._moments * shrinking + own[block]
        self.sums += 2 * _dots(reaching, before)
        self._reference = logs.flat[-1]


def _dots(left: Floats, right: Floats) -> Floats:
    """Σ left · right over blocks and rows, for each column."""
    return np.asarray(np.einsum("brc,brc->c", left, right))


def _runs(agents: int, length: int) -> Iterator[tuple[slice, int]]:
    """Runs of whole blocks, to be taken at once, then the rest; each with its size of block."""
    whole = agents - agents % _BLOCK
    for start in range(0, whole, length):
        yield slice(start, min(start + length, whole)), _BLOCK
    if whole < agents:
        yield slice(whole, agents), agents - whole


@cache
def _coefficients() -> Floats:
    """A polynomial for x / (1 + x) on [0, 1], as a column."""
    reciprocal = Chebyshev.interpolate(lambda x: 1 / (1 + x), _DEGREE - 1, domain=[0, 1])
    return np.append(0, reciprocal.convert(kind=Polynomial).coef)[:, None]
