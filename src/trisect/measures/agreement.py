"""How far each member is from the clique's position on a package."""

from fractions import Fraction

import numpy as np

from trisect.base.rationals import Integers, Mask
from trisect.measures.sums import weighted_sums
from trisect.table.ratings import Ratings


def agreements(ratings: Ratings, overall: Integers, weights: Integers) -> list[Fraction | None]:
    """1 - ½ Σ ω(t|J') · |r(p,t) - R(G,t)| per agent, over the issues J' that it rated.

    It is None where ω(J') = 0.
    """
    targets = overall.astype(ratings.steps.dtype) * ratings.scale
    rated = ratings.mask
    distances = np.abs(ratings.steps - targets) * rated
    sums = weighted_sums(weights, distances.T, 2 * ratings.scale).tolist()
    covered = weighted_sums(weights, rated.T, 1).tolist()
    pairs = [
        (distance, 2 * weight * ratings.scale)
        for distance, weight in zip(sums, covered, strict=True)
    ]
    # In a crowd many have the same figures, and a fraction is slow to make.
    degrees = {
        (distance, most): Fraction(most - distance, most) for distance, most in set(pairs) if most
    }
    return [degrees.get(pair) for pair in pairs]


def gives_way(ratings: Ratings, overall: Integers) -> Mask:
    """True where r(p,t) · R(G,t) < 0."""
    return np.asarray(ratings.steps * overall.astype(np.int8) < 0)
