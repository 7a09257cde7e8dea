"""The core as a user meets it. test_coalitions.py holds it to the definitions."""

import csv
from fractions import Fraction

import numpy as np
import pytest

import trisect
from trisect.questions.coalitions import prospects as limits
from trisect.questions.coalitions.view import leaving

CIRCLE = "agent,weight,x,y,z\nA,5,0,1,-1\nB,3,-1,-1,-1\nC,7,0,0,1\n"


def test_the_core_can_be_empty(run, write):
    found = run("coalitions", write(CIRCLE), "--quota", 8, "--stability", "--json").json
    assert {
        "".join(row["members"]): ([each["fraction"] for each in row["payoffs"]], row["blocked_by"])
        for row in found["coalitions"]
    } == {
        "AB": (["3/4", "1"], ["A", "C"]),
        "AC": (["1", "3/4"], ["B", "C"]),
        "BC": (["1/2", "1"], ["A", "B"]),
    }
    assert (found["core"], found["cycle"]) == ([], [["A", "C"], ["B", "C"], ["A", "B"]])


def test_the_text_has_the_whole_cycle_whatever_is_listed(run, write, monkeypatch):
    monkeypatch.setenv("COLUMNS", "110")
    prose = run("coalitions", write(CIRCLE), "--stability", "--top", 1).prose
    assert "1 A; C C would leave for no. 2. Agreement rises for C from 75% to 100%. B; C" in prose
    assert "the core is empty" in prose
    assert "3 A; B A would leave for no. 1. Agreement rises for A from 75% to 100%. A; C" in prose


def test_saved_tables_have_the_overall_degree_and_the_blocker(run, write, tmp_path):
    run("coalitions", write(CIRCLE), "--stability", "-o", tmp_path / "out.csv")
    first = next(csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))
    assert (first["overall (exact)"], first["blocked by"]) == ("53/72", "B; C")


def test_stability_is_absent_unless_asked_for(run, write):
    found = run("coalitions", write(CIRCLE), "--json").json
    assert "core" not in found
    assert "blocked_by" not in found["coalitions"][0]


def test_a_small_gain_is_still_seen_to_be_one():
    table = trisect.Situation([[1]])
    leaver = trisect.Leaver("p1", Fraction(9001, 10000), Fraction(9004, 10000))
    prospect = trisect.Prospect(("p1",), 2, {}, ("p1",), 1, (leaver,))
    assert leaving(table, prospect) == (
        "p1 would leave for no. 1. Agreement rises for p1 from 90.01% to 90.04%."
    )


def test_the_limit_is_on_the_exact_number_of_candidates(monkeypatch):
    table = trisect.Situation([[1]] * 5)
    monkeypatch.setattr(limits, "MOST_CANDIDATES", 10)
    assert len(trisect.coalitions(table, stability=True).core) == 10
    monkeypatch.setattr(limits, "MOST_CANDIDATES", 9)
    with pytest.raises(trisect.InputError, match="at most 9 coalitions"):
        trisect.coalitions(table, stability=True)


def test_too_many_are_refused_before_any_search():
    table, tasks = trisect.Situation(np.ones((100, 2), dtype=int)), []
    with pytest.raises(trisect.InputError, match=r"at most 20,000 .* `by`"):
        trisect.coalitions(table, stability=True, progress=lambda *task: tasks.append(task))
    assert not tasks


def test_the_report_has_stability_where_it_is_asked_for_or_quick(write):
    assert "A would leave for no. 1" in trisect.report(write(CIRCLE), stability=True).html
    assert trisect.report(write(CIRCLE)).ranking.core == ()
    table = trisect.Situation(np.random.default_rng(0).integers(-1, 2, (14, 3)))
    crowded = trisect.report(table, sections="coalitions")
    assert crowded.ranking.core is None
    assert "The ranking" in crowded.html
    assert "Which coalitions hold" not in crowded.html
