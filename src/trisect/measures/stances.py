"""Where each agent stands on a strategy, after Sun et al. 2016 and 2020, and Lang et al. 2020."""

from fractions import Fraction

import numpy as np

from trisect.base.rationals import Indices, Integers, Mask, product


def stances(steps: Integers, issues: Indices, share: Fraction, *, coverage: bool) -> Integers:
    """1 for an agent that passes only the test of support, -1 only that of opposition, else 0.

    The test of support is |pos(p) ∩ J| ≥ share · |pos(p)|, or share · |J| with ``coverage``,
    where pos(p) is the issues that p is for. That of opposition is the same with those against.
    """

    def passes(side: Mask) -> Mask:
        whole = np.full(len(side), len(issues)) if coverage else side.sum(axis=1)
        inside = side[:, issues].sum(axis=1)
        return np.asarray(product(inside, share.denominator) >= product(whole, share.numerator))

    return passes(steps > 0).astype(np.int64) - passes(steps < 0)
