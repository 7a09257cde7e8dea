"""Issue weights that the ratings themselves suggest. Both use all agents, unweighted."""

import math
from fractions import Fraction

import numpy as np

from trisect.base.errors import InputError
from trisect.base.mentions import mention
from trisect.base.rationals import Integers, product
from trisect.measures.cuts import cuts
from trisect.table.ratings import Ratings
from trisect.weighting.rounding import rounded_shares

ENTROPY_NOTE = (
    "Entropy weights favour issues that few support, so wording an issue as its opposite changes "
    "its weight. Unanimous issues weigh 0. The weights are rounded to 12 decimals."
)
DEVIATION_NOTE = "Maximum-deviation weights favour divisive issues. Unanimous issues weigh 0."


def entropy_weights(ratings: Ratings) -> list[Fraction]:
    """ω ∝ 1 - e, where e is the entropy of the raters' shares of x = (1 + r) / 2, over ln n."""
    columns = zip(ratings.steps.T, ratings.mask.T, strict=True)
    weights = [_concentration(steps[rated], ratings.scale) for steps, rated in columns]
    _refuse_all_zero(any(weights), "entropy")
    return rounded_shares(weights)


def deviation_weights(ratings: Ratings) -> list[Fraction]:
    """ω ∝ the mean of |r(p,t) - r(q,t)| over all ordered pairs of raters, p = q included."""
    parted = np.zeros(ratings.shape[1], dtype=object)
    for cut in cuts(ratings):
        parted += product(cut.below.sum(axis=0) * cut.above.sum(axis=0), cut.gap).astype(object)
    raters = ratings.mask.sum(axis=0).tolist()
    means = [Fraction(each, count**2 or 1) for each, count in zip(parted, raters, strict=True)]
    whole = sum(means)
    _refuse_all_zero(bool(whole), "max-deviation")
    return [mean / whole for mean in means]


def _concentration(steps: Integers, scale: int) -> float:
    """1 - e, from the tally of each value, so that the order of the agents cannot matter."""
    values, counts = (each.tolist() for each in np.unique(steps, return_counts=True))
    if len(values) < 2:
        return 0.0
    tally = [(value + scale, count) for value, count in zip(values, counts, strict=True)]
    whole, raters = sum(x * count for x, count in tally), len(steps)
    # 1 - e is the divergence from equal shares, over ln n. In this form nothing large cancels.
    divergence = math.fsum(
        count * x / whole * (math.log(x * raters) - math.log(whole)) for x, count in tally if x
    )
    return max(divergence, 0) / math.log(raters)


def _refuse_all_zero(any_weight: bool, method: str) -> None:
    if not any_weight:
        raise InputError(
            f"{mention('issue_weights')} {method}: every issue is unanimous, and would weigh 0."
        )
