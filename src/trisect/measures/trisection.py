"""Splitting degrees three ways, into alliance, neutrality and conflict."""

from enum import StrEnum
from fractions import Fraction

import numpy as np

from trisect.base.rationals import Integers, Rationals
from trisect.parameters import Bands, Measure


class State(StrEnum):
    """Where a degree falls."""

    ALLIANCE = "alliance"
    NEUTRAL = "neutral"
    CONFLICT = "conflict"


STATES = {1: State.ALLIANCE, 0: State.NEUTRAL, -1: State.CONFLICT}


def sides(degrees: Rationals, bands: Bands, measure: Measure) -> Integers:
    """The key in ``STATES`` of each degree. A conflict degree CA splits as non-consistency does.

    Both bands include their end, and a degree that equals both is neutral. For pairs of agents,
    these are Definitions 4.2 and 4.4.
    """
    high = degrees.minus(bands.high).numerators >= 0
    low = degrees.minus(bands.low).numerators <= 0
    return np.asarray(measure.sign * (high.astype(np.int8) - low))


def trisect_degrees(degrees: Rationals, bands: Bands, measure: Measure) -> list[State]:
    """The state of each degree: the trisection of issues (Definitions 3.9 and 4.8)."""
    return [STATES[side] for side in sides(degrees, bands, measure).tolist()]


def state_of(degree: Fraction, bands: Bands, measure: Measure) -> State:
    """The state of one degree, such as a clique's (Definitions 3.8 and 4.7)."""
    return trisect_degrees(Rationals.of([degree]), bands, measure)[0]
