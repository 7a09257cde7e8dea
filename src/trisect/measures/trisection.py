"""Degrees, and splitting them three ways: into alliance, neutrality and conflict."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

import numpy as np

from trisect.base.errors import InputError, mention, quote
from trisect.base.exact import Degree, Number, number_text, to_fraction
from trisect.base.rationals import Integers, Rationals
from trisect.parameters import Bands, Measure


@dataclass(frozen=True)
class Degrees:
    """A degree per issue. Unless ``exact``, they are doubles, taken at face value by the engine."""

    values: Rationals
    exact: bool = True

    def reported(self, degree: Fraction) -> Degree:
        """A degree that rests on these, as a float if it must not pass for exact."""
        return degree if self.exact else float(degree)


def weights_of_mean(weights: Integers) -> Integers:
    """The weights for a mean over some issues. A single issue has its degree whatever it weighs."""
    return weights if len(weights) > 1 else np.ones(1, dtype=np.int64)


class State(StrEnum):
    """The three parts of a trisection."""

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


def bands_from_losses(losses: str | Sequence[Number]) -> Bands:
    """β and α from CC, NC, AC, AA, NA, CA. XY is the loss of declaring X when Y holds.

    C is conflict, N neutral and A allied. After Lang, Miao and Cai 2017, and not checked against
    the original paper.

    >>> [str(end) for end in bands_from_losses("0,2,6,0,2,6")]
    ['1/3', '2/3']
    """
    values = losses.split(",") if isinstance(losses, str) else losses
    if not isinstance(values, Sequence) or len(values) != 6:
        raise InputError(
            f"{mention('losses')} takes six numbers, CC,NC,AC,AA,NA,CA, not {quote(losses)}."
        )
    cc, nc, ac, aa, na, ca = (to_fraction(value, mention("losses")) for value in values)
    if not (0 <= cc <= nc <= ac and 0 <= aa <= na <= ca):
        raise InputError(
            f"{mention('losses')} are out of order. A worse mistake cannot cost less: they need "
            "0 ≤ CC ≤ NC ≤ AC and 0 ≤ AA ≤ NA ≤ CA."
        )
    if (ca, nc) == (na, cc) or (na, ac) == (aa, nc):
        raise InputError(
            f"{mention('losses')} give no threshold: two declarations always cost the same."
        )
    bands = Bands((na - aa) / (na - aa + ac - nc), (ca - na) / (ca - na + nc - cc))
    if bands.low > bands.high:
        raise InputError(
            f"{mention('losses')} give β = {number_text(bands.low)} above "
            f"α = {number_text(bands.high)}, so the bands are out of order. "
            "Make staying neutral (NC, NA) cost less."
        )
    return bands
