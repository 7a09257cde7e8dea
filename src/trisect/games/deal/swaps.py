"""A quick heuristic: change one issue or two, for as long as that makes the deal fairer."""

import time

import numpy as np

from trisect.base.rationals import Floats, Indices, integers, magnitude, product
from trisect.games.deal.bargain import Bargain

_MOST_PAIRED = 80


def improved_by_swaps(bargain: Bargain, deal: Indices, deadline: float) -> Indices:
    """Floats propose each change, and integers accept it."""
    if not bargain.rates:
        return deal
    burdens = product(bargain.losses, integers(bargain.rates))
    effects = np.asarray(burdens / max(magnitude(burdens), 1), dtype=np.float64)
    while time.monotonic() < deadline:
        changed = _best_change(bargain, effects, deal)
        if bargain.key(changed) >= bargain.key(deal):
            break
        deal = changed
    return deal


def _best_change(bargain: Bargain, effects: Floats, deal: Indices) -> Indices:
    now, shifts = effects[deal].sum(axis=0), effects - effects[deal[bargain.issues]]
    moves = np.flatnonzero(deal[bargain.issues] != np.arange(len(effects)))
    moves = moves[_fairest_first(now + shifts[moves])[:_MOST_PAIRED]]
    first, second = (moves[side] for side in np.triu_indices(len(moves)))
    # A move that is paired with itself stands alone.
    is_pair = bargain.issues[first] != bargain.issues[second]
    best = _fairest_first(now + shifts[first] + shifts[second] * is_pair[:, None])[:1]
    changed = deal.copy()
    for move in (*second[best], *first[best]):
        changed[bargain.issues[move]] = move
    return changed


def _fairest_first(burdens: Floats) -> Indices:
    return np.lexsort(np.sort(burdens.round(9), axis=1).T)
