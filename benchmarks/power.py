"""Voting power."""

import contextlib
import io
import math

import numpy as np

import trisect
from benchmarks.harness import Row, SkippedError, benchmark, check, measure, race

# The votes of the 50 states and the District of Columbia for US president, in 2024.
_ELECTORS = [54, 40, 30, 28, 19, 19, 17, 16, 16, 15, 14, 13, 12, 11, 11, 11, 11, 10, 10, 10, 10, 10]
_ELECTORS += [9, 9, 8, 8, 8, 7, 7, 6, 6, 6, 6, 6, 6, 5, 5, 4, 4, 4, 4, 4, 4, 4, 3, 3, 3, 3, 3, 3, 3]


def _table(weights: list[int]) -> trisect.Situation:
    """Views on 30 issues that follow two axes and some noise."""
    random = np.random.default_rng(0)
    views = random.normal(size=(len(weights), 2)) @ random.normal(size=(2, 30))
    ratings = np.rint(views + random.normal(size=views.shape)).clip(-1, 1).astype(np.int8)
    return trisect.Situation(ratings, agent_weights=weights)


def _populations(states: int) -> list[int]:
    """Seeded, and spread much as the EU's are. Heaviest first is the order best for a diagram."""
    drawn = np.random.default_rng(0).lognormal(math.log(8e6), 1.35, states)
    return sorted(map(round, drawn), reverse=True)


def _against_bdd(work: str, weights: list[int], quota: int, heads: int, min_ratio: int) -> Row:
    try:
        from power_bdd.bdd import BDD, WeightedGame
    except ImportError:
        raise SkippedError("power-bdd is not installed") from None
    table = _table(weights)

    def ours() -> list[list[float]]:
        result = trisect.power(table, quota=quota, min_agent_share=f"{heads}/{len(weights)}")
        return [[float(each.shapley), float(each.banzhaf)] for each in result.agents]

    def theirs() -> np.ndarray:
        with contextlib.redirect_stdout(io.StringIO()):  # It prints its count of nodes.
            game = BDD(WeightedGame(quota, list(weights)))
            if heads:
                game &= BDD(WeightedGame(heads, [1] * len(weights)))
            swings = np.array(game.calc_banzhaf())
            return np.column_stack([game.calc_shapley(), swings / swings.sum()])

    def agree(one: list[list[float]], other: np.ndarray) -> bool:
        return np.allclose(one, other, rtol=1e-12, atol=0)

    return race(work, ours, "power-bdd", theirs, agree=agree, min_ratio=min_ratio, rounds=3)


@benchmark
def double_majority() -> Row:
    people = _populations(27)
    work = "27 states, of which 15 with 65% of the population win"
    return _against_bdd(work, people, -(-65 * sum(people) // 100), 15, min_ratio=8)


@benchmark
def electoral_college() -> Row:
    return _against_bdd("51 units with 538 votes", _ELECTORS, 270, 0, min_ratio=30)


def _alone(work: str, weights: list[int]) -> Row:
    table = _table(weights)
    run = measure(lambda: trisect.power(table), rounds=1)
    check(sum(each.shapley for each in run.answer.agents) == 1, "the shares do not add up to 1")
    check(bool(run.answer.by_threshold) == (len(weights) <= 20), "the thresholds are missing")
    return Row.of(work, run)


@benchmark
def any_weights() -> Row:
    return _alone("40 states by population", _populations(40))


@benchmark
def many_agents() -> Row:
    weights = [*range(1, 100), *range(1, 100), 50, 50]
    return _alone("200 agents whose weights add up to 10,000", weights)


@benchmark
def with_agreement() -> Row:
    seats = np.random.default_rng(0).integers(1, 40, 20).tolist()
    return _alone("20 agents × 30 issues with agreement, at 51 thresholds", seats)
