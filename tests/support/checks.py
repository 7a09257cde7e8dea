"""Comparing the library's answers with the reference's."""

from fractions import Fraction

import reference
from cases import positions
from trisect import Count


def assert_is_tie_of(optimum, expected, strategies):
    if not expected:
        assert optimum is None
        return
    always, pool = positions(optimum.always), positions(optimum.pool)
    assert reference.expand_ties(always, pool, optimum.choose, strategies.weights) == expected
    assert optimum.ties == len(expected)
    assert positions(optimum.issues) == reference.representative(expected)
    assert optimum.degree == strategies.all[min(expected)]
    assert isinstance(optimum.degree, Fraction)
    assert (always, pool) == (tuple(sorted(always)), tuple(sorted(pool)))
    if len(expected) == 1:
        assert (optimum.always, optimum.pool, optimum.choose) == (optimum.issues, (), (0, 0))


def exactly(strategies):
    return Count(len(strategies), len(strategies))
