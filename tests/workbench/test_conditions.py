"""Every condition in force is in sight, and goes with the page's command and its report."""

import json
import shutil
import subprocess
import sys

import pytest

import trisect
from tabs import TALKS
from trisect.workbench import answers
from trisect.workbench.answers import PLACES

THE_FOUR = {"clique": "D66,VVD,GroenLinks-PvdA,CDA"}
DEFENCE = "Defence at 3.5% of GDP by law"
NEEDED = {"strategy": "Wages", "order": 1}


@pytest.fixture
def dutch(start, data):
    return start(data / "netherlands-2025.csv")


def chips(page):
    return page.text_of("ul", "demands")


def boxes(page):
    """Whether each member's is ticked."""
    found = (each for tag, each in page.elements if tag == "input" and each.get("name") == "clique")
    return {each["value"]: "checked" in each for each in found}


def test_a_condition_has_a_chip_in_each_view_that_it_changes(start):
    tab = start(TALKS)
    shown = {view: chips(tab.answer(view, max_members=4)) for view in PLACES}
    assert {view: text for view, text in shown.items() if text} == {
        "coalitions": "Most members: 4",
        "power": "Most members: 4",
    }


def test_only_a_member_has_a_chip_for_its_veto(start):
    tab = start(TALKS)
    assert chips(tab.answer("package", veto="State")) == "Veto: State"
    assert chips(tab.answer("package", veto="State", clique="Union,Firm")) == ""
    assert chips(tab.answer("package", veto="Union", where="side=capital")) == ""
    assert chips(tab.answer("coalitions", veto="State", clique="Union,Firm")) == "Veto: State"


def test_with_only_the_ticks_and_the_quota_are_of_those_who_are_left(start):
    tab = start(TALKS)
    page = tab.answer("package", where="side=capital")
    assert boxes(page) == {"Firm": True, "State": True}
    assert page.text_of("p", "standing") == "3 of 3 (100%): that meets the quota of 2."
    assert trisect.coalitions(TALKS, where="side=capital").quota == 2
    page = tab.answer("package", where="side=capital", clique="Union,State")
    assert boxes(page) == {"Firm": False, "State": True}
    assert page.text_of("p", "standing") == "1 of 3 (33%): 1 short of the quota of 2."
    bar = {each.get("class"): each for tag, each in page.elements[:200] if tag == "rect"}
    assert bar["line"]["x"] == "66.7%"
    assert '<rect class="against" width="33.3%"' in page.html.partition("</aside>")[0]


def test_with_only_alliances_says_whom_it_is_about(start, monkeypatch):
    monkeypatch.setattr(answers, "_MOST_AGENTS_RELATED", 2)
    tab = start(TALKS)
    page = tab.answer("alliances", where="side=capital")
    assert page.status == 200
    assert "This view is about all with side=capital" in page.text
    assert "This compares Firm and State" in page.text
    assert "and here are 3" in tab.answer("alliances").text
    monkeypatch.setattr(answers, "_MOST_AGENTS_RELATED", 1)
    assert "and here are 2" in start(TALKS).answer("alliances", where="side=capital").text


def test_conditions_that_one_drop_down_cannot_show_have_chips(start):
    page = start(TALKS).answer("package", where=["side=capital", "side=labour"])
    assert chips(page) == "Only: side=capital Only: side=labour"


def test_backed_by_every_group_is_in_plain_sight(start):
    before_the_fold = start(TALKS).answer("package").html.partition('<details id="more"')[0]
    assert "Backed by every group of" in before_the_fold
    assert 'id="ask-across"' in before_the_fold


def test_the_last_change_names_all_who_pay_equally(dutch):
    said = dutch.after("deal", THE_FOUR, settle=f"{DEFENCE}=against").text_of("div", "change")
    assert said.endswith("falls by 3 points each for D66, VVD, GroenLinks-PvdA and CDA.")


def test_the_last_change_of_size_names_the_issues(dutch):
    said = dutch.after("package", THE_FOUR, require="Road pricing").text_of("div", "change")
    assert said.startswith("Requiring “Road pricing” ")
    assert "the same issues" not in said
    assert "gains 1 issue: “Road pricing”" in said


@pytest.mark.parametrize("quota", ["many", "0", "7", "200%"])
def test_a_bad_quota_gives_a_message_in_every_view_that_shows_one(start, quota):
    tab = start(TALKS)
    views = [view for view in PLACES if 'name="quota"' in tab.answer(view, **NEEDED).html]
    assert {"package", "deal", "coalitions", "power", "stability"} <= set(views)
    for view in views:
        page = tab.answer(view, **NEEDED, quota=quota)
        alerts = [each.partition("</")[0] for each in page.html.split('role="alert">')[1:]]
        assert any("quota" in each.lower() for each in alerts), view


def test_the_report_keeps_what_was_settled(dutch):
    question = THE_FOUR | {"settle": f"{DEFENCE}=against"}
    outcome = "The least satisfied member gets 57% of what it wants."
    for page in (dutch.answer("deal", **question), dutch.get("/download/report.html", **question)):
        assert outcome in page.text
        assert "Settled beforehand: " in page.text


def test_the_report_keeps_the_quota_and_the_exclusions(start):
    tab, question = start(TALKS), {"quota": "5", "without": "State", "exclude": "Leave"}
    report = tab.get("/download/report.html", **question)
    for page in (tab.answer("coalitions", **question), report):
        for said in ("needs a weight of 5 out of 6", "Without: State.", "Excluded: "):
            assert said in page.text
    assert "--exclude Leave --quota 5 --without State" in report.text


def test_the_command_for_stability_has_the_jitter_and_the_measure(start):
    tab = start("example:nba")
    sweep = "trisect sweep example:nba --jitter 0.2 --measure "
    assert tab.answer("stability").command == sweep + "consistency"
    assert tab.answer("stability", measure="non-consistency").command == sweep + "non-consistency"


def check_command(tab, view, **question):
    """A shell runs it, since it is a shell's quoting that must hold."""
    command = tab.answer(view, **question).command
    script = f'trisect() {{ "$0" -m trisect "$@"; }}; {command} --json'
    done = subprocess.run(["bash", "-c", script, sys.executable], capture_output=True, check=False)
    assert done.returncode == 0, done.stderr
    printed = json.loads(done.stdout)
    downloaded = json.loads(tab.get(f"/download/{view}.json", **question).content)
    assert printed | {"notes": []} == downloaded | {"notes": []}


def test_a_command_for_a_folder_runs_as_shown(start, data, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(data / "polis" / "15-per-hour-seattle", "my exports/seattle")
    check_command(start("my exports/seattle"), "deal", by="group-id")


@pytest.mark.parametrize("twin", ["Rail", "Rent control"])
def test_a_command_for_a_name_with_a_line_break_runs_as_shown(start, tmp_path, twin):
    names, path = ["Rent\ncontrol", twin, "Pay"], tmp_path / "two\nlines.csv"
    trisect.write_table(trisect.Situation([[1, 1, -1], [1, -1, 1]], ["A\nB", "C"], names), path)
    question = {"clique": '"A\nB",C', "settle": "Rent\ncontrol=against", "exclude": "Pay"}
    check_command(start(path), "deal", **question)


@pytest.mark.parametrize("view", ["evaluate", "compare"])
def test_a_view_that_waits_for_a_choice_shows_no_command(start, view):
    page = start(TALKS).answer(view)
    assert "the answer will appear here" in page.text
    assert page.command is None


def test_a_list_too_long_for_a_page_is_refused_there_and_in_the_downloads(start, monkeypatch):
    passing = len(list(trisect.strategies("example:nba", limit=0)))
    monkeypatch.setattr(answers, "_MOST_PACKAGES", passing - 1)
    tab = start("example:nba")
    assert tab.answer("strategies", limit=passing - 1).html.count("<dt>") == passing - 1
    tab.answer("strategies", limit=0)
    for path in ("/strategies", "/download/strategies.csv", "/download/report.html"):
        page = tab.get(path, limit=0)
        assert (page.status, "Lower “Limit”" in page.text) == (400, True), path
