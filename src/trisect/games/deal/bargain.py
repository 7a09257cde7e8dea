"""What a deal can choose from, given ratings and priorities, and how deals compare in integers."""

import math
import operator
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

import numpy as np

from trisect.base.progress import stoppably
from trisect.base.rationals import Indices, Integers, Mask, integers, product, total, widened
from trisect.measures.consistency import lines
from trisect.measures.tally import Tally

_ISSUES_BETWEEN_STOPS = 1000


@dataclass(frozen=True, eq=False)
class Bargain:
    """A deal is an array with one option for each issue.

    Option o is for the issue ``issues[o]``, and these rise. It adds ``losses[o, p]`` to member p's
    loss, each unit of which is a burden of ``rates[p]``, more than 0. Between deals with the same
    burdens, the least total of ``penalties`` decides.
    """

    issues: Indices
    losses: Integers
    rates: Sequence[int]
    penalties: Integers

    def burdens(self, deal: Indices) -> list[int]:
        """The members' burdens, the heaviest first."""
        losses = self.losses[deal].sum(axis=0).tolist()
        return sorted(map(operator.mul, losses, self.rates), reverse=True)

    def key(self, deal: Indices) -> tuple[list[int], int]:
        """The fairer deal has the lower key."""
        return self.burdens(deal), int(self.penalties[deal].sum())

    def fairer(self, deal: Indices, other: Indices) -> Indices:
        """The fairer of two, and else the first."""
        return min(deal, other, key=self.key)

    @cached_property
    def kinds(self) -> list[Indices]:
        """Interchangeable issues, as grids with a row of options for each, in a matching order."""
        starts = np.flatnonzero(np.diff(self.issues)) + 1
        spans = pairwise([0, *starts.tolist(), len(self.issues)])
        rows = defaultdict(list)
        for start, end in stoppably(spans, _ISSUES_BETWEEN_STOPS):
            losses = map(tuple, self.losses[start:end].tolist())
            effects = zip(self.penalties[start:end].tolist(), losses, strict=True)
            kind, options = zip(*sorted(zip(effects, range(start, end), strict=True)), strict=True)
            rows[kind].append(options)
        return [np.array(grid) for grid in rows.values()]

    def deal_of(self, counts: Iterable[Integers]) -> Indices:
        """From how many issues of each kind take each of its options."""
        taken = [
            grid[np.arange(len(grid)), np.repeat(np.arange(grid.shape[1]), times)]
            for grid, times in zip(self.kinds, counts, strict=True)
        ]
        return np.sort(np.concatenate(taken))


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
        columns = stoppably(zip(held.T, ratings.mask.T, strict=True), _ISSUES_BETWEEN_STOPS)
        for issue, (column, rated) in enumerate(columns):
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
        units = [int(np.gcd.reduce(losses[:, member])) for member in stoppably(members)]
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
