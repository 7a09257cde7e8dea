"""The positions that change in the coarse form, and what a sweep's main table lacks."""

import csv
from dataclasses import replace
from fractions import Fraction

import openpyxl
import pytest

import cases
import reference
import trisect

# All three are mildly for tax, which is a lean of only 1/4.
MILD = "agent,tax,rail\nAnn,0.25,1\nBob,0.25,1\nCy,0.25,0.5\n"


@pytest.mark.parametrize("seed", range(80))
def test_the_changes_are_those_of_the_definition(seed):
    case = cases.case(seed)
    rows = case.clique.table.ratings
    signs = [[rating and Fraction(reference.sign(rating)) for rating in row] for row in rows]
    is_graded = signs != [list(row) for row in rows]
    result = trisect.sweep(case.situation, "mu=0,1/3,0.5", **case.options)
    for point in result.points:
        fine = replace(case.clique, mu=point.parameters.support_margin)
        coarse = replace(fine, table=replace(fine.table, ratings=signs))
        expected = [
            {"issue": f"t{t + 1}", "rating": fine.rating(t), "coarse_rating": coarse.rating(t)}
            for t in fine.issues
            if fine.rating(t) != coarse.rating(t)
        ]
        assert point.to_dict()["coarse_changes"] == (expected if is_graded else None)


def test_every_output_names_the_changes(run, write, tmp_path):
    sweep = "sweep", write(MILD), "--scale=-1:1"
    assert "Changes to tax left open for" in run(*sweep).prose
    assert "No position changes." in run(*sweep, "--mu", 0).prose
    assert "coarse" not in run("sweep", "example:nba").prose
    [point] = run(*sweep, "--json").json["points"]
    assert point["coarse_changes"] == [{"issue": "tax", "rating": 0, "coarse_rating": 1}]
    assert "in the coarse form too" in run(*sweep, "-o", tmp_path / "a.csv").err
    varied = *sweep, "--vary", "mu=0,0.5"
    assert "Changes to 0.5 tax left open for" in run(*varied).prose
    for extension in ("csv", "xlsx", "md", "tex"):
        assert run(*varied, "-o", tmp_path / f"b.{extension}").status == 0
    *_, last = csv.DictReader((tmp_path / "b.csv").read_text().splitlines())
    assert last["Changed in the coarse form"] == "tax (+)"
    sheet = openpyxl.load_workbook(tmp_path / "b.xlsx")["Coarse form"]
    assert list(sheet.values)[1:] == [(0.5, "tax", "left open", "for")]
    assert "| tax | left open | for |" in " ".join((tmp_path / "b.md").read_text().split())
    assert "tax & left open & for" in (tmp_path / "b.tex").read_text()
    for extension in ("xlsx", "md", "tex"):
        assert run(*sweep, "--mu", 0, "-o", tmp_path / f"c.{extension}").status == 0
    assert "no position changes" in (tmp_path / "c.md").read_text()


def test_jitter_alone_tells_that_it_lacks_the_intervals(run, tmp_path):
    sweep = "sweep", "example:nba", "-o", tmp_path / "sweep.csv"
    assert "This table holds" not in run(*sweep).err
    notes = " ".join(run(*sweep, "--jitter", "10%", "--trials", 3).err.split())
    assert "holds the jitter alone. For the stability intervals too" in notes
    with pytest.warns(UserWarning, match="For the stability intervals too"):
        trisect.sweep("example:nba", jitter="10%", trials=3).to_frame()
