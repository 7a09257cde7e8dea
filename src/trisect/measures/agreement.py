"""How far each member is from the clique's position on a package."""

from fractions import Fraction

import numpy as np

from trisect.measures.sums import weighted_sums
from trisect.ratings import Ratings
from trisect.rationals import Integers, Mask


def agreements(ratings: Ratings, overall: Integers, weights: Integers) -> list[Fraction | None]:
    """1 - ½ Σ ω(t|J') · |r(p,t) - R(G,t)| per agent, over the issues J' that it rated.

    It is None where ω(J') = 0.
    """
    targets = overall.astype(ratings.steps.dtype) * ratings.scale
    return [
        None if distance is None else 1 - distance / 2
        for distance in mean_distances(ratings, targets, ratings.mask, weights)
    ]


def mean_distances(
    ratings: Ratings, targets: Integers, counted: Mask, weights: Integers
) -> list[Fraction | None]:
    """Each agent's weighted mean of |r - target| over its counted cells; targets are in steps."""
    distances = np.abs(ratings.steps - targets) * counted
    sums = weighted_sums(weights, distances.T, 2 * ratings.scale).tolist()
    covered = weighted_sums(weights, counted.T, 1).tolist()
    return [
        Fraction(distance, weight * ratings.scale) if weight else None
        for distance, weight in zip(sums, covered, strict=True)
    ]


def gives_way(ratings: Ratings, overall: Integers) -> Mask:
    """True where r(p,t) · R(G,t) < 0."""
    return np.asarray(ratings.steps * overall.astype(np.int8) < 0)
