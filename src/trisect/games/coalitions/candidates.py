"""Listing the cliques that the rules allow, without visiting the others.

The free agents are decided one by one, heaviest first, for a whole batch of partial cliques at
once. A clique that wins on taking in its lightest member is minimal, and a partial one that can no
longer win is dropped. So the work follows the number of candidates, and not 2^n. With further
chambers no order is heaviest first in all, so each winning clique is checked for spare members.
"""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from trisect.base.rationals import Floats, Indices, Integers, Mask, total
from trisect.games.coalitions.contest import Rules

_CELLS_PER_BATCH = 2**19
_AGENTS_LEFT_TO_A_BLOCK = 10
_SAMPLES = 2048
_MOST_KINDS = 2**14


class Partials(NamedTuple):
    """Nodes of the tree: partial cliques, a row each, with ``depth`` free agents decided."""

    depth: int
    members: Mask
    weights: Integers
    sizes: Integers

    def rows(self, which: slice | Mask | Indices) -> "Partials":
        """The selected partials."""
        return Partials(self.depth, self.members[which], self.weights[which], self.sizes[which])

    @classmethod
    def joined(cls, parts: "Sequence[Partials]") -> "Partials":
        """Several batches of one depth as one batch."""
        depths, *columns = zip(*parts, strict=True)
        return cls(depths[0], *map(np.concatenate, columns))


class Tree:
    """The search tree. Its root holds the insisted members, and each level decides one agent."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self.order = rules.heaviest_first
        """The free agents, as they are decided."""
        self._running = np.concatenate([[0], rules.weights[self.order]]).cumsum()
        """At k, the weight of the first k agents of ``order``."""
        self._block_depth = max(len(self.order) - _AGENTS_LEFT_TO_A_BLOCK, 0)

    def blocks(self, size: int, per_partial: float) -> Iterator[list[Partials]]:
        """Independent parts of the tree, each with roughly ``size`` candidates."""
        block: list[Partials] = []
        load = 0.0
        for batch in self._descend([self.root()], self._block_depth):
            each = 1 if batch.depth == len(self.order) else max(per_partial, 1)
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
        return (batch.members for batch in self._descend(block, len(self.order)))

    def all_candidates(self) -> Iterator[Mask]:
        """The cliques of the whole tree, in batches."""
        return self.candidates([self.root()])

    def estimate(self, enough: float = 1e300) -> tuple[float, float]:
        """About how many candidates there are, and how many below each partial of a block.

        A few partials of each size stand for all of that size (Chen's stratified sampling). The
        sample is fixed, and with equal weights and nobody kept apart the figures are exact.
        It stops as soon as there are more than ``enough``.
        """
        random = np.random.default_rng(0)
        partials, stands_for = self.root(), np.ones(1)
        found, at_blocks, found_above = 0.0, 1.0, 0.0
        while True:
            done, alive = self.classify(partials)
            found += float(stands_for[done].sum())
            if partials.depth == self._block_depth:
                at_blocks, found_above = float(stands_for[alive].sum()), found
            if not alive.any() or found + stands_for[alive].sum() > enough:
                per_partial = (found - found_above) / max(at_blocks, 1)
                return found + float(stands_for[alive].sum()), per_partial
            kept, stands_for = _thinned(partials.sizes[alive], stands_for[alive], random)
            partials, parents = self.children(partials.rows(np.flatnonzero(alive)[kept]))
            stands_for = stands_for[parents]

    def count(self) -> int | None:
        """How many candidates there are. None if the partials come in too many kinds.

        Partials of one kind have the same completions, so one of them stands for all.
        """
        if self._rules.chambers:
            return None
        partials, stands_for, found = self.root(), np.ones(1, dtype=object), 0
        while len(stands_for) <= _MOST_KINDS:
            done, alive = self.classify(partials)
            found += stands_for[done].sum()
            if not alive.any():
                return int(found)
            partials, parents = self.children(partials.rows(alive))
            _, first, kinds = np.unique(
                self._kinds(partials), return_index=True, return_inverse=True
            )
            merged = np.zeros(len(first), dtype=object)
            np.add.at(merged, kinds, stands_for[alive][parents])
            partials, stands_for = partials.rows(first), merged
        return None

    def _kinds(self, partials: Partials) -> Integers:
        """Equal numbers for partials that the rules cannot tell apart."""
        rules, kinds = self._rules, partials.weights
        traits = [partials.members[:, agent] for agent in sorted(set(chain(*rules.apart)))]
        if rules.fewest > 1 or rules.most < len(rules.weights):
            traits.append(partials.sizes)
        for trait in traits:
            kinds = np.unique(kinds, return_inverse=True)[1] * (len(rules.weights) + 1) + trait
        return kinds

    def fewest_to_add(self, partials: Partials) -> Integers:
        """For each partial, a lower bound on the members that a candidate below it adds."""
        rules, depth = self._rules, partials.depth
        target = self._running[depth] + (rules.quota - partials.weights)
        heaviest = np.searchsorted(self._running, target) - depth
        return np.asarray(np.maximum(heaviest, rules.fewest - partials.sizes).clip(0))

    def most_to_add(self, partials: Partials) -> Integers:
        """For each partial, an upper bound on the members that a candidate below it adds."""
        rules = self._rules
        room = np.minimum(rules.most - partials.sizes, len(self.order) - partials.depth)
        if rules.oversized or rules.chambers or not len(self.order):
            return np.asarray(room)
        # A minimal clique loses without its lightest member.
        # So the others weigh less than the quota, and at best they are the next lightest.
        next_lightest_weights = self._running[-2] - self._running[-2::-1]
        lightest = np.searchsorted(next_lightest_weights, rules.quota - partials.weights)
        return np.asarray(np.maximum(lightest, rules.fewest - partials.sizes).clip(0, room))

    def root(self) -> Partials:
        """The one partial of depth 0, which holds the insisted members alone."""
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
            done, alive = self.classify(batch)
            if done.any():
                yield batch.rows(done)._replace(depth=len(self.order))
            if alive.any() and batch.depth == depth:
                yield batch.rows(alive)
            elif alive.any():
                stack.append(self.children(batch.rows(alive))[0])

    def classify(self, partials: Partials) -> tuple[Mask, Mask]:
        """Two masks: the partials that are candidates, and those that may yet become one."""
        rules, depth = self._rules, partials.depth
        room = np.minimum(rules.most - partials.sizes, len(self.order) - depth)
        done = rules.wins(partials.weights, partials.sizes)
        if rules.oversized:
            done &= room == 0
        best = partials.weights + (self._running[depth + room] - self._running[depth])
        could_win = rules.wins(best, partials.sizes + room)
        if not rules.chambers:
            return done, could_win & ~done
        done[done] = rules.wins_elsewhere(partials.members[done])
        could_win &= (room > 0) & rules.wins_elsewhere(partials.members, self.order[depth:])
        alive = could_win & ~done
        if not rules.oversized:
            done[done] = rules.are_minimal(partials.members[done])
        return done, alive

    def children(self, partials: Partials) -> tuple[Partials, Indices]:
        """Each partial with the next agent, if allowed, and without; and each one's parent."""
        agent = int(self.order[partials.depth])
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
