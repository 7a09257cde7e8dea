"""A report leaves out what would take long, and says so."""

import numpy as np
import polars

import trisect
from trisect.reporting import chapters, result
from trisect.reporting.result import Omission


def parties(agents, issues):
    ratings = np.random.default_rng(0).integers(-1, 2, (agents, issues))
    return trisect.Situation(ratings, agents=[f"Party {chr(65 + at)}" for at in range(agents)])


def test_a_small_table_has_every_section():
    page = trisect.report("example:middle-east")
    assert page.omissions == ()
    assert "Not on this page" not in page.html


def test_each_missing_section_is_named_with_its_command(tmp_path):
    path = tmp_path / "chamber.csv"
    frame = parties(20, 1001).to_frame().drop("weight", strict=False)
    frame.insert_column(1, polars.Series("seats", [5] * 20)).write_csv(path)
    page = trisect.report(path)
    assert page.ranking is None
    assert " ".join(page.omissions) == "deal sizes coalitions power jitter"
    omitted = page.html.partition("Not on this page")[2].partition("</section>")[0]
    for name in ("deal", "coalitions", "power", "sweep"):
        assert f"<code>trisect {name} chamber.csv" in omitted
        assert f'<article id="{name}"' not in page.html


def test_long_names_in_long_lists_stay_under_five_megabytes():
    support = np.repeat([0.97, 0.8, 0.5], 1000)
    table = trisect.Situation(
        np.where(np.random.default_rng(0).random((60, 3000)) < support, 1, -1),
        issues=[f"長い文章{at}" * 40 for at in range(3000)],
        attributes={"party": "ABCDEF" * 10},
    )
    page = trisect.report(table)
    assert len(page.html.encode()) < 5_000_000
    assert f"All {len(page.standing.common):,} are in the table “Issues”" in page.html


def test_a_margin_over_its_budget_is_left_out_and_not_guessed(monkeypatch):
    whole = trisect.report("example:middle-east").stability
    monkeypatch.setattr(result, "_MOST_CELLS_PROBED", 1500)
    page = trisect.report("example:middle-east")
    assert page.stability == whole[2:]
    assert page.omissions == (Omission.MARGINS,)


def test_a_deal_has_a_budget_of_work_unless_it_is_asked_for(monkeypatch):
    table = parties(8, 30)
    priorities = np.random.default_rng(0).integers(1, 11, table.ratings.shape).tolist()
    priorities = dict(zip(table.agents, priorities, strict=True))
    table = trisect.Situation(table.ratings, table.agents, priorities=priorities)
    for module in (chapters, result):
        monkeypatch.setattr(module, "MOST_NODES", 3)
    page = trisect.report(table)
    assert "Fair deal: It can take long" in page.html
    assert page.deal is None
    assert '<article id="deal">' in trisect.report(table, sections="deal", time_limit=0.2).html
