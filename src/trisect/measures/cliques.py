"""The maximal cliques of a graph: Bron and Kerbosch's search with Tomita's pivot, on bit sets.

NetworkX has the same search, but it cannot be stopped between two cliques, however far apart.
"""

from collections.abc import Iterator

import numpy as np

from trisect.base.progress import stop_if_asked
from trisect.base.rationals import Mask


def maximal_cliques(adjacent: Mask) -> Iterator[tuple[int, ...]]:
    """Each maximal clique once, in no set order. ``adjacent`` is symmetric, with no loops."""
    rows = np.packbits(adjacent, axis=1, bitorder="little")
    neighbours = [int.from_bytes(row.tobytes(), "little") for row in rows]
    # A clique, the nodes that may extend it, and those that would but have had their turn.
    stack: list[tuple[tuple[int, ...], int, int]] = [((), (1 << len(rows)) - 1, 0)]
    while stack:
        stop_if_asked()
        clique, candidates, tried = stack.pop()
        if not candidates:
            if clique and not tried:
                yield clique
            continue
        # A clique among the pivot's neighbours alone is not maximal, since the pivot extends it.
        around = (candidates & neighbours[node] for node in _nodes(candidates | tried))
        around_pivot = max(around, key=int.bit_count)
        branches = []
        for node in _nodes(candidates & ~around_pivot):
            near = neighbours[node]
            branches.append(((*clique, node), candidates & near, tried & near))
            candidates, tried = candidates ^ (1 << node), tried | (1 << node)
        stack += reversed(branches)


def _nodes(bits: int) -> list[int]:
    return [node for node, digit in enumerate(reversed(f"{bits:b}")) if digit == "1"]
