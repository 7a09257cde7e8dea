"""The pairs of agents, and the maximal sets of those that are pairwise allied."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import islice

import numpy as np

from trisect.base.progress import stop_if_asked
from trisect.base.rationals import Floats, Indices, Integers, Mask, Rationals
from trisect.measures.cliques import maximal_cliques
from trisect.measures.distances import bloc_order
from trisect.measures.trisection import STATES, State, sides
from trisect.parameters import Bands, Measure
from trisect.questions.core.results import degree_dict
from trisect.render.result import Json
from trisect.table.ratings import Ratings

_GREEDY_STARTS = 20


@dataclass(frozen=True)
class Pair:
    """Two agents' conflict degree and state, on the ``shared`` issues that both rated.

    Both are None where those are too few, or weigh 0.
    """

    agents: tuple[str, str]
    degree: Fraction | None
    state: State | None
    shared: int = field(default=0, compare=False)

    def to_dict(self) -> Json:
        state = self.state and self.state.value
        return {
            "agents": list(self.agents),
            **degree_dict(self.degree),
            "state": state,
            "shared": self.shared,
        }


class Pairs:
    """Each pair once, in table order. They are held as arrays, since there may be millions."""

    def __init__(
        self,
        agents: tuple[str, ...],
        numerators: Integers,
        denominators: Integers,
        bands: Bands,
        shared: Integers | None = None,
    ) -> None:
        self._agents = agents
        self.shared = np.zeros(numerators.shape, dtype=np.int64) if shared is None else shared
        """Agents × agents: how many issues both rated."""
        self._defined = np.asarray(denominators > 0)
        self._degrees = Rationals(numerators.ravel(), np.maximum(denominators, 1).ravel())
        split = sides(self._degrees, bands, Measure.NON_CONSISTENCY).reshape(self._defined.shape)
        self._sides = split * self._defined
        np.fill_diagonal(self._sides, 0)

    def __len__(self) -> int:
        return len(self._agents) * (len(self._agents) - 1) // 2

    def __iter__(self) -> Iterator[Pair]:
        size = len(self._agents)
        for row, first in enumerate(self._agents):
            later = slice(row + 1, size)
            ratios = self._degrees[row * size + row + 1 : (row + 1) * size].ratios()
            sides, defined = self._sides[row, later].tolist(), self._defined[row, later].tolist()
            shared = self.shared[row, later].tolist()
            for second, ratio, side, has_degree, count in zip(
                self._agents[later], ratios, sides, defined, shared, strict=True
            ):
                yield _pair((first, second), ratio if has_degree else None, side, count)

    def at(self, first: int, second: int) -> Pair:
        """The pair of the agents at two different indices."""
        degree = self._degrees[first * len(self._agents) + second]
        ratio = degree.as_integer_ratio() if self._defined[first, second] else None
        agents = self._agents[first], self._agents[second]
        return _pair(
            agents, ratio, int(self._sides[first, second]), int(self.shared[first, second])
        )

    def matrix(self) -> Floats:
        """The degrees as floats, agents × agents, with NaN where undefined."""
        matrix = np.where(self._defined, self._degrees.floats.reshape(self._defined.shape), np.nan)
        np.fill_diagonal(matrix, 0)
        return matrix

    def bloc_order(self) -> Indices:
        """The agents in an order that puts blocs together."""
        return bloc_order(Ratings(self._sides + np.eye(len(self._agents), dtype=np.int8)))[0]

    def in_state(self, state: State) -> Mask:
        """Agents × agents: whether two different agents are in this state."""
        [side] = (side for side, its in STATES.items() if its is state)
        found = (self._sides == side) & self._defined
        np.fill_diagonal(found, False)
        return np.asarray(found)


def _pair(agents: tuple[str, str], ratio: tuple[int, int] | None, side: int, shared: int) -> Pair:
    if ratio is None:
        return Pair(agents, None, None, shared)
    return Pair(agents, Fraction(*ratio), STATES[side], shared)


def maximal_alliances(allied: Mask, cap: int) -> tuple[list[tuple[int, ...]], bool]:
    """At most ``cap`` maximal alliances, the largest first, and whether those are all.

    Those of one size are in table order. There can be exponentially many. An agent with no ally
    is an alliance of one.
    """
    # Agents with the same allies, each other included, are in the same alliances: one node will do.
    twins: dict[bytes, list[int]] = {}
    for agent, row in enumerate(allied | np.eye(len(allied), dtype=bool)):
        twins.setdefault(row.tobytes(), []).append(agent)
    blocs = list(twins.values())
    leaders = [bloc[0] for bloc in blocs]
    found = maximal_cliques(allied[np.ix_(leaders, leaders)])
    alliances = {
        tuple(sorted(agent for node in clique for agent in blocs[node]))
        for clique in islice(found, min(cap, 2**62) + 1)
    }
    complete = len(alliances) <= cap
    if not complete:
        # The first that the search meets all lie in one corner, and may all be small.
        alliances.update(_greedy_alliances(allied))
    return sorted(alliances, key=lambda each: (-len(each), each))[:cap], complete


def _greedy_alliances(allied: Mask) -> Iterator[tuple[int, ...]]:
    """Large maximal alliances, each grown from an agent that is in none of those before."""
    outside = np.ones(len(allied), dtype=bool)
    for _ in range(_GREEDY_STARTS):
        alliance, candidates = [], np.ones_like(outside)
        allies = allied.sum(axis=1)  # Each agent's allies among the candidates.
        choices = outside
        while choices.any():
            stop_if_asked()
            chosen = int(np.where(choices, allies, -1).argmax())
            alliance.append(chosen)
            allies -= allied[candidates & ~allied[chosen]].sum(axis=0)
            choices = candidates = candidates & allied[chosen]
        if alliance:
            outside[alliance] = False
            yield tuple(sorted(alliance))
