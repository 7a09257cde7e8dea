"""A few proxies that stand for a block of agents of nearly equal weight, in the sums of NM.

Seen from outside a block, the kernel is a smooth function of the log weight within it, and so is
matched by its values at a few Chebyshev nodes. Each agent shares its row out among the nodes.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander

from trisect.base.rationals import Floats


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

    def proxies(self, logs: Floats) -> tuple[Floats, Floats, Floats]:
        """For each block: the nodes' log weights, their shares of each agent, and what is lost.

        What is lost is the kernel within a block, less what its nodes make of it among themselves.
        """
        logs = logs.reshape(-1, self.size)
        lightest, widths = logs[:, :1], logs[:, -1:] - logs[:, :1]
        offsets = logs - lightest
        places = np.divide(2 * offsets, widths, out=np.zeros_like(logs), where=widths > 0) - 1
        shares = chebvander(places, self.nodes - 1) @ _lagrange(self.nodes)
        nodes = widths * (chebpts1(self.nodes) + 1) / 2
        to_nodes = shares.transpose(0, 2, 1)
        return lightest + nodes, to_nodes, _kernel(offsets) - shares @ _kernel(nodes) @ to_nodes


def _kernel(offsets: Floats) -> Floats:
    """K within each block. The offsets are small, so the weights cannot overflow."""
    weights = np.exp(offsets)
    rows, columns = weights[:, :, None], weights[:, None, :]
    return np.asarray(np.minimum(rows, columns) / (rows + columns))


@cache
def _lagrange(nodes: int) -> Floats:
    """Each node's Lagrange polynomial in the Chebyshev basis, as a column."""
    return np.asarray(np.linalg.inv(chebvander(chebpts1(nodes), nodes - 1)), dtype=np.float64)
