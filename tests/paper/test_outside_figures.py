"""Figures that others have published, from code of their own."""

from fractions import Fraction

import trisect


def test_yaos_distance_splits_the_house_of_1984_as_ins_3wca_does(data):
    """See github.com/FUJIANUT/ins-3wca."""
    bands = Fraction(1, 3), Fraction(2, 3)
    found = trisect.relations(data / "house-votes-84.data", distance="yao", bands=bands)
    states = trisect.State.ALLIANCE, trisect.State.NEUTRAL, trisect.State.CONFLICT
    assert [found.tally[state] for state in states] == [33_205, 32_288, 28_446]
