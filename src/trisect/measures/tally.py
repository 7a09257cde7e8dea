"""What a clique's ratings add up to on each issue."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from trisect.base.rationals import Indices, Integers, Rationals, integers, product, total
from trisect.measures.sums import weighted_sums
from trisect.table.ratings import Ratings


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
        """θ(G)."""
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
