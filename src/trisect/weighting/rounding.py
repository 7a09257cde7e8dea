"""Irrational weights become exact ones here, once."""

import math
from collections.abc import Sequence
from fractions import Fraction

_PLACES = 12


def rounded_shares(weights: Sequence[float]) -> list[Fraction]:
    """Each weight's share of their sum, to 12 decimals."""
    whole = math.fsum(weights)
    return [round(Fraction(weight / whole), _PLACES) for weight in weights]
