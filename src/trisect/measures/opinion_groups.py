"""Finding a crowd's opinion groups: how many there are, who is in each, and how stable that is.

This is a heuristic search in floating point. Weights play no part in it.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations

import numpy as np

from trisect.base.rationals import Indices, Mask
from trisect.base.threads import single_threaded
from trisect.measures.mixture import Centred, Reals, centres_of, fitted, sampled
from trisect.table.groups import NO_GROUP
from trisect.table.ratings import Ratings

MOST_CHOSEN = 6
FEWEST_MEMBERS = 3
_LEAST_SHARE = Fraction(3, 100)
_ENOUGH_RATINGS = 7
_REFITS, _HELD_OUT = 5, 0.1
# A further group must predict better by this many standard errors.
_SIGNIFICANCE = 2
# Beyond two, groups must be this stable, and the closest two this far apart beside the farthest.
_LEAST_STABILITY, _LEAST_SEPARATION = 0.75, 0.2


def fewest_ratings(issues: int) -> int:
    """How many ratings it takes to be placed."""
    return min(_ENOUGH_RATINGS, math.ceil(issues / 2))


class Crowd:
    """The agents with enough ratings to be placed in a group, and the fits of groups to them.

    ``placed`` sorts them by their ratings, so that the order of the table's rows does not count.
    ``patterns`` is the number of distinct ways in which they rate.
    """

    def __init__(self, ratings: Ratings) -> None:
        self._agents, issues = ratings.shape
        placed = np.flatnonzero(ratings.mask.sum(axis=1) >= fewest_ratings(issues))
        values = (ratings.steps[placed] / ratings.scale).astype(np.float32)
        values[~ratings.mask[placed]] = np.inf
        # Viewed as one string of bytes, a whole row is a key to sort by.
        rows = values.view(np.dtype((np.void, values.itemsize * issues))).ravel()
        order = np.argsort(rows)
        self.placed, values = placed[order], values[order]
        changes = int((values[1:] != values[:-1]).any(axis=1).sum())
        self.patterns = changes + 1 if len(values) else 0
        self._rated = np.isfinite(values)
        self._values = np.where(self._rated, values, np.float32(0))
        self._fits: dict[int, _Fit] = {}

    def codes(self, groups: int) -> Indices:
        """Each agent's group, from 0 by falling size. ``groups`` may not exceed ``patterns``."""
        codes = np.full(self._agents, NO_GROUP)
        codes[self.placed] = _by_falling_size(self._fit(groups).labels)
        return codes

    def best_number(self) -> int:
        """The most groups that predict held-out ratings better, and stand apart."""
        best, fewest = 1, max(FEWEST_MEMBERS, math.ceil(_LEAST_SHARE * len(self.placed)))
        for groups in range(2, min(MOST_CHOSEN, self.patterns) + 1):
            if not self.predicts_better(groups, than=groups - 1):
                break
            fit = self._fit(groups)
            is_clear = fit.stability >= _LEAST_STABILITY and fit.separation >= _LEAST_SEPARATION
            if (best == 1 or is_clear) and np.bincount(fit.labels).min() >= fewest:
                best = groups
        return best

    def stability(self, groups: int) -> float:
        """The mean adjusted Rand index against fits that each lack a tenth of the ratings."""
        return self._fit(groups).stability

    def predicts_better(self, groups: int, than: int = 1) -> bool:
        """Whether held-out ratings lie nearer to their group's mean, by more than chance."""
        gains = self._fit(than).errors - self._fit(groups).errors
        return bool(gains.mean() > _SIGNIFICANCE * gains.std() / math.sqrt(len(gains)))

    def map(self) -> Reals:
        """Two coordinates for each of ``placed``. Those who rate alike lie close together."""
        with single_threaded():
            points = self._data.coordinates[:, :2]
        return np.pad(points, ((0, 0), (0, 2 - points.shape[1])))

    @cached_property
    def _data(self) -> Centred:
        return Centred.of(self._values, self._rated)

    @cached_property
    def _splits(self) -> list[tuple[Centred, Mask]]:
        """Of a sample, the data without a random tenth of the ratings, and that tenth."""
        rows, random = sampled(len(self.placed)), np.random.default_rng(0)
        values, rated = self._values[rows], self._rated[rows]
        held = [rated & (random.random(rated.shape) < _HELD_OUT) for _ in range(_REFITS)]
        return [(Centred.of(values, rated & ~each), each) for each in held]

    def _fit(self, groups: int) -> "_Fit":
        if groups not in self._fits:
            with single_threaded():
                self._fits[groups] = self._cross_validated(groups)
        return self._fits[groups]

    def _cross_validated(self, groups: int) -> "_Fit":
        rows = sampled(len(self.placed))
        labels = _labels_from(self._data, fitted(self._data, groups))
        errors, indices = np.zeros(len(rows)), []
        for data, held in self._splits:
            chances = fitted(data, groups)
            predicted = data.means + chances.T @ centres_of(data, chances)
            errors += (np.square(self._values[rows] - predicted) * held).sum(axis=1)
            indices.append(adjusted_rand_index(labels[rows], _labels_from(data, chances)))
        centres = centres_of(self._data, np.eye(groups, dtype=np.float32)[:, labels])
        gaps = [
            np.square(one - other) @ self._data.raters for one, other in combinations(centres, 2)
        ]
        separation = min(gaps) / max(gaps) if any(gaps) else 0
        return _Fit(labels, errors, float(np.mean(indices)), float(separation))


@dataclass(frozen=True, eq=False)
class _Fit:
    """A division into some number of groups, with the results of its cross-validation.

    ``errors`` has each sampled agent's squared error on its held-out ratings. ``separation`` is
    the squared distance of the two closest groups, over that of the two farthest.
    """

    labels: Indices
    errors: Reals
    stability: float
    separation: float


def adjusted_rand_index(one: Indices, other: Indices) -> float:
    """1 for the same division, and about 0 for unrelated ones (Hubert and Arabie 1985)."""

    def pairs_within(labels: Indices) -> int:
        return sum(math.comb(size, 2) for size in np.bincount(labels).tolist())

    both = pairs_within(one * (other.max() + 1) + other)
    first, second, every = pairs_within(one), pairs_within(other), math.comb(len(one), 2)
    most = (first + second) * every - 2 * first * second
    return 2 * (both * every - first * second) / most if most else 1.0


def _labels_from(data: Centred, chances: Reals) -> Indices:
    """Each agent's likeliest group. An empty group takes half of the one most spread out."""
    labels = chances.argmax(axis=0)
    for empty in np.setdiff1d(np.arange(len(chances)), labels):
        members = [np.flatnonzero(labels == label) for label in np.unique(labels)]
        spreads = [data.coordinates[each].var(axis=0) * len(each) for each in members]
        widest, axis = np.unravel_index(np.argmax(spreads), np.shape(spreads))
        along = data.coordinates[members[widest], axis]
        labels[members[widest][along > along.mean()]] = empty
    return np.asarray(labels)


def _by_falling_size(labels: Indices) -> Indices:
    """The labels renumbered from the largest group down, and then by first member."""
    _, firsts, codes, sizes = np.unique(
        labels, return_index=True, return_inverse=True, return_counts=True
    )
    return np.argsort(np.lexsort((firsts, -sizes)))[codes]
