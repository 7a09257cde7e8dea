"""The share of a group that takes each side, with Wilson's (1927) interval. In floating point."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from trisect.base.rationals import Floats, Indices, Mask
from trisect.table.ratings import Ratings

_Z = 1.96


class Shares(NamedTuple):
    """Arrays of groups × sides × issues, with for before against. No rater gives a NaN share."""

    share: Floats
    low: Floats
    high: Floats


def shares_of(
    ratings: Ratings, weights: Floats, groups: Sequence[Indices]
) -> tuple[Shares, Shares]:
    """Each group's shares, and for each group those of all the others together."""
    sums = np.array([_sums(ratings.of_agents(members), weights[members]) for members in groups])
    others = np.tensordot(1 - np.eye(len(groups)), sums, axes=1)
    return _estimated(sums), _estimated(others)


def wilson(share: Floats, size: Floats) -> tuple[Floats, Floats]:
    """The bounds at 95%, for a sample of this effective size.

    >>> np.round(wilson(np.array(0.8), np.array(10.0)), 3).tolist()
    [0.49, 0.943]
    """
    centre = (size * share + _Z**2 / 2) / (size + _Z**2)
    half = _Z * np.sqrt(size * share * (1 - share) + _Z**2 / 4) / (size + _Z**2)
    return np.where(share > 0, centre - half, 0), np.where(share < 1, centre + half, 1)


def _sums(ratings: Ratings, weights: Floats) -> list[Floats]:
    """Σθ of those for, of those against and of all raters, and Σθ² of the raters."""
    rated = ratings.mask

    def total(values: Floats, among: Mask) -> Floats:
        return np.asarray(np.einsum("p,pt->t", values, among))

    return [
        total(weights, ratings.steps > 0),
        total(weights, ratings.steps < 0),
        total(weights, rated),
        total(weights**2, rated),
    ]


def _estimated(sums: Floats) -> Shares:
    sides, present, squares = sums[:, :2], sums[:, 2:3], sums[:, 3:]
    has_raters = squares > 0
    share = np.minimum(sides / np.where(has_raters, present, 1), 1)
    low, high = wilson(share, present**2 / np.where(has_raters, squares, 1))
    return Shares(np.where(has_raters, share, np.nan), low, np.where(has_raters, high, 1))
