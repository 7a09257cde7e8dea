from fractions import Fraction

import pytest

from trisect.table.scores import WalkAway


@pytest.mark.parametrize("typed", ["60%", " 60 % ", "60％", "６０％"])
def test_a_walk_away_point_with_any_percent_sign_is_a_share(typed):
    assert WalkAway.of(typed, "it") == WalkAway(Fraction(3, 5), is_share=True)
