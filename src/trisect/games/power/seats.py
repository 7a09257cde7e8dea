"""The seats game: a set wins if it has the quota and the head count."""

import math
from collections.abc import Sequence
from fractions import Fraction

from trisect.base.progress import Progress
from trisect.games.power.halves import swings_by_halves
from trisect.games.power.indices import PowerIndex, power_indices
from trisect.games.power.totals import swings_by_totals

MOST_OF_ANY_WEIGHT = 40
_MOST_AGENTS = 1000
_MOST_WORK = 2**37
_WORK_PER_ADDITION = 4096


def seat_power(
    weights: Sequence[int], quota: int, fewest: int, progress: Progress
) -> tuple[PowerIndex, ...] | None:
    """Each agent's exact indices, or None if no method reaches them. All together must win.

    It reaches 40 agents of any weights, and at least 200 whose weights add up to 10,000.
    """
    agents, unit = len(weights), math.gcd(*weights)
    if len(set(weights)) == 1:
        return (PowerIndex(Fraction(1, agents), Fraction(1, agents)),) * agents
    weights, quota = [weight // unit for weight in weights], -(-quota // unit)
    additions = agents * quota  # Each is of two numbers of up to agents² bits.
    work = additions * (agents**2 + _WORK_PER_ADDITION)
    totals_fit = agents <= _MOST_AGENTS and work <= _MOST_WORK
    halves_fit = agents <= MOST_OF_ANY_WEIGHT
    if totals_fit and (not halves_fit or additions <= 4 * 2 ** (agents // 2)):
        return power_indices(swings_by_totals(weights, quota, fewest, progress))
    if halves_fit:
        return power_indices(swings_by_halves(weights, quota, fewest, progress))
    return None
