"""A score sheet reads back equal from every format that saves it."""

import io
import json
import math
import pickle
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import trisect
from trisect import InputError, Pick, RedLine, Scores, SheetOption, Situation, WalkAway
from trisect.render.export.rewriting import casualties, loss_on_rewriting, rewrite
from trisect.render.export.table_file import TABLE_FORMATS

STORED = Path(__file__).parents[1] / "stored" / "3"
NEVER = RedLine.NEVER
ODD = Situation.of_scores(
    Scores(
        {
            "weight": (
                SheetOption("2%", {"=Union": Fraction(1, 3), "cost": NEVER}, Fraction(9, 8)),
                SheetOption(
                    "=SUM(1)",
                    {"=Union": Fraction(-5, 2)},
                    needs=(Pick("=a;b", "x=y; z"), Pick("Budget", "007")),
                ),
            ),
            "=a;b": (
                SheetOption("x=y; z", {"cost": Fraction(0)}, Fraction(0)),
                SheetOption("工时", {"cost": Fraction(10**20 + 1)}),
            ),
            "Budget": (
                SheetOption("007", excludes=(Pick("weight", "2%"),)),
                SheetOption("never", cost=Fraction(-2, 7)),
            ),
        },
        {"=Union": WalkAway(Fraction(12125, 100000), True), "cost": WalkAway(Fraction(-1, 3))},
        Fraction(0),
    ),
    ["=Union", "cost", "issue"],
    [Fraction(1, 3), 2.5, 0],
)
SHEETS = {"odd": ODD, "harbour": trisect.example("harbour"), "blank": trisect.example("sheet")}
each_sheet = pytest.mark.parametrize("table", SHEETS.values(), ids=SHEETS)


@each_sheet
@pytest.mark.parametrize("name", ["a.csv", "a.xlsx", "a.json"])
def test_it_reads_back_equal(table, name, tmp_path):
    trisect.save(trisect.show(table), tmp_path / name)
    assert trisect.read(tmp_path / name) == table


@pytest.mark.parametrize("name", ["sheet.csv", "sheet.xlsx", "sheet.json"])
def test_files_of_format_3_open_whole(name):
    assert trisect.read(STORED / name) == ODD


@each_sheet
@pytest.mark.parametrize("backend", ["polars", "pandas"])
def test_a_whole_frame_and_a_pickle_read_back(table, backend):
    assert trisect.read(table.to_frame(backend, whole=True)) == table
    assert pickle.loads(pickle.dumps(table)) == table


@pytest.mark.parametrize("backend", ["polars", "pandas"])
def test_a_plain_frame_has_numbers_and_says_what_it_lacks(backend):
    with pytest.warns(UserWarning, match="walk-away"):
        frame = SHEETS["harbour"].to_frame(backend)
    assert list(frame["Residents"])[3:6] == [35, 20, -math.inf]


def test_a_notebook_shows_the_points_and_equality_goes_by_them():
    assert all(text in ODD._repr_html_() for text in ("never", "12.125%", "budget of 0"))
    assert replace(ODD, scores=replace(ODD.scores, budget=None)) != ODD


NAMES = st.sampled_from(
    [
        "2%",
        "2,5",
        "1.250",
        "=SUM(1)",
        "-x",
        "@a",
        "'=q",
        "'s",
        "weight",
        "budget",
        "BATNA",
        "Cost",
        "'needs",
        "option",
        "never",
        "for",
        "against",
        "a;b",
        "c;d;e;f",
        "k=v",
        '"q"',
        "two\nlines",
        "#",
        "sep=;",
        "(label)",
        "x (attribute)",
        "é",
    ]
)
NUMBERS = st.fractions(-2000, 2000, max_denominator=8)


@st.composite
def sheets(draw):
    parties, issues = (draw(st.lists(NAMES, min_size=1, max_size=3, unique=True)) for _ in "ab")
    names = {at: draw(st.lists(NAMES, min_size=1, max_size=3, unique=True)) for at in issues}
    picks = [Pick(issue, name) for issue in issues for name in names[issue]]
    rules = st.lists(st.sampled_from(picks), max_size=3, unique=True).map(tuple)
    points = st.dictionaries(st.sampled_from(parties), NUMBERS | st.just(NEVER))
    rest = st.tuples(points, st.none() | NUMBERS, rules, rules)
    options = {at: [SheetOption(name, *draw(rest)) for name in names[at]] for at in issues}
    shares = st.integers(0, 800).map(lambda parts: WalkAway(Fraction(parts, 800), True))
    walk_aways = draw(st.dictionaries(st.sampled_from(parties), shares | NUMBERS.map(WalkAway)))
    return Situation.of_scores(Scores(options, walk_aways, draw(st.none() | NUMBERS)), parties)


@settings(max_examples=150)
@given(sheets())
def test_any_sheet_reads_back_as_text(table):
    assert trisect.read(io.BytesIO(b"".join(TABLE_FORMATS[".csv"](table)))) == table
    assert trisect.read(io.StringIO(json.dumps(trisect.show(table).to_dict()))) == table


@settings(max_examples=20)
@given(sheets())
def test_any_sheet_reads_back_as_a_workbook(table):
    assert trisect.read(io.BytesIO(b"".join(TABLE_FORMATS[".xlsx"](table)))) == table


@pytest.mark.parametrize("name", ["a.csv", "a.xlsx"])
def test_issues_that_a_file_would_merge_are_refused(name, tmp_path):
    scores = Scores({"Tax": (SheetOption("low"),), "TAX": (SheetOption("high"),)})
    with pytest.raises(InputError, match="letter case"):
        trisect.write_table(Situation.of_scores(scores, ["A"]), tmp_path / name)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "scores",
    [
        [],
        {},
        {"options": 1},
        {"options": [1]},
        {"options": [{"issue": "t1", "option": "a", "points": ["1"]}]},
        {"options": [{"issue": "t1", "option": "a", "points": [[], "x"]}]},
        {"options": [{"issue": "t1", "option": "a", "needs": [{"issue": "t1", "option": "b"}]}]},
        {"options": [{"issue": "t1", "option": "a"}], "walk_aways": ["200%", None]},
    ],
)
def test_damaged_scores_in_json_are_refused(scores, write):
    document = {"agents": ["A", "B"], "issues": ["t1"], "ratings": [[None]] * 2, "scores": scores}
    with pytest.raises(InputError, match=r"a\.json"):
        trisect.read(write(json.dumps(document), "a.json"))


def test_a_rewrite_keeps_the_style(write):
    text = "Issue;Option;Cost;A;B\r\nWalk-away;;;1,5;60%\r\nPay;2%;1;0;never\r\nPay;3%;2;2,5;1\r\n"
    path = write(text)
    table = trisect.read(path)
    assert loss_on_rewriting(path, table) == ""
    rewrite(path, table)
    assert path.read_bytes() == text.encode()
    rewrite(path, ODD)
    assert trisect.read(path) == ODD


def test_our_own_workbook_is_rewritten_with_no_loss(tmp_path):
    trisect.write_table(SHEETS["harbour"], path := tmp_path / "a.xlsx")
    assert (loss_on_rewriting(path, trisect.read(path)), casualties(path)) == ("", [])
    rewrite(path, ODD)
    assert trisect.read(path) == ODD


@pytest.mark.parametrize(
    "text",
    [
        "Our talks\nissue,option,A\nPay,2%,1\n",
        "issue,option,A\nPay,2%,1\nAsk Ann about this,,\n",
        ",issue,option,A\n7,Pay,2%,1\n",
    ],
)
def test_a_file_with_more_than_the_sheet_is_left_alone(text, write):
    assert "beside the score sheet" in loss_on_rewriting(write(text), trisect.read(write(text)))
