"""The maximal sets of pairwise allied agents."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from trisect.base.rationals import Mask

_GREEDY_STARTS = 20


def maximal_alliances(allied: Mask, cap: int) -> tuple[list[tuple[int, ...]], bool]:
    """At most ``cap`` of them, largest first and else in table order, and whether that is all.

    There can be exponentially many. An agent with no ally is an alliance of one.
    """
    import networkx

    # Agents with the same allies, each other included, are in the same alliances: one node will do.
    twins: dict[bytes, list[int]] = {}
    for agent, row in enumerate(allied | np.eye(len(allied), dtype=bool)):
        twins.setdefault(row.tobytes(), []).append(agent)
    blocs = list(twins.values())
    leaders = [bloc[0] for bloc in blocs]
    graph = networkx.empty_graph(len(blocs))
    graph.add_edges_from(np.argwhere(np.triu(allied[np.ix_(leaders, leaders)])).tolist())
    cliques = list(islice(networkx.find_cliques(graph), min(cap, 2**62) + 1))
    alliances = {
        tuple(sorted(agent for node in clique for agent in blocs[node])) for clique in cliques
    }
    complete = len(cliques) <= cap
    if not complete:
        # The first that the search meets all lie in one corner, and may all be small.
        alliances.update(_greedy_alliances(allied))
    return sorted(alliances, key=lambda each: (-len(each), each))[:cap], complete


def _greedy_alliances(allied: Mask) -> Iterator[tuple[int, ...]]:
    """Large maximal alliances, each grown from an agent that is in none of those before."""
    outside = np.ones(len(allied), dtype=bool)
    for _ in range(_GREEDY_STARTS):
        alliance, candidates, allies = [], np.ones_like(outside), allied.sum(axis=1)
        choices = outside
        while choices.any():
            alliance.append(int(np.where(choices, allies, -1).argmax()))
            allies -= allied[candidates & ~allied[alliance[-1]]].sum(axis=0)
            choices = candidates = candidates & allied[alliance[-1]]
        if alliance:
            outside[alliance] = False
            yield tuple(sorted(alliance))
