"""From ratings to a degree per issue."""

from dataclasses import replace
from functools import partial

import numpy as np

import trisect
from benchmarks._inputs import random_table
from benchmarks.harness import MEGABYTE, Row, alternate, benchmark, check, growth, race

_ROWS_AT_ONCE = 200


def _degrees(table: trisect.Situation, kind: str) -> list:
    return list(trisect.Clique(table).degrees(kind).values())


@benchmark
def non_consistency() -> Row:
    table = random_table(10_000, 100)
    return race(
        "NM of 100 issues, 10,000 agents whose weights all differ, to within 1e-12",
        lambda: _degrees(table, "non-consistency"),
        "the agents × agents matrix in NumPy, by blocks",
        lambda: _by_matrix(table.ratings.steps, table.agent_weights.floats),
        agree=lambda ours, theirs: np.allclose(ours, theirs, rtol=0, atol=1e-12),
        rounds=3,
    )


@benchmark
def non_consistency_of_a_million() -> Row:
    tables = (random_table(agents, 100) for agents in (1_000_000, 100_000))
    large, small = alternate(
        *(partial(_degrees, table, "non-consistency") for table in tables), rounds=2
    )
    # Both are samples of one population, so they agree to within sampling error.
    check(np.allclose(small.answer, large.answer, atol=0.005), "the two samples disagree")
    row = growth(
        "NM of 100 issues, 1,000,000 distinct weights", large, "the same at 100,000", small, 13
    )
    return replace(
        row,
        target=f"{row.target}, under 1,500 MB",
        met=row.met and row.peak_bytes < 1500 * MEGABYTE,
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
