"""A group's line on each issue, and how closely its members hold it."""

import numpy as np

from trisect.base.rationals import Integers, Rationals, product
from trisect.measures.sums import weighted_sums
from trisect.measures.tally import Tally


def lines(tally: Tally) -> Integers:
    """The weighted median of the raters, in steps; of several, the one closest to 0.

    That median is as far from 0 as more than half of the raters' weight is, on one side. It is 0
    where the raters weigh nothing.
    """
    steps = tally.ratings.steps
    return _reach_of_majority(tally, steps) - _reach_of_majority(tally, -steps)


def _reach_of_majority(tally: Tally, steps: Integers) -> Integers:
    """The highest positive step that more than half of the weight is at or above, or else 0."""
    levels = np.array([0, 1], dtype=steps.dtype)
    if tally.ratings.scale > 1:
        levels = np.union1d(levels[:1], steps[steps > 0])
    reached = np.zeros(steps.shape[1], dtype=np.intp)
    beyond = np.full(steps.shape[1], len(levels))
    while (beyond - reached > 1).any():
        middle = (reached + beyond) // 2
        holds = weighted_sums(tally.weights, steps >= levels[middle], 1) > tally.present // 2
        reached, beyond = np.where(holds, middle, reached), np.where(holds, beyond, middle)
    return levels[reached]


def cohesions(tally: Tally, line: Integers) -> Rationals:
    """1 - ½ Σ θ(p|raters) · |r(p,t) - x|, on the issues whose raters weigh something."""
    ratings = tally.ratings
    apart = np.abs(ratings.steps - line) * ratings.mask
    distance = weighted_sums(tally.weights, apart, 2 * ratings.scale)
    rated = tally.present > 0
    twice_full = product(tally.full[rated], 2)
    return Rationals(twice_full - distance[rated], twice_full)
