"""Which cliques may be ranked, what the search asks of each, and the exact answer."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from trisect.base.rationals import Indices, Integers, Mask, product
from trisect.engine.optimum import Ties, optimum
from trisect.engine.problem import Problem
from trisect.measures.consistency import (
    agreements,
    backed_by_all,
    consistency,
    gives_way,
    overall_ratings,
)
from trisect.measures.non_consistency import non_consistency
from trisect.measures.tally import Tally, has_quorum, is_covered
from trisect.parameters import Measure, Parameters
from trisect.table.quota import Chamber
from trisect.table.ratings import Ratings


class RankBy(StrEnum):
    """What comes first in the ranking: the best degree, or the fewest members."""

    DEGREE = "degree"
    MEMBERS = "members"

    def key(self, standing: "Standing") -> tuple[int, "Standing"]:
        """The sort key that puts the best standing first."""
        size = standing.size if self is RankBy.MEMBERS else 0
        return size, standing


@dataclass(frozen=True, eq=False)
class Rules:
    """Which cliques are candidates. All weights are integers.

    A clique wins with a weight of ``quota``, ``fewest`` members, and the quota of each of the
    further ``chambers``. It holds all who are ``insisted`` on, any who are ``free``, no pair of
    ``apart``, and at most ``most`` members. It must be minimal, unless ``oversized``.
    """

    weights: Integers
    quota: int
    fewest: int
    most: int
    insisted: Mask
    free: Mask
    apart: tuple[tuple[int, int], ...]
    oversized: bool
    chambers: tuple[Chamber, ...] = ()

    @property
    def allowed(self) -> Indices:
        """The agents who may be members."""
        return np.flatnonzero(self.insisted | self.free)

    @property
    def heaviest_first(self) -> Indices:
        """The free agents by falling weight, and else in table order."""
        free = np.flatnonzero(self.free)
        return free[np.argsort(-self.weights[free], kind="stable")]

    def wins(self, weights: Integers, sizes: Integers) -> Mask:
        """Whether cliques of these weights and sizes win, as far as the first chamber goes."""
        return np.asarray((weights >= self.quota) & (sizes >= self.fewest))

    def wins_elsewhere(self, cliques: Mask, joined_by: Indices | None = None) -> Mask:
        """Whether each clique, with any agents who join it, wins in every further chamber."""
        wins = np.ones(len(cliques), dtype=bool)
        for chamber in self.chambers:
            added = 0 if joined_by is None else chamber.seats[joined_by].sum()
            wins &= cliques @ chamber.seats + added >= chamber.quota
        return wins

    def are_minimal(self, winners: Mask) -> Mask:
        """Whether each of these cliques would lose somewhere without any one free member."""
        weights, sizes = (winners @ self.weights)[:, None], winners.sum(axis=1, keepdims=True)
        spare = winners & self.free & self.wins(weights - self.weights, sizes - 1)
        for chamber in self.chambers:
            spare &= (winners @ chamber.seats - chamber.quota)[:, None] >= chamber.seats
        return np.asarray(~spare.any(axis=1))


class Standing(NamedTuple):
    """A clique's place in the ranking. The score and order are negated, so the best sorts first."""

    negated_score: Fraction
    negated_order: int
    size: int
    members: tuple[int, ...]

    @property
    def score(self) -> Fraction:
        """The best score of its strategies."""
        return -self.negated_score

    @property
    def order(self) -> int:
        """The most issues in a strategy with that score."""
        return -self.negated_order


class Outcome(NamedTuple):
    """A clique's best strategies, with its ratings, positions and ω on the issues that count."""

    members: Indices
    best: Ties
    ratings: Ratings
    positions: Integers
    issue_weights: Integers

    @property
    def standing(self) -> Standing:
        """Where the clique ranks."""
        members = tuple(self.members.tolist())
        return Standing(-self.best.score, -len(self.best.issues), len(members), members)

    @property
    def payoffs(self) -> tuple[Fraction, ...]:
        """Each member's agreement with the best strategies, and 0 where that is undefined.

        Ties are blended, so that the order of the table favours nobody: an issue of the pool
        counts by the share of the pool that is chosen.
        """
        shares = np.zeros(len(self.positions), dtype=np.int64)
        shares[self.best.always] = max(len(self.best.pool), 1)
        shares[self.best.pool] = self.best.choose[1]
        each = agreements(self.ratings, self.positions, product(self.issue_weights, shares))
        return tuple(agreement or Fraction(0) for agreement in each)


@dataclass(frozen=True, eq=False)
class Contest:
    """The question that a search answers. ``top`` cliques are kept, or all if it is 0.

    ``required`` marks the issues in every strategy, and ``veto`` the agents who never give way.
    ``backers`` is None where issues may be left open. Otherwise they may not, and each of these
    groups of agents must lean the clique's way, if it has a member there.
    """

    ratings: Ratings
    issue_weights: Integers
    required: Mask
    veto: Mask
    parameters: Parameters
    rules: Rules
    top: int
    backers: tuple[Mask, ...] | None = None
    rank_by: RankBy = RankBy.DEGREE

    @property
    def measure(self) -> Measure:
        """The measure that ranks."""
        return self.parameters.main_measure

    @property
    def or_more(self) -> bool:
        """Whether a strategy may have more than ``order`` issues."""
        return self.parameters.order is None

    @property
    def order(self) -> int:
        """The size asked of a strategy. It is fixed once, so that absence is not rewarded."""
        return self.parameters.order or self.parameters.min_order(len(self.issue_weights))

    @property
    def ranks_every_clique(self) -> bool:
        """Whether each allowed clique is sure to have a strategy of the size asked for."""
        has_gaps = self.ratings.of_agents(self.rules.allowed).rated is not None
        bars_issues = self.veto.any() or self.backers is not None
        weighty = self.issue_weights > 0
        has_weight = weighty.all() if self.required.any() else weighty.any()
        return bool(has_weight and not has_gaps and not bars_issues)

    def standing(self, clique: Mask) -> Standing | None:
        """Where a clique ranks, if it has a strategy of the size asked for."""
        outcome = self.outcome(clique)
        return None if outcome is None else outcome.standing

    def outcome(self, clique: Mask) -> Outcome | None:
        """The best that a clique can do. None if it has no strategy of the size asked for."""
        members, parameters = np.flatnonzero(clique), self.parameters
        tally = Tally(self.ratings.of_agents(members), self.rules.weights[members])
        counted = np.flatnonzero(is_covered(tally, parameters.min_coverage) & has_quorum(tally))
        if not len(counted):
            return None
        tally, required = tally.on_issues(counted), self.required[counted]
        overall = overall_ratings(tally, parameters.support_margin, parameters.oppose_margin)
        holders = tally.ratings.of_agents(np.flatnonzero(self.veto[members]))
        barred = np.asarray(gives_way(holders, overall).any(axis=0))
        if self.backers is not None:
            groups = (np.flatnonzero(group[members]) for group in self.backers)
            barred |= ~backed_by_all(tally, overall, filter(len, groups))
        if np.count_nonzero(required & ~barred) < np.count_nonzero(self.required):
            return None
        if self.measure is Measure.CONSISTENCY:
            scores = consistency(tally, overall).values
        else:
            scores = -non_consistency(tally).values
        weights = self.issue_weights[counted]
        problem = Problem.of(scores, weights).barring(barred).requiring(required)
        best = optimum(problem, self.order, or_more=self.or_more)
        return None if best is None else Outcome(members, best, tally.ratings, overall, weights)
