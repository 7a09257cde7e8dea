"""From the members' ratings and priorities to the options of a deal."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from trisect.base.rationals import Indices, Integers, Mask, integers, product, total, widened
from trisect.games.deal.bargain import Bargain
from trisect.measures.lines import lines
from trisect.measures.tally import Tally


@dataclass(frozen=True, eq=False)
class Offers:
    """Option o gives ``issues[o]`` the rating ``steps[o] / scale``.

    It costs member p ``losses[o, p]``, out of ``stakes[p]`` if every issue went wholly against it.
    ``unheld`` marks the ratings that no member holds, and ``on_line`` the clique's line.
    """

    issues: Indices
    steps: Integers
    scale: int
    losses: Integers
    stakes: list[int]
    unheld: Mask
    on_line: Mask

    @classmethod
    def of(cls, tally: Tally, priorities: Integers, settled: Mapping[int, Fraction]) -> "Offers":
        """Each issue's options are the ratings held on it, the line, and what it is settled at."""
        ratings = tally.ratings
        scale = math.lcm(ratings.scale, *(rating.denominator for rating in settled.values()))
        held, line = (
            product(each, scale // ratings.scale) for each in (ratings.steps, lines(tally))
        )
        options = []
        for issue, (column, rated) in enumerate(zip(held.T, ratings.mask.T, strict=True)):
            own = set(column[rated].tolist())
            fixed = [int(settled[issue] * scale)] if issue in settled else []
            options += [
                (issue, step, step not in own) for step in sorted({*own, int(line[issue]), *fixed})
            ]
        places, values, unheld = zip(*options, strict=True)
        issues, steps = np.array(places), integers(values)
        priorities = priorities * ratings.mask
        stakes = [2 * scale * total(row) for row in priorities]
        losses = product(np.abs(held.T[issues] - steps[:, None]), priorities.T[issues])
        on_line = np.asarray(steps == line[issues])
        return cls(
            issues, steps, scale, widened(losses, max(stakes)), stakes, np.array(unheld), on_line
        )

    def satisfactions(self, deal: Indices) -> list[Fraction | None]:
        """1 - loss, for each member who has something at stake."""
        losses = self.losses[deal].sum(axis=0).tolist()
        return [
            1 - Fraction(loss, stake) if stake else None
            for loss, stake in zip(losses, self.stakes, strict=True)
        ]

    def allowed(self, settled: Mapping[int, Fraction]) -> Indices:
        """The options that agree with what is settled."""
        agrees = [
            issue not in settled or settled[issue] * self.scale == step
            for issue, step in zip(self.issues.tolist(), self.steps.tolist(), strict=True)
        ]
        return np.flatnonzero(agrees)

    def bargain(self, options: Indices, weights: Integers) -> Bargain:
        """The choice among these options. A member whose burden is always 0 plays no part."""
        losses = self.losses[options]
        members = np.flatnonzero((weights > 0) & (losses > 0).any(axis=0))
        units = [math.gcd(*losses[:, member].tolist()) for member in members]
        rates = [
            Fraction(int(weights[member]) * unit, self.stakes[member])
            for member, unit in zip(members, units, strict=True)
        ]
        common = math.lcm(*(rate.denominator for rate in rates))
        # One position that nobody holds outweighs leaving the line on every issue.
        penalties = self.unheld * (len(self.issues) + 1) + ~self.on_line
        return Bargain(
            self.issues[options],
            losses[:, members] // integers(units),
            [int(rate * common) for rate in rates],
            penalties[options],
        )
