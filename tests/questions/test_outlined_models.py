"""The models whose formulas are ours, against their plain definitions."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from random import Random

import numpy as np
import pytest

import cases
import reference
import trisect
from cases import agent_names, issue_names

MODELS = ["Pawlak 1998", "Sun 2016", "Yao 2019", "Sun 2020", "Lang 2020", "Zhi 2020", "Xu 2022"]
MODELS += ["Du 2022", "Yang 2023", "Li 2023"]


def subsets(items):
    """The shortest first, and then in table order."""
    return [each for size in range(1, len(items) + 1) for each in combinations(items, size)]


def signs(table, agents, issue):
    return {np.sign(table.ratings[agent][issue] or 0) for agent in agents}


@pytest.mark.parametrize("seed", range(40))
def test_one_vote_veto_is_its_definition(seed):
    table = cases.random_table(random := Random(seed))
    clique = random.choice(subsets(table.agents))
    found = trisect.one_vote_veto(cases.situation_of(table), clique=agent_names(clique))

    def conflicts(agents):
        return [issue for issue in table.issues if signs(table, agents, issue) >= {1, -1}]

    allied = [issue for issue in table.issues if signs(table, clique, issue) in ({1}, {-1})]
    assert (found.allied, found.conflict) == (issue_names(allied), issue_names(conflicts(clique)))
    assert sorted(found.allied + found.neutral + found.conflict) == sorted(
        issue_names(table.issues)
    )
    assert found.consistency == Fraction(len(allied), len(table.issues))
    assert found.inconsistency == Fraction(len(conflicts(clique)), len(table.issues))
    calm = [set(each) for each in subsets(table.agents) if not conflicts(each)]
    torn = [set(each) for each in subsets(table.agents) if conflicts(each)]
    maximal = [each for each in calm if not any(each < other for other in calm)]
    minimal = [each for each in torn if not any(other < each for other in torn)]
    assert sorted(found.alliances) == sorted(agent_names(sorted(each)) for each in maximal)
    assert list(found.conflict_sets) == [agent_names(sorted(each)) for each in minimal]


@pytest.mark.parametrize("seed", range(60))
def test_weak_conflict_is_its_definition(seed):
    random = Random(seed)
    while True:
        table = cases.random_table(random)
        equal = replace(table, agent_weights=[Fraction(1)] * len(table.agents))
        clique = reference.Clique(equal, list(table.agents), Fraction(0), Fraction(0), Fraction(0))
        if all(table.agent_weights) and any(table.issue_weights[t] for t in clique.issues):
            break
    low, high = Fraction(random.randint(0, 2), 10), Fraction(random.randint(3, 5), 10)
    order = random.randint(1, len(clique.issues))
    found = trisect.weak_conflict(
        cases.situation_of(table), conflict_bands=(low, high), order=order
    )
    conflict = {issue: clique.non_consistency(issue) for issue in clique.issues}
    assert found.strong == issue_names([t for t, c in conflict.items() if c >= high])
    assert found.weak == issue_names([t for t, c in conflict.items() if low < c < high])
    assert found.none == issue_names([t for t, c in conflict.items() if c <= low])
    degrees = {
        strategy: 1
        - reference.weighted_mean((table.issue_weights[t], conflict[t]) for t in strategy)
        for strategy in combinations([t for t, c in conflict.items() if c < high], order)
        if any(table.issue_weights[t] for t in strategy)
    }
    best = [strategy for strategy, degree in degrees.items() if degree == max(degrees.values())]
    expected = (issue_names(best[0]), degrees[best[0]], len(best)) if best else None
    optimal = found.optimal
    assert (optimal and (optimal.issues, optimal.degree, optimal.ties)) == expected


@pytest.mark.parametrize("by_coverage", [False, True])
@pytest.mark.parametrize("seed", range(25))
def test_the_most_supported_strategy_is_its_definition(seed, by_coverage):
    table = cases.random_table(random := Random(seed))
    share = random.choice([Fraction(0), Fraction(1, 3), Fraction(1, 2), Fraction(1)])

    def passes(agent, sign, strategy):
        side = {issue for issue in table.issues if signs(table, [agent], issue) == {sign}}
        return len(side & set(strategy)) >= share * len(strategy if by_coverage else side)

    supporters = {
        strategy: sum(passes(p, 1, strategy) and not passes(p, -1, strategy) for p in table.agents)
        for strategy in subsets(table.issues)
    }
    most = max(supporters.values())
    best = [issue_names(strategy) for strategy, count in supporters.items() if count == most]
    find = trisect.most_supported_after_lang if by_coverage else trisect.most_supported_after_sun
    assert find(cases.situation_of(table), share) == (most, tuple(best[:100]), len(best))


def test_compare_opens_with_all_ten_and_says_whose_the_formulas_are(run):
    flags = "compare", "example:middle-east", "--order", 2, "--conflict-bands", "0.3,0.4"
    printed, found = run(*flags), run(*flags, "--json").json
    opening = printed.out.partition("Xu's model")[0]
    assert sorted(MODELS, key=opening.index) == MODELS
    assert sum("trisect's own" in note for note in found["notes"]) == 3
    assert found["weak_conflict"]["optimal"]["fraction"] == "49/72"
    assert found["weak_conflict"]["weak"] == ["t1", "t4"]
    assert found["one_vote_veto"]["alliances"] == [["p2", "p3", "p4", "p5"], ["p1"], ["p6"]]
    assert found["most_supported"].keys() == found["stances"].keys()
    assert found["most_supported"]["sun_2016"]["supporters"] == 5


def test_large_tables_get_a_cap_and_a_note():
    random = np.random.default_rng(0)
    found = trisect.compare(random.integers(-1, 2, (2001, 21)), order=2).to_dict()
    assert (found["most_supported"], found["one_vote_veto"]["alliances"]) == (None, None)
    assert any("at most 20 issues" in note for note in found["notes"])
    with pytest.raises(trisect.InputError, match="at most 4,096 different rows"):
        trisect.most_supported_after_sun(random.integers(-1, 2, (5000, 20)))
    veto = trisect.one_vote_veto(random.integers(-1, 2, (200, 30)))
    assert (len(veto.conflict_sets), veto.complete) == (10_000, False)
