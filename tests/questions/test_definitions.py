"""The public functions against the literal definitions, on small random tables."""

from collections import Counter
from itertools import combinations_with_replacement, islice
from math import comb
from random import Random

import pytest

import cases
import reference
import trisect
from cases import MEASURES, agent_names, issue_names, positions
from checks import assert_is_tie_of, exactly
from trisect import Count

pytestmark = pytest.mark.usefixtures("always_exact")

SEEDS = range(300)

each_seed = pytest.mark.parametrize("seed", SEEDS)
some_seeds = pytest.mark.parametrize("seed", SEEDS[:120])


def random_strategy(seed, clique):
    random = Random(seed)
    return sorted(random.sample(clique.issues, random.randint(1, len(clique.issues))))


def test_the_cases_reach_the_corners():
    reached = Counter()
    for case in map(cases.case, SEEDS):
        clique, strategies = case.clique, case.strategies["consistency"]
        leans = {clique.lean(t) for t in clique.issues}
        corners = {
            "tied optimum": len(strategies.optimal(case.issue_share)) > 1,
            "no optimum": not strategies.optimal(case.issue_share),
            "degree at the bound": strategies.bound in strategies.all.values(),
            "lean at a margin": not leans.isdisjoint([clique.mu, clique.nu]),
            "equal bands": len(set(case.options["consistency_bands"])) == 1,
            "weightless issue": any(strategies.weights[t] == 0 for t in clique.issues),
            "weightless member": any(case.table.agent_weights[p] == 0 for p in clique.members),
            "issue left out": len(clique.issues) < len(case.table.issues),
            "clique too small": not strategies.large_enough,
        }
        reached.update({corner: int(is_reached) for corner, is_reached in corners.items()})
    assert min(reached.values()) >= 10, reached


@each_seed
def test_solve(seed):
    case = cases.case(seed)
    clique, order, share = case.clique, case.order, case.issue_share
    result = trisect.solve(case.situation, **case.options)
    assert result.clique.members == agent_names(clique.members)
    assert result.clique.large_enough == clique.is_large_enough(case.options["min_agent_share"])
    left_out = filter(clique.is_left_out, case.table.issues)
    assert tuple(entry.issue for entry in result.left_out) == issue_names(left_out)

    for measure, strategies in case.strategies.items():
        found = getattr(result, measure)
        assert tuple(each.issue for each in found.issues) == issue_names(clique.issues)
        assert [(each.rating, each.degree, each.state) for each in found.issues] == [
            (clique.rating(t), degree, case.state(measure, degree))
            for t, degree in strategies.degrees.items()
        ]
        assert found.feasible == exactly(strategies.feasible())
        assert found.feasible_of_order == (order and exactly(strategies.feasible(order)))
        assert_is_tie_of(found.optimal, strategies.optimal(share), strategies)
        of_order = order and strategies.optimal(share, order)
        assert_is_tie_of(found.optimal_of_order, of_order, strategies)
        assert_is_tie_of(found.largest, strategies.largest(), strategies)
        nearest = not strategies.optimal(share, order) and strategies.nearest(share, order)
        assert_is_tie_of(found.nearest, nearest, strategies)


@some_seeds
def test_strategies_are_complete_and_best_first(seed):
    case = cases.case(seed)
    for measure, strategies in case.strategies.items():
        found = list(trisect.strategies(case.situation, limit=0, measure=measure, **case.options))
        assert sorted((positions(each.issues), each.degree) for each in found) == sorted(
            (each, strategies.all[each]) for each in strategies.feasible(case.order)
        )
        degrees = [each.degree for each in found]
        assert degrees == sorted(degrees, reverse=strategies.higher_is_better)
        first = trisect.strategies(case.situation, limit=3, measure=measure, **case.options)
        assert list(first) == list(first) == found[:3]


@some_seeds
def test_frontier(seed):
    case = cases.case(seed)
    for measure, strategies in case.strategies.items():
        points = trisect.frontier(case.situation, measure=measure, **case.options).points
        expected = strategies.frontier() if strategies.large_enough else {}
        assert [(point.order, point.best.degree) for point in points] == list(expected.items())
        for point in points:
            assert_is_tie_of(point.best, strategies.best_of_order(point.order), strategies)
            assert point.feasible == bool(strategies.feasible(point.order))


@some_seeds
def test_evaluate(seed):
    case = cases.case(seed)
    clique, strategy = case.clique, random_strategy(seed, case.clique)
    result = trisect.evaluate(case.situation, issue_names(reversed(strategy)), **case.options)
    assert result.strategy == issue_names(strategy)
    for measure, strategies in case.strategies.items():
        verdict, degree = getattr(result, measure), strategies.degree(strategy)
        assert verdict.degree == degree
        assert verdict.state == case.state(measure, degree)
        assert verdict.feasible == strategies.is_feasible(degree)
    assert tuple(member.agent for member in result.members) == agent_names(clique.members)
    for p, member in zip(clique.members, result.members, strict=True):
        assert member.degree == clique.agreement(p, strategy)
        assert member.rated == len(clique.rated_by(p, strategy))
        assert member.gives_way == issue_names(clique.gives_way(p, strategy))


@some_seeds
def test_clique_on_each_issue(seed):
    case = cases.case(seed)
    clique, expected = trisect.Clique(case.situation, **case.options), case.clique
    assert clique.members == agent_names(expected.members)
    assert clique.issues == issue_names(expected.issues)
    shares = clique.agent_shares()
    for t, issue in zip(expected.issues, clique.issues, strict=True):
        assert clique.coalitions(issue) == tuple(map(agent_names, expected.coalitions(t)))
        for quantity in ("powers", "positive_degree", "negative_degree", "lean", "rating"):
            assert getattr(clique, quantity)(issue) == getattr(expected, quantity)(t), quantity
        for measure in MEASURES:
            degree = getattr(expected, measure)(t)
            assert getattr(clique, measure)(issue) == clique.degrees(measure)[issue] == degree
            assert clique.state(issue, measure) == case.state(measure, degree)
            assert issue in getattr(clique.trisection(measure), case.state(measure, degree))
        position, raters = clique.position(issue), agent_names(expected.raters(t))
        assert (position.rating, position.lean) == (expected.rating(t), expected.lean(t))
        assert (position.weight, position.raters) == (case.table.issue_weights[t], len(raters))
        assert position.absent == 1 - sum(shares[name] for name in raters)
    for measure in MEASURES:
        assert sum(map(len, clique.trisection(measure))) == len(expected.issues)


@some_seeds
def test_clique_on_a_strategy(seed):
    case = cases.case(seed)
    clique, expected = trisect.Clique(case.situation, **case.options), case.clique
    weights = [case.table.agent_weights[p] for p in expected.members]
    assert list(clique.agent_shares().values()) == [weight / sum(weights) for weight in weights]

    chosen = random_strategy(seed, expected)
    for strategy, names in ((chosen, issue_names(chosen)), (expected.issues, None)):
        weights = [case.table.issue_weights[t] for t in strategy]
        shares = [weight / sum(weights) if any(weights) else None for weight in weights]
        assert clique.issue_shares(names) == dict(zip(issue_names(strategy), shares, strict=True))
        agreements = [expected.agreement(p, strategy) for p in expected.members]
        assert clique.agreement(names) == dict(zip(clique.members, agreements, strict=True))
        for measure, strategies in case.strategies.items():
            # One issue has a degree of its own, whatever it weighs.
            is_single = len(strategy) == 1
            degree = strategies.degrees[strategy[0]] if is_single else strategies.degree(strategy)
            assert getattr(clique, measure)(names) == degree
            assert clique.state(names, measure) == case.state(measure, degree)


@some_seeds
def test_conflict_of_two_agents(seed):
    case = cases.case(seed)
    clique, table = trisect.Clique(case.situation, **case.options), case.clique.table
    strategy = random_strategy(seed, case.clique)
    for p, q in combinations_with_replacement(table.agents, 2):
        pair, on_first = agent_names([p, q]), table.conflict(p, q, strategy[0])
        assert clique.conflict(*pair, issue_names(strategy[:1])) == on_first
        degree = table.conflict_over(p, q, strategy) if len(strategy) > 1 else on_first
        assert clique.conflict(*reversed(pair), issue_names(strategy)) == degree
        state = clique.conflict_state(*pair, issue_names(strategy))
        assert state == case.state("non_consistency", degree)


def test_a_table_is_refused_exactly_where_no_issue_of_weight_remains():
    refused = 0
    for seed in SEEDS:
        table = cases.random_table(Random(seed))
        remaining = reference.Clique(table, table.agents).issues
        if any(table.issue_weights[t] for t in remaining):
            assert trisect.Clique(cases.situation_of(table)).issues == issue_names(remaining)
            continue
        refused += 1
        with pytest.raises(trisect.InputError):
            trisect.Clique(cases.situation_of(table))
    assert refused


def test_listing_does_not_wait_for_the_rest_of_2_to_the_300_strategies():
    table = trisect.Situation([[1] * 300, [1] + [0] * 299], issue_weights=range(1, 301))
    found = islice(trisect.strategies(table, limit=0), 4)
    assert [each.issues for each in found] == [("t1",), ("t1", "t2"), ("t1", "t3"), ("t1", "t4")]


def test_one_agent_for_all_of_60_issues_has_the_exact_number_of_ties():
    for found in trisect.solve(trisect.Situation([[1] * 60]), order=30).findings:
        assert found.feasible == Count(2**60 - 1, 2**60 - 1)
        assert found.feasible_of_order == Count(comb(60, 30), comb(60, 30))
        assert found.optimal.ties == sum(comb(60, order) for order in range(30, 61))
        assert (found.optimal.always, found.optimal.choose) == ((), (30, 60))
        assert found.optimal.issues == found.optimal.pool == issue_names(range(60))
        assert found.optimal_of_order.ties == comb(60, 30)
        assert found.optimal_of_order.issues == issue_names(range(30))
