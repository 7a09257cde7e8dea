"""SPSS, Stata, Pabulib and PrefLib, and the formats that are refused by name."""

import bz2
import gzip
import io
import lzma
import pickle
import random
import sqlite3
import struct
import tarfile
import zipfile
from contextlib import closing
from fractions import Fraction
from pathlib import Path

import pandas as pd
import polars
import pyreadstat
import pytest

import trisect
from reader_helpers import notes
from trisect import InputError
from trisect.readers.containers import statistical

FAULTS = Path(__file__).parents[1] / "faults"
SAV = FAULTS / "value-labels.sav"
PB = (FAULTS / "approval-ballots.pb").read_text()
CAT = (FAULTS / "categories.cat").read_text()
THREE = {1: "Disagree", 2: "Neutral", 3: "Agree"}
ENDS = {1: "Strongly agree", 5: "Strongly disagree"}


def counts(table):
    cells = [cell for row in table.ratings.rows(int) for cell in row]
    return len(table.agents), len(table.issues), cells.count(1), cells.count(0), cells.count(-1)


def column(table, issue):
    return [row[table.issues.index(issue)] for row in table.ratings.rows(Fraction)]


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return trisect.read(io.BytesIO(data), **options)


@pytest.fixture
def survey(tmp_path):
    """Write columns and their value labels, after a column of names."""

    def survey(columns, labels, write=pyreadstat.write_sav, **settings):
        height = len(next(iter(columns.values())))
        frame = pd.DataFrame({"name": [f"P{at}" for at in range(height)], **columns})
        write(frame, tmp_path / "survey", variable_value_labels=labels, **settings)
        return tmp_path / "survey"

    return survey


def test_spss_is_read_by_its_labels():
    table = trisect.read(SAV)
    assert counts(table) == (5, 2, 4, 2, 4)
    assert dict(table.issue_labels) == {"q1": "Buses should be free", "q2": "Build the dam"}
    assert read(gzip.compress(SAV.read_bytes())).ratings == table.ratings


@pytest.mark.parametrize(
    ("write", "settings"),
    [
        (pyreadstat.write_sav, {"compress": True}),
        (pyreadstat.write_sav, {"row_compress": True}),
        (pyreadstat.write_dta, {"version": 8}),
        (pyreadstat.write_dta, {"version": 13}),
        (pyreadstat.write_dta, {"version": 15}),
    ],
)
def test_each_variant_is_told_by_its_content(survey, write, settings):
    path = survey(
        {"q": [3, 1, None, 2]}, {"q": THREE}, write, column_labels=["", "Tax"], **settings
    )
    table = trisect.read(path)
    assert column(table, "q") == [1, -1, None, 0]
    assert dict(table.issue_labels) == {"q": "Tax"}


def test_declared_missing_values_are_missing(survey):
    labels = {"q": THREE | {9: "Routed past"}}
    declared = {"q": [9, {"lo": 90, "hi": 99}]}
    path = survey({"q": [3, 9, 95, 1]}, labels, missing_ranges=declared)
    assert column(trisect.read(path), "q") == [1, None, None, -1]
    labels = {"q": THREE | {"a": "Routed past"}}
    path = survey(
        {"q": [3, "a", 1]}, labels, pyreadstat.write_dta, missing_user_values={"q": ["a"]}
    )
    assert column(trisect.read(path), "q") == [1, None, -1]


def test_a_scale_takes_the_numbers_of_the_columns_that_span_it(survey):
    quality = {1: "Dire", 2: "Weak", 3: "So-so", 4: "Fine", 5: "Superb", 8: "Don't know"}
    labels = {"q": quality, "gender": {1: "Man", 2: "Woman"}}
    table = trisect.read(survey({"q": [1, 4, 8], "gender": [1, 2, 2]}, labels), scale="1:5")
    assert table.issues == ("q",)
    assert column(table, "q") == [-1, Fraction(1, 2), None]
    assert list(table.attributes["gender"]) == ["Man", "Woman", "Woman"]


def test_codes_may_name_numbers_or_labels(survey):
    labels = {"q": {1: "Keep", 2: "Mend", 3: "Scrap"}, "gender": {1: "Man", 2: "Woman"}}
    path = survey({"q": [1, 2, 3], "gender": [1, 2, 2]}, labels)
    for codes in ("1=for,2=neutral,3=against", "Keep=for,Mend=neutral,Scrap=against"):
        table = trisect.read(path, codes=codes)
        assert (table.issues, column(table, "q")) == (("q",), [1, 0, -1])
    turned = trisect.read(SAV, codes="1=for,2=neutral,3=against")
    assert column(turned, "q1") == [-1, -1, 0, 1, -1]


def test_a_code_for_missing_leaves_the_labels(survey):
    path = survey({"q": [1, 9, 3]}, {"q": THREE | {9: "Routed past"}})
    assert column(trisect.read(path, codes="9=missing"), "q") == [-1, None, 1]


def test_a_scale_with_labels_at_its_ends_gets_advice_that_follows_them(survey):
    path = survey({"a": [1, 2, 3], "q": [2, 4, 5]}, {"a": THREE, "q": ENDS})
    table = trisect.read(path)
    assert table.issues == ("a",)
    assert "--scale 5:1" in notes(table)
    path = survey({"q": [1, 2, 5]}, {"q": ENDS})
    table = trisect.read(path, scale="5:1")
    assert column(table, "q") == [1, Fraction(1, 2), -1]
    assert "other way" not in notes(table)
    assert "--scale 5:1" in notes(trisect.read(path, scale="1:5"))


def test_numbers_that_look_like_ratings_do_not_overrule_their_labels(survey):
    path = survey({"q": [-1, 0, 1]}, {"q": {-1: "Agree", 1: "Disagree"}})
    assert column(trisect.read(path, codes="0 (no label)=neutral"), "q") == [1, 0, -1]
    path = survey({"q": [-1, 0, 1]}, {"q": {-1: "Disagree", 1: "Agree"}})
    assert column(trisect.read(path), "q") == [-1, 0, 1]


def test_statas_short_floats_keep_their_digits(tmp_path):
    frame = pd.DataFrame({"name": ["A", "B"], "q": pd.Series([0.1, 0.7], dtype="float32")})
    frame.to_stata(tmp_path / "x.dta", write_index=False)
    table = trisect.read(tmp_path / "x.dta", scale="-1:1")
    assert column(table, "q") == [Fraction(1, 10), Fraction(7, 10)]


def test_the_encoding_of_labels_may_be_given():
    data = SAV.read_bytes().replace(b"the dam", "2 cafés".encode("latin-1"))
    with pytest.raises(InputError, match="--encoding"):
        read(data)
    assert read(data, encoding="latin-1").issue_labels["q2"] == "Build 2 cafés"
    with pytest.raises(InputError, match="not an encoding"):
        read(data, encoding="nope")


def with_cases(number):
    data = SAV.read_bytes()
    return data[:80] + struct.pack("<i", number) + data[84:]


def test_the_stated_number_of_cases_is_checked():
    assert counts(read(with_cases(-1))) == (5, 2, 4, 2, 4)
    with pytest.raises(InputError, match="above the limits"):
        read(with_cases(3_000_000))
    with pytest.raises(InputError, match="SPSS file"):
        read(with_cases(6))


@pytest.mark.parametrize("length", [10, 200, -12])
def test_an_spss_file_that_is_cut_short_is_refused(length):
    with pytest.raises(InputError, match="SPSS file"):
        read(SAV.read_bytes()[:length])


def test_a_file_without_cases_is_refused(survey):
    with pytest.raises(InputError, match="no row"):
        trisect.read(survey({"q": []}, {}, pyreadstat.write_dta))


def test_the_missing_extra_is_named(monkeypatch):
    monkeypatch.setattr(statistical, "find_spec", lambda _: None)
    with pytest.raises(InputError, match=r"trisect\[spss\]"):
        trisect.read(SAV)


def test_approval_ballots():
    table = read(PB)
    assert counts(table) == (5, 3, 9, 6, 0)
    assert table.issue_labels["2"] == "Skate ramp"
    assert list(table.issue_attributes["cost"]) == ["400", "500", "300"]
    assert "--codes 'not chosen=against'" in notes(table)
    against = read(PB, codes="not chosen=against")
    assert (counts(against), notes(against)) == ((5, 3, 9, 0, 6), "")


def test_dieppe(data):
    table = trisect.read(data / "dieppe-2018.pb")
    assert counts(table) == (378, 16, 1419, 378 * 16 - 1419, 0)
    approvals = [str(sum(column(table, issue))) for issue in table.issues]
    assert approvals == list(table.issue_attributes["votes"])


def test_pabulib_variants():
    text = PB.replace("voter_id;vote", "voter_id;vote;age").replace("3;1\n", "3;;40\n\n")
    text = text.replace("Orchard", '"Pears; plums"').replace("approval", "choose-1")
    table = read("\ufeff" + text.replace("\n", "\r\n"))
    assert counts(table) == (5, 3, 8, 7, 0)
    assert list(table.attributes["age"]) == ["", "", "40", "", ""]
    assert table.issue_labels["3"] == "Pears; plums"


def test_a_count_that_differs_gets_a_note():
    assert "ballots as '5', but holds 4" in notes(read(PB.replace("5;1,3\n", "")))
    assert "voters as '6', but holds 4" in notes(read(CAT.replace("2: {1,2},3\n", "")))


def test_categories():
    table = read(CAT)
    assert counts(table) == (6, 3, 11, 0, 7)
    assert table.issues == ("Benches", "Ramp", "Orchard")


def test_random_categories_read_as_written():
    chance = random.Random(1)
    for _ in range(20):
        lines = ["# DATA TYPE: cat", "# NUMBER ALTERNATIVES: 12", "# NUMBER CATEGORIES: 3"]
        lines += [f"# CATEGORY NAME {n}: {x}" for n, x in enumerate(["Yes", "Neutral", "No"], 1)]
        rows = []
        for _ in range(5):
            row, count = chance.choices([1, 0, -1, None], k=12), chance.randint(1, 3)
            groups = [[str(n) for n, x in enumerate(row, 1) if x == side] for side in (1, 0, -1)]
            written = [each[0] if len(each) == 1 else f"{{{', '.join(each)}}}" for each in groups]
            lines.append(f"{count}: {', '.join(written)}")
            rows += [row] * count
        assert read("\n".join(lines)).ratings.rows(int) == rows


def test_unknown_categories_are_all_listed_and_never_guessed():
    text = CAT.replace(": Yes", ": Top, by far").replace(": No", ": 0")
    with pytest.raises(InputError, match="'Top, by far' and '0'") as refusal:
        read(text)
    codes = str(refusal.value).split("--codes '")[1].split("'")[0]
    codes = codes.replace("MEANING", "for", 1).replace("MEANING", "against")
    assert counts(read(text, codes=codes)) == (6, 3, 11, 0, 7)
    assert counts(read(CAT, codes="No=neutral")) == (6, 3, 11, 7, 0)
    points = CAT.replace(": Yes", ": 2").replace(": No", ": 0")
    assert counts(read(points, scale="0:2")) == (6, 3, 11, 0, 7)


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        *((PB, "approval", kind, f"'{kind}'") for kind in ("ordinal", "cumulative", "scoring")),
        (PB, "vote_type;approval\n", "", "no vote_type"),
        (PB, "4;2,3", "4;2,7", "chose '7'"),
        (PB, "4;2,3", "4;2;3", "more cells"),
        (PB, "2;500", "1;500", "two projects"),
        (PB, "voter_id;vote", "voter_id;choice", "one column 'vote'"),
        *((CAT, ": cat", f": {kind}", f"'{kind}'") for kind in ("soc", "soi", "toc", "toi", "wmd")),
        (CAT, "3: {1,3},2", "99999999999: {1,3},2", "above the limit"),
        (CAT, "ALTERNATIVES: 3", "ALTERNATIVES: 999999999", "limit"),
        (CAT, "{1,3},2", "{1,4},2", "line 11 names alternative 4"),
        (CAT, "{1,3},2", "{1,3},3", "two categories"),
        (CAT, "{1,3},2", "1,3,2", "has 3 categories"),
        (CAT, "{1,3},2", "{1,3,2", "not a ballot"),
    ],
    ids=lambda value: value[:12],
)
def test_bad_ballots_are_refused(text, old, new, message):
    with pytest.raises(InputError, match=message):
        read(text.replace(old, new))


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("approval-ballots.pb", {"scale": "1:5"}),
        ("approval-ballots.pb", {"header": False}),
        ("categories.cat", {"transpose": True}),
        ("value-labels.sav", {"sheet": 1}),
        ("value-labels.sav", {"header": False}),
    ],
)
def test_options_that_do_not_apply_are_refused(name, options):
    with pytest.raises(InputError, match="does not apply"):
        trisect.read(FAULTS / name, **options)


def test_codes_for_no_answer_are_refused():
    with pytest.raises(InputError, match="'chosen' and 'not chosen'"):
        read(PB, codes="0=against")


def zipped(*names):
    def write(path):
        with zipfile.ZipFile(path, "w") as archive:
            for name in names:
                archive.writestr(name, "x")

    return write


def write_sqlite(path):
    with closing(sqlite3.connect(path)) as database:
        database.execute("create table votes (a)")


def write_tar(path):
    with tarfile.open(path, "w:gz") as archive:
        archive.add(SAV, "a.sav")


FRAME = pd.DataFrame({"a": [1.0]})
FOREIGN = {
    "SAS transport": lambda path: pyreadstat.write_xport(FRAME, path),
    "SPSS portable": lambda path: pyreadstat.write_por(FRAME, path),
    "SQLite": write_sqlite,
    "tar": write_tar,
    "Feather": lambda path: polars.DataFrame({"a": [1]}).write_ipc(path),
    "Word": zipped("[Content_Types].xml", "word/document.xml"),
    "Apple Numbers": zipped("Index/Document.iwa", "preview.jpg"),
    "xz": lzma.compress(b"a,b"),
    "bzip2": bz2.compress(b"a,b"),
    "7z": b"7z\xbc\xaf\x27\x1c\0\4",
    "pickle": pickle.dumps([[1, 0]]),
    "R data": gzip.compress(b"RDX3\nX\n\0\0\0\3"),
    "PDF": b"%PDF-1.7\n",
    "RTF": rb"{\rtf1\ansi}",
}


@pytest.mark.parametrize("name", FOREIGN)
def test_other_formats_are_named(tmp_path, name):
    path, content = tmp_path / "table.csv", FOREIGN[name]
    if callable(content):
        content(path)
    else:
        path.write_bytes(content)
    with pytest.raises(InputError, match=f"this is .*{name}.*, which trisect does not read"):
        trisect.read(path)


def test_preflibs_earlier_format_is_named(tmp_path):
    path = tmp_path / "old.soc"
    path.write_text("2\n1,a\n2,b\n1,1,1\n1,1,2\n")
    with pytest.raises(InputError, match="'soc'"):
        trisect.read(path)


@pytest.mark.parametrize("corner", ["META", "$FL2", "BZh", "RDX2", "ARROW1", "# DATA TYPE"])
def test_a_table_that_begins_like_a_format_is_still_a_table(corner):
    assert counts(read(f"{corner},a,b\nA,yes,no\nB,no,no\n")) == (2, 2, 1, 0, 3)


@pytest.mark.parametrize("text", [PB, CAT])
def test_ballots_saved_as_utf16(text):
    assert read(text.encode("utf-16")) == read(text)
