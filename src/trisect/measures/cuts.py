"""Differences of ratings as sums of yes-or-no splits."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from trisect.base.rationals import Integers, Mask
from trisect.table.ratings import Ratings

_MAX_SCALE_TO_SCAN = 3


class Cut(NamedTuple):
    """Per issue: the raters at or below a level, those above it, and the steps between them."""

    below: Mask
    above: Mask
    gap: Integers


def cuts(ratings: Ratings) -> Iterator[Cut]:
    """Splits such that |r(p,t) - r(q,t)|, in steps, adds up the gaps of those that part p and q.

    This turns a sum over pairs of agents into products of sums over agents.
    """
    steps, rated = ratings.steps, ratings.rated
    for level, gap in levels(ratings):
        below, above = steps <= level, steps > level
        if rated is not None:
            below &= rated
            above &= rated
        yield Cut(below, above, gap)


def levels(ratings: Ratings) -> Iterator[tuple[Integers | int, Integers]]:
    """The level and the gap of each cut, for all issues or for each."""
    steps, scale = ratings.steps, ratings.scale
    if scale <= _MAX_SCALE_TO_SCAN:
        one_step = np.ones(ratings.shape[1], dtype=np.int64)
        yield from ((level, one_step) for level in range(-scale, scale))
        return
    # On a fine scale, visit only the values that each issue has.
    level = steps.min(axis=0)
    while (level < scale).any():
        following = steps.min(axis=0, where=steps > level, initial=scale)
        yield level, following - level
        level = following
