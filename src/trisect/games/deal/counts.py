"""Counting the deals that are valid, pass and are unanimous, by meeting in the middle."""

import math
from typing import NamedTuple

import numpy as np

from trisect.base.progress import stoppably
from trisect.base.rationals import INT64_ROOM, Integers, Mask, widened
from trisect.games.deal.choices import DealSpace
from trisect.games.deal.frontier import merged, ranked
from trisect.games.deal.negotiation import Negotiation

MOST_COUNTED = 10**7
"""Up to so many deals are always counted. More are, if enough of them have equal totals."""
_PAIRS_PER_BLOCK = 2**20
_MOST_PAIRS_OF_HUGE_COUNTS = 10**5


class Tallies(NamedTuple):
    """How many deals are valid, pass, and are accepted by all."""

    valid: int
    passing: int
    unanimous: int


class _Half(NamedTuple):
    """The distinct totals of some issues, and how many parts of deals have each."""

    totals: Integers
    counts: Integers


def number_of_deals(choices: DealSpace) -> int:
    """How many deals take no banned option, whether or not they meet the constraints."""
    return math.prod(options.stop - options.start for options in choices.by_issue)


def tallies(negotiation: Negotiation, choices: DealSpace) -> Tallies | None:
    """Count the valid, passing and unanimous deals. None where there are too many to count."""
    deals, members = number_of_deals(choices), list(negotiation.caps)
    limited = choices.capped(negotiation.caps)
    if not len(limited.bounds):
        return Tallies(deals, deals, deals)
    halves = _halves(limited, MOST_COUNTED if deals < INT64_ROOM else _MOST_PAIRS_OF_HUGE_COUNTS)
    if halves is None:
        return None
    left, right = halves
    # A pair keeps within a row if its right part's rank is below its left part's limit.
    ranks = ranked(right.totals).T
    limits = [
        np.searchsorted(np.unique(theirs), bound - ours, side="right")
        for ours, theirs, bound in zip(left.totals.T, right.totals.T, limited.bounds, strict=True)
    ]
    # The first rows are the rules, and each further one is the cap of a member.
    rules, found = len(choices.bounds), np.zeros(3, dtype=object)
    weights = [widened(half.counts, deals) for half in halves]
    step = _PAIRS_PER_BLOCK // len(right.counts) + 1
    for start in stoppably(range(0, len(left.counts), step)):
        block = slice(start, start + step)
        is_valid: Mask = np.ones((len(left.counts[block]), len(right.counts)), dtype=bool)
        refusers = np.zeros(is_valid.shape, dtype=np.int8)  # A deal has at most 50 members.
        essential_refuses = np.zeros_like(is_valid)
        for row, limit in enumerate(limits):
            exceeds = ranks[row] >= limit[block, None]
            if row < rules:
                is_valid &= ~exceeds
            else:
                refusers += exceeds
                essential_refuses |= exceeds & (members[row - rules] in negotiation.essential)
        passes = (
            is_valid & ~essential_refuses & (refusers <= min(negotiation.holdouts, len(members)))
        )
        kinds = is_valid, passes, is_valid & (refusers == 0)
        found += [int(weights[0][block] @ (each @ weights[1])) for each in kinds]
    return Tallies(*found)


def _halves(choices: DealSpace, most_pairs: int) -> list[_Half] | None:
    """The issues in two halves, or None if these make more than ``most_pairs`` of totals.

    Each issue joins the half that has fewer distinct totals so far.
    """
    rows = choices.rows
    halves = [_Half(np.zeros_like(rows[:1]), np.ones(1, dtype=object))] * 2
    for options in stoppably(choices.by_issue):
        smaller, larger = sorted(halves, key=lambda half: len(half.counts))
        totals = (smaller.totals[:, None] + rows[options]).reshape(-1, rows.shape[1])
        first, counts = merged(ranked(totals), smaller.counts.repeat(options.stop - options.start))
        if len(first) * len(larger.counts) > most_pairs:
            return None
        halves = [_Half(totals[first], counts), larger]
    return halves
