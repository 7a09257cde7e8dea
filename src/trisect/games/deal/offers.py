"""The options of an ordinary table, which are ratings, and what each costs each member."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from trisect.base.progress import stoppably
from trisect.base.rationals import Indices, Integers, Mask, integers, product, total, widened
from trisect.measures.consistency import lines
from trisect.measures.tally import Tally

_ISSUES_BETWEEN_STOPS = 1000


@dataclass(frozen=True, eq=False)
class Offers:
    """Option o gives ``issues[o]`` the rating ``steps[o] / scale``.

    It is ``distances[o, p]`` steps from member p's rating, and so costs it ``losses[o, p]``, out
    of ``stakes[p]`` if every issue went wholly against it.
    ``unheld`` marks the ratings that no member holds, and ``on_line`` the clique's line.
    """

    issues: Indices
    steps: Integers
    scale: int
    distances: Integers
    losses: Integers
    stakes: list[int]
    unheld: Mask
    on_line: Mask

    @classmethod
    def of(
        cls, tally: Tally, priorities: Integers, named: Mapping[int, Sequence[Fraction]]
    ) -> "Offers":
        """Each issue's options are the ratings held on it, the line, and those ``named``."""
        ratings = tally.ratings
        denominators = (rating.denominator for its in named.values() for rating in its)
        scale = math.lcm(ratings.scale, *denominators)
        held, line = (
            product(each, scale // ratings.scale) for each in (ratings.steps, lines(tally))
        )
        options = []
        columns = stoppably(zip(held.T, ratings.mask.T, strict=True), _ISSUES_BETWEEN_STOPS)
        for issue, (column, rated) in enumerate(columns):
            own = set(column[rated].tolist())
            fixed = [int(rating * scale) for rating in named.get(issue, ())]
            options += [
                (issue, step, step not in own) for step in sorted({*own, int(line[issue]), *fixed})
            ]
        places, values, unheld = zip(*options, strict=True)
        issues, steps = np.array(places), integers(values)
        priorities = priorities * ratings.mask
        stakes = [2 * scale * total(row) for row in priorities]
        distances = np.abs(held.T[issues] - steps[:, None])
        losses = widened(product(distances, priorities.T[issues]), max(stakes))
        on_line = np.asarray(steps == line[issues])
        return cls(issues, steps, scale, distances, losses, stakes, np.array(unheld), on_line)

    @property
    def penalties(self) -> Integers:
        """Each option's tie-break. One unheld rating outweighs leaving the line on every issue."""
        return np.asarray(self.unheld * (len(self.issues) + 1) + ~self.on_line)
