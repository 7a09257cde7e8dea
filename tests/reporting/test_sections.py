"""Which questions a report answers, and the results that it carries whether shown or not."""

import io
import re
from html import unescape

import pytest

import trisect

MIDDLE_EAST = "example:middle-east"
USUAL = ["solve", "deal", "sweep"]
CHAMBER = "party,{},x,y,z\nLeft,4,1,1,0\nMid,3,1,-1,1\nRight,4,-1,-1,1\n"


def sections(table, **options):
    return re.findall(r'<article id="(\w+)"', trisect.report(table, **options).html)


def test_the_usual_sections_are_the_answer_the_deal_and_its_stability(write):
    assert sections(MIDDLE_EAST) == sections(write(CHAMBER.format("weight"))) == USUAL
    assert sections(MIDDLE_EAST, clique="p1") == ["solve", "sweep"]
    assert sections(trisect.Situation([[1], [-1]], agents=["1", "2"])) == ["solve", "sweep"]


def test_seats_bring_coalitions_and_power(write):
    path = write(CHAMBER.format("seats"))
    assert sections(path) == ["solve", "deal", "coalitions", "power", "sweep"]
    assert sections(path, agent_weights="equal") == USUAL


@pytest.mark.parametrize(
    ("options", "added"),
    [
        ({"quota": "2/3"}, {"coalitions", "power"}),
        ({"apart": "p1,p2"}, {"coalitions", "power"}),
        ({"top": 3}, {"coalitions"}),
        ({"bands": "0.1,0.2"}, {"relations"}),
        ({"limit": 2}, {"strategies"}),
        ({"strategy": "t1"}, {"evaluate"}),
        ({"order": 2, "veto": "p1"}, set()),
    ],
)
def test_a_keyword_asks_for_the_sections_that_take_it(options, added):
    assert set(sections(MIDDLE_EAST, **options)) == {*USUAL, *added}


def test_a_section_goes_by_its_own_flags():
    settled = trisect.report(MIDDLE_EAST, settle="t1=against")
    assert (
        settled.deal == trisect.deal(MIDDLE_EAST, settle="t1=against") != trisect.deal(MIDDLE_EAST)
    )
    assert "Settled beforehand: “t1: " in settled.html
    terms = {"quota": "2/3", "apart": "p1,p2"}
    ranked = trisect.report(MIDDLE_EAST, **terms)
    assert ranked.ranking.coalitions == trisect.coalitions(MIDDLE_EAST, **terms).coalitions
    assert ranked.power.agents == trisect.power(MIDDLE_EAST, **terms).agents
    assert f"trisect coalitions {MIDDLE_EAST} --apart p1,p2 --quota 2/3" in ranked.html


def test_sections_are_chosen_by_name(run, tmp_path):
    assert sections(MIDDLE_EAST, sections="Power,solve") == ["solve", "power"]
    assert sections(MIDDLE_EAST, sections=["usual", "show"]) == [*USUAL, "show"]
    assert sections(MIDDLE_EAST, sections="power", quota="2/3") == ["power"]
    path = tmp_path / "report.html"
    run("report", MIDDLE_EAST, "--sections", "deal", "--sections", "power", "-o", path)
    assert re.findall(r'<article id="(\w+)"', path.read_text(encoding="utf-8")) == ["deal", "power"]


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (("--sections", "solve,powers"), "show or usual, not 'powers'"),
        (("--sections", "evaluate"), "--strategy"),
        (("--sections", "compare"), "--order"),
        (("--quota", "9999"), "No coalition can reach the quota"),
    ],
)
def test_a_section_that_is_asked_for_and_refused_makes_no_page(run, tmp_path, flags, said):
    assert said in run("report", MIDDLE_EAST, *flags, "-o", tmp_path / "report.html").refusal
    assert not list(tmp_path.iterdir())


def test_a_usual_section_that_is_refused_costs_only_itself():
    table = trisect.Situation([[1, -1], [-1, 1]], ["A", "B"], priorities={"A": {"t1": 0, "t2": 0}})
    report = trisect.report(table)
    assert sections(table) == ["solve", "sweep"]
    assert re.search("Fair deal: .*every priority is 0", unescape(report.html))
    assert "The priorities are not used" in report.deal.notes[-1]


@pytest.mark.parametrize("shown", [None, "show", "deal,coalitions,power,relations,sweep"])
def test_the_fields_are_the_results_of_the_functions_shown_or_not(shown):
    table, thresholds = trisect.example("middle-east"), {"min_consistency": 0.7}
    options = {"clique": "p1,p3,p4,p6", **thresholds}
    report = trisect.report(table, **options, sections=shown)
    swept = trisect.sweep(table, **options, measure="consistency", jitter="20%")
    assert report.to_dict() == trisect.solve(table, **options).to_dict()
    assert report.frontier.points == trisect.frontier(table, **options).points
    assert report.relations.to_dict() == trisect.relations(table).to_dict()
    assert report.ranking == trisect.coalitions(table, **thresholds, stability=True)
    assert report.power == trisect.power(table, **thresholds)
    assert report.deal.members == trisect.deal(table, clique=options["clique"]).members
    assert (report.stability, (report.jitter,)) == (swept.stability, swept.jitter)
    assert report.heat_map.issues
    assert report.omissions == ()


def test_weights_from_a_stream_reach_every_section(write):
    weights = "p1,5\np2,1\np3,2\np4,7\np5,1\np6,3\n"
    streamed, from_file = (
        trisect.report(MIDDLE_EAST, agent_weights=source, quota="2/3")
        for source in (io.StringIO(weights), write(weights, "WEIGHTS.csv"))
    )
    assert streamed.html == from_file.html
    assert [each.weight for each in streamed.power.agents] == [5, 1, 2, 7, 1, 3]


def test_json_is_that_of_solve(run, tmp_path):
    flags = MIDDLE_EAST, "--clique", "p1,p3,p4", "--json"
    assert run("report", *flags, "-o", tmp_path / "report.html").json == run("solve", *flags).json
