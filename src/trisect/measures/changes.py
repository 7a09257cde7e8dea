"""What one member's change of position, by one step on one issue, does to that issue's degree."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from trisect.base.rationals import Floats, Indices, Integers, Mask
from trisect.measures.tally import Tally
from trisect.table.ratings import Ratings

# On a scale finer than this, such as that of orthopairs, a step is a quarter of the way to 1.
_FINEST_STEPPED_SCALE = 10
_CELLS_PER_BATCH = 2**20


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
        columns, agents = np.nonzero(ratings.mask[:, issues].T & (tally.weights > 0))
        steps = ratings.steps[agents, issues[columns]]

        # Cells of one issue, weight and rating are of one kind. Keep the first of each.
        _, classes = np.unique(tally.weights, return_inverse=True)
        values, levels = np.unique(steps, return_inverse=True)
        kinds = (columns * len(classes) + classes[agents]) * len(values) + levels
        _, firsts = np.unique(kinds, return_index=True)

        # Each cell moves up and then down, unless it is at that end of the scale.
        size = 1 if ratings.scale <= _FINEST_STEPPED_SCALE else ratings.scale // 4
        cells = np.sort(firsts).repeat(2)
        shifts = np.tile(np.array([size, -size], dtype=steps.dtype), len(firsts))
        moved = np.clip(steps[cells] + shifts, -ratings.scale, ratings.scale)
        changes = moved != steps[cells]
        cells = cells[changes]
        return cls(agents[cells], issues[columns[cells]], moved[changes])

    def only(self, chosen: Mask | Indices | slice) -> "Moves":
        """The chosen moves."""
        return Moves(self.agents[chosen], self.issues[chosen], self.steps[chosen])

    def outcomes(self, tally: Tally) -> Iterator[Tally]:
        """Tallies with a column per move: its issue as it would then be rated."""
        for batch in self._batches(tally):
            before = tally.ratings.on_issues(batch.issues)
            steps = before.steps.copy()
            steps[batch.agents, np.arange(steps.shape[1])] = batch.steps
            yield Tally(Ratings(steps, before.scale, before.rated), tally.weights)

    def non_consistency_shifts(self, tally: Tally) -> Floats:
        """What each move adds to its issue's NM, in floating point.

        Only the pairs that hold the mover change. Logarithms keep any weights within a double's
        range, and K(a, b) = x / (1 + x), where x is the lighter over the heavier.
        """
        ratings, shifts = tally.ratings, [np.zeros(0)]
        logs = np.array([math.log(each) if each else -math.inf for each in tally.weights.tolist()])
        for batch in self._batches(tally):
            movers, mover_of = np.unique(batch.agents, return_inverse=True)
            ratios = np.exp(-np.abs(logs[movers, None] - logs))
            kernel = ratios / (1 + ratios)
            kernel[np.arange(len(movers)), movers] = 0
            others = ratings.steps.T[batch.issues]
            before = ratings.steps[batch.agents, batch.issues]
            widening = np.abs(others - batch.steps[:, None]) - np.abs(others - before[:, None])
            widening = np.asarray(widening / ratings.scale, dtype=np.float64)
            if ratings.rated is not None:
                widening *= ratings.rated.T[batch.issues]
            shifts.append(np.einsum("mq,mq->m", widening, kernel[mover_of]))
        return np.asarray(2 * np.concatenate(shifts) / tally.raters[self.issues] ** 2)

    def _batches(self, tally: Tally) -> Iterator["Moves"]:
        size = max(_CELLS_PER_BATCH // len(tally.weights), 1)
        return (self.only(slice(start, start + size)) for start in range(0, len(self.issues), size))
