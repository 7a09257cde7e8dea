"""The indices of Shapley and Shubik (1954) and of Banzhaf (1965), from counts of swings.

An agent swings a set that wins with it and loses without it.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import factorial
from typing import NamedTuple, TypeAlias

from trisect.base.rationals import Integers

Swings: TypeAlias = Sequence[Sequence[int]]
"""For each agent, how many sets of 1, 2, …, m members it swings."""


class PowerIndex(NamedTuple):
    """An agent's share of the power, by Shapley and Shubik and by Banzhaf."""

    shapley: Fraction
    banzhaf: Fraction


def power_indices(swings: Swings) -> tuple[PowerIndex, ...]:
    """Each agent's indices, in a game that some set wins.

    Shapley-Shubik is the share of the m! orders of joining in which the agent makes the set win:
    (k - 1)! (m - k)! for each swing of k members. Banzhaf is its share of all swings.

    >>> [str(share) for share in power_indices([[0, 2, 1], [0, 1, 0], [0, 1, 0]])[0]]
    ['2/3', '3/5']
    """
    agents = len(swings)
    orders = [factorial(before) * factorial(agents - 1 - before) for before in range(agents)]
    all_orders, all_swings = factorial(agents), sum(map(sum, swings))
    rows = list(map(tuple, swings))
    index_of = {
        row: PowerIndex(
            Fraction(
                sum(count * each for count, each in zip(row, orders, strict=True)), all_orders
            ),
            Fraction(sum(row), all_swings),
        )
        for row in set(rows)
    }
    return tuple(index_of[row] for row in rows)


def swings_from_wins(wins: Integers) -> Swings:
    """The swings, given in ``wins[p, k]`` how many winning sets of k members hold p.

    A winning set wins with one more member too. So p swings the winning sets that hold it, but
    for one to each winning set that is a member smaller and lacks it.
    """
    of_size = wins.sum(axis=0)
    of_size[1:] //= range(1, len(of_size))
    lacking = of_size - wins
    swings: Swings = (wins[:, 1:] - lacking[:, :-1]).tolist()
    return swings
