"""A Gaussian mixture, fitted by EM (Dempster, Laird and Rubin 1977) to the ratings that exist.

No gap is filled. Ratings are centred on each issue's mean, so a gap is a 0 that adds nothing to any
sum. Several starts run at once, as the first axis of each array.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from trisect.base.progress import stop_if_asked
from trisect.base.rationals import Indices, Mask

Reals = NDArray[np.floating[Any]]

# A group's mean counts this many more raters who hold the mean of the whole.
_SHRINKAGE = 3
# One person's ratings are far from independent, so their evidence is divided by this.
_TEMPERATURE = 2.0
_LEAST_VARIANCE = 0.01
# This share of an issue's variance is pooled over all, so that a near-unanimous one cannot rule.
_POOLING = 0.75
_STARTS = 8
_STEPS_OF_EACH_START, _STEPS_OF_THE_BEST, _STEPS_ON_EVERYONE = 10, 15, 3
_MOST_SAMPLED = 4000
_AXES, _POWER_STEPS = 6, 5


@dataclass(frozen=True, eq=False)
class Centred:
    """A row per agent: its ``deviations`` from the ``means``, and 1 where it has ``rated``."""

    deviations: Reals
    rated: Reals
    means: Reals

    @classmethod
    def of(cls, values: Reals, rated: Mask) -> "Centred":
        """Centre each issue on its raters' mean. Values that are not ``rated`` are ignored."""
        deviations = values * rated
        means = deviations.sum(axis=0, dtype=float) / np.maximum(rated.sum(axis=0), 1)
        deviations -= means
        deviations *= rated
        return cls(deviations, rated.astype(values.dtype), means)

    def of_agents(self, agents: Indices) -> "Centred":
        """These rows, still centred on the means of all."""
        return Centred(self.deviations[agents], self.rated[agents], self.means)

    @cached_property
    def squares(self) -> Reals:
        """Each issue's sum of squared deviations."""
        return np.asarray(np.einsum("pt,pt->t", self.deviations, self.deviations))

    @cached_property
    def raters(self) -> Reals:
        """How many rated each issue."""
        return np.asarray(self.rated.sum(axis=0))

    @cached_property
    def coordinates(self) -> Reals:
        """Each agent on the first principal axes, by subspace iteration.

        Rows are scaled by how much they hold, so that who rated little does not sink to the middle.
        """
        counts = np.maximum(self.rated.sum(axis=1, keepdims=True), 1)
        axes = np.random.default_rng(0).standard_normal((len(self.means), _AXES), dtype=np.float32)
        for _ in range(_POWER_STEPS):
            axes = np.linalg.qr(self.deviations.T @ (self.deviations @ axes / counts)).Q
        points = self.deviations @ axes / np.sqrt(counts)
        rotation = np.linalg.eigh(points.T @ points).eigenvectors[:, ::-1]
        return np.asarray(points @ rotation)


class Mixture(NamedTuple):
    """The model of each start: groups' ``centres`` and ``shares``, and issues' ``variances``."""

    centres: Reals
    shares: Reals
    variances: Reals


def fitted(data: Centred, groups: int) -> Reals:
    """Each agent's chance of being in each group, as groups × agents."""
    sample = data if len(data.rated) <= _MOST_SAMPLED else data.of_agents(sampled(len(data.rated)))
    random = np.random.default_rng(0)
    chances = np.array([_seeded(sample.coordinates, groups, random) for _ in range(_STARTS)])
    chances, scores = _improved(sample, chances, _STEPS_OF_EACH_START)
    chances, _ = _improved(sample, chances[[scores.argmax()]], _STEPS_OF_THE_BEST)
    if sample is not data:
        chances, _ = _expectation(data, _maximisation(sample, chances))
        chances, _ = _improved(data, chances, _STEPS_ON_EVERYONE)
    return np.asarray(chances[0])


def centres_of(data: Centred, chances: Reals) -> Reals:
    """Each group's mean deviations, shrunk toward the whole."""
    return np.asarray(_maximisation(data, chances[None]).centres[0])


def sampled(agents: int) -> Indices:
    """The rows to fit on: all of them, or a fixed random sample where there are many."""
    return np.sort(np.random.default_rng(0).permutation(agents)[:_MOST_SAMPLED])


def _seeded(points: Reals, groups: int, random: np.random.Generator) -> Reals:
    """A first division by k-means++ (Arthur and Vassilvitskii 2007), which seeks out minorities."""
    distances: list[Reals] = []
    for _ in range(groups):
        odds = np.cumsum(np.min(distances, axis=0) if distances else np.ones(len(points)))
        seed = points[np.searchsorted(odds, random.random() * odds[-1])]
        distances.append(np.square(points - seed).sum(axis=1))
    return np.eye(groups, dtype=points.dtype)[:, np.argmin(distances, axis=0)]


def _improved(data: Centred, chances: Reals, steps: int) -> tuple[Reals, Reals]:
    """The chances and the log-likelihoods after this many steps of EM."""
    for _ in range(steps):
        stop_if_asked()
        chances, scores = _expectation(data, _maximisation(data, chances))
    return chances, scores


def _maximisation(data: Centred, chances: Reals) -> Mixture:
    sums, raters = _times(chances, data.deviations), _times(chances, data.rated)
    centres = sums / (raters + _SHRINKAGE)
    residuals = data.squares - (centres * (2 * sums - centres * raters)).sum(axis=1)
    pooled = residuals.sum(axis=1, keepdims=True) / max(data.raters.sum(), 1)
    own = (residuals + _SHRINKAGE * pooled) / (data.raters + _SHRINKAGE)
    variances = _POOLING * pooled + (1 - _POOLING) * own + _LEAST_VARIANCE
    sizes = chances.sum(axis=2) + 1
    return Mixture(centres, sizes / sizes.sum(axis=1, keepdims=True), variances)


def _expectation(data: Centred, mixture: Mixture) -> tuple[Reals, Reals]:
    """The chances, and each start's tempered log-likelihood but for a constant."""
    centres, shares, variances = mixture
    pulls = centres / variances[:, None]
    fits = _times(pulls, data.deviations.T) - _times(pulls * centres / 2, data.rated.T)
    logs = fits / _TEMPERATURE + np.log(shares)[:, :, None]
    highest = logs.max(axis=1, keepdims=True)
    # The floor keeps clear of subnormal numbers, which make a product a hundred times as slow.
    odds = np.exp(np.maximum(logs - highest, -30))
    totals = odds.sum(axis=1, keepdims=True)
    spread = data.squares / variances + data.raters * np.log(variances)
    scores = (highest + np.log(totals)).sum(axis=(1, 2)) - spread.sum(axis=1) / 2 / _TEMPERATURE
    return odds / totals, scores


def _times(stack: Reals, matrix: Reals) -> Reals:
    """``stack @ matrix`` as one product, which reads the matrix once."""
    return np.asarray(stack.reshape(-1, stack.shape[2]) @ matrix).reshape(*stack.shape[:2], -1)
