"""Relations, and the earlier models."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

import cases
import reference
import trisect
from trisect.questions.relations.view import view

EXPECTED = cases.PUBLISHED


def degrees(result):
    return {pair.agents: pair.degree for pair in result.pairs}


def test_the_conflict_table_of_liu_hu_lang_2025(run):
    flags = "--issues", "t1", "--distance", "weighted", "--json"
    found = run("relations", "example:middle-east", *flags).json
    table = EXPECTED["middle-east"]["conflict_degrees_t1"]
    assert [pair["fraction"] for pair in found["pairs"]] == [
        table[p][q] for p, q in combinations(range(6), 2)
    ]
    assert "heavy and a light" in found["notes"][0]


def distance(table, p, q, kind):
    ones = [Fraction(1)] * 9
    if kind == "pawlak":
        both = [
            (a, b)
            for a, b in zip(table.ratings[p], table.ratings[q], strict=True)
            if None not in (a, b)
        ]
        return reference.weighted_mean(
            (1, {1: 0, -1: 1}.get(a * b, reference.HALF)) for a, b in both
        )
    issues = table.issues
    if kind != "weighted":
        table = replace(table, agent_weights=ones)
    if kind == "yao" or len(issues) == 1:
        table = replace(table, issue_weights=ones)
    return table.conflict_over(p, q, issues)


@pytest.mark.parametrize("kind", ["plain", "weighted", "pawlak", "yao"])
@pytest.mark.parametrize("seed", range(50))
def test_pairs_and_alliances_are_those_of_the_definitions(seed, kind):
    table = cases.case(seed).table
    result = trisect.relations(cases.situation_of(table), distance=kind)
    expected = {pair: distance(table, *pair, kind) for pair in combinations(table.agents, 2)}
    states = {
        pair: None if degree is None else reference.conflict_state(degree, *result.bands)
        for pair, degree in expected.items()
    }
    assert [(pair.degree, pair.state) for pair in result.pairs] == [
        (expected[p], states[p]) for p in expected
    ]
    allied = [
        set(group)
        for size in range(len(table.agents), 0, -1)
        for group in combinations(table.agents, size)
        if all(states[pair] == "alliance" for pair in combinations(group, 2))
    ]
    maximal = [group for group in allied if not any(group < other for other in allied)]
    assert result.alliances == tuple(cases.agent_names(sorted(group)) for group in maximal)


def test_capped_alliances_are_maximal_and_say_so():
    table = trisect.Situation(np.random.default_rng(0).integers(-1, 2, (60, 6)))
    everything, capped = (
        trisect.relations(table, bands="0.45,0.6", max_alliances=n) for n in (10**6, 5)
    )
    assert (everything.complete, capped.complete, len(capped.alliances)) == (True, False, 5)
    assert set(capped.alliances) <= set(everything.alliances)
    assert "cap of 5" in capped.notes[0]


def test_a_heavy_and_a_light_party_only_look_allied(data):
    path, pair = data / "netherlands-2025.csv", ("PVV", "Volt")
    assert round(float(degrees(trisect.relations(path, distance="weighted"))[pair]), 2) == 0.06
    assert degrees(trisect.relations(path))[pair] == Fraction(17, 20)


def test_the_middle_east_after_pawlak_yao_sun_and_lang():
    table = trisect.example("middle-east")
    pawlak = trisect.relations_after_pawlak(table)
    assert pawlak.alliances == (("p2", "p3", "p4", "p5"), ("p1", "p6"))
    assert degrees(pawlak)["p4", "p6"] == Fraction(3, 5)
    assert degrees(trisect.relations_after_yao(table))["p4", "p6"] == Fraction(2, 5)
    assert trisect.relations(table, losses=[0, 2, 6, 0, 2, 6]).bands == (
        Fraction(1, 3),
        Fraction(2, 3),
    )
    assert trisect.stances_after_sun(table, "t1") == (("p2", "p3", "p4", "p5"), ("p6",), ("p1",))
    assert trisect.stances_after_lang(table, "t2,t5", stance_share=1) == (
        ("p1", "p6"),
        ("p2", "p3"),
        ("p4", "p5"),
    )


@pytest.mark.parametrize("expected", EXPECTED["nba"]["against_xu"]["cliques"])
def test_the_comparison_with_xu_of_liu_hu_lang_2025(run, expected):
    flags = "--mu", 0.4, "--nu", -0.5, "--lambda", 0.966, "-L", 3, "--gamma-p", 0.5, "--json"
    found = run("compare", "example:nba", "--clique", ",".join(expected["clique"]), *flags).json
    xu, weighted = expected["xu"], expected["weighted"]
    assert [each["rating"] for each in found["xu"]["issues"]] == xu["ratings"]
    assert [each["fraction"] for each in found["xu"]["issues"]] == xu["issue_degrees"]
    assert " ".join(found["xu"]["dominant"]["issues"]) == xu["dominant"]
    assert found["xu"]["dominant"]["fraction"] == xu["degree"]
    assert [each["rating"] for each in found["consistency"]["issues"]] == weighted["ratings"]
    assert found["consistency"]["feasible"]["low"] == str(len(weighted["feasible"]))
    assert found["differing_ratings"] == [
        f"t{t + 1}" for t in range(9) if xu["ratings"][t] != weighted["ratings"][t]
    ]


def test_xu_has_ties_and_no_share_of_issues():
    found = trisect.dominant_after_xu(trisect.Situation([[1, 1, -1]]), order=1, min_issue_share=1)
    assert found.dominant.ties == 3


def test_support_means_support_for_the_package():
    table = trisect.Situation([[-1, -1], [-1, -1], [1, 1]])
    result = trisect.compare(table, clique="p1,p2", order=2)
    assert result.stances["lang_2020"] == (("p1", "p2"), (), ("p3",))


@pytest.mark.parametrize(
    ("command", "named"),
    [
        ("relations --losses 2,0,6,0,2,6", "out of order"),
        ("relations --losses 0,5,6,0,5,6", "above α"),
        ("relations --losses 0,0,0,0,0,0", "no threshold"),
        ("relations --losses 1,2", "six numbers"),
        ("relations --losses 0,2,6,0,2,6 --bands 0,1", "together"),
        ("relations --distance euclid", "plain, weighted, pawlak or yao"),
        ("compare", "--order"),
    ],
)
def test_bad_flags_are_refused(run, command, named):
    name, *flags = command.split()
    assert named in run(name, "example:nba", *flags).refusal


def test_a_crowd_needs_a_clique():
    with pytest.raises(trisect.InputError, match="`clique`"):
        trisect.relations(trisect.Situation(np.ones((2001, 1), dtype=int)))


def test_the_text_has_the_alliances_and_folds_the_distances(run):
    prose = run("relations", "example:middle-east").prose
    assert "15 pairs: 7 allied, 4 neutral, 4 in conflict. The largest alliance has 4" in prose
    assert "No allies: p1 Israel" in prose
    assert "1 p1 Israel · 0 - - - -" in prose
    assert "0.475" not in prose
    assert "p1 Israel · 0.475 0.950" in run("relations", "example:middle-east", "--all").prose


def test_the_text_says_who_and_what_is_compared(run):
    prose = run("relations", "example:middle-east", "--clique", "p1,p2", "--issues", "t1").prose
    assert "This compares Israel and Egypt on 1 of the 5 issues (“t1: " in prose


def test_a_page_can_shade_the_pairs():
    result = trisect.relations(trisect.Situation([[1, None], [-1, None], [None, 1]]))
    matrix, key = list(view(result))[2].blocks
    assert Counter(shade for row in matrix.shades for shade in row) == {-1: 2, None: 7}
    assert matrix.legend == ["allied", "neutral", "in conflict"]
    assert "? too little in common" in key.text


def test_many_agents_get_a_list_of_pairs_and_a_capped_search_says_so(run, write):
    path = write("agent,x\n" + "".join(f"a{at},{at % 3 - 1}\n" for at in range(21)))
    prose = run("relations", path, "--max-alliances", 1, "--all").prose
    assert "The search stopped at its cap" in prose
    assert "Both rated a0; a3 0.000 allied 1" in prose
    assert prose.count("1.000 in conflict") == 49
