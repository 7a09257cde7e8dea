"""What ratings add up to on each issue: the lean, the coverage and the dissent."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Self

import numpy as np

from trisect.base.rationals import Indices, Integers, Mask, Rationals, integers, product, total
from trisect.measures.sums import weighted_sums
from trisect.table.ratings import Ratings

USUAL_DISSENT = Fraction(1, 40)
"""Studies of roll calls commonly drop the votes below this."""
_FEWEST_ROLL_CALLS, _LEAST_ATTENDANCE = 10, Fraction(3, 4)


@dataclass(frozen=True, eq=False)
class Tally:
    """The members' ratings and integer weights. Each sum is taken once, when first needed.

    On every issue the members who rated it stand for the clique.
    """

    ratings: Ratings
    weights: Integers

    def on_issues(self, issues: Indices) -> Self:
        """The tally of these issues, given in table order."""
        if len(issues) == self.ratings.shape[1]:
            return self
        return replace(self, ratings=self.ratings.on_issues(issues))

    def of_members(self, members: Indices) -> "Tally":
        """The tally of some of the members."""
        return Tally(self.ratings.of_agents(members), self.weights[members])

    @cached_property
    def weight(self) -> int:
        """θ(G), the weight of all the members."""
        return total(self.weights)

    @cached_property
    def raters(self) -> Integers:
        """How many members rated each issue."""
        members, issues = self.ratings.shape
        if self.ratings.rated is None:
            return np.full(issues, members, dtype=np.int64)
        return np.asarray(self.ratings.rated.sum(axis=0), dtype=np.int64)

    @cached_property
    def present(self) -> Integers:
        """Σ θ(p) over the raters."""
        if self.ratings.rated is None:
            return np.repeat(integers([self.weight]), self.ratings.shape[1])
        return weighted_sums(self.weights, self.ratings.rated, 1)

    @cached_property
    def net(self) -> Integers:
        """Σ θ(p) · r(p,t), in steps."""
        return weighted_sums(self.weights, self.ratings.steps, self.ratings.scale)

    @cached_property
    def spread(self) -> Integers:
        """Σ θ(p) · |r(p,t)|, in steps."""
        return weighted_sums(self.weights, self.ratings.steps, self.ratings.scale, np.abs)

    @cached_property
    def full(self) -> Integers:
        """What ``net`` would be if every rater were fully for."""
        return product(self.present, self.ratings.scale)

    @cached_property
    def lean(self) -> Rationals:
        """The weighted mean rating SA⁺ - SA⁻ (Definition 3.4), where the raters weigh something."""
        return Rationals(self.net, self.full)

    @cached_property
    def powers(self) -> tuple[Rationals, Rationals, Rationals]:
        """ρ⁺, ρ⁰ and ρ⁻ (Definition 3.2). A graded rating counts by its sign."""
        steps = self.ratings.steps
        positive = weighted_sums(self.weights, steps, 1, lambda block: block > 0)
        negative = weighted_sums(self.weights, steps, 1, lambda block: block < 0)
        return (
            Rationals(positive, self.present),
            Rationals(self.present - positive - negative, self.present),
            Rationals(negative, self.present),
        )


def fewest_raters(members: int, min_coverage: Fraction) -> int:
    """Two, or one in a clique of one, and at least ``min_coverage`` of the members."""
    return max(min(2, members), math.ceil(min_coverage * members))


def is_covered(tally: Tally, min_coverage: Fraction) -> Mask:
    """Whether an issue has enough raters, and they weigh something."""
    enough = tally.raters >= fewest_raters(tally.ratings.shape[0], min_coverage)
    return enough & (tally.present > 0)


def has_quorum(tally: Tally) -> Mask:
    """Whether an issue's raters hold more than half of the clique's weight."""
    return tally.present > tally.weight // 2


def why_left_out(raters: int, members: int, min_coverage: Fraction) -> str:
    """The reason that an issue is not covered."""
    if raters < min(2, members):
        return "only one member rated it" if raters else "no member rated it"
    if raters < fewest_raters(members, min_coverage):
        return f"only {raters:,} of {members:,} members rated it, less than the coverage asked"
    return "the members who rated it weigh 0"


def dissents(ratings: Ratings) -> Rationals:
    """min(for, against) / (for + against), and 0 where nobody takes a side."""
    positive, negative = (ratings.steps > 0).sum(axis=0), (ratings.steps < 0).sum(axis=0)
    return Rationals(np.minimum(positive, negative), np.maximum(positive + negative, 1))


def most_at_once(ratings: Ratings) -> int | None:
    """In a record of votes, the most members in office together, if that is not all of them.

    A member is in office from its first rating to its last. Some regular voter must have left
    before another came. A table whose members skip many issues in between is no such record.
    """
    if ratings.rated is None:
        return None
    issues = ratings.shape[1]
    rated = ratings.rated[ratings.rated.any(axis=1)]
    counts = rated.sum(axis=1)
    starts = rated.argmax(axis=1)
    ends = issues - rated[:, ::-1].argmax(axis=1)
    regulars = counts >= _FEWEST_ROLL_CALLS
    has_turnover = regulars.any() and ends[regulars].min() <= starts[regulars].max()
    cast, possible = int(counts.sum()), int((ends - starts).sum())
    if not has_turnover or cast < _LEAST_ATTENDANCE * possible:
        return None
    changes = np.bincount(starts, minlength=issues + 1) - np.bincount(ends, minlength=issues + 1)
    return int(changes.cumsum().max())
