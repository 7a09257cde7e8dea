"""The strategy engine on its own, with required and barred issues."""

from fractions import Fraction
from itertools import islice, pairwise
from random import Random

import numpy as np
import pytest

import cases
import reference
from trisect.engine.optimum import largest_feasible, optimum
from trisect.engine.ranking import best_first

each_seed = pytest.mark.parametrize("seed", range(250))


def assert_is_tie_of(ties, expected, strategies):
    if not expected:
        assert ties is None
        return
    always, pool = ties.always.tolist(), ties.pool.tolist()
    assert reference.expand_ties(always, pool, ties.choose, strategies.weights) == expected
    assert ties.count == len(expected)
    assert tuple(ties.issues) == reference.representative(expected)
    assert ties.score == strategies.all[min(expected)]
    if len(expected) == 1:
        assert (pool, ties.choose) == ([], (0, 0))


@each_seed
def test_optima_of_every_order(seed):
    strategies = cases.engine_case(seed)
    problem = cases.problem_of(strategies)
    for order in range(1, len(strategies.degrees) + 2):
        assert_is_tie_of(optimum(problem, order), strategies.best_of_order(order), strategies)
        or_more = strategies.best(each for each in strategies.all if len(each) >= order)
        assert_is_tie_of(optimum(problem, order, or_more=True), or_more, strategies)


@each_seed
def test_largest_feasible(seed):
    strategies = cases.engine_case(seed)
    found = largest_feasible(cases.problem_of(strategies), strategies.bound)
    assert_is_tie_of(found, strategies.largest(), strategies)


@pytest.mark.parametrize("seed", range(100))
def test_ranking_lists_each_strategy_once_and_best_first(seed):
    strategies = cases.engine_case(seed)
    for order in (None, Random(seed).randint(1, len(strategies.degrees))):
        found = list(best_first(cases.problem_of(strategies), order))
        assert sorted((tuple(each.issues), each.score) for each in found) == sorted(
            (each, score) for each, score in strategies.all.items() if order in (None, len(each))
        )
        assert all(first.score >= second.score for first, second in pairwise(found))


def test_a_strategy_is_admitted_only_with_all_required_and_no_barred_issues():
    problem = cases.plain_problem([1] * 4, [1] * 4).requiring(0).barring(3)
    verdicts = {(0,): True, (0, 1, 2): True, (1, 2): False, (0, 3): False, (3,): False}
    assert {each: problem.admits(np.array(each)) for each in verdicts} == verdicts


def test_a_poor_light_issue_can_beat_a_fair_heavy_one():
    problem = cases.plain_problem([1, Fraction(9, 10), Fraction(1, 2)], [10, 10, 1])
    assert optimum(problem, 2).issues.tolist() == [0, 2]


def test_a_poor_required_issue_makes_only_middle_orders_feasible():
    problem = cases.plain_problem([0, 1, 1, 1, 0, 0, 0, 0], [1] * 8).requiring(0)
    assert largest_feasible(problem, Fraction(3, 4)).issues.tolist() == [0, 1, 2, 3]
    assert optimum(problem, 1, or_more=True).issues.tolist() == [0, 1, 2, 3]


@pytest.mark.parametrize("order", [1, 37, 1000, 1999])
def test_no_set_of_a_large_problem_gains_over_the_optimum(order):
    random = Random(order)
    scores = [Fraction(random.randint(50, 100), random.randint(100, 105)) for _ in range(2000)]
    weights = [random.randint(1, 50) for _ in scores]
    problem = cases.plain_problem(scores, weights)
    best = optimum(problem, order)
    gains = [weight * (score - best.score) for score, weight in zip(scores, weights, strict=True)]
    assert len(set(best.issues)) == order
    assert sum(gains[t] for t in best.issues) == sum(sorted(gains)[-order:]) == 0
    ranked = list(islice(best_first(problem, order), 5))
    assert ranked[0].score == best.score
    assert len({tuple(each.issues) for each in ranked}) == 5
