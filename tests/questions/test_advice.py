"""Screening the moves in floats loses none of the best."""

from fractions import Fraction

import numpy as np
import pytest

import trisect
from trisect.questions.core import advice


@pytest.mark.parametrize("seed", range(48))
def test_the_changes_are_those_of_trying_every_move(seed, monkeypatch):
    random = np.random.default_rng(seed)
    agents, issues = random.integers(4, 12), random.integers(3, 8)
    scale, heavy = (1, 2, 100, 10**30)[seed % 4], (1, 10**12, 10**400)[seed % 3]
    cells = [
        [
            None
            if agent and random.random() < 0.2 * (seed % 5 > 2)
            else near * Fraction(scale - off, scale)
            for near, off in zip(
                random.integers(-1, 2, issues).tolist(),
                random.integers(0, 2, issues).tolist(),
                strict=True,
            )
        ]
        for agent in range(agents)
    ]

    def weights(count):
        pairs = random.integers(0, 3, (count - 1, 2)).tolist()
        return [1, *(large * heavy + small for large, small in pairs)]

    table = trisect.Situation(cells, agent_weights=weights(agents), issue_weights=weights(issues))

    def changes():
        result = trisect.solve(table, min_consistency=1, max_conflict=0, decided=seed % 7 == 0)
        return [found.advice for found in result.findings]

    screened = changes()
    monkeypatch.setattr(advice, "_ESTIMATE_ERROR", np.inf)
    assert screened == changes()
