"""From a problem and a bound to a knapsack, and the choice of a method to count it."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from trisect.base.count import Count
from trisect.base.progress import stop_if_asked
from trisect.base.rationals import Rationals, common_denominator
from trisect.engine.counting.bounds import count_within_bounds
from trisect.engine.counting.exact import count_by_groups, count_by_halves, count_by_polynomial
from trisect.engine.counting.knapsack import Knapsack, subset_count
from trisect.engine.optimum import Family
from trisect.engine.problem import Gains, Problem

Method: TypeAlias = Callable[[Knapsack], Count | None]
"""A way to count, which gives None where the work would exceed its budget."""

_QUICK_BY_HALVES = 34
_MAX_BITS_IN_ALL = 2**28
_ROUNDING_BITS = 256


def count_feasible(
    problem: Problem, bound: Fraction, order: int | None = None, method: Method | None = None
) -> Count:
    """How many strategies, of one order or of any, have a mean score of at least ``bound``.

    These are the feasible ones (Definitions 3.12 and 4.9) or the L-order feasible (3.13, 4.10).
    The count is exact up to 44 optional issues. ``method`` is tried in place of the usual ones.
    """
    family = Family.of_order(problem, order)
    if family.is_empty:
        return Count(0, 0)
    size = None if order is None else family.wanted
    gains = Gains(problem, bound)
    least = -gains.exact(family.required).sum()
    found = _count_subsets(gains.exact(family.optional), least, size, method)

    weightless = weightless_choices(problem, size)
    return Count(max(found.low - weightless, 0), found.high - weightless)


def weightless_choices(problem: Problem, size: int | None) -> int:
    """How many choices of optional issues give a set of weight 0, which is no strategy."""
    weights = problem.weights.numerators
    weightless = int(np.count_nonzero(weights[problem.optional] == 0))
    return 0 if weights[problem.required].any() else subset_count(weightless, size)


def _count_subsets(
    gains: Rationals, least: Fraction, size: int | None, method: Method | None
) -> Count:
    """How many subsets of the gains, of one size or of any, add up to at least ``least``."""
    ratios = list(gains.ratios())
    max_bits = _MAX_BITS_IN_ALL // max(len(ratios), 1)
    scale = common_denominator({bottom for _, bottom in ratios}, max_bits)
    if scale is not None:
        exact = [top * (scale // bottom) for top, bottom in ratios]
        return _count_integers(exact, math.ceil(least * scale), size, method)
    # Rounding all gains down can only lose subsets, and rounding them up only win some.
    scale = 1 << _ROUNDING_BITS
    down = [top * scale // bottom for top, bottom in ratios]
    up = [-(-top * scale // bottom) for top, bottom in ratios]
    return Count(
        _count_integers(down, math.ceil(least * scale), size, method).low,
        _count_integers(up, math.ceil(least * scale), size, method).high,
    )


def _count_integers(
    gains: Sequence[int], least: int, size: int | None, method: Method | None
) -> Count:
    """Count whichever are fewer: the subsets that pass, or those that fail."""
    gain = sum(gains)
    mean = Fraction(gain, 2) if size is None else Fraction(gain * size, len(gains) or 1)
    everything = subset_count(len(gains), size)
    low, high = 0, everything
    if mean >= least:
        # In integers, sum < least is the same as -sum ≥ 1 - least.
        failing = _count_knapsack(Knapsack.of([-each for each in gains], 1 - least, size), method)
        low, high = everything - failing.high, everything - failing.low
    # Wide bounds on the failing ones say nothing from below, so then count both.
    if 2 * low < high:
        passing = _count_knapsack(Knapsack.of(gains, least, size), method)
        low, high = max(low, passing.low), min(high, passing.high)
    return Count(low, high)


def _count_knapsack(knapsack: Knapsack | None, method: Method | None) -> Count:
    if knapsack is None:
        return Count(0, 0)
    methods: Sequence[Method] = (count_by_polynomial, count_by_groups, count_by_halves)
    if method is not None:
        methods = (method,)
    elif len(knapsack.flips) <= _QUICK_BY_HALVES:
        methods = (count_by_halves,)
    for attempt in methods:
        stop_if_asked()
        if count := attempt(knapsack):
            return count
    return count_within_bounds(knapsack)
