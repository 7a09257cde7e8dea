"""Seeded small cases, in the reference's terms and in the library's.

They are drawn from few values, so that ties are common, and each threshold is often set to a
value that occurs, so that every comparison is tried at equality.
"""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property
from pathlib import Path
from random import Random

import numpy as np

import reference
import trisect
from trisect.base.rationals import Rationals, integers
from trisect.engine.problem import Problem

PUBLISHED = json.loads((Path(__file__).parents[1] / "paper" / "expected.json").read_text())
MEASURES = ("consistency", "non_consistency")

_AWKWARD = ["</script><b>", "=1+1", "50% R&D_{x}", "a|b", "$x^$ *y* [z](w)", "工会", "{{ 7*7 }}"]
AWKWARD_TABLE = trisect.Situation(
    [[(agent * issue + 2) % 3 - 1 for issue in range(7)] for agent in range(7)], _AWKWARD, _AWKWARD
)

_TINY = Fraction(1, 10**300)
_WEIGHT_PALETTES = (
    (1,),
    (0, 1),
    (0, 0, 1, 2),
    (1, 2, 3),
    (0, 1, 2, 3, 5, 8),
    (Fraction(1, 10), Fraction(2, 10), Fraction(3, 10), Fraction(1, 3)),
    # Each of these fits in int64, but their sums and products do not.
    (2**31, 2**31 + 1, 2**32 - 1),
    (2**62 - 1, 2**62 - 2, 2**61, 1),
    # Doubles cannot tell these apart.
    (0, 10**20, 10**20 + 1, 10**20 - 1),
    (0, _TINY, 1, 1 / _TINY),
)
_THREE_VALUED = (-1, 0, 1)
_RATING_PALETTES = (
    _THREE_VALUED,
    _THREE_VALUED,
    (-1, 1),
    (1, 1, 1, 0, -1),
    (-1, Fraction(-1, 2), 0, Fraction(1, 2), 1),
    # The finest scale that is held in one byte, and the first that is not.
    (-1, Fraction(-62, 63), Fraction(1, 63), 1),
    (-1, Fraction(-63, 64), Fraction(1, 64), 1),
    (-1, Fraction(-1, 3), Fraction(1, 10**30), Fraction(7, 10), 1),
)


def agent_names(agents: Iterable[int]) -> tuple[str, ...]:
    return tuple(f"p{agent + 1}" for agent in agents)


def issue_names(issues: Iterable[int]) -> tuple[str, ...]:
    return tuple(f"t{issue + 1}" for issue in issues)


def positions(names: Iterable[str]) -> tuple[int, ...]:
    return tuple(int(name[1:]) - 1 for name in names)


def situation_of(table: reference.Table) -> trisect.Situation:
    return trisect.Situation(
        table.ratings, agent_weights=table.agent_weights, issue_weights=table.issue_weights
    )


@dataclass(frozen=True)
class Case:
    """A table, the keywords for the library, and what the definitions make of them."""

    table: reference.Table
    options: dict
    clique: reference.Clique
    strategies: dict[str, reference.Strategies]

    @cached_property
    def situation(self) -> trisect.Situation:
        return situation_of(self.table)

    @property
    def order(self) -> int | None:
        return self.options["order"]

    @property
    def issue_share(self) -> Fraction:
        """γ_T, with its default filled in."""
        if self.options["min_issue_share"] is not None:
            return self.options["min_issue_share"]
        issues = len(self.clique.issues)
        return min(reference.HALF, Fraction(self.order or issues, issues))

    def state(self, measure: str, degree: Fraction | None) -> str | None:
        if degree is None:
            return None
        if measure == "consistency":
            return reference.consistency_state(degree, *self.options["consistency_bands"])
        return reference.conflict_state(degree, *self.options["conflict_bands"])


@cache
def case(seed: int) -> Case:
    """A case that has an answer: some issue of weight remains for the clique."""
    random = Random(seed)
    while True:
        table = random_table(random)
        missing = random.choice(["skip", "skip", "skip", "neutral"])
        clique = _random_clique(random, _gaps_neutral(table) if missing == "neutral" else table)
        if any(table.issue_weights[t] for t in clique.issues):
            return _with_thresholds(random, table, _with_margins(random, clique), missing)


def random_table(random: Random) -> reference.Table:
    agents, issues = random.randint(1, 6), random.choice([1, 2, 3, 4, 5, 5, 6, 6, 7])
    palette, gaps = random.choice(_RATING_PALETTES), random.choice([0, 0, 0.15, 0.4])
    columns = []
    for _ in range(issues):
        if columns and random.random() < 0.3:
            side = random.choice([1, -1])
            columns.append([rating and side * rating for rating in random.choice(columns)])
        else:
            ratings = map(Fraction, random.choices(palette, k=agents))
            columns.append([None if random.random() < gaps else rating for rating in ratings])
    rows = list(zip(*columns, strict=True))
    return reference.Table(rows, _random_weights(random, agents), _random_weights(random, issues))


def _random_weights(random: Random, count: int) -> list[Fraction]:
    return list(map(Fraction, random.choices(random.choice(_WEIGHT_PALETTES), k=count)))


def _gaps_neutral(table: reference.Table) -> reference.Table:
    return replace(table, ratings=[[each or Fraction(0) for each in row] for row in table.ratings])


def _random_clique(random: Random, table: reference.Table) -> reference.Clique:
    members = [p for p in table.agents if random.random() < 0.85] or [0]
    coverage = Fraction(random.choice([0, random.randint(0, len(members))]), len(members))
    return reference.Clique(table, members, min_coverage=coverage)


def _with_margins(random: Random, clique: reference.Clique) -> reference.Clique:
    margins = [0, Fraction(3, 10), 1, *(abs(clique.lean(t)) for t in clique.issues)]
    return replace(clique, mu=random.choice(margins), nu=-random.choice(margins))


def _with_thresholds(
    random: Random, table: reference.Table, clique: reference.Clique, missing: str
) -> Case:
    agents, issues = len(table.agents), len(clique.issues)
    agent_share = Fraction(random.choice([0, len(clique.members), random.randint(0, agents)]))
    agent_share /= agents
    strategies, bands = {}, {}
    for measure, least in zip(MEASURES, (reference.HALF, 0), strict=True):
        unbounded = reference.Strategies(
            {t: getattr(clique, measure)(t) for t in clique.issues},
            table.issue_weights,
            bound=least,
            higher_is_better=measure == "consistency",
            large_enough=clique.is_large_enough(agent_share),
        )
        bound = _random_bound(random, unbounded, least, least + reference.HALF)
        strategies[measure] = replace(unbounded, bound=bound)
        bands[measure] = sorted(random.choices([bound, *unbounded.degrees.values()], k=2))
    options = {
        "clique": agent_names(clique.members),
        "missing": missing,
        "min_coverage": clique.min_coverage,
        "support_margin": clique.mu,
        "oppose_margin": clique.nu,
        "min_consistency": strategies["consistency"].bound,
        "max_conflict": strategies["non_consistency"].bound,
        "min_agent_share": agent_share,
        "min_issue_share": random.choice(
            [None, Fraction(random.randint(0, 2 * issues), 2 * issues)]
        ),
        "order": random.choice([None, random.randint(1, issues), random.randint(1, issues)]),
        "consistency_bands": bands["consistency"],
        "conflict_bands": bands["non_consistency"],
    }
    return Case(table, options, clique, strategies)


def _random_bound(
    random: Random, strategies: reference.Strategies, least: Fraction, most: Fraction
) -> Fraction:
    """Mostly the degree of some strategy, or a hair beside it."""
    degree = strategies.degree(t for t in strategies.degrees if random.random() < 0.5)
    if degree is None or random.random() < 0.2:
        return least + (most - least) * Fraction(random.randint(0, 8), 8)
    hair = Fraction(random.choice([-1, 0, 0, 0, 0, 1]), 10**40)
    return min(max(degree + hair, least), most)


_SCORE_PALETTES = (
    (0, 1),
    (Fraction(1, 2), Fraction(3, 4), 1),
    tuple(Fraction(step, 4) for step in range(-4, 5)),
    tuple(Fraction(step, 12) for step in range(-6, 1)),
    (Fraction(1, 3), Fraction(2, 7), Fraction(5, 11), Fraction(9, 13)),
    # Doubles cannot tell these apart.
    tuple(Fraction(2, 3) + Fraction(step, 10**25) for step in range(-2, 3)),
)


@cache
def engine_case(seed: int) -> reference.Strategies:
    """Scores and integer weights with no table behind them, some required and some barred."""
    random = Random(seed)
    issues = range(random.randint(1, 8))
    scores = map(Fraction, random.choices(random.choice(_SCORE_PALETTES), k=len(issues)))
    weights = _random_weights(random, len(issues))
    # This clears every denominator in the palettes.
    scale = 1 if all(weight.denominator == 1 for weight in weights) else 30 / _TINY
    required, barred = (
        frozenset(t for t in issues if random.random() < chance)
        for chance in (random.choice([0, 0.2, 0.4]), random.choice([0, 0.2]))
    )
    unbounded = reference.Strategies(
        dict(enumerate(scores)),
        [int(weight * scale) for weight in weights],
        bound=Fraction(0),
        required=required,
        barred=barred - required,
    )
    return replace(unbounded, bound=_random_bound(random, unbounded, Fraction(-1), Fraction(1)))


def plain_problem(scores: Iterable[Fraction], weights: Sequence[int]) -> Problem:
    return Problem.of(Rationals.of(scores), integers(weights))


def problem_of(strategies: reference.Strategies) -> Problem:
    required, barred = (
        np.array(sorted(issues), dtype=np.intp)
        for issues in (strategies.required, strategies.barred)
    )
    problem = plain_problem(strategies.degrees.values(), strategies.weights)
    return problem.requiring(required).barring(barred)
