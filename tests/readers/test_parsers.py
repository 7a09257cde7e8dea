"""Ordinary input that could be misread without a word, and input past the limits."""

import gzip
import zipfile
from fractions import Fraction

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pytest

import trisect
from reader_helpers import notes, table
from trisect import InputError, Situation
from trisect.readers import limits
from trisect.readers.options import Reading

HALF = Fraction(1, 2)


@pytest.mark.parametrize(
    ("text", "options", "note"),
    [
        ("who,a,b|Total,0,1|A,1,1|B,-1,0", {}, "row 'Total'"),
        ("who,a,b|A,1,1|B,-1,0|Summe:,0,1", {}, "row 'Summe:'"),
        ("who,a,b,Mean|A,1,5,3|B,2,3,2.5", {"scale": "1:5"}, "column 'Mean'"),
        ("who,Weights,a|A,1,1|B,1,-1", {}, "column 'Weights'"),
        ("p,t,r|A,x,1|A,weight,1", {"long": "p,t,r"}, "issue 'weight'"),
        ("who,a|Left,|A,1|Right,|B,-1", {}, "missing: 'Left' and 'Right'"),
        ("who,a|A,1|B,-1|,|for,1", {}, "goes on in row 5"),
        ("A,Left,1,0|B,Right,-1,1|C,Left,1,1", {}, "--no-header"),
        ("A,1,2,3,4|B,3,2,1,1", {"scale": "1:5"}, "--no-header"),
        ("a,b|yes,no|no,no|mabye,yes", {}, "'a' was read as the names"),
        ("who,a|A,50%|B,100%", {"scale": "0:100"}, "--scale 0%:100%"),
    ],
)
def test_what_may_not_be_meant_is_noted(text, options, note):
    assert note in notes(table(text, **options))


@pytest.mark.parametrize(
    "text",
    ["who,a|A,1|B,-1|,|weight,2", "who,a|,|A,1|,|B,-1|,|C,0", "who,weight,a|A,1,-1|B,2,"],
)
def test_a_plain_table_gets_no_note(text):
    assert notes(table(text)) == ""


@pytest.mark.parametrize(
    ("text", "first"), [(",1,0|1,1,-1", [None, 1, 0]), ("1,,|1,1,-1", [1, None, None])]
)
def test_a_first_row_with_gaps_is_data(text, first):
    assert table(text).ratings.rows() == [first, [1, 1, -1]]


def test_a_title_may_be_a_word_for_a_rating():
    assert table("Support,,|who,a,b|A,1,-1").agents == ("A",)


@pytest.mark.parametrize("text", ["A,x,1|B,x,-1", "A,x,yes|B,x,no"])
def test_the_first_rating_of_a_long_table_is_not_lost_as_its_header(text):
    with pytest.raises(InputError, match="--no-header"):
        table(text, long="1,2,3")
    assert table(text, long="1,2,3", header=False).ratings.rows() == [[1], [-1]]


def test_codes_keep_the_strength_of_their_wording():
    read = table("who,a|A,5|B,4|C,2", codes="5=strongly agree,4=agree,2=disagree", graded=5)
    assert read.ratings.rows() == [[1], [HALF], [-HALF]]


def test_thousands_on_a_scale_need_the_decimal_mark(write):
    path = write("who;a\nA;1.000\nB;500\n")
    with pytest.raises(InputError, match="--decimal"):
        trisect.read(path, scale="0:1000")
    assert trisect.read(path, scale="0:1000", decimal=",").ratings.rows() == [[1], [0]]
    stored = trisect.read([["who", "a"], ["A", 1.125]], scale="0:2", decimal=",")
    assert stored.ratings.rows() == [[Fraction(1, 8)]]


@pytest.mark.parametrize("rating", [1, HALF])
def test_other_separators_in_a_name_do_not_split_a_saved_table(tmp_path, rating):
    saved = Situation([[rating], [0]], ["A" + ";1" * 30, "B" + "|" * 30])
    trisect.write_table(saved, tmp_path / "t.csv")
    assert trisect.read(tmp_path / "t.csv") == saved


def test_polis_ids_may_be_floats(write):
    read = trisect.read(write("participant,group-id,n-votes,0,1.0\n7.00,0.0,2,1,-1.0\n"))
    assert (read.agents, read.issues, read.ratings.rows()) == (("7",), ("0", "1"), [[1, -1]])


def test_merged_cells_and_formulas_without_results_are_noted(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Title"], ["who", "a", "b"], ["A", 1, "=B3"], ["B", None, -1]):
        book.active.append(row)
    book.active.merge_cells("A1:C1")
    book.active.merge_cells("B3:B4")
    book.save(tmp_path / "t.xlsx")
    found = notes(trisect.read(tmp_path / "t.xlsx"))
    assert "merged cells, as in row 4" in found
    assert "no saved result" in found


@pytest.mark.parametrize("row", [[0, False], [False, 0], [np.False_, 0.0]])
def test_false_is_against_also_beside_a_zero(row):
    expected = [-1 if isinstance(cell, bool | np.bool_) else 0 for cell in row]
    assert Situation([row]).ratings.rows() == [expected]


def test_an_array_keeps_its_empty_rows_and_columns():
    array = np.array([[1, np.nan, 0], [np.nan] * 3, [-1, np.nan, 1]])
    for source in (array, np.ma.masked_equal(np.nan_to_num(array, nan=9), 9)):
        assert trisect.read(source).ratings == Situation(array).ratings


def test_a_float32_means_its_shortest_decimal():
    read = trisect.read(np.array([[0.1]], dtype=np.float32), scale="-1:1")
    assert read.ratings.rows() == [[Fraction(1, 10)]]


def test_no_column_of_a_frame_is_lost_to_its_name():
    frame = pd.DataFrame([[1, 0, -1]], columns=[1, "1", "1"])
    assert trisect.read(frame).issues == ("1", "1 (2)", "1 (3)")
    with pytest.raises(InputError, match="Two issues"):
        Situation(frame)


@pytest.mark.parametrize("make", [trisect.read, Situation])
def test_the_names_in_an_index(make):
    def agents(index):
        return make(pd.DataFrame({"a": [1, -1]}, index=index)).agents

    assert agents([7.0, 8.0]) == ("7", "8")
    assert agents(pd.MultiIndex.from_tuples([("L", "A"), ("R", "B")])) == ("L-A", "R-B")
    with pytest.raises(InputError, match="name"):
        agents(["A", None])


def test_a_slip_does_not_make_names_of_a_frames_ratings():
    with pytest.raises(InputError, match="'mabye' is not a rating"):
        Situation(pd.DataFrame({"a": ["yes", "no", "mabye"], "b": ["no"] * 3}))


def test_a_very_long_integer_is_refused():
    with pytest.raises(InputError, match="longer than"):
        trisect.read([["who", "weight", "a"], ["A", 10**5000, 1]])


def test_another_librarys_words_are_made_printable():
    assert str(Reading("t", {}).error("a\x1b[2J")) == "t: a\\x1b[2J"


@pytest.mark.parametrize(
    "make",
    [
        lambda: np.broadcast_to(np.int8(1), (30_000, 30_000)),
        lambda: np.broadcast_to("yes", (30_000, 30_000)),
        lambda: [[1] * 30_000] * 30_000,
        lambda: pl.LazyFrame({"a": np.ones(30_000_000, dtype=np.int8)}),
        lambda: pd.DataFrame(np.zeros((2_500_000, 20), dtype=np.int8)),
    ],
)
def test_an_object_past_the_limits_is_refused_before_it_is_copied(make):
    with pytest.raises(InputError, match="limit"):
        trisect.read(make())


def test_too_many_issues_are_refused_at_the_first_row(write):
    with pytest.raises(InputError, match=r"150,001 columns.*give --transpose"):
        trisect.read(write("A" + ",1" * 150_000))


def test_json_with_too_many_rows_is_not_parsed(write):
    with pytest.raises(InputError, match="limit of 2,000,000 agents"):
        trisect.read(write(gzip.compress(b'{"ratings":[' + b"[1]," * 5_000_000)))


@pytest.mark.parametrize("kind", [pl.String, pl.Categorical])
def test_repeated_text_in_parquet_counts_in_full(tmp_path, monkeypatch, kind):
    frame = pl.select(note=pl.repeat("x" * 1000, 1000, dtype=kind), a=pl.repeat(1, 1000))
    frame.write_parquet(tmp_path / "t.parquet")
    monkeypatch.setattr(limits, "MAX_BYTES", 500_000)
    with pytest.raises(InputError, match="unpacked"):
        trisect.read(tmp_path / "t.parquet")


def test_an_ods_sheet_that_is_too_large_is_called_so(tmp_path):
    cell = '<table:table-cell table:number-columns-repeated="1000" office:value="1"/>'
    row = f'<table:table-row table:number-rows-repeated="1000000">{cell}</table:table-row>'
    with zipfile.ZipFile(tmp_path / "t.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="S">{row}</table:table>')
    with pytest.raises(InputError, match="limit"):
        trisect.read(tmp_path / "t.ods")
