"""A quick local search, which gives the exact methods a good deal to beat."""

from collections.abc import Iterator

import numpy as np

from trisect.base.progress import stop_if_asked, stoppably
from trisect.base.rationals import Floats, Indices, integers, magnitude, product
from trisect.games.deal.bargain import Bargain

_MOST_PAIRED = 80
_MOVES_PER_BLOCK = 4096


def fairer_by_swaps(bargain: Bargain, deal: Indices) -> Iterator[Indices]:
    """Ever fairer deals, by changing one issue or two. Floats propose, and integers accept."""
    accepters, _ = bargain.tiers
    if not accepters:
        return
    blocks = np.array_split(bargain.losses, len(bargain.losses) // _MOVES_PER_BLOCK + 1)
    rates = integers(bargain.rates)
    heaviest = max(magnitude(product(bargain.losses.max(axis=0), rates)), 1)
    effects = np.concatenate(
        [np.asarray(product(each, rates) / heaviest, dtype=float) for each in stoppably(blocks)]
    )
    while True:
        changed = _best_change(bargain, effects[:, : len(accepters)], deal)
        if bargain.key(changed) >= bargain.key(deal):
            return
        deal = changed
        yield deal


def _best_change(bargain: Bargain, effects: Floats, deal: Indices) -> Indices:
    """The deal after the move, or pair of moves, that looks fairest and meets the constraints.

    A move is an option that the deal does not take. Only the best single moves are paired.
    """
    now, replaced = effects[deal].sum(axis=0), deal[bargain.issues]

    def shifts(moves: Indices) -> Floats:
        return effects[moves] - effects[replaced[moves]]

    every_move = np.flatnonzero(replaced != np.arange(len(effects)))
    moves = every_move[:0]
    for start in range(0, len(every_move), _MOVES_PER_BLOCK):
        stop_if_asked()
        moves = np.concatenate([moves, every_move[start : start + _MOVES_PER_BLOCK]])
        moves = moves[_fairest_first(now + shifts(moves))[:_MOST_PAIRED]]
    first, second = (moves[side] for side in np.triu_indices(len(moves)))
    # A move that is paired with itself stands alone.
    is_pair = bargain.issues[first] != bargain.issues[second]
    rows = bargain.rows
    added = rows[first] - rows[replaced[first]]
    added += (rows[second] - rows[replaced[second]]) * is_pair[:, None]
    fits = (rows[deal].sum(axis=0) + added <= bargain.bounds).all(axis=1)
    first, second, is_pair = first[fits], second[fits], is_pair[fits]
    best = _fairest_first(now + shifts(first) + shifts(second) * is_pair[:, None])[:1]
    changed = deal.copy()
    for move in (*second[best], *first[best]):
        changed[bargain.issues[move]] = move
    return changed


def _fairest_first(burdens: Floats) -> Indices:
    return np.lexsort(np.sort(burdens.round(9), axis=1).T)
