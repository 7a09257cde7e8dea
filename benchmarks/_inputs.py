"""Seeded inputs that several topics share, and a ``solve`` that leaves nothing for later."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

import trisect
from trisect.base.rationals import Floats, Integers, Rationals
from trisect.engine.problem import Problem

MIN_CONSISTENCY = Fraction(3, 4)
# Fine enough that no two values are equal and no method for small integers applies.
_UNIT = 10**12
_ROWS_AT_ONCE = 10_000


@dataclass(frozen=True)
class UniformIssues:
    """Degrees uniform in [0.5, 1] and weights uniform in [1, 10], to twelve decimals."""

    degree_units: Integers
    weight_units: Integers

    @classmethod
    def draw(cls, issues: int, seed: int = 0) -> "UniformIssues":
        random = np.random.default_rng(seed)
        return cls(
            random.integers(_UNIT // 2, _UNIT, issues), random.integers(_UNIT, 10 * _UNIT, issues)
        )

    def problem(self) -> Problem:
        """A new problem each time, so that a repeated run finds nothing cached."""
        return Problem.of(Rationals(self.degree_units, _UNIT), self.weight_units)

    def floats(self) -> tuple[Floats, Floats]:
        """The degrees and the weights, for a baseline."""
        return self.degree_units / _UNIT, self.weight_units / _UNIT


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
