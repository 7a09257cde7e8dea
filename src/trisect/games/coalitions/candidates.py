"""Listing the cliques that the rules allow, without visiting the others.

The free agents are decided one by one, heaviest first, for a whole batch of partial cliques at
once. A clique that wins on taking in its lightest member is minimal, and a partial one that can no
longer win is dropped. So the work follows the number of candidates, and not 2^n.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from trisect.base.rationals import Floats, Indices, Integers, Mask, total
from trisect.games.coalitions.question import Rules

_CELLS_PER_BATCH = 2**19
_AGENTS_LEFT_TO_A_BLOCK = 10
_SAMPLES = 2048


class Partials(NamedTuple):
    """Cliques, as rows of ``members``, in which ``depth`` free agents are decided."""

    depth: int
    members: Mask
    weights: Integers
    sizes: Integers

    def rows(self, which: slice | Mask | Indices) -> "Partials":
        """Some of them."""
        return Partials(self.depth, self.members[which], self.weights[which], self.sizes[which])


class Tree:
    """The decisions, from the insisted members alone down to every candidate."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._order = rules.heaviest_first
        self._running = np.concatenate([[0], rules.weights[self._order]]).cumsum()
        self._block_depth = max(len(self._order) - _AGENTS_LEFT_TO_A_BLOCK, 0)

    def blocks(self, size: int, per_partial: float) -> Iterator[list[Partials]]:
        """Independent parts of the tree, each with roughly ``size`` candidates."""
        block: list[Partials] = []
        load = 0.0
        for batch in self._descend([self._root()], self._block_depth):
            each = 1 if batch.depth == len(self._order) else max(per_partial, 1)
            step = max(int(size / each), 1)
            for start in range(0, len(batch.sizes), step):
                block.append(batch.rows(slice(start, start + step)))
                load += each * len(block[-1].sizes)
                if load >= size / 2:
                    yield block
                    block, load = [], 0.0
        if block:
            yield block

    def candidates(self, block: Sequence[Partials]) -> Iterator[Mask]:
        """The cliques of a block, in batches."""
        return (batch.members for batch in self._descend(block, len(self._order)))

    def all_candidates(self) -> Iterator[Mask]:
        """The cliques of the whole tree, in batches."""
        return self.candidates([self._root()])

    def estimate(self) -> tuple[float, float]:
        """About how many candidates there are, and how many below each partial of a block.

        A few partials of each size stand for all of that size (Chen's stratified sampling). The
        sample is fixed, and with equal weights and nobody kept apart the figures are exact.
        """
        random = np.random.default_rng(0)
        partials, stands_for = self._root(), np.ones(1)
        found, at_blocks, found_above = 0.0, 1.0, 0.0
        while True:
            done, alive = self._sort_out(partials)
            found += float(stands_for[done].sum())
            if partials.depth == self._block_depth:
                at_blocks, found_above = float(stands_for[alive].sum()), found
            if not alive.any() or found + stands_for.sum() > 1e300:
                per_partial = (found - found_above) / max(at_blocks, 1)
                return max(found, stands_for[alive].sum()), per_partial
            kept, stands_for = _thinned(partials.sizes[alive], stands_for[alive], random)
            partials, parents = self._children(partials.rows(np.flatnonzero(alive)[kept]))
            stands_for = stands_for[parents]

    def _root(self) -> Partials:
        rules = self._rules
        weight = np.array([total(rules.weights[rules.insisted])], dtype=rules.weights.dtype)
        return Partials(0, rules.insisted[None], weight, rules.insisted.sum(keepdims=True))

    def _descend(self, batches: Sequence[Partials], depth: int) -> Iterator[Partials]:
        """The partials at ``depth``, and the candidates above it, marked as wholly decided."""
        limit = max(_CELLS_PER_BATCH // len(self._rules.weights), 2)
        stack = list(reversed(batches))
        while stack:
            batch = stack.pop()
            if len(batch.sizes) > limit:
                middle = len(batch.sizes) // 2
                stack += [batch.rows(slice(middle, None)), batch.rows(slice(middle))]
                continue
            done, alive = self._sort_out(batch)
            if done.any():
                yield batch.rows(done)._replace(depth=len(self._order))
            if alive.any() and batch.depth == depth:
                yield batch.rows(alive)
            elif alive.any():
                stack.append(self._children(batch.rows(alive))[0])

    def _sort_out(self, partials: Partials) -> tuple[Mask, Mask]:
        """Which are candidates as they stand, and which may yet become one."""
        rules, depth = self._rules, partials.depth
        room = np.minimum(rules.most - partials.sizes, len(self._order) - depth)
        done = rules.wins(partials.weights, partials.sizes)
        if rules.oversized:
            done &= room == 0
        best = partials.weights + (self._running[depth + room] - self._running[depth])
        return done, ~done & rules.wins(best, partials.sizes + room)

    def _children(self, partials: Partials) -> tuple[Partials, Indices]:
        """Each partial with the next agent, if allowed, and without; and each one's parent."""
        agent = int(self._order[partials.depth])
        rivals = [a if b == agent else b for a, b in self._rules.apart if agent in (a, b)]
        joining = np.flatnonzero(~partials.members[:, rivals].any(axis=1))
        parents = np.concatenate([joining, np.arange(len(partials.sizes))])
        children = partials.rows(parents)._replace(depth=partials.depth + 1)
        children.members[: len(joining), agent] = True
        children.weights[: len(joining)] += self._rules.weights[agent]
        children.sizes[: len(joining)] += 1
        return children, parents


def _thinned(
    sizes: Integers, stands_for: Floats, random: np.random.Generator
) -> tuple[Indices, Floats]:
    """A few rows of each size, and how many partials each then stands for."""
    order = np.lexsort((random.random(len(sizes)), sizes))
    place = np.arange(len(sizes)) - np.searchsorted(sizes[order], sizes[order])
    kept = order[place < max(_SAMPLES // len(set(sizes.tolist())), 2)]
    before = np.bincount(sizes, stands_for)[sizes[kept]]
    after = np.bincount(sizes[kept], stands_for[kept])[sizes[kept]]
    return kept, stands_for[kept] * (before / after)
