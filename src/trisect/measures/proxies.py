"""A few proxies that stand for a block of agents of nearly equal weight, in the sums of NM.

Seen from outside a block, the kernel is a smooth function of the log weight within it, and so is
matched by its values at a few Chebyshev nodes. Each agent shares its row out among the nodes.
Within the block the kernel has a corner at equal weights, so there the proxies lose something.
"""

import math
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander

from trisect.base.rationals import Floats, Integers, Mask

Cells = Integers | Floats

_CELLS_PER_RUN = 2**16


class Thinning(NamedTuple):
    """So many ``nodes`` replace ``size`` neighbours whose log weights span at most ``width``.

    The kernel's nearest pole is π from the real line, so it is matched to within about
    (width / 4π)^nodes. The shares of one agent add up to less than 2.5 in absolute value.
    """

    size: int
    nodes: int
    width: float

    def stretches(self, logs: Floats, fewest_blocks: int) -> list[slice]:
        """The rows of each series of blocks that are narrow enough, among sorted log weights."""
        blocks = logs[: len(logs) - len(logs) % self.size].reshape(-1, self.size)
        narrow = blocks[:, -1] - blocks[:, 0] <= self.width
        edges = np.flatnonzero(np.diff(narrow, prepend=False, append=False))
        return [
            slice(first * self.size, last * self.size)
            for first, last in edges.reshape(-1, 2).tolist()
            if last - first >= fewest_blocks
        ]

    def proxies(self, logs: Floats, cells: Cells, slim: float) -> tuple[Floats, Floats, Floats]:
        """The proxies' log weights and rows, and what the form of each column loses by them.

        In blocks narrower than ``slim`` only the corner's part of the loss is counted.
        """
        logs, blocks = logs.reshape(-1, self.size), cells.reshape(-1, self.size, cells.shape[1])
        lightest, widths = logs[:, :1], logs[:, -1:] - logs[:, :1]
        offsets = logs - lightest
        places = np.divide(2 * offsets, widths, out=np.zeros_like(logs), where=widths > 0) - 1
        shares = _lagrange(self.nodes).T @ chebvander(places, self.nodes - 1).mT
        nodes = widths * (chebpts1(self.nodes) + 1) / 2
        rows = np.empty((len(blocks), self.nodes, cells.shape[1]))
        for run, values in _in_doubles(blocks):
            np.matmul(shares[run], values, out=rows[run])

        lost, wide = np.zeros(cells.shape[1]), widths[:, 0] >= slim
        if not wide.all():
            # Between offsets d apart, K = 1/2 - |d| / 4 + |d|³ / 48 - …, and Σ |d| · z(p) · z(q)
            # is -2 ∫ (the sum of z so far)², plus terms that the proxies keep exactly.
            lost += _squared_sums(offsets, blocks, widths, ~wide) / 2
            lost -= _squared_sums(nodes, rows, widths, ~wide) / 2
            blocks, offsets, shares = blocks[wide], offsets[wide], shares[wide]
        errors = _kernel(offsets) - shares.mT @ _kernel(nodes[wide]) @ shares
        for run, values in _in_doubles(blocks):
            lost += dots(values, errors[run] @ values)
        return (lightest + nodes).ravel(), rows.reshape(-1, cells.shape[1]), lost


def dots(left: Floats, right: Floats) -> Floats:
    """Σ left · right over blocks and rows, for each column."""
    return np.asarray(np.einsum("brc,brc->c", left, right))


def _in_doubles(blocks: Cells) -> Iterator[tuple[slice, Floats]]:
    """A few blocks or rows at a time, so that their doubles stay in cache."""
    step = max(_CELLS_PER_RUN // math.prod(blocks.shape[1:]), 1)
    for run in (slice(start, start + step) for start in range(0, len(blocks), step)):
        yield run, blocks[run].astype(np.float64, copy=False)


def _squared_sums(offsets: Floats, blocks: Cells, ends: Floats, chosen: Mask) -> Floats:
    """∫ (the sum of a block's rows so far)² up to its end, added over the chosen blocks."""
    # Adding the same row of all blocks at once is several times faster than cumsum.
    _, size, columns = blocks.shape
    places = np.flatnonzero(chosen) * size + np.arange(size)[:, None]
    running = blocks.reshape(-1, columns).take(places, axis=0)
    for earlier, later in pairwise(running):
        later += earlier
    gaps = np.diff(offsets, append=ends)[chosen].T.ravel()
    sums = np.zeros(columns)
    for run, values in _in_doubles(running.reshape(-1, columns)):
        sums += gaps[run] @ np.square(values, out=values)
    return sums


def _kernel(offsets: Floats) -> Floats:
    """K within each block. The offsets are small, so the weights cannot overflow."""
    weights = np.exp(offsets)
    rows, columns = weights[:, :, None], weights[:, None, :]
    kernel: Floats = np.minimum(rows, columns)
    kernel /= rows + columns
    return kernel


@cache
def _lagrange(nodes: int) -> Floats:
    """Each node's Lagrange polynomial in the Chebyshev basis, as a column."""
    return np.asarray(np.linalg.inv(chebvander(chebpts1(nodes), nodes - 1)), dtype=np.float64)
