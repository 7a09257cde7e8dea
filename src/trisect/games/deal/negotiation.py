"""Who accepts a deal, which deals pass, and the order of fairness.

It is a discrete, weighted form of the solution of Kalai and Smorodinsky (1975).
"""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from trisect.base.progress import stoppably
from trisect.base.rationals import Indices, Integers, Mask, integers, product, widened
from trisect.games.deal.bargain import Bargain
from trisect.games.deal.choices import Condition, DealSpace


@dataclass(frozen=True, eq=False)
class Negotiation:
    """Option o is for the issue ``issues[o]``, and leaves member p ``losses[o, p]`` below its best.

    A member's worst is ``ranges[p]`` below its best, and its walk-away point ``slacks[p]``. Where
    deals are equally fair, the least total of ``penalties`` decides. A search starts from the
    ``preferred`` options, and never takes the ``unavailable``. Only the ``counted`` members can
    make a deal inefficient.

    The methods that take ``losses`` take a row of totals for each of several deals.
    """

    issues: Indices
    losses: Integers
    ranges: Sequence[int]
    slacks: Sequence[Fraction | None]
    weights: Sequence[int]
    conditions: Sequence[Condition]
    unavailable: Sequence[int]
    essential: Collection[int]
    holdouts: int
    penalties: Integers
    preferred: Mask
    counted: Mask

    def choices(self, conditions: Sequence[Condition] | None = None) -> DealSpace | None:
        """The valid deals, or those that only these conditions allow."""
        chosen = self.conditions if conditions is None else conditions
        available = Condition(dict.fromkeys(self.unavailable, 1), 0)
        return DealSpace.of(self.issues, self.losses, self.penalties, [available, *chosen])

    @cached_property
    def caps(self) -> dict[int, int]:
        """The greatest loss that each member with a walk-away point accepts."""
        return {p: math.floor(slack) for p, slack in enumerate(self.slacks) if slack is not None}

    @cached_property
    def dispensable(self) -> list[int]:
        """The members who have a walk-away point and are not essential: the possible holdouts."""
        return [member for member in self.caps if member not in self.essential]

    @cached_property
    def reaches(self) -> list[Fraction]:
        """How far each member's best is above its floor."""
        pairs = zip(self.ranges, self.slacks, strict=True)
        return [Fraction(whole) if slack is None else slack for whole, slack in pairs]

    @cached_property
    def rates(self) -> list[Fraction]:
        """Each member's burden for a unit of loss."""
        pairs = zip(self.weights, self.reaches, strict=True)
        return [weight / reach if reach > 0 else Fraction(0) for weight, reach in pairs]

    def refusals(self, losses: Integers) -> Mask:
        """Who refuses each deal."""
        refuses = np.zeros(losses.shape, dtype=bool)
        for member, cap in self.caps.items():
            refuses[:, member] = losses[:, member] > cap
        return refuses

    def passes(self, refusals: Mask) -> Mask:
        """Which deals pass, if they are valid."""
        are_few = refusals.sum(axis=1) <= self.holdouts
        return np.asarray(are_few & ~refusals[:, list(self.essential)].any(axis=1))

    def fairest_first(self, losses: Integers) -> Indices:
        """The indices of the deals in the order of fairness. Ties keep their order."""
        burdens = product(losses, integers(whole_multiples(self.rates)))
        levels = np.unique(burdens, return_inverse=True)[1].reshape(losses.shape)
        refusals = self.refusals(losses)
        of_refusers = np.sort(np.where(refusals, levels, -1), axis=1)
        of_accepters = np.sort(np.where(refusals, -1, levels), axis=1)
        # lexsort goes by its last key first: how many refuse, then the heaviest accepter's burden.
        return np.lexsort((*of_refusers.T, *of_accepters.T, refusals.sum(axis=1)))

    @cached_property
    def can_fall_short(self) -> list[int]:
        """The members who have a walk-away point, and whose best is above their worst."""
        return [member for member in self.caps if self.ranges[member]]

    def largest_shortfall(self, losses: Sequence[int]) -> Fraction | None:
        """The largest (walk-away - points) / (best - worst) in one deal, or None if there is none.

        The ``holdouts`` largest among the members who are not essential are left aside.
        """
        shortfalls = {
            p: (losses[p] - self.reaches[p]) / self.ranges[p] for p in self.can_fall_short
        }
        others = sorted(
            (each for p, each in shortfalls.items() if p not in self.essential), reverse=True
        )
        essential = [each for p, each in shortfalls.items() if p in self.essential]
        return max([*essential, *others[self.holdouts :]], default=None)

    def nash_product(self, losses: Sequence[int]) -> int:
        """Π (points - floor) for one unanimous deal, times a factor that all deals share."""
        pairs = zip(self.reaches, losses, strict=True)
        return math.prod(r.numerator - loss * r.denominator for r, loss in pairs if r > 0)

    def bargain(self, choices: DealSpace, refusers: Collection[int]) -> Bargain:
        """The choice among the deals that just these members refuse.

        The loss of a member who has no burden is a penalty, so that the fairest deal is efficient.
        """
        losses = choices.losses
        can_lose = np.flatnonzero((losses > 0).any(axis=0) & self.counted).tolist()
        members = sorted((p for p in can_lose if self.rates[p]), key=lambda p: p in refusers)
        units = [int(np.gcd.reduce(losses[:, member])) for member in stoppably(members)]
        rates = [self.rates[member] * unit for member, unit in zip(members, units, strict=True)]
        penalties = choices.penalties
        if unburdened := [member for member in can_lose if not self.rates[member]]:
            outweighing = int(penalties.sum()) + 1
            penalties = penalties + losses[:, unburdened].astype(object).sum(axis=1) * outweighing
            penalties = widened(penalties, penalties.sum())
        limited = choices.capped({p: cap for p, cap in self.caps.items() if p not in refusers})
        return Bargain(
            choices.issues,
            losses[:, members] // integers(units),
            whole_multiples(rates),
            penalties,
            limited.rows,
            limited.bounds,
            sum(member in refusers for member in members),
        )


def whole_multiples(numbers: Sequence[Fraction]) -> list[int]:
    """The numbers times their common denominator."""
    common = math.lcm(*(number.denominator for number in numbers))
    return [int(number * common) for number in numbers]
