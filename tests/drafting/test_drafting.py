"""Drafting a score sheet from positions or demands."""

import io
from fractions import Fraction
from pathlib import Path

import polars
import pytest

import trisect
from trisect import InputError

FAULTS = Path(__file__).parents[1] / "faults"
DEMANDS = FAULTS / "demands.csv"


def points(table, party):
    return {
        issue: [(each.name, each.scores.get(party)) for each in options]
        for issue, options in table.scores.options.items()
    }


def test_demands_become_options():
    draft = trisect.sheet(DEMANDS)
    assert points(draft, "Nurses") == {
        "Wage rise": [("2%", 12.5), ("3%", 25), ("4%", 12.5)],
        "Hours": [("36h", 25), ("38h", 12.5), ("40h", 0)],
        "Pension": [("fixed benefit", 25), ("fixed premium", 0)],
        "Night premium": [("yes", 25), ("no", 0)],
    }
    assert draft.issues == ("Wage rise", "Hours", "Pension", "Night premium")
    assert "Each party should correct" in draft.origin.notes[-1]


@pytest.mark.parametrize(
    "source",
    [
        lambda: trisect.read(DEMANDS),
        lambda: io.BytesIO(DEMANDS.read_bytes()),
        lambda: io.StringIO(DEMANDS.read_text()),
        lambda: polars.read_csv(DEMANDS),
        lambda: [line.split(",") for line in DEMANDS.read_text().splitlines()],
    ],
)
def test_every_kind_of_source_gives_the_same_draft(source):
    assert trisect.sheet(source()) == trisect.sheet(DEMANDS)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (
            ["10 years", "1 year", "4 years"],
            [("1 year", 0), ("4 years", "100/3"), ("10 years", 100)],
        ),
        (["2,5%", "2%", "2,50 %"], [("2%", 0), ("2,5%", 100)]),
        (["€1.000", "€500", ""], [("€500", 0), ("€1.000", 100)]),
        (["12", "-4", "0"], [("-4", 0), ("0", 25), ("12", 100)]),
        (["2%", "36h", "none"], [("2%", 100), ("36h", 0), ("none", 0)]),
        (["North", "north", "?"], [("North", 100)]),
        (["5%", "5%", "5%"], [("5%", 100)]),
    ],
)
def test_the_worth_of_a_demand(cells, expected, write):
    path = write("party;Term\n" + "".join(map("{};{}\n".format, "ABC", cells)))
    assert points(trisect.sheet(path), "A")["Term"] == [(a, Fraction(b)) for a, b in expected]


def test_weights_and_priorities_count_and_an_empty_demand_stays_empty(write):
    path = write("party,weight,Pay,Site\nA,3,2%,North\nB,1,4%,\nweight,,1,3\n")
    draft = trisect.sheet(path)
    assert list(draft.agent_weights) == [3, 1]
    assert points(draft, "A") == {"Pay": [("2%", 25), ("4%", 0)], "Site": [("North", 75)]}
    assert points(draft, "B") == {"Pay": [("2%", 0), ("4%", 100)], "Site": [("North", None)]}
    assert points(trisect.sheet(path, priorities={"A": [9, 1]}), "A")["Site"] == [("North", 10)]


def test_a_row_per_issue_is_turned_round(write):
    across = trisect.sheet(write("party,Pay,Site\nA,2%,North\nB,4%,South\n"))
    assert trisect.sheet(write("issue,A,B\nPay,2%,4%\nSite,North,South\n")) == across


def test_columns_can_be_left_out():
    assert trisect.sheet(DEMANDS, ignore="Hours").issues == (
        "Wage rise",
        "Pension",
        "Night premium",
    )
    assert trisect.sheet(DEMANDS, columns="Hours,Pension").issues == ("Hours", "Pension")


def test_an_attribute_before_the_ratings_is_no_issue(write):
    draft = trisect.sheet(write("party,bloc,Tax,Rail\nA,left,1,0\nB,right,-1,1\nC,left,1,1\n"))
    assert draft.issues == ("Tax", "Rail")
    assert points(draft, "A")["Rail"] == [("for", 25), ("neutral", 50)]


def test_the_facts_of_a_survey_are_no_demands(write):
    text = (
        "name,Dam,Sent\nAnn,yes,2024-01-05 10:00\nBo,no,2024-01-05 11:30\nCy,no,2024-01-06 9:10\n"
    )
    assert trisect.sheet(write(text)).issues == ("Dam",)


@pytest.mark.parametrize("source", ["example:middle-east", FAULTS / "priorities-clean.xlsx"])
def test_a_draft_gives_a_deal_its_satisfactions_as_points(source):
    found, draft = trisect.deal(source), trisect.sheet(source)
    table = found.table
    for party, name, member in zip(draft.agents, table.agents, found.members, strict=True):
        total = 0
        for options, position in zip(draft.scores.options.values(), found.positions, strict=True):
            held = {table.rating(agent, position.issue) for agent in table.agents} - {None}
            total += options[sorted(held, reverse=True).index(position.rating)].scores.get(party, 0)
        assert total == 100 * member.degree, name


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("issue,option,A\nPay,2%,lots\nPay,3%,1\n", "is no score"),
        ("agent,Pay\nA,\nB,\n", "no ratings or demands"),
        ("party,Pay\nA,2%\nB,3%\nA,4%\n", "also in row"),
        ("party,Pay\n" + "".join(f"P{at},for\n" for at in range(51)), "at most 50 parties"),
        ('{"a": 1, "b": 2,\n"c": 3, "d": 4}', "JSON"),
    ],
)
def test_what_cannot_be_drafted_is_refused(text, message, write):
    with pytest.raises(InputError, match=message):
        trisect.sheet(write(text))


def test_the_command_prints_or_saves_and_keeps_a_corrected_sheet(run, tmp_path):
    printed, path = run("sheet", DEMANDS), tmp_path / "draft.csv"
    assert "The points are a draft" in printed.err
    assert [run("sheet", DEMANDS, "-o", path).status for _ in "12"] == [0, 0]
    assert path.read_text() == printed.out
    path.write_text(corrected := printed.out.replace("12.5", "13"))
    assert "may have been filled in" in run("sheet", DEMANDS, "-o", path).refusal
    assert run("sheet", path).out == corrected


def test_a_question_about_ratings_points_to_the_draft(run):
    assert "trisect sheet" in run("solve", DEMANDS).err
