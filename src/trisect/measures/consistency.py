"""The overall rating R and the consistency CM (Liu, Hu and Lang 2025)."""

from fractions import Fraction

import numpy as np

from trisect.base.rationals import Integers, Rationals, product
from trisect.measures.degrees import Degrees
from trisect.measures.tally import Tally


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
