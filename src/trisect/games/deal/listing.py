"""Listing every deal that could be fairer than a known one, where those are few. This is exact."""

import math
from itertools import combinations_with_replacement

import numpy as np

from trisect.base.rationals import Indices, integers, product
from trisect.games.deal.bargain import Bargain

_MOST_DEALS = 2**16
_MOST_MIXES = 2000


def fairest_by_listing(bargain: Bargain, known: Indices) -> Indices | None:
    """None where there are too many. A part of a deal is dropped once a burden is too heavy."""
    heaviest = max(bargain.burdens(known), default=0)
    caps = integers(heaviest // rate for rate in bargain.rates)
    # The last column is the penalty.
    effects = np.column_stack([bargain.losses, bargain.penalties])
    totals, history = np.zeros_like(effects[:1]), []
    for grid in bargain.kinds:
        issues, options = grid.shape
        count = math.comb(issues + options - 1, issues)
        if count > _MOST_MIXES or count * len(totals) > _MOST_DEALS:
            return None
        picks = combinations_with_replacement(range(options), issues)
        mixes = np.array([np.bincount(each, minlength=options) for each in picks])
        totals = (totals[:, None] + mixes @ effects[grid[0]]).reshape(-1, effects.shape[1])
        kept = np.flatnonzero((totals[:, :-1] <= caps).all(axis=1))
        totals = totals[kept]
        history.append((mixes, kept))

    burdens = np.sort(product(totals[:, :-1], integers(bargain.rates)), axis=1)
    row, counts = int(np.lexsort((totals[:, -1], *burdens.T))[0]), []
    for mixes, kept in reversed(history):
        row, mix = divmod(int(kept[row]), len(mixes))
        counts.append(mixes[mix])
    return bargain.deal_of(reversed(counts))
