"""Seeded inputs that several topics share, and a ``solve`` that leaves nothing for later."""

from typing import Any

import numpy as np

import trisect

# Fine enough that no two values are equal and no method for small integers applies.
_UNIT = 10**12
_ROWS_AT_ONCE = 10_000


def read_in_full(answers: Any) -> Any:
    """Counts and advice are computed when first read, so a fair time must read them."""
    for found in answers.findings:
        _ = found.feasible, found.feasible_of_order, found.advice
    return answers


def solved_in_full(table: Any, **options: Any) -> trisect.Solution:
    """``solve`` with its counts and advice."""
    return read_in_full(trisect.solve(table, **options))


def random_table(agents: int, issues: int) -> trisect.Situation:
    """Ratings that lean more on some issues than on others, and weights that all differ."""
    random = np.random.default_rng(0)
    leanings = random.uniform(-1.5, 1.5, issues)
    # By blocks, so that the table and not its making sets the peak memory.
    blocks = (min(_ROWS_AT_ONCE, agents - start) for start in range(0, agents, _ROWS_AT_ONCE))
    ratings = np.concatenate(
        [
            np.rint(random.normal(leanings, 0.9, (rows, issues))).clip(-1, 1).astype(np.int8)
            for rows in blocks
        ]
    )
    return trisect.Situation(
        ratings,
        agent_weights=random.permutation(10 * agents)[:agents] + 1,
        issue_weights=random.integers(_UNIT, 10 * _UNIT, issues),
    )
