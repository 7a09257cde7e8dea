"""Merging, filtering and common ground, held to their definitions."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from random import Random

import pytest

import cases
import reference
import trisect
from checks import assert_is_tie_of

FAULTS = Path(__file__).parents[1] / "faults"
SEEDS = range(150)


def with_sides(table, seed):
    random = Random(seed)
    sides = ["a", *random.choices(["a", "b", "c", ""], k=len(table.agents) - 1)]
    situation = trisect.Situation(
        table.ratings,
        agent_weights=table.agent_weights,
        issue_weights=table.issue_weights,
        attributes={"side": sides},
    )
    groups = {side: [p for p in table.agents if sides[p] == side] for side in sides if side}
    return situation, groups


@pytest.mark.parametrize("seed", SEEDS)
def test_a_merged_group_takes_the_median_closest_to_zero(seed):
    table = cases.random_table(Random(seed))
    situation, groups = with_sides(table, seed)
    merged = trisect.read(situation, by="side")
    assert merged.agents == tuple(groups)
    assert merged.attributes == {"side": tuple(groups)}
    for at, members in enumerate(groups.values()):
        clique = reference.Clique(table, members)
        lines = [clique.line(t) for t in table.issues]
        cohesions = [clique.cohesion(t) for t in table.issues if lines[t] is not None]
        assert merged.ratings.rows()[at] == lines
        assert merged.agent_weights[at] == sum(table.agent_weights[p] for p in members)
        group = merged.origin.groups[at]
        assert group.size == len(members)
        assert group.cohesion == (sum(cohesions) / len(cohesions) if cohesions else None)
        assert len(group.split) == sum(each <= Fraction(2, 3) for each in cohesions)


def barred_in(clique, groups):
    def backs(members, t):
        group = replace(clique, members=[p for p in members if p in clique.members])
        return not group.members or (group.mean(t, Fraction) or 0) * clique.rating(t) > 0

    return frozenset(
        t for t in clique.issues if not (clique.rating(t) and all(backs(g, t) for g in groups))
    )


@pytest.mark.usefixtures("always_exact")
@pytest.mark.parametrize("seed", SEEDS)
def test_decided_and_across_bar_issues_as_vetoes_do(seed):
    case = cases.case(seed)
    situation, groups = with_sides(case.table, seed)
    flags = {"across": "side"} if seed % 3 else {"decided": True}
    barred = barred_in(case.clique, groups.values() if seed % 3 else [])
    result = trisect.solve(situation, **case.options, **flags)
    issues, share = len(case.clique.issues), case.issue_share
    if case.options["min_issue_share"] is None and case.order is None:
        share = Fraction(max(math.ceil((issues - len(barred)) / 2), 1), issues)
    assert set(cases.positions(result.constraints.unbacked)) == barred
    for measure, found in zip(cases.MEASURES, result.findings, strict=True):
        strategies = replace(case.strategies[measure], barred=barred)
        assert_is_tie_of(found.optimal, strategies.optimal(share), strategies)
        assert_is_tie_of(found.largest, strategies.largest(), strategies)
        assert found.feasible.low == len(strategies.feasible())


@pytest.mark.parametrize("seed", SEEDS)
def test_the_search_bars_what_solve_bars(seed):
    table = cases.random_table(Random(seed))
    if not (any(table.agent_weights) and any(table.issue_weights)) or not any(
        rating is not None for row in table.ratings for rating in row
    ):
        table = reference.Table([[1, 0], [1, -1], [-1, -1]], [1, 1, 1], [1, 1])
    situation, groups = with_sides(table, seed)
    flags = {"across": "side"} if seed % 3 else {"decided": True}
    ranking = trisect.coalitions(situation, order=1, oversized=True, top=0, **flags)
    expected = {}
    for size in table.agents:
        for members in combinations(table.agents, size + 1):
            clique, weight = reference.Clique(table, members), table.agent_weights.__getitem__
            if 2 * sum(map(weight, members)) > sum(table.agent_weights):
                barred = barred_in(clique, groups.values() if seed % 3 else [])
                degrees = [
                    clique.consistency(t)
                    for t in set(clique.issues) - barred
                    if table.issue_weights[t]
                    and 2 * sum(map(weight, clique.raters(t))) > sum(map(weight, members))
                ]
                expected |= {cases.agent_names(members): max(degrees)} if degrees else {}
    assert {row.members: row.best.degree for row in ranking.coalitions} == expected


@pytest.mark.usefixtures("always_exact")
@pytest.mark.parametrize("seed", range(400))
def test_the_range_covers_every_tie_and_no_more(seed):
    case = cases.case(seed)
    for found in trisect.solve(case.situation, **case.options).findings:
        assert [each.raters for each in found.issues] == [
            len(case.clique.raters(t)) for t in case.clique.issues
        ]
        if best := found.package:
            always, pool = cases.positions(best.always), cases.positions(best.pool)
            ties = reference.expand_ties(always, pool, best.choose, case.table.issue_weights)
            for p, member in zip(case.clique.members, found.members, strict=True):
                counts = [len(case.clique.gives_way(p, tie)) for tie in ties]
                assert member.gives_way_range == (min(counts), max(counts))


@pytest.mark.parametrize("seed", range(60))
def test_the_filters_go_in_order(seed):
    random = Random(seed)
    rows = [random.choices([1, 1, -1, 0, None], k=6) for _ in range(7)]
    rows += [[1] * 6, [-1, 1, 1, 1, 1, None]]
    least, share = random.randint(0, 5), Fraction(1, random.choice([9, 9, 10, 20]))
    kept = [row for row in rows if sum(each is not None for each in row) >= least]
    columns = [
        column
        for column in zip(*kept, strict=True)
        if min(column.count(1), column.count(-1)) >= share * (column.count(1) + column.count(-1))
    ]
    table = trisect.read(trisect.Situation(rows), min_rated=least, min_dissent=share)
    assert list(zip(*table.ratings.rows(), strict=True)) == columns


@pytest.mark.parametrize("seed", range(60))
def test_a_pair_with_too_little_in_common_is_undefined(seed):
    random = Random(seed)
    rows = [[1, *random.choices([1, -1, None], k=4)] for _ in range(4)]
    table = reference.Table(rows, [1] * 4, [1] * 5)
    pairs = trisect.relations(trisect.Situation(rows), min_shared=3).pairs
    for (p, q), pair in zip(combinations(range(4), 2), pairs, strict=True):
        shared = sum(None not in both for both in zip(rows[p], rows[q], strict=True))
        degree = table.conflict_over(p, q, range(5)) if shared >= 3 else None
        assert (pair.shared, pair.degree) == (shared, degree)


MEMBERS = """name,party,house,seats,a,b,c
Ann,Red,upper,2,yes,yes,no
Bob,red ,lower,1,yes,no,no
Cat,Blue,lower,3,yes,no,yes
Dan,,lower,1,no,no,yes
"""


def test_where_chooses_rows_before_the_merge_and_other_names_are_the_groups(run, write):
    path = write(MEMBERS)
    shown = run("show", path, "--by", "party", "--json")
    assert (shown.json["agents"], shown.json["agent_weights"]) == (["Red", "Blue"], ["3", "3"])
    assert [each["fraction"] for each in shown.json["cohesion"]] == ["8/9", "1"]
    assert list(shown.json["attributes"]) == ["party"]
    assert "no value for 'party': 1 agent" in shown.err
    flags = "--by", "party", "--where", "house=lower"
    solved = run("solve", path, *flags, "--clique", "red", "--json").json
    assert solved["clique"] == {"members": ["red"], "weight": "1", "large_enough": True}
    assert run("coalitions", path, *flags, "--json").json["coalitions"][0]["members"] == ["Blue"]


def test_a_merged_table_saves_and_reads_back(run, write, tmp_path):
    path = write(MEMBERS)
    assert run("show", path, "--by", "party", "-o", tmp_path / "parties.csv").status == 0
    assert trisect.read(tmp_path / "parties.csv") == trisect.read(path, by="party")


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--by prty", "Closest: 'party'"),
        ("--across prty", "Closest: 'party'"),
        ("--min-rated 4", "--min-rated 4 leaves no agent"),
        ("--min-rated 0.5", "unless it ends in %"),
        ("--min-rated 101%", "between 0 and 1"),
        ("--min-dissent 0.6", "between 0 and 0.5"),
        ("--columns a --min-dissent 30%", "--min-dissent leaves no issue"),
    ],
)
def test_bad_input_names_its_cause(run, write, flags, said):
    assert said in run("solve", write(MEMBERS), *flags.split()).refusal


@pytest.mark.parametrize(
    ("issue", "constraints"), [("c", ["decided", "across"]), ("b", ["across"])]
)
def test_a_barred_requirement_is_an_obstacle_under_its_own_name(write, issue, constraints):
    result = trisect.solve(write(MEMBERS), decided=True, across="party", require=issue)
    assert [each.constraint for each in result.consistency.obstacles] == constraints


@pytest.mark.parametrize("command", ["coalitions", "relations"])
def test_a_member_with_one_vote_is_pointed_out(run, command):
    path = FAULTS / "member-with-one-vote.csv"
    assert "'Left early' on 1 vote. --min-rated 2 drops" in run(command, path).err
    assert "Left early" not in run(command, path, "--min-rated", 2).out


def test_an_issue_with_two_raters_is_pointed_out(run):
    printed = run("solve", FAULTS / "two-of-forty-raters.csv")
    assert "'s2' by 2. --min-coverage 10/40" in printed.err
    assert "for s2 (2 rated it) yes 100% for" in printed.prose


def test_the_senate(data):
    senate = trisect.read(data / "voteview")
    for flags, left in (({"decided": True}, 218), ({"across": "party"}, 142)):
        assert 691 - len(trisect.solve(senate, **flags).constraints.unbacked) == left
    assert len(trisect.read(senate, min_dissent="2.5%").issues) == 659
    assert len(trisect.read(senate, min_rated="50%").agents) == 100
    parties = trisect.read(senate, by="party")
    lines = dict(zip(parties.agents, parties.ratings.rows(int), strict=True))
    assert [lines["democrat"].count(side) for side in (1, 0, -1)] == [563, 0, 128]
    assert [lines["republican"].count(side) for side in (1, 0, -1)] == [226, 2, 463]


def test_seattle(data):
    seattle = trisect.read(data / "polis" / "15-per-hour-seattle")
    for flags, left in (({"decided": True}, 9), ({"across": "group-id"}, 5)):
        assert 30 - len(trisect.solve(seattle, **flags).constraints.unbacked) == left
    assert any("5,754 on a single one" in note for note in trisect.relations(seattle).notes)
