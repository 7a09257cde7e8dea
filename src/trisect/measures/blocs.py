"""An order of agents and of issues in which blocs stand together. It serves only for display."""

import numpy as np

from trisect.base.rationals import Floats, Indices
from trisect.table.ratings import Ratings

_ITERATIONS = 60
_MOST_CELLS_FITTED = 2**22


def bloc_order(ratings: Ratings) -> tuple[Indices, Indices]:
    """Agents and issues along the first principal component, with gaps at each issue's mean."""
    agents, issues = ratings.shape
    step = max(_MOST_CELLS_FITTED // issues, 1)
    sample = ratings.of_agents(slice(None, None, -(-agents // step)))
    means = _values(sample).sum(axis=0) / np.maximum(sample.mask.sum(axis=0), 1)
    centred = (_values(sample) - means) * sample.mask
    axis = centred[np.abs(centred).sum(axis=1).round(6).argmax()]
    for _ in range(_ITERATIONS):
        axis = centred.T @ (centred @ axis)
        axis /= np.linalg.norm(axis) or 1
    places = []
    for start in range(0, agents, step):
        block = ratings.of_agents(slice(start, start + step))
        # Dividing by how much it rated keeps an agent with many gaps from drifting to the middle.
        places.append(
            ((_values(block) - means) * block.mask) @ axis / (block.mask @ axis**2 + 0.02)
        )
    # Rounding keeps the order the same on any processor.
    return (
        np.argsort(-np.concatenate(places).round(6), kind="stable"),
        np.argsort(-axis.round(6), kind="stable"),
    )


def _values(ratings: Ratings) -> Floats:
    return np.asarray(ratings.steps / ratings.scale, dtype=np.float64)
