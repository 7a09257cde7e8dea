"""The definitions of Liu, Hu and Lang (2025), word for word, to hold the library to.

Everything here is a Fraction, every pair of agents is visited and every strategy is listed.
Nothing is imported from trisect, so that the two cannot share a mistake. Agents and issues are
positions. A rating is any fraction in [-1, 1], or None where it is missing.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations

HALF = Fraction(1, 2)

Strategy = tuple[int, ...]


def weighted_mean(pairs: Iterable[tuple[Fraction, Fraction]]) -> Fraction | None:
    """The mean of (weight, value) pairs, or None where the weights add up to 0."""
    pairs = list(pairs)
    total = sum(weight for weight, _ in pairs)
    if total == 0:
        return None
    return Fraction(sum(weight * value for weight, value in pairs)) / total


@dataclass(frozen=True)
class Table:
    ratings: Sequence[Sequence[Fraction | None]]
    agent_weights: Sequence[Fraction]
    issue_weights: Sequence[Fraction]

    @property
    def agents(self) -> range:
        return range(len(self.agent_weights))

    @property
    def issues(self) -> range:
        return range(len(self.issue_weights))

    def conflict(self, p: int, q: int, t: int) -> Fraction | None:
        """CA_t(p,q)."""
        if self.ratings[p][t] is None or self.ratings[q][t] is None:
            return None
        first, second = self.agent_weights[p], self.agent_weights[q]
        if first + second == 0:
            return Fraction(0)
        return abs(self.ratings[p][t] - self.ratings[q][t]) * min(first, second) / (first + second)

    def conflict_over(self, p: int, q: int, strategy: Iterable[int]) -> Fraction | None:
        """CA_J(p,q), over the issues that both rated."""
        degrees = ((self.issue_weights[t], self.conflict(p, q, t)) for t in strategy)
        return weighted_mean(pair for pair in degrees if pair[1] is not None)


@dataclass(frozen=True)
class Clique:
    table: Table
    members: Sequence[int]
    mu: Fraction = Fraction(3, 10)
    nu: Fraction = Fraction(-3, 10)
    min_coverage: Fraction = Fraction(1, 20)

    def raters(self, t: int) -> list[int]:
        return [p for p in self.members if self.table.ratings[p][t] is not None]

    def is_left_out(self, t: int) -> bool:
        raters = self.raters(t)
        return (
            len(raters) < min(2, len(self.members))
            or Fraction(len(raters), len(self.members)) < self.min_coverage
            or sum(self.table.agent_weights[p] for p in raters) == 0
        )

    @property
    def issues(self) -> list[int]:
        """T: the issues that are not left out."""
        return [t for t in self.table.issues if not self.is_left_out(t)]

    def is_large_enough(self, gamma_p: Fraction) -> bool:
        return Fraction(len(self.members), len(self.table.agents)) >= gamma_p

    def mean(self, t: int, of_rating) -> Fraction:
        """The θ(p|G)-weighted mean of a function of r(p,t)."""
        return weighted_mean(
            (self.table.agent_weights[p], of_rating(self.table.ratings[p][t]))
            for p in self.raters(t)
        )

    def coalitions(self, t: int) -> tuple[list[int], ...]:
        """The positive, neutral and negative coalitions."""
        return tuple(
            [p for p in self.raters(t) if sign(self.table.ratings[p][t]) == side]
            for side in (1, 0, -1)
        )

    def powers(self, t: int) -> tuple[Fraction, ...]:
        """ρ⁺, ρ⁰ and ρ⁻."""
        weights = self.table.agent_weights
        total = sum(weights[p] for p in self.raters(t))
        return tuple(sum(weights[p] for p in side) / total for side in self.coalitions(t))

    def positive_degree(self, t: int) -> Fraction:
        """SA⁺."""
        return self.mean(t, lambda rating: (1 + rating) * HALF)

    def negative_degree(self, t: int) -> Fraction:
        """SA⁻."""
        return self.mean(t, lambda rating: (1 - rating) * HALF)

    def lean(self, t: int) -> Fraction:
        return self.positive_degree(t) - self.negative_degree(t)

    def rating(self, t: int) -> int:
        """R(G,t)."""
        lean = self.lean(t)
        return 1 if lean > self.mu else -1 if lean < self.nu else 0

    def consistency(self, t: int) -> Fraction:
        """CM(G,t)."""
        position = self.rating(t)
        return 1 - HALF * self.mean(t, lambda rating: abs(rating - position))

    def non_consistency(self, t: int) -> Fraction:
        """NM(G,t)."""
        raters = self.raters(t)
        return sum(self.table.conflict(p, q, t) for p in raters for q in raters) / len(raters) ** 2

    def line(self, t: int) -> Fraction | None:
        """The x with the least Σ θ(p) · |r(p,t) - x|, and of several the closest to 0."""
        if self.mean(t, abs) is None:
            return None
        held = [Fraction(0), *(self.table.ratings[p][t] for p in self.raters(t))]
        return min(held, key=lambda x: (self.mean(t, lambda rating: abs(rating - x)), abs(x)))

    def cohesion(self, t: int) -> Fraction:
        line = self.line(t)
        return 1 - HALF * self.mean(t, lambda rating: abs(rating - line))

    def rated_by(self, p: int, strategy: Iterable[int]) -> list[int]:
        return [t for t in strategy if self.table.ratings[p][t] is not None]

    def agreement(self, p: int, strategy: Iterable[int]) -> Fraction | None:
        distance = weighted_mean(
            (self.table.issue_weights[t], abs(self.table.ratings[p][t] - self.rating(t)))
            for t in self.rated_by(p, strategy)
        )
        return None if distance is None else 1 - HALF * distance

    def gives_way(self, p: int, strategy: Iterable[int]) -> list[int]:
        ratings = self.table.ratings[p]
        return [t for t in self.rated_by(p, strategy) if ratings[t] * self.rating(t) < 0]


def sign(value: Fraction) -> int:
    return (value > 0) - (value < 0)


def consistency_state(degree: Fraction, beta: Fraction, alpha: Fraction) -> str:
    if degree == alpha == beta:
        return "neutral"
    return "alliance" if degree >= alpha else "conflict" if degree <= beta else "neutral"


def conflict_state(degree: Fraction, beta: Fraction, alpha: Fraction) -> str:
    if degree == alpha == beta:
        return "neutral"
    return "alliance" if degree <= beta else "conflict" if degree >= alpha else "neutral"


@dataclass(frozen=True)
class Strategies:
    """All the strategies over the issues that `degrees` has, under one measure."""

    degrees: Mapping[int, Fraction]
    weights: Sequence[Fraction]
    bound: Fraction
    higher_is_better: bool = True
    large_enough: bool = True
    required: frozenset[int] = frozenset()
    barred: frozenset[int] = frozenset()

    def degree(self, strategy: Iterable[int]) -> Fraction | None:
        return weighted_mean((self.weights[t], self.degrees[t]) for t in strategy)

    def subsets(self) -> Iterator[Strategy]:
        for order in range(1, len(self.degrees) + 1):
            for strategy in combinations(sorted(self.degrees), order):
                if self.required <= set(strategy) and self.barred.isdisjoint(strategy):
                    yield strategy

    @cached_property
    def all(self) -> dict[Strategy, Fraction]:
        """Each strategy that has a degree, with that degree."""
        degrees = {strategy: self.degree(strategy) for strategy in self.subsets()}
        return {strategy: degree for strategy, degree in degrees.items() if degree is not None}

    def is_feasible(self, degree: Fraction | None) -> bool:
        if degree is None or not self.large_enough:
            return False
        return degree >= self.bound if self.higher_is_better else degree <= self.bound

    def feasible(self, order: int | None = None) -> list[Strategy]:
        return [
            strategy
            for strategy, degree in self.all.items()
            if self.is_feasible(degree) and order in (None, len(strategy))
        ]

    def best(self, strategies: Iterable[Strategy]) -> set[Strategy]:
        """Every one of these that has the best degree among them."""
        degrees = {strategy: self.all[strategy] for strategy in strategies}
        top = (max if self.higher_is_better else min)(degrees.values(), default=None)
        return {strategy for strategy, degree in degrees.items() if degree == top}

    def is_broad(self, strategy: Strategy, gamma_t: Fraction) -> bool:
        return Fraction(len(strategy), len(self.degrees)) >= gamma_t

    def optimal(self, gamma_t: Fraction, order: int | None = None) -> set[Strategy]:
        return self.best(each for each in self.feasible(order) if self.is_broad(each, gamma_t))

    def largest(self) -> set[Strategy]:
        feasible = self.feasible()
        highest = max(map(len, feasible), default=None)
        return self.best(each for each in feasible if len(each) == highest)

    def nearest(self, gamma_t: Fraction, order: int | None = None) -> set[Strategy]:
        if not self.large_enough:
            return set()
        return self.best(
            each for each in self.all if self.is_broad(each, gamma_t) and order in (None, len(each))
        )

    def best_of_order(self, order: int) -> set[Strategy]:
        return self.best(each for each in self.all if len(each) == order)

    def frontier(self) -> dict[int, Fraction]:
        """The best degree at each order that has a strategy."""
        orders = sorted(set(map(len, self.all)))
        return {order: self.all[min(self.best_of_order(order))] for order in orders}


def representative(ties: Iterable[Strategy]) -> Strategy:
    """The largest of some tied strategies, and the earliest in table order."""
    return min(ties, key=lambda strategy: (-len(strategy), strategy))


def expand_ties(
    always: Iterable[int], pool: Iterable[int], choose: Sequence[int], weights: Sequence[Fraction]
) -> set[Strategy]:
    """The strategies that the compact form of a tie stands for."""
    fewest, most = choose
    choices = (
        tuple(sorted((*always, *chosen)))
        for size in range(fewest, most + 1)
        for chosen in combinations(pool, size)
    )
    return {choice for choice in choices if sum(weights[t] for t in choice) > 0}
