"""How the editor's grid shows a rating."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from trisect import Situation
from trisect.base.exact import number_text
from trisect.workbench.fields import MEANINGS


class RatingCell(NamedTuple):
    """A rating's number as text, its word and its CSS classes. The script gets them as a list."""

    value: str
    text: str
    classes: str

    @classmethod
    def of(cls, rating: Fraction) -> "RatingCell":
        """The cell that shows this rating."""
        classes = "is-for" if rating > 0 else "is-against" if rating < 0 else "is-neutral"
        if 0 < abs(rating) < 1:
            classes += " is-partly"
        value = number_text(rating)
        return cls(value, MEANINGS.get(value, value), classes)


_EMPTY = RatingCell("", "", "empty")


def first_cells(table: Situation, agents: int, issues: int) -> list[list[RatingCell]]:
    """The cells of the first agents on the first issues, with a row for each agent."""
    ratings = table.ratings.of_agents(slice(agents)).on_issues(np.arange(issues))
    return [[cell or _EMPTY for cell in row] for row in ratings.rows(RatingCell.of)]


def click_cycle(*, is_graded: bool) -> list[RatingCell]:
    """The cells that a click steps through: from for to against, and then empty."""
    halves = (2, 1, 0, -1, -2) if is_graded else (2, 0, -2)
    return [*(RatingCell.of(Fraction(half, 2)) for half in halves), _EMPTY]
