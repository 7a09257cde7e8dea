"""From ratings to a degree per issue."""

from dataclasses import replace

import numpy as np

import trisect
from benchmarks._inputs import random_table
from benchmarks.harness import MEGABYTE, Row, benchmark, race

_ROWS_AT_ONCE = 200


@benchmark
def non_consistency() -> Row:
    agents = 10_000
    table = random_table(agents, 100)
    row = race(
        "NM of 100 issues, 10,000 agents whose weights all differ",
        lambda: list(trisect.Clique(table).degrees("non-consistency").values()),
        "the agents × agents matrix in NumPy, by blocks",
        lambda: _by_matrix(table.ratings.steps, table.agent_weights.floats),
        agree=lambda ours, theirs: np.allclose(ours, theirs, rtol=0, atol=1e-12),
    )
    limit = 2 * agents**2
    return replace(
        row,
        target=f"under {limit // MEGABYTE} MB, a quarter of that matrix",
        met=row.peak_bytes < limit,
    )


def _by_matrix(ratings: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """On three values |r - r'| = |r| + |r'| - |r||r'| - r r', which makes two matrix products."""
    signed = ratings.astype(np.float64)
    sizes = np.abs(signed)
    sums = np.zeros(ratings.shape[1])
    for start in range(0, len(weights), _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        shares = np.minimum.outer(weights[rows], weights)
        shares /= np.add.outer(weights[rows], weights)
        sums += 2 * shares.sum(axis=1) @ sizes[rows]
        sums -= (sizes[rows] * (shares @ sizes) + signed[rows] * (shares @ signed)).sum(axis=0)
    return sums / len(weights) ** 2
