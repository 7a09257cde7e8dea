"""The non-consistency NM (Liu, Hu and Lang 2025), without visiting pairs of agents.

NM(G,t) = Σ |r(p,t) - r(q,t)| · K(θ(p), θ(q)) / |G|² over ordered pairs, where
K(a, b) = min(a, b) / (a + b). Agents of one weight are interchangeable, so they are tallied.
"""

from collections.abc import Iterator

import numpy as np

from trisect.base.rationals import (
    Indices,
    Integers,
    Mask,
    Rationals,
    common_denominator,
    integers,
    magnitude,
    product,
    widened,
)
from trisect.measures.kernel import approximate_pair_sums
from trisect.measures.sums import cuts, weighted_sums
from trisect.measures.tally import Tally
from trisect.measures.trisection import Degrees
from trisect.table.ratings import Ratings

MAX_EXACT_BITS = 4096
"""NM is exact while the denominators of K have a common multiple of at most this length."""
_SUMS_AT_ONCE = 512


def non_consistency(tally: Tally) -> Degrees:
    """NM of every issue (Definition 4.5): exact where the weights allow, and else within 1e-12."""
    # An agent of weight 0 is in conflict with nobody, but still counts as a head.
    order = np.argsort(tally.weights)
    order = order[tally.weights[order] > 0]
    ratings, weights = tally.ratings.of_agents(order), tally.weights[order]
    # A class is the agents of one weight. K depends on ratios only, so the weights are reduced.
    starts = np.flatnonzero(np.append(True, weights[1:] != weights[:-1]))
    classes = weights[starts] // np.gcd.reduce(weights[starts])
    pairs = tally.raters**2

    common = common_kernel_denominator(classes, MAX_EXACT_BITS)
    if common is None:
        sums = approximate_pair_sums(ratings, weights, starts)
        return Degrees(Rationals.of((sums / pairs).tolist()), exact=False)
    numerators = _exact_pair_sums(ratings, classes, starts, common)
    return Degrees(Rationals(numerators, product(pairs, common * ratings.scale)))


def common_kernel_denominator(classes: Integers, max_bits: int) -> int | None:
    """A common denominator of K over these distinct positive weights, unless it is too long."""
    # The heaviest first, since their sums outgrow the limit soonest.
    return common_denominator(_sums_of_two(classes[::-1]), max_bits)


def _sums_of_two(classes: Integers) -> Iterator[int]:
    """Each distinct a + b. Lazy, so that a caller can stop once there are too many."""
    seen: set[int] = set()
    for at in range(len(classes)):
        for start in range(at, len(classes), _SUMS_AT_ONCE):
            fresh = set((classes[start : start + _SUMS_AT_ONCE] + classes[at]).tolist()) - seen
            seen |= fresh
            yield from fresh


def _exact_pair_sums(ratings: Ratings, classes: Integers, starts: Indices, common: int) -> Integers:
    """The sums over ordered pairs, in steps and times ``common``.

    Pairs are first gathered by a + b in machine integers, so that long integers are multiplied
    once per denominator and not once per pair of weights.
    """
    agents, issues = ratings.shape
    denominators = integers(sorted(_sums_of_two(classes)))
    reach = 4 * magnitude(classes) * ratings.scale * agents**2
    gathered = widened(np.zeros((len(denominators), issues), dtype=np.int64), reach)
    for cut in cuts(ratings):
        below = _heads_per_class(cut.below, starts)
        above = _heads_per_class(cut.above, starts)
        gap = widened(cut.gap, reach)
        for at, lighter in enumerate(classes.tolist()):
            parted = below[at] * above[at:] + above[at] * below[at:]
            parted[1:] *= 2  # Within one class the two terms above are already both orders.
            rows = np.searchsorted(denominators, classes[at:] + lighter)
            gathered[rows] += parted * (gap * lighter)
    multipliers = integers(common // each for each in denominators.tolist())
    return weighted_sums(multipliers, gathered, max(magnitude(gathered), 1))


def _heads_per_class(chosen: Mask, starts: Indices) -> Integers:
    return np.array([rows.sum(axis=0) for rows in np.split(chosen, starts[1:])], dtype=np.int64)
