"""The seats game of several chambers, by trying every set.

A set is a part of the first half of the agents and a part of the second, so all sets make a grid.
A part is coded by a number whose bits are its members.
"""

from collections.abc import Sequence

import numpy as np

from trisect.base.rationals import Integers, Mask
from trisect.games.power.seats import PowerIndex, power_indices, swings_from_wins
from trisect.table.quota import Chamber

MOST_IN_CHAMBERS = 24


def chamber_power(chambers: Sequence[Chamber], fewest: int) -> tuple[PowerIndex, ...] | None:
    """Each agent's exact indices, or None beyond the limit. All together must win."""
    agents = len(chambers[0].seats)
    if agents > MOST_IN_CHAMBERS:
        return None
    half = agents // 2
    first, second = _parts(half), _parts(agents - half)
    grid = np.ones((len(first), len(second)), dtype=bool)
    for chamber in chambers:
        lacking = chamber.quota - first @ chamber.seats[:half]
        grid &= second @ chamber.seats[half:] >= lacking[:, None]
    wins = np.concatenate([_wins(grid, first, second), _wins(grid.T, second, first)])
    wins[:, :fewest] = 0
    return power_indices(swings_from_wins(wins))


def _parts(agents: int) -> Mask:
    """Every subset of so many agents, as a row each, in the order of their codes."""
    return np.asarray((np.arange(2**agents)[:, None] >> np.arange(agents)) & 1, dtype=bool)


def _wins(grid: Mask, own: Mask, others: Mask) -> Integers:
    """For each agent of one half, how many winning sets of each size hold it."""
    agents = own.shape[1] + others.shape[1]
    wins = np.zeros((len(own), agents + 1), dtype=np.int64)
    for size in range(others.shape[1] + 1):
        partners = grid.sum(axis=1, where=others.sum(axis=1) == size)
        wins[np.arange(len(own)), own.sum(axis=1) + size] = partners
    return np.asarray(own.T @ wins)
