"""A report leaves out what would take long, and says so."""

import numpy as np

import trisect
from trisect.reporting import briefing
from trisect.reporting.briefing import Omission
from trisect.reporting.captions import OMISSIONS


def parties(agents, issues):
    ratings = np.random.default_rng(0).integers(-1, 2, (agents, issues))
    return trisect.Situation(ratings, agents=[f"Party {chr(65 + at)}" for at in range(agents)])


def test_a_small_table_has_every_section():
    page = trisect.report("example:middle-east")
    assert page.omissions == ()
    assert "Not on this page" not in page.html


def test_each_missing_section_is_named_with_its_command():
    page = trisect.report(parties(20, 1001))
    assert page.ranking is None
    assert " ".join(page.omissions) == "deal sizes coalitions power jitter"
    for part in Omission:
        assert (f"<code>{OMISSIONS[part][1]}</code>" in page.html) == (part in page.omissions)


def test_a_margin_over_its_budget_is_left_out_and_not_guessed(monkeypatch):
    whole = trisect.report("example:middle-east").stability
    monkeypatch.setattr(briefing, "_MOST_CELLS_PROBED", 1500)
    page = trisect.report("example:middle-east")
    assert page.stability == whole[2:]
    assert page.omissions == (Omission.MARGINS,)
