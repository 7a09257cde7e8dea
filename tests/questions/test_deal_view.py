"""What a deal says to a mediator, and what it refuses."""

import pytest
from matplotlib.figure import Figure

import trisect

SHEET = """issue,option,cost,needs,excludes,Union,Employers,Ministry
weight,,,,,3,3,2
walk-away,,,,,40,45,
budget,,35,,,,,
Wage rise,2%,20,,,0,60,25
,3%,30,Term=2 years,,30,35,15
,4%,40,,,55,never,0
Term,1 year,0,,,45,0,0
,2 years,5,,,10,40,30
"""


@pytest.fixture
def deal(run, write):
    return lambda *flags: run("deal", write(SHEET), *flags)


def test_the_deal_and_how_each_party_stands(deal):
    text = deal().prose
    assert "Every party can accept it." in text
    assert "Of 6 possible deals, 3 keep to the conditions and all could accept 2." in text
    assert "Wage rise 2% Term 1 year" in text
    assert "yes, 5 to spare" in text
    assert "It costs 20, of a budget of 35." in text
    assert "Runner-up 1 Wage rise: 2% → 3%;" in text
    assert "1 year → 2 years" in text


def test_where_nothing_passes_it_says_who_must_come_down(deal):
    found = deal("--walk-away", "Union=50")
    assert found.prose.startswith("No deal passes for ")
    assert "Union by 5 (from 50 to 45)" in found.prose
    assert deal("--walk-away", "Union=50", "--json").json["passes"] is False


def test_where_nothing_is_valid_it_says_what_clashes(deal):
    flags = "--settle", "wage rise=3%", "--budget", "34"
    document = deal(*flags, "--json").json
    assert (document["passes"], document["positions"]) == (False, [])
    assert document["conflict"] == [
        "“Wage rise: 3%” is settled.",
        "“Wage rise: 3%” needs “Term: 2 years”.",
        "The budget is 34.",
    ]
    assert "These cannot all hold" in deal(*flags).prose


def test_an_offer_that_crosses_a_red_line(deal):
    flags = "--offer", "Wage rise=4%,Term=2 years"
    offer = deal(*flags, "--json").json["offer"]
    assert (offer["valid"], offer["cost"]) == (False, "45")
    assert offer["members"][1] == {"agent": "Employers", "points": None, "accepts": False}
    assert "no: a red line" in deal(*flags).prose


def test_the_json_of_a_sheet_keeps_every_key(deal, run):
    document, ordinary = deal("--json").json, run("deal", "example:nba", "--json").json
    for part in ("positions", "members"):
        assert document[part][0].keys() == ordinary[part][0].keys()
    position = document["positions"][0]
    assert [position[key] for key in ("rating", "fraction", "majority")] == [None] * 3
    assert document["members"][0]["majority"] is None
    assert list(document["deals"].values()) == ["6", "3", "2", "2", "2"]


def test_names_with_commas_and_equals_signs_can_be_offered(run, write):
    path = write('issue,option,A\n"Pay, a=b","1,5%",1\n,2,0\n"Tax, VAT",low,1\n,high,0\n')
    for offer in ("Pay, a=b=1,5%,Tax, VAT=high", '"Pay, a=b=1,5%","Tax, VAT=high"'):
        options = run("deal", path, "--offer", offer, "--json").json["offer"]["options"]
        assert options == {"Pay, a=b": "1,5%", "Tax, VAT": "high"}


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        (("--offer", "Term=1 year"), "It lacks 'Wage rise'"),
        (("--offer", "Term=3 years,Wage rise=2%"), "no option '3 years'"),
        (("--settle", "Term=1 year", "--settle", "Term=2 years"), "settled in two ways"),
        (("--walk-away", "Union=140%"), "from 0% to 100%"),
        (("--walk-away", "Union"), "NAME=POINTS"),
        (("--veto", "Union"), "is for a table of ratings"),
        (("--budget", "much"), "--budget"),
    ],
)
def test_bad_terms_are_refused(deal, flags, reason):
    assert reason in deal(*flags).refusal


def test_an_empty_score_and_a_silent_party_are_refused(run, write):
    gap = run("deal", write(SHEET.replace("30,35,15", "30,,15"))).refusal
    assert "row 6, column 'Employers'" in gap
    assert "'B' has not answered" in run("deal", write("issue,option,A,B\nx,1,1,\n,2,0,\n")).refusal


@pytest.mark.parametrize("command", ["solve", "coalitions", "power", "relations", "sweep"])
def test_a_command_that_needs_ratings_says_so(run, write, command):
    assert "needs ratings" in run(command, write(SHEET)).refusal


@pytest.mark.parametrize(
    ("flags", "reason"),
    [(("--budget", "3"), "needs a score sheet"), (("--walk-away", "p1=60"), "write 60%")],
)
def test_terms_that_ratings_cannot_have_are_refused(run, flags, reason):
    assert reason in run("deal", "example:nba", *flags).refusal


def test_the_chart_has_each_range_and_for_two_parties_the_frontier(write):
    def drawn(**options):
        return trisect.plot.deal(trisect.deal(write(SHEET), **options), Figure().add_subplot())

    marks = {each.get_label(): each for each in drawn().collections}
    assert marks["the deal"].get_offsets()[:, 0].tolist() == [35 / 90, 25 / 65, 25 / 55]
    assert marks["walk-away point"].get_offsets()[:2, 0].tolist() == [30 / 90, 10 / 65]
    frontier = drawn(clique="Union,Employers").lines[0].get_xydata().tolist()
    assert frontier == [[45, 60], [40, 75], [10, 100]]


def test_a_holdout_is_not_asked_to_come_down(deal):
    text = deal("--holdouts", "1", "--walk-away", "Union=99", "--walk-away", "Employers=101").prose
    assert "For it to pass without Union, these must come down: Employers by 1 (" in text


def test_an_excluded_issue_is_noted_where_it_changes_a_rule_or_a_limit(deal):
    notes = " ".join(deal("--exclude", "Term", "--json").json["notes"])
    assert "that rule has no force: “Wage rise: 3%”" in notes
    assert "walk-away points stay as they are" in notes
    assert deal("--json").json["notes"] == []


def test_a_mapping_settles_the_issue_that_it_names_whatever_that_begins_with(write):
    path = write("issue,option,A\nPay,low,1\n,high,0\nPay=fair,no,1\n,yes,0\n")
    found = trisect.deal(path, settle={"Pay=fair": "YES"})
    assert [(at.option, at.settled) for at in found.positions] == [("low", False), ("yes", True)]


def test_of_several_options_for_ratings_the_same_one_is_always_refused(write):
    with pytest.raises(trisect.InputError, match="`priorities` is for a table of ratings"):
        trisect.deal(write(SHEET), veto="Union", issue_weights=[1, 2], priorities={"Union": [1, 2]})
