"""The fair deal, held to a listing of every deal."""

import itertools
from dataclasses import replace
from fractions import Fraction
from random import Random

import openpyxl
import pandas as pd
import pytest

import cases
import reference
import trisect
from trisect.games.deal import search

TWO = "party,a,b,c,d\nA,1,1,1,1\nB,-1,-1,-1,-1\n"
PRIORITIES = "party,a,b,c,d\nA,50,10,30,10\nB,30,40,10,20\n"


def loss(clique, priorities, p, deal):
    ratings = clique.table.ratings[p]
    apart = ((priorities[p][t], abs(ratings[t] - deal[t]) / 2) for t in clique.rated_by(p, deal))
    return reference.weighted_mean(apart)


def held_on(clique, t):
    return {clique.table.ratings[p][t] for p in clique.raters(t)}


def unfairness(clique, priorities, deal):
    weights = clique.table.agent_weights
    burdens = [weights[p] * (loss(clique, priorities, p, deal) or 0) for p in clique.members]
    unheld = sum(deal[t] not in held_on(clique, t) for t in deal)
    return sorted(burdens, reverse=True), unheld, sum(deal[t] != clique.line(t) for t in deal)


def check_against_every_deal(seed):
    case, random = cases.case(seed), Random(seed)
    clique = replace(case.clique, min_coverage=case.options["min_coverage"])
    own = {
        p: [1, *random.choices([0, 1, 2, 5], k=len(case.table.issues) - 1)]
        for p in case.table.agents
        if random.random() < 0.5
    }
    priorities = [own.get(p, case.table.issue_weights) for p in case.table.agents]
    # All but four issues are settled, which keeps the listing short.
    fixed = random.sample(clique.issues, max(len(clique.issues) - 4, seed % 2))
    settled = {t: random.choice([1, 0, -1, Fraction(1, 5)]) for t in fixed}
    result = trisect.deal(
        case.situation,
        **{key: case.options[key] for key in ("clique", "missing", "min_coverage")},
        priorities={f"p{p + 1}": row for p, row in own.items()},
        settle={f"t{t + 1}": rating for t, rating in settled.items()},
    )
    found = {t: each.rating for t, each in zip(clique.issues, result.positions, strict=True)}
    choices = [
        {settled[t]} if t in settled else {*held_on(clique, t), clique.line(t)} for t in found
    ]
    assert all(found[t] in choice for t, choice in zip(found, choices, strict=True))
    majority = {t: clique.line(t) for t in found}
    assert [each.majority for each in result.positions] == list(majority.values())
    for p, member in zip(clique.members, result.members, strict=True):
        losses = [loss(clique, priorities, p, deal) for deal in (found, majority)]
        assert [member.degree, member.majority] == [None if x is None else 1 - x for x in losses]
    if result.proven:
        deals = (dict(zip(found, each, strict=True)) for each in itertools.product(*choices))
        fairest = min(unfairness(clique, priorities, deal) for deal in deals)
        assert unfairness(clique, priorities, found) == fairest
    return result.proven


@pytest.mark.parametrize("seed", range(120))
def test_the_listed_deal_is_the_fairest(seed):
    assert check_against_every_deal(seed)


@pytest.fixture
def solver_alone(monkeypatch):
    monkeypatch.setattr(search, "_MOST_DEALS", 0)
    monkeypatch.setattr(search, "fairer_by_swaps", lambda *_: ())


@pytest.mark.usefixtures("solver_alone")
def test_what_the_solver_calls_proven_is_the_fairest():
    """The cases have weights that no double can tell apart, and those must stay unproven."""
    assert 60 < sum(map(check_against_every_deal, range(120))) < 120


@pytest.mark.parametrize("seed", range(25))
def test_the_solver_agrees_with_the_listing_on_ordinary_tables(seed, request):
    random = Random(seed)
    table = trisect.Situation(
        [random.choices([1, 0, -1], k=9) for _ in range(6)],
        agent_weights=random.choices([1, 1, 2, 3][: 1 + seed % 4], k=6),
    )

    def outcome():
        deal = trisect.deal(table)
        return deal.proven, sorted(each.weight * (1 - each.degree) for each in deal.members)

    listed = outcome()
    request.getfixturevalue("solver_alone")
    assert outcome() == listed


@pytest.mark.parametrize(
    ("weights", "ratings", "degrees"),
    [([1, 1], [1, -1, 0, -1], ["13/20", "13/20"]), ([3, 1], [1, -1, 1, 1], ["9/10", "2/5"])],
)
def test_two_parties_trade_by_their_priorities(write, weights, ratings, degrees):
    path = write(PRIORITIES, "priorities.csv")
    for priorities in (path, pd.read_csv(path), pd.read_csv(path, index_col=0)):
        found = trisect.deal(write(TWO), priorities=priorities, agent_weights=weights).to_dict()
        assert [each["rating"] for each in found["positions"]] == ratings
        assert [each["fraction"] for each in found["members"]] == degrees


def test_the_dutch_deal(run, data):
    flags = data / "netherlands-2025.csv", "--clique", "D66,VVD,GroenLinks-PvdA,CDA"
    found = run("deal", *flags, "--json").json
    assert found["proven"]
    assert [each["fraction"] for each in found["members"]] == ["23/30", "19/30", "3/5", "9/10"]
    assert [each["majority"]["fraction"] for each in found["members"]] == ["1", "2/5", "5/6", "2/3"]
    equal = run("deal", *flags, "--agent-weights", "equal", "--json").json["members"]
    assert [each["fraction"] for each in equal] == ["47/60", "37/60", "37/60", "53/60"]
    assert "The least satisfied member gets 60% of what it wants" in run("deal", *flags).prose


def test_the_text_leads_with_what_each_wins_and_concedes(run):
    flags = "example:middle-east", "--clique", "Israel,Egypt,Jordan"
    text = run("deal", *flags).prose
    assert "p1 Israel 60% (wins 2, concedes 3) By majority: 28% Wins: t3 Israel keeps" in text
    assert text.index("What each wins and concedes") < text.index("Issue by issue")
    assert "nothing" not in text
    trades = run("deal", *flags, "--all").prose
    assert trades.count("nothing") == trades.count("nothing beyond") > 0


def test_the_headline_gives_the_lowest_figure_of_the_table(run, write):
    text = run("deal", write("party,a,b,c\nA,1,1,1\nB,-1,-1,1\n")).prose
    assert "The least satisfied member gets 67% of" in text
    assert "66%" not in text
    assert text.count("67% (wins") == 2


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("B,30", "Q,30", "row 3 ('Q'): there is no agent 'Q'"),
        (",d\n", ",e\n", "column 'e': there is no issue 'e'"),
        ("30,40", "30,-4", "row 3 ('B'), column 'b': '-4' is not a number from 0 up"),
        ("30,40,10,20", "0,0,0,0", "row 3 ('B'): every priority is 0"),
        ("B,30", "A,30", "'A' has priorities already"),
    ],
)
def test_bad_priorities_name_their_cell(run, write, old, new, said):
    path = write(PRIORITIES.replace(old, new), "priorities.csv")
    assert said in run("deal", write(TWO), "--priorities", path).refusal


def test_priorities_may_leave_out_an_agent_or_an_excluded_issue(run, write):
    path = write("party,a,b,c,d\nA,1,2,3,\nB,,,,\n", "priorities.csv")
    flags = write(TWO), "--priorities", path, "--exclude", "d"
    assert [each["own_priorities"] for each in run("deal", *flags, "--json").json["members"]] == [
        True,
        False,
    ]
    assert run("deal", *flags, "-o", path).refusal


@pytest.mark.parametrize("settle", ["a", "a=maybe", "a=2", "z=for"])
def test_a_bad_settlement_is_refused(run, write, settle):
    assert "--settle" in run("deal", write(TWO), "--settle", settle).refusal


def test_the_template_has_a_sheet_that_is_used_unasked_and_saved_again(run, tmp_path):
    path = tmp_path / "talks.xlsx"
    run("example", "template", "-o", path)
    book = openpyxl.load_workbook(path)
    for row, rating in ((3, "for"), (4, "against")):
        for column in range(3, 9):
            book["Positions"].cell(row, column, rating)
    book["Positions"]["A4"] = "Renamed"
    for column in range(2, 8):
        book["priorities"].cell(2, column, int(column == 2))
    book.save(path)
    for name in ("again.xlsx", "again.json"):
        assert run("show", path, "-o", tmp_path / name).status == 0
        members = run("deal", tmp_path / name, "--json").json["members"]
        assert [each["fraction"] for each in members] == ["1", "5/6", None, None]
    assert "no room for the priorities" in run("show", path, "-o", tmp_path / "again.csv").err
    book["priorities"]["C2"] = "high"
    book.save(path)
    assert run("solve", path).status == 0
    assert "sheet 'priorities', row 2 ('Party A'), column 'Issue 2'" in run("deal", path).refusal


def test_a_crowd_is_refused_with_a_way_out(run, data):
    advice = run("deal", data / "voteview").advice
    assert advice == ["--by", "party"]
    assert run("deal", data / "voteview", *advice, "--json").json["proven"]


@pytest.mark.usefixtures("solver_alone")
def test_an_unfinished_search_gives_its_best_and_says_so(run, monkeypatch):
    assert run("deal", "example:nba", "--time-limit", 0, "--json").json["proven"] is False

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(search.Program, "solve", interrupt)
    printed = run("deal", "example:nba")
    assert printed.status == 130
    assert "not proven" in printed.out


def test_the_names_may_stand_in_any_column_beside_remarks(write):
    path = write("a,b,party,c,d,Remarks\n50,10,A,30,10,firm\n30,40,B,10,20,\n", "priorities.csv")
    assert trisect.deal(write(TWO), priorities=path).members[0].degree == Fraction(13, 20)
