"""How contested an issue is, by heads."""

from fractions import Fraction

import numpy as np

from trisect.base.rationals import Rationals
from trisect.table.ratings import Ratings

USUAL_DISSENT = Fraction(1, 40)
"""Studies of roll calls commonly drop the votes below this."""


def dissents(ratings: Ratings) -> Rationals:
    """min(for, against) / (for + against), and 0 where nobody takes a side."""
    positive, negative = (ratings.steps > 0).sum(axis=0), (ratings.steps < 0).sum(axis=0)
    return Rationals(np.minimum(positive, negative), np.maximum(positive + negative, 1))
