"""Further chambers, refusals and a minority's support, held to enumeration."""

import math
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

import trisect
from trisect.games.coalitions import search

DUTCH = "netherlands-2025-two-chambers.csv"
SMALL = """party,seats,senate,Tax,Rail,Farms
Red,40,5,1,1,-1
Blue,35,20,1,-1,-1
Green,15,10,-1,1,1
Grey,10,15,1,0,1
"""


class Case:
    """A random parliament, with its rules written out."""

    def __init__(self, seed):
        random = np.random.default_rng(seed)
        self.size = size = int(random.integers(3, 9))
        self.seats = random.integers(0, 9, (random.integers(2, 4), size))
        self.seats[:, 0] += 2
        self.seats = self.seats.astype(object) * (10**20 if seed % 7 == 0 else 1)
        self.quotas = [int(each.sum()) // 2 + 1 for each in self.seats]
        self.names = [f"P{at}" for at in range(size)]
        columns = {f"c{at}": list(map(str, each)) for at, each in enumerate(self.seats[1:])}
        self.ratings = random.integers(-1, 2, (size, 6))
        self.table = trisect.Situation(
            self.ratings, self.names, agent_weights=self.seats[0].tolist(), attributes=columns
        )
        self.fewest = 3 if seed % 4 == 0 else 1
        self.options = {"chamber": list(columns), "min_agent_share": Fraction(self.fewest, size)}
        if seed % 3 == 0:
            self.options["chamber"][0] += "=2/3"
            self.quotas[1] = math.ceil(Fraction(2, 3) * self.seats[1].sum())

    def has_quotas(self, members):
        held = self.seats[:, list(members)].sum(axis=1)
        return all(has >= quota for has, quota in zip(held, self.quotas, strict=True))

    def wins(self, members):
        return len(members) >= self.fewest and self.has_quotas(members)

    def sets(self):
        sizes = range(1, self.size + 1)
        return [set(each) for size in sizes for each in combinations(range(self.size), size)]

    def named(self, members):
        return tuple(self.names[at] for at in sorted(members))


@pytest.mark.parametrize("by_bounds", [False, True])
@pytest.mark.parametrize("seed", range(40))
def test_the_ranking_is_that_of_all_cliques_that_win_everywhere(seed, by_bounds, monkeypatch):
    case, oversized, insisted = Case(seed), seed % 5 == 0, {1} if seed % 2 else set()
    refused = {1, 2} if seed % 4 == 2 else set()
    options = {"with_": case.named(insisted), "oversized": oversized, **case.options}
    options["rules_out"] = {"P0": case.named(refused)} if refused else None
    allowed = {
        case.named(each)
        for each in case.sets()
        if case.wins(each) and each >= insisted and not (0 in each and each & refused)
        if oversized or not any(case.wins(each - {one}) for one in each - insisted)
    }
    if not allowed:
        with pytest.raises(trisect.InputError, match="No coalition can reach"):
            trisect.coalitions(case.table, **options)
        return
    # One chamber's ranking, which other tests hold to the definition, gives the order.
    anyone = trisect.coalitions(case.table, quota=Fraction(1, 10**30), oversized=True, top=0)
    expected = [each.members for each in anyone.coalitions if each.members in allowed]
    if by_bounds:
        monkeypatch.setattr(search, "_QUICKER_TO_LIST", -1)
    top = 3 if by_bounds else 0
    found = trisect.coalitions(case.table, top=top, **options)
    assert [each.members for each in found.coalitions] == expected[: top or None]
    assert (found.exhaustive, found.examined) == (True, len(allowed))
    sizes = sorted(set(map(len, expected)))
    leaders = [next(each for each in expected if len(each) == size) for size in sizes]
    assert [each.members for each in found.best_of_each_size] == leaders
    smallest = sorted((each for each in expected if len(each) in sizes[:2]), key=len)
    assert [each.members for each in found.shortlist] == smallest[: top or 5] * (len(sizes) > 1)


def indices(case, wins):
    swings = [
        [s for s in case.sets() if p in s and wins(s) and not wins(s - {p})]
        for p in range(case.size)
    ]
    orders = math.factorial(case.size)
    return [
        (
            Fraction(
                sum(math.factorial(len(s) - 1) * math.factorial(case.size - len(s)) for s in its),
                orders,
            ),
            Fraction(len(its), sum(map(len, swings))),
        )
        for its in swings
    ]


@pytest.mark.parametrize("seed", range(25))
def test_both_kinds_of_power_go_by_every_chamber(seed):
    case, threshold = Case(seed), Fraction(4, 5)
    found = trisect.power(case.table, min_consistency=threshold, **case.options)
    assert [(each.shapley, each.banzhaf) for each in found.agents] == indices(case, case.wins)
    every = trisect.coalitions(case.table, oversized=True, top=0, **case.options).coalitions
    agreeing = [set(each.members) for each in every if each.best.degree >= threshold]
    expected = [None] * case.size
    if agreeing:
        expected = indices(case, lambda s: any(each <= set(case.named(s)) for each in agreeing))
    assert [each.with_agreement for each in found.agents] == expected


@pytest.mark.parametrize("seed", range(15))
def test_the_core_is_among_those_that_win_everywhere(seed):
    case = Case(seed)
    found = trisect.coalitions(case.table, top=0, stability=True, **case.options)
    payoffs = [each.prospect.payoffs for each in found.coalitions]

    def blocks(one, other):
        return one.keys() & other.keys() and all(one[p] > other[p] for p in one if p in other)

    assert all(case.wins({case.names.index(name) for name in each}) for each in payoffs)
    core = [tuple(each) for each in payoffs if not any(blocks(rival, each) for rival in payoffs)]
    assert [each.members for each in found.core] == core


@pytest.mark.parametrize("seed", range(40))
def test_support_is_as_defined(seed):
    case, members = Case(seed), {0, 2}
    found = trisect.solve(case.table, clique=case.named(members), **case.options)
    expected = []
    for at, (issue, side) in enumerate(found.ratings.items()):
        outsiders = set(np.flatnonzero(case.ratings[:, at] == side).tolist()) - members
        voters = members | outsiders
        carries = case.has_quotas(voters)
        needed = {one for one in outsiders if carries and not case.has_quotas(voters - {one})}
        weights = tuple(case.seats[:, list(voters)].sum(axis=1))
        support = trisect.Support(issue, carries, weights, *map(case.named, (outsiders, needed)))
        expected += [support] * bool(side)
    assert found.support == (None if case.wins(members) else tuple(expected))


def test_the_dutch_coalitions_of_both_chambers(run, data):
    found = trisect.coalitions(data / DUTCH, chamber="senate", top=0)
    assert len(found.coalitions) == 719
    of_four = [set(each.members) for each in found.coalitions if len(each.members) == 4]
    assert of_four == [{"D66", "PVV", "GroenLinks-PvdA", "BBB"}]
    text = run("coalitions", data / DUTCH, "--chamber", "senate").prose
    assert "The smallest coalitions have 4 members. The only one is D66, PVV," in text
    assert text.index("The best of the fewest members") < text.index("The ranking")


def test_the_dutch_minority_cabinet(run, data):
    ask = "solve", data / DUTCH, "--chamber", "senate", "--clique", "D66,VVD,CDA"
    support = run(*ask, "--json").json["support"]
    assert len(support) == 22
    assert all(each["weights"][0] >= 76 for each in support)
    failing = [(each["issue"], each["weights"][1]) for each in support if not each["carries"]]
    assert failing == [("Undo halving of health deductible", 31)]
    assert "They hold 66 of the 150 seats (10 short)" in run(*ask).prose


def test_support_needs_a_word_of_seats():
    table = trisect.Situation([[1], [1], [-1]])
    assert trisect.solve(table, clique="p1").support is None
    assert trisect.solve(table, clique="p1", quota=2).support[0].needed == ("p2",)


@pytest.mark.parametrize(
    ("cell", "fault"), [("", "the seats are missing"), ("-3", "is negative"), ("many", "many")]
)
def test_a_bad_cell_is_named(run, write, cell, fault):
    path = write(SMALL.replace("35,20", f"35,{cell}"))
    refusal = run("power", path, "--chamber", "senate").refusal
    assert "row 3, column 'senate'" in refusal
    assert fault in refusal
    with pytest.raises(trisect.InputError, match="Agent 'Blue', column 'senate'"):
        trisect.power(trisect.read(path, ignore="senate"), chamber="senate")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--chamber", "seats"], "is the first. Its quota is --quota"),
        (["--chamber", "senate=51"], "quota of 51 in 'senate': all agents together weigh 50"),
        (["--chamber", "senate", "--rules-out", "Red"], "takes A=B,C,D"),
        (["--chamber", "senate", "--rules-out", "Red=Red"], "name the others"),
        (
            ["--chamber", "senate", "--rules-out", "Red=Blue", "--with", "Red,Blue"],
            "--rules-out keeps",
        ),
    ],
)
def test_what_cannot_be_is_refused(run, write, flags, message):
    assert message in run("coalitions", write(SMALL), *flags).refusal


@pytest.mark.parametrize("name", ["saved.csv", "saved.xlsx", "saved.json"])
def test_a_saved_table_keeps_its_chambers_seats(run, write, tmp_path, name):
    run("show", write(SMALL), "--chamber", "senate", "-o", tmp_path / name)
    found = trisect.power(tmp_path / name, chamber="senate")
    assert [each.seats for each in found.agents] == [(40, 5), (35, 20), (15, 10), (10, 15)]


def test_a_chamber_of_ones_and_zeros_is_no_issue_and_a_merge_adds_it_up(write):
    path = write("name,bloc,states,Tax\nA,x,1,1\nB,x,1,1\nC,y,0,-1\nD,y,1,-1\n")
    table = trisect.read(path, chamber="states", by="bloc")
    assert (table.issues, table.attributes["states"]) == (("Tax",), ("2", "1"))


def test_the_report_states_the_chambers_and_the_refusals(write):
    html = trisect.report(write(SMALL), chamber="senate", rules_out="Red=Green,Grey").html
    assert "Red rules out Green and Grey." in html
    assert "26 of the 50 in &#39;senate&#39;" in html
    assert "trisect coalitions table.csv --chamber senate --rules-out Red=Green,Grey" in html


def test_beyond_the_limit_it_says_so():
    table = trisect.Situation([[1]] * 25, attributes={"senate": map(str, range(25))})
    with pytest.raises(trisect.InputError, match="the limit is 24 agents"):
        trisect.coalitions(table, chamber="senate")
    found = trisect.power(table, chamber="senate")
    assert found.agents[0].shapley is None
    assert "the limit is 24 agents" in found.notes[0]


def test_a_repeated_quota_takes_the_last_and_offers_a_chamber(run):
    found = run("coalitions", "example:gansu", "--quota", "60%", "--quota", "70%", "--json").json
    assert (
        found["quota"]
        == run("coalitions", "example:gansu", "--quota", "70%", "--json").json["quota"]
    )
    assert any("--chamber" in note for note in found["notes"])


def test_members_who_outnumber_the_seats_are_noted(data):
    for notes in (
        trisect.power(data / "senate-118.csv").notes,
        trisect.read(data / "voteview", by="party").origin.notes,
    ):
        assert any("of the 105, at most 100 were voting" in note for note in notes)
    for name in ("house-votes-84.data", "polis/brexit-consensus"):
        assert not any("outnumber" in note for note in trisect.power(data / name).notes)
