"""Quadratic forms under the kernel of NM, without visiting every pair of agents.

For weights a ≤ b the kernel min(a, b) / (a + b) is x / (1 + x) with x = a / b. A polynomial in x
matches that to the last digits, and each power (a / b)^k is a factor of a times a factor of b.
So with the agents sorted by weight, a block of them meets all the lighter ones through a few
running moments. Only pairs within a block are taken one by one.
"""

from collections.abc import Iterator
from functools import cache

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from trisect.base.rationals import Floats, Integers

_DEGREE = 19
_BLOCK = 48
_CELLS_PER_RUN = 2**17


class QuadraticForms:
    """``sums`` is Σ K(θ(p), θ(q)) · z(p) · z(q) over all p and q so far, for each column z."""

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
        ratios = np.exp(-np.abs(logs.transpose(0, 2, 1) - logs))
        self.sums += _dots(blocks, (ratios / (1 + ratios)) @ blocks)

        exponents, heaviest = np.arange(_DEGREE + 1)[:, None], logs[..., -1:]
        references = np.append(self._reference, heaviest[:-1]).reshape(heaviest.shape)
        reaching = (_coefficients() * np.exp(exponents * (references - logs))) @ blocks
        own = np.exp(exponents * (logs - heaviest)) @ blocks
        before = np.empty_like(own)
        for block, shrinking in enumerate(np.exp(exponents * (references - heaviest))):
            before[block], self._moments = self._moments, self._moments * shrinking + own[block]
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
