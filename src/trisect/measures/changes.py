"""What one member's change of position, by one step on one issue, does to that issue's degree."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from trisect.base.rationals import Indices, Integers
from trisect.measures.tally import Tally
from trisect.table.ratings import Ratings

# On a scale finer than this, such as that of orthopairs, a step is a quarter of the way to 1.
_FINEST_STEPPED_SCALE = 10
_CELLS_PER_BATCH = 2**22


@dataclass(frozen=True)
class Moves:
    """Member ``agents[i]`` moves to ``steps[i]`` on issue ``issues[i]``.

    Members of equal weight and rating have the same effect, so the first stands for them all.
    """

    agents: Indices
    issues: Indices
    steps: Integers

    @classmethod
    def of(cls, tally: Tally, issues: Indices) -> "Moves":
        """Every move on these issues, in their order."""
        ratings = tally.ratings
        _, classes = np.unique(tally.weights, return_inverse=True)
        columns, agents = np.nonzero(ratings.mask[:, issues].T & (tally.weights > 0))
        steps = ratings.steps[agents, issues[columns]]
        values, levels = np.unique(steps, return_inverse=True)
        kinds = (columns * len(classes) + classes[agents]) * len(values) + levels
        first = np.sort(np.unique(kinds, return_index=True)[1]).repeat(2)
        size = 1 if ratings.scale <= _FINEST_STEPPED_SCALE else ratings.scale // 4
        moved = steps[first] + np.tile(np.array([size, -size], dtype=steps.dtype), len(first) // 2)
        moved = np.clip(moved, -ratings.scale, ratings.scale)
        real = moved != steps[first]
        return cls(agents[first[real]], issues[columns[first[real]]], moved[real])

    def outcomes(self, tally: Tally) -> Iterator[Tally]:
        """Tallies with a column per move: its issue as it would then be rated."""
        size = max(_CELLS_PER_BATCH // len(tally.weights), 1)
        for start in range(0, len(self.issues), size):
            batch = slice(start, start + size)
            before = tally.ratings.on_issues(self.issues[batch])
            steps = before.steps.copy()
            steps[self.agents[batch], np.arange(steps.shape[1])] = self.steps[batch]
            yield Tally(Ratings(steps, before.scale, before.rated), tally.weights)
