"""A degree for each issue, and whether it is exact."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from trisect.base.exact import Degree
from trisect.base.rationals import Integers, Rationals


@dataclass(frozen=True)
class Degrees:
    """Where ``exact`` is False, ``values`` holds doubles, which the engine takes at face value."""

    values: Rationals
    exact: bool = True

    def reported(self, degree: Fraction) -> Degree:
        """A degree that rests on these, as a float if it must not pass for exact."""
        return degree if self.exact else float(degree)


def weights_of_mean(weights: Integers) -> Integers:
    """The weights for a mean over some issues. A single issue has its degree whatever it weighs."""
    return weights if len(weights) > 1 else np.ones(1, dtype=np.int64)
