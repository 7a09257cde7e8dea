"""Voting power as text, as a table, as a chart and as part of a page."""

from html import unescape

import pytest
from matplotlib.figure import Figure

import trisect
from cases import AWKWARD_TABLE

# Any two of the first three have a majority, but Left and Right agree on nothing.
PARTIES = "agent,weight,x,y\nLeft,4,1,1\nMid,3,1,-1\nRight,4,-1,-1\nTiny,0,1,1\n"


def test_the_text_says_who_has_power_and_what_agreement_changes(run, write):
    text = run("power", write(PARTIES), "--lambda", 0.9).prose
    assert "needs a weight of 6 out of 11" in text
    assert "Left, Right and Mid have the most power, 33.3% each" in text
    assert "No majority ever hangs on Tiny" in text
    assert "Mid gains most, from 33.3% of the power to 66.7%" in text
    assert "Left and Right lose most, 16.7 percentage points each" in text
    assert "Mid 33.3% 66.7% +33.3" in text
    assert "Banzhaf" not in text
    assert "Mid 33.3% 60.0%" in run("power", write(PARTIES), "--lambda", 0.9, "--all").prose


def test_conditions_share_the_credit_for_a_change(run, write):
    text = run("power", write(PARTIES), "--without", "Left", "--lambda", 0.5).prose
    assert "When a majority must also agree, on your conditions" in text
    assert "meets these conditions: --without Left" in text
    assert "By those conditions and the need to agree together" in text


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--lambda 0.5", "changes nobody's power"),
        ("--lambda 1 --order 2", "No majority can, so nobody has any power"),
        ("--without Left,Mid", "No majority can, so nobody has any power"),
        ("--gamma-p 3/4", "and 3 of the 4 members"),
    ],
)
def test_the_text_of_other_outcomes(run, write, flags, said):
    assert said in run("power", write(PARTIES), *flags.split()).prose


def test_the_frame_has_a_row_per_agent(write):
    frame = trisect.power(write(PARTIES), min_consistency=0.9).to_frame()
    assert frame["Shapley-Shubik with agreement (exact)"].to_list() == ["1/6", "2/3", "1/6", "0"]


def test_the_chart_has_a_line_per_agent_or_else_bars(write):
    result = trisect.power(write(PARTIES))
    ax = trisect.plot.power(result, Figure().add_subplot())
    names = [text.get_text() for text in ax.get_legend().get_texts()]
    assert ax.lines[names.index("Mid")].get_xydata()[-1].tolist() == [1, 2 / 3]
    large = trisect.power(trisect.Situation([[1]] * 25))
    ax = trisect.plot.power(large, Figure().add_subplot())
    assert [bar.get_width() for bar in ax.patches] == [1 / 25] * 50


@pytest.mark.parametrize("table", [AWKWARD_TABLE, trisect.Situation([[1]] * 25)])
def test_the_section_of_a_page_keeps_names_as_text(table):
    report = trisect.report(table, sections="power", quota="2/3")
    assert report.power.agents == trisect.power(table, quota="2/3").agents
    html = report.html.partition("<article")[2].partition("</article>")[0]
    assert all(name in unescape(html) for name in table.agents)
    assert "<b>" not in html
    assert "style=" not in html
