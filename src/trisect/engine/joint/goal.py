"""A problem together with the score that its strategies must reach."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from trisect.base.rationals import Indices
from trisect.engine.gains import Gains
from trisect.engine.problem import Problem


class Goal(NamedTuple):
    """Two goals of one joint question differ only in their scores and bounds."""

    problem: Problem
    bound: Fraction

    def is_met(self, issues: Indices) -> bool:
        """Whether these issues weigh something and reach the bound."""
        score = self.problem.score_of(issues)
        return score is not None and score >= self.bound

    def integer_gains(self) -> tuple[int, list[int]]:
        """The required issues' total gain, and each optional issue's, as coprime integers."""
        gains = Gains(self.problem, self.bound)
        exact = [
            gains.exact(np.flatnonzero(self.problem.required)).sum(),
            *gains.exact(np.flatnonzero(self.problem.optional)),
        ]
        scale = math.lcm(*{gain.denominator for gain in exact})
        scaled = [gain.numerator * (scale // gain.denominator) for gain in exact]
        unit = math.gcd(*scaled) or 1
        return scaled[0] // unit, [gain // unit for gain in scaled[1:]]
