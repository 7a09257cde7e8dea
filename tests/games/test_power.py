"""Voting power, against trying every set by the definitions."""

import math
from fractions import Fraction
from itertools import combinations
from random import Random

import pytest

import cases
import reference
import trisect
from cases import agent_names, issue_names, positions
from trisect.base.progress import silently
from trisect.games.coalitions.contest import Contest
from trisect.games.power.seats import swings_by_halves, swings_by_totals


def subsets(agents):
    return [frozenset(s) for size in range(agents + 1) for s in combinations(range(agents), size)]


def swings(agents, winning):
    counts = [[0] * agents for _ in range(agents)]
    for members in winning:
        for p in members:
            counts[p][len(members) - 1] += members - {p} not in winning
    return counts


def indices(counts):
    m, every = len(counts), sum(map(sum, counts))
    shares = [Fraction(1, m * math.comb(m - 1, others)) for others in range(m)]
    return [
        (sum(n * share for n, share in zip(row, shares, strict=True)), Fraction(sum(row), every))
        for row in counts
    ]


def by_weight(weights, **options):
    table = trisect.Situation([[1]] * len(weights), agent_weights=weights)
    return [(each.shapley, each.banzhaf) for each in trisect.power(table, **options).agents]


@pytest.mark.parametrize("seed", range(150))
def test_both_methods_count_the_swings(seed):
    random = Random(seed)
    agents = random.randint(2, 9)
    small = seed % 2
    palette = range(random.choice([2, 4, 30])) if small else [0, 1, 2**56 - 1, 2**56, 10**40, 3**90]
    weights = [1, *random.choices(palette, k=agents - 1)]
    some = sum(weight for weight in weights if random.random() < 0.6)
    quota = min(max(some + random.choice([0, 1]), 1), sum(weights))
    fewest = random.choice([1, random.randint(1, agents)])
    winning = {
        s for s in subsets(agents) if len(s) >= fewest and sum(weights[p] for p in s) >= quota
    }
    for method in [swings_by_halves, swings_by_totals][: 1 + small]:
        assert method(weights, quota, fewest, silently) == swings(agents, winning)


def test_the_methods_agree_where_brute_force_cannot_go():
    weights = Random(0).choices(range(200), k=31)
    game = weights, sum(weights) * 65 // 100, 18, silently
    assert swings_by_halves(*game) == swings_by_totals(*game)


@pytest.mark.parametrize(("small", "heavy", "fewest"), [(75, 20, 0), (199, 70, 0), (90, 30, 50)])
def test_counts_beyond_int64(small, heavy, fewest):
    """One heavy agent among light ones: the swings are binomial coefficients."""
    quota = (small + heavy) // 2 + 1

    def wins(light, big):
        return light + heavy * big >= quota and light + big >= fewest

    big = [math.comb(small, k) * (wins(k, 1) - wins(k, 0)) for k in range(small + 1)]
    light = [
        sum(
            math.comb(small - 1, k - b) * (wins(k - b + 1, b) - wins(k - b, b))
            for b in (0, 1)
            if k >= b
        )
        for k in range(small + 1)
    ]
    assert max(big) > 2**64
    found = by_weight([heavy] + [1] * small, min_agent_share=Fraction(fewest, small + 1))
    assert found == indices([big] + [light] * small)


@pytest.mark.parametrize(
    ("quota", "weights", "expected"),
    [
        (12, [4, 4, 4, 2, 2, 1], ["7/30 5/21"] * 3 + ["3/20 1/7"] * 2 + ["0 0"]),
        (39, [7] * 5 + [1] * 10, ["421/2145 106/635"] * 5 + ["4/2145 21/1270"] * 10),
        (58, [31, 31, 28, 21, 2, 2], ["1/3 1/3"] * 3 + ["0 0"] * 3),
    ],
    ids=["the EEC of 1958", "the Security Council", "Nassau County in 1964"],
)
def test_published_values(quota, weights, expected):
    assert [f"{one} {other}" for one, other in by_weight(weights, quota=quota)] == expected


def test_dutch_parties(run, data):
    found = run("power", data / "netherlands-2025.csv", "--lambda", 0.9, "--json").json
    parties = [next(p for p in found["agents"] if p["agent"] == n) for n in ("D66", "VVD", "CDA")]
    assert [p["shapley"]["fraction"] for p in parties] == [
        "5587/30030",
        "55189/360360",
        "1285/10296",
    ]
    assert [p["with_agreement"]["shapley"]["fraction"] for p in parties] == [
        "351/3080",
        "53083/360360",
        "21611/90090",
    ]
    assert (found["quota"], found["by_threshold"][-1]["threshold"]) == ("76", "97/100")


def best_score(table, members, sides, options):
    mu, weights = options["support_margin"], table.agent_weights
    clique = reference.Clique(table, sorted(members), mu, -mu)
    issues = [t for t in table.issues if t not in positions(options["exclude"])]
    counted = [
        t
        for t in issues
        if t in clique.issues
        and 2 * sum(weights[p] for p in clique.raters(t)) > sum(weights[p] for p in members)
    ]
    barred = {
        t for p in members & set(positions(options["veto"])) for t in clique.gives_way(p, counted)
    }
    if options["decided"] or options["across"]:
        barred |= {t for t in counted if clique.rating(t) == 0}
    for side in {sides[p] for p in members} if options["across"] else ():
        group = reference.Clique(table, [p for p in members if sides[p] == side])
        barred |= {t for t in counted if (group.mean(t, Fraction) or 0) * clique.rating(t) <= 0}
    sign = 1 if options["measure"] == "consistency" else -1
    scores = reference.Strategies(
        {t: sign * getattr(clique, options["measure"])(t) for t in counted},
        table.issue_weights,
        bound=Fraction(-1),
        required=frozenset(positions(options["require"])),
        barred=frozenset(barred),
    ).all
    order, least = options["order"], math.ceil(options["min_issue_share"] * len(issues))
    fitting = (s for s in scores if (len(s) == order if order else len(s) >= least))
    return max((scores[s] for s in fitting), default=None)


def random_game(random):
    while True:
        table = cases.random_table(random)
        if len(table.agents) > 2 and any(table.agent_weights) and table.issue_weights[0]:
            break

    def some(items, chance):
        return [item for item in items if random.random() < chance]

    insisted, excluded = some(table.agents, 0.07), some(table.issues[1:], 0.1)
    required = some([t for t in table.issues if t not in excluded], 0.07)
    pairs = [pair for pair in combinations(table.agents, 2) if not set(pair) <= set(insisted)]
    orders = range(len(required) or 1, len(table.issues) - len(excluded) + 1)
    return table, {
        "quota": random.choice(["1/9", "1/3", "1/2", "1/2", "2/3", "1/1"]),
        "with_": agent_names(insisted),
        "without": agent_names(some(set(table.agents) - set(insisted), 0.07)),
        "apart": [agent_names(pair) for pair in some(pairs, 0.06)],
        "max_members": random.choice([3, 9, 9]),
        "min_agent_share": random.choice([0, 0, Fraction(1, 2)]),
        "min_issue_share": random.choice([0, Fraction(1, 2), Fraction(3, 4)]),
        "order": random.choice([None, None, random.choice(orders)]),
        "support_margin": random.choice([0, Fraction(1, 3), Fraction(1, 2)]),
        "measure": random.choice(cases.MEASURES),
        "require": issue_names(required),
        "exclude": issue_names(excluded),
        "veto": agent_names(some(table.agents, 0.15)),
        "decided": random.random() < 0.15,
        "across": random.choice([None] * 5 + ["side"]),
    }


@pytest.mark.usefixtures("always_exact")
@pytest.mark.parametrize("seed", range(250))
def test_both_games_are_those_of_the_definitions(seed):
    random = Random(seed)
    table, options = random_game(random)
    m, weights = len(table.agents), table.agent_weights
    sides = random.choices("LR", k=m)
    majorities = {
        s
        for s in subsets(m)
        if sum(weights[p] for p in s) >= Fraction(options["quota"]) * sum(weights)
        and len(s) >= options["min_agent_share"] * m
    }
    scores = {
        s: score
        for s in majorities
        if len(s) <= options["max_members"]
        and s >= set(positions(options["with_"]))
        and s.isdisjoint(positions(options["without"]))
        and not any(s >= set(positions(pair)) for pair in options["apart"])
        and (score := best_score(table, s, sides, options)) is not None
    }

    def agreeing(bound):
        able = [s for s, score in scores.items() if score >= bound]
        winning = {s for s in subsets(m) if any(s >= clique for clique in able)}
        return indices(swings(m, winning)) if winning else None

    # The threshold is a degree that occurs, or a hair's breadth beyond it.
    loosest = Fraction(1, 2) if options["measure"] == "consistency" else Fraction(-1, 2)
    bound = random.choice(sorted(scores.values()) or [loosest])
    bound = min(bound + random.choice([0, Fraction(1, 10**30)]), loosest + Fraction(1, 2))
    options["min_consistency" if loosest > 0 else "max_conflict"] = abs(bound)
    situation = trisect.Situation(
        table.ratings, None, None, weights, table.issue_weights, attributes={"side": sides}
    )
    result = trisect.power(situation, **options)

    assert [(p.shapley, p.banzhaf) for p in result.agents] == indices(swings(m, majorities))
    assert [p.with_agreement for p in result.agents] == (agreeing(bound) or [None] * m)
    assert any("no power with agreement" in note for note in result.notes) != bool(agreeing(bound))
    grid = sorted({bound, *(loosest + Fraction(step, 100) for step in range(51))})
    expected = [(abs(each), found) for each in grid if (found := agreeing(each))]
    assert [(at.threshold, list(at.agents.values())) for at in result.by_threshold] == expected


@pytest.mark.parametrize("measure", cases.MEASURES)
@pytest.mark.parametrize("gap", [1, None])
def test_cliques_on_a_threshold_are_not_each_solved(measure, gap, monkeypatch):
    monkeypatch.setattr(Contest, "standing", lambda *_: pytest.fail("solved one by one"))
    result = trisect.power(trisect.Situation([[1, 1]] * 11 + [[1, gap]]), measure=measure)
    assert len(result.by_threshold) == 51
    assert {each.shapley for each in result.by_threshold[-1].agents.values()} == {Fraction(1, 12)}


def test_a_close_call_in_floating_point_is_labelled(monkeypatch):
    monkeypatch.setattr("trisect.measures.non_consistency.MAX_EXACT_BITS", 8)
    table = trisect.Situation([[1], [-1]], agent_weights=[10**20, 10**20 + 1])
    result = trisect.power(table, quota="100%", measure="non-consistency")
    assert "floating point" in result.notes[-1]


def test_beyond_a_limit_it_gives_what_it_can():
    def power(weights, **options):
        table = trisect.Situation([[1]] * len(weights), agent_weights=weights)
        return trisect.power(table, **options)

    many = power(range(1, 22))
    assert (many.too_large, many.by_threshold, many.agents[0].with_agreement) == (True, (), None)
    assert sum(each.shapley for each in many.agents) == 1
    assert "the limit is 20 agents, and there are 21" in many.notes[0]
    fewer = power([1] * 24, quota=3, without=agent_names(range(4, 24)))
    assert [each.with_agreement.shapley for each in fewer.agents[3:5]] == [Fraction(1, 4), 0]

    fine = power([10**9 + n**3 for n in range(41)])
    assert "40 agents of any weights" in fine.notes[0]
    assert fine.to_dict()["agents"][0]["shapley"] == {"degree": None, "fraction": None}
    assert sum(each.share for each in fine.agents) == 1
    assert power([3] * 5000).agents[0].banzhaf == Fraction(1, 5000)


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        ("--quota 200", "all agents together weigh 10"),
        ("--quota 0.6", "write 60%"),
        ("--with A --without A", "both --with and --without"),
        ("--order 2", "--order"),
    ],
)
def test_bad_input_is_refused(run, write, flags, named):
    path = write("agent,weight,x\nA,5,1\nB,3,1\nC,2,-1\n")
    assert named in run("power", path, *flags.split()).refusal


def test_groups_are_the_agents(run, write):
    rows = "A,Red,East,1 B,Red,East,1 C,Blue,East,-1 D,Green,East,1 E,Blue,West,1"
    path = write("\n".join(["agent,party,region,x", *rows.split()]))
    found = run("power", path, "--by", "party", "--where", "region=East", "--json").json
    assert {p["agent"]: p["shapley"]["fraction"] for p in found["agents"]} == {
        "Red": "2/3",
        "Blue": "1/6",
        "Green": "1/6",
    }
