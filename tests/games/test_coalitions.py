"""The coalition search, against ranking every subset by the definitions."""

import math
from fractions import Fraction
from itertools import combinations, groupby
from random import Random

import numpy as np
import pytest

import cases
import reference
import trisect
from cases import agent_names, issue_names, positions
from trisect.games import core as core_game
from trisect.games.coalitions import candidates, contest, search

pytestmark = pytest.mark.usefixtures("always_exact")


def winning(table, options):
    weights, insisted = table.agent_weights, set(positions(options["with_"]))

    def wins(members):
        heavy = sum(weights[p] for p in members) >= Fraction(options["quota"]) * sum(weights)
        return heavy and len(members) >= options["min_agent_share"] * len(weights)

    for size in range(1, options["max_members"] + 1):
        for members in map(set, combinations(table.agents, size)):
            if (
                wins(members)
                and insisted <= members
                and members.isdisjoint(positions(options["without"]))
                and not any(members >= set(positions(pair)) for pair in options["apart"])
                and (
                    options["oversized"] or not any(wins(members - {p}) for p in members - insisted)
                )
            ):
                yield sorted(members)


def best_strategies(table, members, options):
    """The clique, its strategies, and the best of them."""
    mu, weights = options["support_margin"], table.agent_weights
    clique = reference.Clique(table, members, mu, -mu, options["min_coverage"])
    issues = [t for t in table.issues if t not in positions(options["exclude"])]
    counted = [
        t
        for t in issues
        if t in clique.issues
        and 2 * sum(weights[p] for p in clique.raters(t)) > sum(weights[p] for p in members)
    ]
    vetoes = set(positions(options["veto"])) & set(members)
    sign = 1 if options["measure"] == "consistency" else -1
    strategies = reference.Strategies(
        {t: sign * getattr(clique, options["measure"])(t) for t in counted},
        table.issue_weights,
        bound=Fraction(-1),
        required=frozenset(positions(options["require"])),
        barred=frozenset(t for p in vetoes for t in clique.gives_way(p, counted)),
    )
    least = math.ceil(options["min_issue_share"] * len(issues))
    order = options["order"]
    best = strategies.best(
        s for s in strategies.all if (len(s) == order if order else len(s) >= least)
    )
    return clique, strategies, best


def standing(table, members, options):
    _, strategies, best = best_strategies(table, members, options)
    if not best:
        return None
    package = reference.representative(best)
    return -strategies.all[package], -len(package), len(members), members, package


def random_question(seed):
    random = Random(seed)
    while True:
        table = cases.random_table(random)
        if len(table.agents) > 2 and any(table.agent_weights) and table.issue_weights[0]:
            break

    def some(items, chance):
        return [item for item in items if random.random() < chance]

    issues = list(table.issues)[1:]
    insisted, excluded = some(table.agents, 0.1), some(issues, 0.1)
    required = some([t for t in table.issues if t not in excluded], 0.1)
    return table, {
        "quota": random.choice(["1/9", "1/3", "1/2", "2/3", "1/1"][: random.choice([4, 5])]),
        "with_": agent_names(insisted),
        "without": agent_names(some(set(table.agents) - set(insisted), 0.08)),
        "apart": [agent_names(pair) for pair in some(combinations(table.agents, 2), 0.06)],
        "max_members": random.choice([3, 9, 9]),
        "oversized": random.random() < 0.5,
        "min_agent_share": random.choice([0, 0, Fraction(1, 2)]),
        "min_issue_share": random.choice([0, Fraction(1, 2), Fraction(3, 4)]),
        "order": random.choice(
            [None, None, random.randint(len(required) or 1, len(table.issues) - len(excluded))]
        ),
        "support_margin": random.choice([0, Fraction(1, 3), Fraction(1, 2)]),
        "min_coverage": random.choice([0, Fraction(3, 4)]),
        "measure": random.choice(cases.MEASURES),
        "require": issue_names(required),
        "exclude": issue_names(excluded),
        "veto": agent_names(some(table.agents, 0.15)),
    }


@pytest.mark.parametrize("seed", range(300))
def test_the_ranking_is_that_of_the_definitions(seed, monkeypatch):
    table, options = random_question(seed)
    situation, allowed = cases.situation_of(table), list(winning(table, options))
    if not allowed:
        with pytest.raises(trisect.InputError, match=r"quota|`with|`min_agent_share`"):
            trisect.coalitions(situation, **options)
        return
    if seed % 2:
        monkeypatch.setattr(search, "_CELLS_PER_BLOCK", 128)
        monkeypatch.setattr(candidates, "_AGENTS_LEFT_TO_A_BLOCK", 2)
        monkeypatch.setattr(candidates, "_CELLS_PER_BATCH", 12)
    ranked = sorted(filter(None, (standing(table, members, options) for members in allowed)))
    expected = [(agent_names(row[3]), abs(row[0]), issue_names(row[4])) for row in ranked]
    smallest_first = sorted((members for members, _, _ in expected), key=len)
    leaders = [next(of_a_size) for _, of_a_size in groupby(smallest_first, key=len)]
    for top in (0, 1, 3):
        result = trisect.coalitions(situation, **options, top=top)
        found = [(row.members, row.best.degree, row.best.issues) for row in result.coalitions]
        assert found == expected[: top or None]
        assert (result.examined, result.unranked) == (len(allowed), len(allowed) - len(ranked))
        assert [row.members for row in result.best_of_each_size] == leaders
        for row in result.coalitions:
            _, strategies, _ = best_strategies(table, positions(row.members), options)
            assert row.overall == abs(strategies.degree(strategies.degrees))
    for top in (0, 2):
        result = trisect.coalitions(situation, **options, top=top, rank_by="members")
        assert [row.members for row in result.coalitions] == smallest_first[: top or None]
        assert (result.examined, result.unranked) == (len(allowed), len(allowed) - len(ranked))
        assert [row.members for row in result.best_of_each_size] == leaders
    if seed % 10 == 0:
        local = trisect.coalitions(situation, **options, top=0, exhaustive=False).coalitions
        assert [(row.members, row.best.degree, row.best.issues) for row in local] == expected
        local = trisect.coalitions(situation, **options, top=2, exhaustive=False, rank_by="members")
        assert [row.members for row in local.coalitions] == smallest_first[:2]


def payoffs(table, members, options):
    """Each member's agreement, with the ties blended."""
    clique, _, best = best_strategies(table, members, options)
    always = frozenset.intersection(*map(frozenset, best))
    pool = frozenset().union(*best) - always
    shares = dict.fromkeys(always, 1)
    shares |= {t: Fraction(max(map(len, best)) - len(always), len(pool)) for t in pool}

    def payoff(p):
        distance = reference.weighted_mean(
            (table.issue_weights[t] * shares[t], abs(table.ratings[p][t] - clique.rating(t)))
            for t in clique.rated_by(p, shares)
        )
        return 0 if distance is None else 1 - distance / 2

    return dict(zip(agent_names(members), map(payoff, members), strict=True))


def blocks(rival, clique):
    shared = rival.keys() & clique.keys()
    return bool(shared) and all(rival[p] > clique[p] for p in shared)


@pytest.mark.parametrize("seed", range(300))
def test_stability_is_that_of_the_definitions(seed, monkeypatch):
    table, options = random_question(seed)
    if seed % 2:
        options |= {"with_": [], "without": [], "apart": [], "require": [], "quota": "1/2"}
    allowed = list(winning(table, options))
    if not allowed:
        with pytest.raises(trisect.InputError):
            trisect.coalitions(cases.situation_of(table), **options, stability=True)
        return
    monkeypatch.setattr(core_game, "_CLIQUES_PER_BLOCK", 3)
    ranked = sorted(filter(None, (standing(table, members, options) for members in allowed)))
    rank_by = "members" if seed % 3 else "degree"
    ranked.sort(key=lambda row: row[2] if rank_by == "members" else 0)
    offers = [payoffs(table, row[3], options) for row in ranked]
    blockers = [next((each for each in offers if blocks(each, own)), None) for own in offers]
    top = [0, 2][seed % 5 == 0]
    result = trisect.coalitions(
        cases.situation_of(table), **options, stability=True, rank_by=rank_by, top=top
    )
    assert [row.prospect.payoffs for row in result.coalitions] == offers[: top or None]
    for row, own, blocker in zip(result.coalitions, offers, blockers, strict=False):
        assert row.prospect.blocked_by == (blocker and tuple(blocker))
        leavers = [(p, own[p], blocker[p]) for p in own if p in (blocker or ())]
        assert list(row.prospect.leavers) == leavers
    core = [(at + 1, tuple(own)) for at, own in enumerate(offers) if blockers[at] is None]
    assert [(each.rank, each.members) for each in result.core] == core
    assert bool(result.cycle) == bool(offers and not core)
    for at, each in enumerate(result.cycle):
        assert blocks(offers[each.rank - 1], offers[result.cycle[at - 1].rank - 1])


@pytest.mark.parametrize("measure", cases.MEASURES)
@pytest.mark.parametrize("seed", range(8))
def test_screening_loses_none_of_the_best(seed, measure):
    random = np.random.default_rng(seed)
    ratings = random.choice([1, 1, -1, 0, None if seed % 2 else 1], (9, 12))
    weights = [None, random.integers(1, 4, 9), random.random(9).tolist()][seed % 3]
    table = trisect.Situation(
        ratings, agent_weights=weights, issue_weights=random.integers(0, 3, 12)
    )
    options = {
        "measure": measure,
        "oversized": True,
        "quota": "1/4",
        "require": ["t1"][: seed % 4 // 2],
    }
    everything = trisect.coalitions(table, top=0, **options).coalitions
    assert trisect.coalitions(table, top=7, **options).coalitions == everything[:7]
    smallest_first = sorted(everything, key=lambda row: len(row.members))
    result = trisect.coalitions(table, top=7, rank_by="members", **options)
    assert list(result.coalitions) == smallest_first[:7]
    sizes = groupby(smallest_first, key=lambda row: len(row.members))
    assert list(result.best_of_each_size) == [next(of_a_size) for _, of_a_size in sizes]


def test_a_million_ties_are_not_each_solved(monkeypatch):
    solved, standing = [], contest.Contest.standing
    monkeypatch.setattr(contest.Contest, "standing", lambda *a: solved.append(a) or standing(*a))
    result = trisect.coalitions(trisect.Situation([[1, 1]] * 21), oversized=True, top=2)
    assert [positions(row.members)[-2:] for row in result.coalitions] == [(9, 10), (9, 11)]
    assert result.examined == 2**20
    assert len(solved) < 2000


def test_dutch_coalitions(run, data):
    found = run("coalitions", data / "netherlands-2025.csv", "--top", 0, "--json").json
    assert (found["exhaustive"], len(found["coalitions"]), found["quota"]) == (True, 754, "76")
    best = found["coalitions"][0]
    assert ", ".join(best["members"]) == (
        "D66, GroenLinks-PvdA, CDA, DENK, Partij voor de Dieren, ChristenUnie, SP"
    )
    assert best["best"]["fraction"] == "37/38"


def test_the_best_dutch_four_are_shown_although_they_rank_low(run, data):
    path = data / "netherlands-2025.csv"
    assert "4 D66; PVV; GroenLinks-PvdA; BBB 76 0.8623 0.6917" in run("coalitions", path).prose
    rows = run("coalitions", path, "--rank-by", "members", "--top", 22, "--json").json["coalitions"]
    assert [len(row["members"]) for row in rows] == [4] * 21 + [5]
    assert rows[0]["best"]["fraction"] == "983/1140"


def test_the_local_search_finds_the_fewest_members_among_many_agents():
    random = np.random.default_rng(0)
    weights = random.integers(1, 100, 60)
    table = trisect.Situation(random.integers(-1, 2, (60, 8)), agent_weights=weights)
    fewest = 1 + np.count_nonzero(2 * np.sort(weights)[::-1].cumsum() <= weights.sum())
    result = trisect.coalitions(table, rank_by="members", top=1, exhaustive=False)
    assert len(result.coalitions[0].members) == fewest


def test_the_senate_is_labelled_as_not_proven(run, data):
    printed = run("coalitions", data / "senate-118.csv", "--top", 1)
    assert "Not proven" in printed.prose
    assert "None has a better consistency, but others may tie" in printed.prose
    assert "--by" in printed.err
    assert "a weight of 53 out of 105" in printed.prose
    assert "559 (88% rated)" in printed.prose


def test_few_candidates_among_many_agents_are_all_tried():
    table = trisect.Situation(np.random.default_rng(0).integers(-1, 2, (80, 6)))
    for options, count in [({"quota": 3}, math.comb(80, 3)), ({"quota": 78}, math.comb(80, 2))]:
        result = trisect.coalitions(table, **options)
        assert (result.exhaustive, result.examined) == (True, count)


def test_the_local_search_repeats_with_its_seed(run):
    flags = "coalitions", "example:gansu", "--local", "--json", "--seed"
    first, again, other = (run(*flags, seed).json for seed in (1, 1, 2))
    assert first == again
    assert first["examined"] != other["examined"]
    assert not first["exhaustive"]
    assert "heuristic" in first["notes"][0]


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        ("--quota 200", "all agents together weigh 10"),
        ("--quota 120%", "all agents together"),
        ("--quota 0.6", "write 60%"),
        ("--quota 0", "more than 0"),
        ("--without A,B", "--without"),
        ("--max-members 1", "--max-members"),
        ("--quota 9 --apart A,B", "--apart"),
        ("--with A --without A", "both --with and --without"),
        ("--with A,B --apart A,B", "keeps them apart"),
        ("--with A,B --max-members 1", "--with names 2"),
        ("--gamma-p 1 --max-members 2", "--min-agent-share"),
        ("--apart A", "two different agents"),
        ("--workers 0", "--workers"),
        ("--rank-by seats", "degree or members"),
        ("--stability --local", "local search"),
    ],
)
def test_what_cannot_be_met_is_refused(run, write, flags, named):
    path = write("agent,weight,x\nA,5,1\nB,3,1\nC,2,-1\n")
    assert named in run("coalitions", path, *flags.split()).refusal


def test_a_plain_quota_is_a_weight_where_the_weights_are_shares():
    assert trisect.coalitions("example:nba", quota=0.6).quota == Fraction(3, 5)


@pytest.mark.parametrize(
    "options",
    [{"apart": 5}, {"apart": [5]}, {"apart": True}, {"quota": 0}, {"workers": 5000}, {"with_": 0}],
)
def test_a_refusal_in_python_names_the_keyword(options):
    [keyword] = options
    with pytest.raises(trisect.InputError, match=f"`{keyword}`") as refusal:
        trisect.coalitions("example:nba", **options)
    assert refusal.value.option == keyword


def test_only_the_gaps_of_possible_members_are_refused():
    table = trisect.Situation([[1, 1], [1, 0], [None, 1]])
    [only] = trisect.coalitions(table, missing="error", without="p3").coalitions
    assert only.members == ("p1", "p2")
    with pytest.raises(trisect.InputError, match="the rating is missing"):
        trisect.coalitions(table, missing="error")
