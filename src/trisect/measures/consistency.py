"""A clique's position on each issue, who backs it, and how closely the members hold it.

The position is the overall rating R, with the consistency CM (Liu, Hu and Lang 2025). A group that
acts as one agent has a line instead, with its cohesion.
"""

from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from trisect.base.rationals import Indices, Integers, Mask, Rationals, product
from trisect.measures.sums import weighted_sums
from trisect.measures.tally import Tally
from trisect.measures.trisection import Degrees
from trisect.table.ratings import Ratings


def overall_ratings(tally: Tally, support_margin: Fraction, oppose_margin: Fraction) -> Integers:
    """R(G,t), Definition 3.5: +1 where the lean is above μ, -1 where it is below ν, and else 0."""
    supported = tally.lean.minus(support_margin).numerators > 0
    opposed = tally.lean.minus(oppose_margin).numerators < 0
    return supported.astype(np.int64) - opposed


def consistency(tally: Tally, overall: Integers) -> Degrees:
    """CM(G,t) = 1 - ½ Σ θ(p|G) · |r(p,t) - R(G,t)| (Definition 3.6).

    Since |r| ≤ 1, the distance from R = ±1 is 1 - R·r, and from R = 0 it is |r|. So two sums
    serve all three cases, for graded ratings too.
    """
    distance = np.where(overall == 0, tally.spread, tally.full - overall * tally.net)
    twice_full = product(tally.full, 2)
    return Degrees(Rationals(twice_full - distance, twice_full))


def sides_of(tally: Tally) -> Integers:
    """The sign of the lean. It is 0 too where the raters weigh nothing."""
    return (tally.net > 0).astype(np.int8) - (tally.net < 0)


def backed_by_all(tally: Tally, overall: Integers, groups: Iterable[Indices]) -> Mask:
    """Where R is not 0, and each of these groups of members leans strictly its way."""
    backed = np.asarray(overall != 0)
    for members in groups:
        backed &= sides_of(tally.of_members(members)) == overall
    return backed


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
    """True where an agent is on the other side from the clique: r(p,t) · R(G,t) < 0."""
    return np.asarray(ratings.steps * overall.astype(np.int8) < 0)


def lines(tally: Tally) -> Integers:
    """A group's line on each issue: its raters' weighted median, in steps, and the nearest to 0.

    That median is as far from 0 as more than half of the raters' weight is, on one side. It is 0
    where the raters weigh nothing.
    """
    steps = tally.ratings.steps
    return _reach_of_majority(tally, steps) - _reach_of_majority(tally, -steps)


def _reach_of_majority(tally: Tally, steps: Integers) -> Integers:
    """The highest positive step that more than half of the weight is at or above, or else 0."""
    if tally.ratings.scale == 1:
        levels = np.array([0, 1], dtype=steps.dtype)
    else:
        levels = np.union1d(np.zeros(1, dtype=steps.dtype), steps[steps > 0])
    # A binary search on all issues at once.
    reached = np.zeros(steps.shape[1], dtype=np.intp)
    beyond = np.full(steps.shape[1], len(levels))
    while (beyond - reached > 1).any():
        middle = (reached + beyond) // 2
        holds = weighted_sums(tally.weights, steps >= levels[middle], 1) > tally.present // 2
        reached, beyond = np.where(holds, middle, reached), np.where(holds, beyond, middle)
    return levels[reached]


def cohesions(tally: Tally, line: Integers) -> Rationals:
    """1 - ½ Σ θ(p|raters) · |r(p,t) - line(t)|, on the issues whose raters weigh something."""
    ratings = tally.ratings
    apart = np.abs(ratings.steps - line) * ratings.mask
    distance = weighted_sums(tally.weights, apart, 2 * ratings.scale)
    rated = tally.present > 0
    twice_full = product(tally.full[rated], 2)
    return Rationals(twice_full - distance[rated], twice_full)
