"""Containers, and files as they are saved and typed."""

import gzip
import io
import json
import re
import subprocess
import sys
import zipfile
from fractions import Fraction

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pytest
import xlwt

import trisect
from trisect import InputError, Situation
from trisect.readers import limits
from trisect.readers.containers import delimited, regular_rows

ROWS = [
    ["agent", "weight", "Löhne", "Hours", "Pensions"],
    ["Unión", 1.125, 1, 1, 0],
    ["Employers, Inc", 2, -1, 1, -1],
    ["NA", 1, 0, None, 1],
    ["weight", None, 5, 2, 3],
]
CSV = """agent,weight,Löhne,Hours,Pensions
Unión,1.125,1,1,0
"Employers, Inc",2,-1,1,-1
NA,1,0,,1
weight,,5,2,3
"""
TABLE = Situation(
    [[1, 1, 0], [-1, 1, -1], [0, None, 1]],
    ["Unión", "Employers, Inc", "NA"],
    ["Löhne", "Hours", "Pensions"],
    [1.125, 2, 1],
    [5, 2, 3],
)


def separated_by(delimiter, decimal=","):
    cells = [["" if cell is None else str(cell) for cell in row] for row in ROWS]
    return "".join(delimiter.join(row) + "\n" for row in cells).replace("1.125", f"1{decimal}1250")


def zipped(parts):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def workbook(path, sheets, top=1, left=1):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row, cells in enumerate(rows, top):
            for column, cell in enumerate(cells, left):
                sheet.cell(row, column, cell)
    book.save(path)
    return path


TYPED = {
    "clean": CSV,
    "no final line end": CSV.rstrip(),
    "windows": CSV.replace("\n", "\r\n"),
    "old mac": CSV.replace("\n", "\r"),
    "doubled returns": CSV.replace("\n", "\r\r\n"),
    "semicolons": separated_by(";"),
    "tabs": separated_by("\t", "."),
    "bars": separated_by("|", "."),
    "sep line": "sep=;\r\n" + separated_by(";"),
    "title": "Positions, March 2025\n\n" + CSV,
    "padded title": "Positions,,,,\nDate:,1 March,,,\n,,,,\n" + CSV,
    "grouped header": ",,Pay,,Later\n" + CSV,
    "footnote": CSV + "\nSource: the minutes\n",
    "fenced": f"```\n{CSV}```\n",
    "wide digits": CSV.replace(",2,", ",２,"),
    "names last": re.sub(r'(?m)^("[^"]*"|[^,\n]*),(.*)$', r"\2,\1", CSV),
    "empty rows": CSV.replace("\n", "\n,,,,\n\n"),
    "empty columns": "".join(f",,{line},,\n" for line in CSV.splitlines()),
    "spaces": CSV.replace(",", " , ").replace("s ,  I", "s, I").replace("\n", "\xa0\n"),
    "capitals": CSV.replace("weight", "WEIGHT"),
    "empty corner": CSV.removeprefix("agent"),
    "floats": CSV.replace(",1\n", ",1.0\n").replace(",-1,", ",-1.00,"),
    "decomposed": CSV.replace("ö", "o\u0308").replace("ó", "o\u0301"),
    "weights first": "weight,,5,2,3\n" + CSV.removesuffix("weight,,5,2,3\n"),
    "utf-8 mark": CSV.encode("utf-8-sig"),
    "utf-16": CSV.encode("utf-16"),
    "utf-16 unmarked": CSV.encode("utf-16-be"),
    "cp1252": CSV.encode("cp1252"),
    "gzip": gzip.compress(CSV.encode()),
    "zip": zipped({"table.csv": CSV}),
}


@pytest.mark.parametrize("form", TYPED)
def test_an_ordinary_file_reads_as_a_clean_one(write, form):
    assert trisect.read(write(TYPED[form])) == TABLE


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("名称,工资,工时\n工会,赞成,反对\n雇主,反对,弃权\n", "gbk"),
        ("名前,賃金\n組合,1\nサービス業,-1\n", "cp932"),
        ("이름,임금,근로시간\n노동조합,1,0\n사용자,-1,1\n", "cp949"),
        ("parti,Durée\nDéputés,1\nSénat,-1\n", "mac_roman"),
        ("партия,зарплата,рабочее время\nПрофсоюз,1,-1\nРаботодатели,-1,0\n", "cp1251"),
    ],
)
def test_other_scripts_in_a_code_page(write, text, encoding):
    guessed = trisect.read(write(text.encode(encoding)))
    assert "--encoding" in guessed.origin.notes[0]
    assert guessed == trisect.read(write(text.encode(encoding)), encoding=encoding)
    assert guessed == trisect.read(write(text))


def test_a_workbook_is_found_off_a1_and_behind_its_notes(tmp_path):
    legend = [[1, "for"], [0, "neutral"], [-1, "against"]]
    sheets = {"Key": legend, "Data": [["Our talks"], [], *ROWS], "Old": [ROWS[0], *ROWS[2:]]}
    path = workbook(tmp_path / "talks.xlsx", sheets, top=3, left=2)
    table = trisect.read(path)
    assert table == TABLE
    assert "--sheet" in table.origin.notes[0]
    assert trisect.read(path, sheet="old").agents == trisect.read(path, sheet=3).agents
    assert trisect.read(path, sheet="old").agents == TABLE.agents[1:]


def test_a_workbook_error_gives_the_row_that_the_user_sees(tmp_path):
    path = workbook(tmp_path / "t.xlsx", {"S": [["agent", "a"], ["A", 1], ["B", 7]]}, top=5, left=3)
    with pytest.raises(InputError, match="sheet 'S', row 7, column 'a'"):
        trisect.read(path)


def test_a_formula_error_is_noted(tmp_path):
    path = workbook(tmp_path / "t.xlsx", {"S": [["agent", "a"], ["A", 1], ["B", "#REF!"]]})
    assert "#REF!" in trisect.read(path).origin.notes[0]


def test_xls_and_ods(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Talks")
    for row, cells in enumerate(ROWS):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    book.save(tmp_path / "talks.xls")
    pd.DataFrame(ROWS).to_excel(tmp_path / "talks.ods", header=False, index=False)
    assert trisect.read(tmp_path / "talks.xls") == trisect.read(tmp_path / "talks.ods") == TABLE


def test_parquet_and_data_frames(tmp_path):
    frame = pl.DataFrame(ROWS[1:], schema=ROWS[0], orient="row", strict=False)
    frame.write_parquet(tmp_path / "talks.parquet")
    pandas = pd.DataFrame(ROWS[1:], columns=ROWS[0])
    sources = [frame, frame.lazy(), pandas, pandas.set_index("agent"), pandas.iloc[[0, 1, 3, 2]]]
    for source in [tmp_path / "talks.parquet", ROWS, *sources]:
        assert trisect.read(source) == TABLE
    assert Situation(pandas.set_index("agent")) == TABLE


def test_a_pandas_index_stored_in_parquet_holds_the_names(tmp_path):
    frame = pl.DataFrame({"a": [1, 0], "b": [-1, 1], "__index_level_0__": ["A", "B"]})
    metadata = {"pandas": json.dumps({"index_columns": ["__index_level_0__"]})}
    frame.write_parquet(tmp_path / "t.parquet", metadata=metadata)
    assert trisect.read(tmp_path / "t.parquet").agents == ("A", "B")


def test_a_numeric_array_is_all_ratings():
    table = trisect.read(np.array([[1, 2, 3], [3, np.nan, 1]]), scale="1:3")
    assert table.ratings.rows() == [[-1, 0, 1], [1, None, -1]]


def test_reading_needs_neither_pandas_nor_pyarrow(tmp_path):
    program = (
        "import sys; sys.modules['pandas'] = sys.modules['pyarrow'] = None; import trisect, polars;"
        "frame = polars.DataFrame({'agent': ['A', 'B'], 'x': [1, -1]});"
        "frame.write_parquet('t.parquet');"
        "print(trisect.read(frame) == trisect.read('t.parquet') == trisect.Situation(frame))"
    )
    done = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True)
    assert done.stdout.strip() == b"True", done.stderr


@pytest.mark.parametrize(
    ("delimiter", "typed", "options", "expected"),
    [
        (";", ["0,5", "1.250"], {}, ["1/2", "1250"]),
        (";", ["0.5", "1.250"], {}, ["1/2", "5/4"]),
        (";", ["1.234.567", "1 000,5"], {}, ["1234567", "2001/2"]),
        (";", ["12,5 %", "1/3"], {}, ["1/8", "1/3"]),
        (";", ["1.250", "3"], {"decimal": ","}, ["1250", "3"]),
        ("\t", ["1,250", "3"], {"decimal": "."}, ["1250", "3"]),
        (",", ["1.250", '"1,250"'], {}, ["5/4", "1250"]),
        (",", ['"0,125"', '"1,250"'], {}, ["1/8", "5/4"]),
        (",", ["1'000", '"12,34,567"'], {}, ["1000", "1234567"]),
    ],
)
def test_weights_as_typed(write, delimiter, typed, options, expected):
    rows = [["agent", "weight", "a"], ["A", typed[0], "1"], ["B", typed[1], "-1"]]
    table = trisect.read(write("\n".join(map(delimiter.join, rows))), **options)
    assert table.agent_weights == list(map(Fraction, expected))


def test_a_weight_file_is_read_as_forgivingly(write):
    weights = write("Power\nName;Votes\nna;0,5\nUNIO\u0301N;1.000\nEmployers, Inc;2\n", "w.csv")
    shown = trisect.show(write(CSV), agent_weights=weights)
    assert shown.table.agent_weights == [1000, 2, Fraction(1, 2)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("agent;weight;a\nA;1.250;1\nB;3;1\n", "row 2.*could be 1.250 or 1250.*--decimal"),
        ('agent,a\n"A,1\nB,1\nC,1\n', "row 2: a quotation mark is never closed"),
        ('party,a\n"A,1\nB,1\nC",1\nD,1\n', "stray quotation mark"),
        ("agent,weight,a\nA,1,1,1\nB,2,1\n", "row 2, column 4: '1' stands under no header"),
        ("agent,a\nZoë Müller-Šá,1\n".encode() + b"B\xff,1\n", "not valid utf-8 after 'B'"),
        (gzip.compress(CSV.encode())[:-20], "damaged or cut short"),
        (zipped({"a.csv": CSV, "b.csv": CSV}), "Unpack it first"),
        (zipped({"[Content_Types].xml": "<a/>"}), "workbook cannot be read"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not a text file"),
        (b"PAR1\x15broken", "Parquet file cannot be read"),
        ("<!DOCTYPE html><html>", "web page"),
        ('{"schema": 1, "notes": []}', "not a table"),
        ('{"schema": 2, "agents": ["A"], "issues": ["x"], "ratings": [[1]]}', "later trisect"),
        ('{"agents": ', "JSON cannot be read"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "bytes",
)
def test_a_file_that_cannot_be_trusted_is_refused(write, content, message):
    with pytest.raises(InputError, match=message):
        trisect.read(write(content))


def test_a_short_row_is_noted(write):
    table = trisect.read(write("agent,a,b\nA,1,1\nB,-1\n"))
    assert table.ratings.rows() == [[1, 1], [-1, None]]
    assert "row 3" in table.origin.notes[0]


@pytest.mark.parametrize("seed", range(12))
def test_the_fast_parser_agrees_with_the_plain_one(write, monkeypatch, seed):
    random = np.random.default_rng(seed)
    names = ["A{}", '"B, {}"', '"C ""{}"""', '"D\n{}"', " E{} ", "É{}"]
    names += ['F"{}', ' "G,{}"'] * (seed % 3 == 0)
    cells = ["1", "0", "-1", ""] * 9 + ['""', " yes", '"no"', "+1", "01", " 1", '"1"']
    lines = [
        ",".join([random.choice(names).format(row), *random.choice(cells, 3 - (row == 70))])
        for row in range(150)
    ]
    path = write(["\n", "\r\n"][seed % 2].join(["agent,a,b,c", *lines]))
    plain = trisect.read(path)
    taken, fast = [], delimited.add_regular_rows
    monkeypatch.setattr(
        delimited, "add_regular_rows", lambda *a: taken.append(fast(*a)) or taken[-1]
    )
    for name, value in {
        "_WORTH_POLARS": 0,
        "_HEAD_CHARACTERS": 90,
        "_CHUNK_CHARACTERS": 50,
    }.items():
        monkeypatch.setattr(delimited, name, value)
    monkeypatch.setattr(regular_rows, "_SAMPLE_ROWS", 1)
    reports = []
    table = trisect.read(path, progress=lambda *report: reports.append(report))
    assert (table, table.origin) == (plain, plain.origin)
    assert set(taken) == {True, False}
    assert reports[-1][1] == reports[-1][2]


@pytest.mark.parametrize("piece", [1, 7, 50, 1000])
def test_lines_within_a_cell_do_not_count_toward_the_limit_on_rows(write, monkeypatch, piece):
    names = [f"one\ntwo\nthree\nfour\n{row}" for row in range(100)]
    path = write("agent,a,b\n" + "".join(f'"{name}",1,-1\n' for name in names))
    monkeypatch.setattr(delimited, "_HEAD_CHARACTERS", 90)
    monkeypatch.setattr(delimited, "_CENSUS_CHARACTERS", piece)
    monkeypatch.setattr(limits, "MAX_AGENTS", 100)
    assert list(trisect.read(path).agents) == names
    monkeypatch.setattr(limits, "MAX_AGENTS", 50)
    with pytest.raises(InputError, match="rows and 3 columns, above the limits"):
        trisect.read(path)


AWKWARD = ["=1+1", "+x", "-y", "@z", "'=q", "weight", "Seats", "(label)", "a (attribute)", "007"]
AWKWARD += ["NA", "1", 'say "hi",\nthen; go', "<r>x</r>", "_x0041_", "工资", "'t Hooft"]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
@pytest.mark.parametrize("rating", [1, Fraction(-2, 3), Fraction(1, 10**30)])
def test_a_saved_table_reads_back_the_same(tmp_path, suffix, rating):
    size = len(AWKWARD)
    table = Situation(
        [
            [[rating, None, 0, -1][(row * column) % 4] for column in range(size)]
            for row in range(size)
        ],
        AWKWARD,
        AWKWARD[::-1],
        [Fraction(1, 3), 1.125, 10**30 + 1, 1e-300, *range(size - 4)],
        [0.1] * size,
        agent_labels={"007": "=cmd"},
        issue_labels={"NA": "yes", "1": "-2"},
        attributes={"group": ["0", "1"] * 8 + [""], "=x": AWKWARD, "weight": AWKWARD},
    )
    path = tmp_path / f"saved{suffix}"
    if suffix == ".json":
        path.write_text(json.dumps(trisect.show(table).to_dict()))
    else:
        trisect.write_table(table, path)
    assert trisect.read(path) == table


def test_names_never_become_formulas(tmp_path):
    table = Situation([[1] * 4] * 4, AWKWARD[:4], AWKWARD[:4])
    trisect.write_table(table, tmp_path / "t.csv")
    trisect.write_table(table, tmp_path / "t.xlsx")
    assert (tmp_path / "t.csv").read_text().startswith("agent,weight,'=1+1,'+x,'-y,'@z\n'=1+1,")
    header = openpyxl.load_workbook(tmp_path / "t.xlsx").active[1][2:]
    assert [(cell.value, cell.data_type) for cell in header] == [(x, "s") for x in AWKWARD[:4]]


def test_the_template_has_drop_downs_and_can_be_filled_in(run, tmp_path):
    path = tmp_path / "positions.xlsx"
    run("example", "template", "-o", path)
    book = openpyxl.load_workbook(path)
    [choices] = book.active.data_validations.dataValidation
    assert choices.formula1 == '"for,neutral,against"'
    assert "C3" in choices.sqref
    assert "C2" not in choices.sqref
    book.active["C3"], book.active["C4"] = "against", "against"
    book.save(path)
    assert trisect.solve(path).ratings == {"Issue 1": -1}
