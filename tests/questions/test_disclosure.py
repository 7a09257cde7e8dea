"""Whatever qualifies an answer reaches the reader, in every form of output."""

import pickle
from fractions import Fraction

import numpy as np
import openpyxl
import pytest

import trisect
from trisect.questions.strategies import function as strategies

MIDDLE_EAST = ("example:middle-east", "--clique", "p1,p3,p4,p6", "--mu", 0.25)
INEXACT = trisect.Situation(
    [[1, 1], [-1, 1]] * 20, agent_weights=[10**9 + number**3 for number in range(40)]
)


def saved(run, tmp_path, name, *arguments):
    assert run(*arguments, "-o", tmp_path / name).status == 0
    return (tmp_path / name).read_text(encoding="utf-8").replace("\\", "")


def test_leftover_placeholders_are_named(run, write):
    printed = run("solve", write("agent,Pay,Issue 2\nA,1,\nB,1,\nParty D,,\n"))
    assert "'Party D'" in printed.err
    assert "'Issue 2'" in printed.err
    assert "no ratings yet" in run("solve", "example:template").refusal


def test_the_template_never_replaces_a_file(run, write):
    path = write("filled in", "positions.csv")
    assert "exists" in run("example", "template", "-o", path).refusal
    assert path.read_text() == "filled in"


def test_a_required_issue_that_is_left_open_is_pointed_out(run):
    text = run("solve", *MIDDLE_EAST, "--require", "t1", "--veto", "p1").prose
    assert "Required, but left open: “t1: " in text
    assert "”. The clique takes no side, and no veto applies." in text


def test_the_report_says_who_pays_for_a_package_that_passes():
    page = trisect.report("example:nba").html
    assert "Outvoted in it, and so giving way: " in page


def test_files_keep_the_reason_the_ties_and_the_conditions(run, tmp_path):
    blocked = saved(run, tmp_path, "a.md", "solve", *MIDDLE_EAST, "--require", "t3", "--veto", "p1")
    assert "'p1' vetoes 't3'" in blocked
    assert "| 2 |" in saved(run, tmp_path, "b.md", "compare", *MIDDLE_EAST, "-L", 1)
    assert "--apart p1,p2" in saved(
        run, tmp_path, "c.md", "coalitions", "example:nba", "--apart", "p1,p2"
    )
    assert "share of draws" in saved(
        run, tmp_path, "d.csv", "sweep", "example:nba", "--jitter", "5%", "--trials", 2
    )
    assert "CM (exact)" in saved(run, tmp_path, "e.csv", "strategies", "example:nba", "--lambda", 1)


@pytest.mark.parametrize(
    ("command", "said"),
    [
        ("solve", "It is the best that passes both measures"),
        ("sweep --vary lambda=0.7,0.8", "both measures at once"),
        ("compare -L 3", "both measures at once"),
    ],
)
def test_joint_shows_wherever_it_is_asked_for(run, tmp_path, command, said):
    name, *flags = command.split()
    assert said in run(name, "example:nba", *flags, "--joint").prose
    assert "both" in saved(run, tmp_path, "joint.md", name, "example:nba", *flags, "--joint")


def test_a_joint_listing_that_is_cut_short_says_so(monkeypatch):
    options = {"clique": "p1,p3,p4,p5,p6,p9,p10,p11", "min_consistency": 0.6, "joint": True}
    whole = trisect.strategies("example:gansu", **options, limit=0)
    monkeypatch.setattr(strategies, "_MOST_REJECTED", 0)
    cut = trisect.strategies("example:gansu", **options, limit=0)
    assert (whole.complete, cut.complete) == (True, False)
    assert list(cut) == list(whole)[: len(list(cut))]
    assert "cut short" in cut.notes[0]


def test_floating_point_is_labelled_in_a_sweep():
    *margins, threshold = trisect.sweep(
        INEXACT, measure="non-consistency", min_issue_share=1
    ).to_dict()["stability"]
    assert (threshold["low"]["fraction"], threshold["high"]["fraction"]) == (None, "1/2")
    assert all(each["low"]["fraction"] for each in margins)
    assert (
        "floating point"
        in trisect.sweep(INEXACT, "mu=0", measure="consistency", joint=True).notes[0]
    )


def test_relations_names_the_flags_that_it_ignores(run):
    assert "--conflict-bands" in run("relations", "example:nba", "--conflict-bands", "0,1").err


def test_a_package_too_long_for_a_cell_is_marked(tmp_path):
    table = trisect.Situation([[1] * 900], issues=[f"{'long ' * 9}{n}" for n in range(900)])
    trisect.save(trisect.solve(table), tmp_path / "long.xlsx")
    assert (
        "too long for a cell"
        in openpyxl.load_workbook(tmp_path / "long.xlsx")["Strategies"]["C2"].value
    )


def test_missing_error_is_about_the_clique_alone():
    table = trisect.Situation([[None, 1], [1, 1], [1, -1]])
    assert trisect.compare(table, clique="p2,p3", order=1, missing="error").yao.alliances


def test_python_arguments_mean_what_they_look_like():
    table = trisect.Situation(np.ones((10, 12), dtype=int))
    quotas = [
        trisect.coalitions(table, quota=each).quota for each in (Fraction(9, 2), Fraction(2, 3))
    ]
    assert quotas == [5, 7]
    assert trisect.coalitions(table, apart=("p1", "p2")).conditions == {"apart": ("p1,p2",)}
    assert [point.order for point in trisect.frontier(table, orders="11").points] == [11]
    with pytest.raises(trisect.InputError, match="True or False"):
        trisect.solve(table, joint="no")


def test_results_are_values():
    first, second = (trisect.solve("example:nba") for _ in range(2))
    assert len({first, second, pickle.loads(pickle.dumps(first))}) == 1
