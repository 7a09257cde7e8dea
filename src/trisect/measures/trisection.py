"""Splitting degrees three ways, into alliance, neutrality and conflict."""

from enum import StrEnum
from fractions import Fraction

from trisect.parameters import Bands, Measure
from trisect.rationals import Rationals


class State(StrEnum):
    """Where a degree falls."""

    ALLIANCE = "alliance"
    NEUTRAL = "neutral"
    CONFLICT = "conflict"


# Indexed by 1 for a good degree, 0 for a middling one and -1 for a bad one.
_STATES = (State.NEUTRAL, State.ALLIANCE, State.CONFLICT)


def trisect_degrees(degrees: Rationals, bands: Bands, measure: Measure) -> list[State]:
    """The state of each degree. A conflict degree CA splits as non-consistency does.

    Both bands include their end, and a degree that equals both is neutral.
    """
    high = degrees.minus(bands.high).numerators >= 0
    low = degrees.minus(bands.low).numerators <= 0
    return [_STATES[side] for side in (measure.sign * (high.astype(int) - low)).tolist()]


def state_of(degree: Fraction, bands: Bands, measure: Measure) -> State:
    """The state of one degree."""
    return trisect_degrees(Rationals.of([degree]), bands, measure)[0]
