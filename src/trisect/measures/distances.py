"""How alike agents are: the exact distance between every two, and an order that shows blocs.

The order, of agents and of issues, serves only for display.
"""

import math
from enum import StrEnum

import numpy as np

from trisect.base.rationals import Floats, Indices, Integers, magnitude, product, total, widened
from trisect.measures.sums import cuts, weighted_products
from trisect.table.ratings import Ratings

_ITERATIONS = 60
_MOST_CELLS_FITTED = 2**22


class Distance(StrEnum):
    """A way to measure how far apart two agents are.

    ``weighted`` is CA (Definitions 4.1 and 4.3), and ``plain`` is CA with equal agent weights.
    The other two ignore all weights. After Yao 2019, it is the mean of |r - r'| / 2. After
    Pawlak 1998, it is the mean of 0 where r·r' = 1, 1 where r·r' = -1, and else ½.
    """

    PLAIN = "plain"
    WEIGHTED = "weighted"
    PAWLAK = "pawlak"
    YAO = "yao"

    @property
    def model(self) -> str | None:
        """The earlier model that defines this distance, if any."""
        return {Distance.PAWLAK: "Pawlak 1998", Distance.YAO: "Yao 2019"}.get(self)


def distances(
    ratings: Ratings, agent_weights: Integers, issue_weights: Integers, kind: Distance
) -> tuple[Integers, Integers]:
    """The distance of every two agents, as a matrix of numerators and one of denominators.

    Each is a mean over the issues that both rated. Where there are none, the denominator is 0.
    """
    if kind.model:
        issue_weights = np.ones(ratings.shape[1], dtype=np.int64)
    reach = 4 * total(issue_weights) * ratings.scale
    shape = (ratings.shape[0],) * 2
    if ratings.rated is None:
        shared = widened(np.ones(shape, dtype=np.int64), reach) * total(issue_weights)
    else:
        shared = widened(weighted_products(issue_weights, ratings.rated, ratings.rated), reach)
    if kind is Distance.PAWLAK:
        sides = (ratings.steps == ratings.scale).astype(np.int8) - (ratings.steps == -ratings.scale)
        return shared - weighted_products(issue_weights, sides, sides), 2 * shared

    apart = np.zeros_like(shared)
    for cut in cuts(ratings):
        apart += widened(
            weighted_products(product(issue_weights, cut.gap), cut.below, cut.above), reach
        )
    apart, shared = apart + apart.T, shared * ratings.scale
    if kind is not Distance.WEIGHTED:
        return apart, 2 * shared
    weights = widened(agent_weights, 2 * magnitude(agent_weights))
    lighter, both = np.minimum.outer(weights, weights), np.add.outer(weights, weights)
    return product(apart, lighter), product(shared, np.maximum(both, 1))


def bloc_order(ratings: Ratings) -> tuple[Indices, Indices]:
    """Agents and issues along the first principal component, with gaps at each issue's mean."""
    agents, issues = ratings.shape
    block_rows = max(_MOST_CELLS_FITTED // issues, 1)
    sample = ratings.of_agents(slice(None, None, math.ceil(agents / block_rows)))
    means = _values(sample).sum(axis=0) / np.maximum(sample.mask.sum(axis=0), 1)
    centred = (_values(sample) - means) * sample.mask
    # Power iteration, starting from the agent that is furthest from the mean.
    axis = centred[np.abs(centred).sum(axis=1).round(6).argmax()]
    for _ in range(_ITERATIONS):
        axis = centred.T @ (centred @ axis)
        axis /= np.linalg.norm(axis) or 1
    places = []
    for start in range(0, agents, block_rows):
        block = ratings.of_agents(slice(start, start + block_rows))
        projections = ((_values(block) - means) * block.mask) @ axis
        # Dividing by how much it rated keeps an agent with many gaps from drifting to the middle.
        places.append(projections / (block.mask @ axis**2 + 0.02))
    # Rounding keeps the order the same on any processor.
    return (
        np.argsort(-np.concatenate(places).round(6), kind="stable"),
        np.argsort(-axis.round(6), kind="stable"),
    )


def _values(ratings: Ratings) -> Floats:
    return np.asarray(ratings.steps / ratings.scale, dtype=np.float64)
