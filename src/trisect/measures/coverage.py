"""Which issues a clique has rated well enough to be judged on."""

import math
from fractions import Fraction

from trisect.base.rationals import Mask
from trisect.measures.tally import Tally


def fewest_raters(members: int, min_coverage: Fraction) -> int:
    """Two, or one in a clique of one, and at least ``min_coverage`` of the members."""
    return max(min(2, members), math.ceil(min_coverage * members))


def is_covered(tally: Tally, min_coverage: Fraction) -> Mask:
    """Whether an issue has enough raters, and they weigh something."""
    enough = tally.raters >= fewest_raters(tally.ratings.shape[0], min_coverage)
    return enough & (tally.present > 0)


def has_quorum(tally: Tally) -> Mask:
    """Whether an issue's raters hold more than half of the clique's weight."""
    return tally.present > tally.weight // 2


def why_left_out(raters: int, members: int, min_coverage: Fraction) -> str:
    """The reason that an issue is not covered."""
    if raters < min(2, members):
        return "only one member rated it" if raters else "no member rated it"
    if raters < fewest_raters(members, min_coverage):
        return f"only {raters:,} of {members:,} members rated it, less than the coverage asked"
    return "the members who rated it weigh 0"
