"""Which issues have a position, and which of those every group backs."""

from collections.abc import Iterable

import numpy as np

from trisect.base.rationals import Indices, Integers, Mask
from trisect.measures.tally import Tally


def sides_of(tally: Tally) -> Integers:
    """The sign of the lean. It is 0 too where the raters weigh nothing."""
    return (tally.net > 0).astype(np.int8) - (tally.net < 0)


def backed_by_all(tally: Tally, overall: Integers, groups: Iterable[Indices]) -> Mask:
    """Where R is not 0, and each of these groups of members leans strictly its way."""
    backed = np.asarray(overall != 0)
    for members in groups:
        backed &= sides_of(tally.of_members(members)) == overall
    return backed
