"""Damaged and oversized input gives a Situation or an InputError, and nothing else."""

import gzip
import subprocess
import sys
import zipfile
from collections import Counter
from random import Random

import openpyxl
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import trisect
from trisect import InputError

SAMPLES = [
    b'agent,weight,a,b\nA,1.5,1,0\n"B, b",2,-1,\nweight,,1,2\n',
    "Titel\nName;seats;Bloc;x;y\nÄ;1.000,5;L;ja;stimme eher zu\nB;2;R;+;-\n".encode("utf-16"),
    b"congress,chamber,rollnumber,icpsr,cast_code\n1,Senate,1,5,1\n1,Senate,2,6,6\n",
    b"timestamp,comment-id,voter-id,vote\n1,0,0,1\n2,0,0,-1\n3,1,1,0\n",
    b"participant,group-id,n-votes,0,1\n0,0,2,1,-1\n1,,1,,0\n",
    b'ResponseId,Q1\nResponse ID,Pay\n{"ImportId":"_recordId"},{"ImportId":"QID1"}\nR_1,Agree\n',
    b'{"agents":["A"],"issues":["x"],"ratings":[[1]],"agent_weights":["1"],"attributes":{"a":[1]}}',
    gzip.compress(b"y,n,?\nn,n,y\n", mtime=0),
]
OPTIONS = [{}] * 4 + [
    {"transpose": True},
    {"long": "1,2,3"},
    {"header": False},
    {"header": True, "name_column": "none"},
    {"scale": "-1:2"},
    {"orthopair": 2},
    {"graded": 5, "ignore": "1"},
    {"codes": "1=for,2=against", "weight_column": "2"},
]
CELLS = ["", "1", "0", "-1", "-", "+", "2", "1,5", "1.250", "x", "y", "weight", "seats", "agent"]
CELLS += ["(label)", "a (attribute)", "'", "Strongly agree", "Timestamp", "1e999", "(1,0)", "²"]


def outcome(source, options):
    try:
        return type(trisect.read(source, **options))
    except InputError:
        return InputError


def damaged(data, random):
    data = bytearray(data)
    for _ in range(random.randint(1, 4)):
        at = random.randrange(len(data) + 1)
        piece = random.choice([b"", b'"', b",", b"\n", b"\0", random.randbytes(1), data[:9]])
        data[at : at + random.choice([0, 1, 1, 12])] = piece
    return bytes(data)


def test_damaged_text(write):
    random = Random(0)
    outcomes = Counter(
        outcome(write(damaged(random.choice(SAMPLES), random)), random.choice(OPTIONS))
        for _ in range(2000)
    )
    assert outcomes.keys() == {trisect.Situation, InputError}
    assert min(outcomes.values()) > 100


def test_damaged_workbooks_and_parquet(write, tmp_path):
    random = Random(0)
    trisect.write_table(trisect.example("nba"), tmp_path / "whole.xlsx")
    pl.DataFrame({"agent": ["A", "B"], "x": [1, 0]}).write_parquet(tmp_path / "whole.parquet")
    for name in ("whole.xlsx", "whole.parquet"):
        data = (tmp_path / name).read_bytes()
        assert InputError in {outcome(write(damaged(data, random)), {}) for _ in range(100)}


@settings(max_examples=500)
@given(
    st.lists(st.lists(st.sampled_from(CELLS) | st.text(max_size=3), max_size=5), max_size=6),
    st.sampled_from(OPTIONS),
)
def test_any_cells(rows, options):
    assert outcome(rows, options) in (trisect.Situation, InputError)


def far_corner(path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "agent", 1
    book.save(path)


def distant_cell(path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["CZ1000000"] = "agent", 1
    book.save(path)


def gzip_bomb(path):
    path.write_bytes(gzip.compress(b"1," * 10**7) * 110)


def zip_bomb(path):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("[Content_Types].xml", "")
        archive.filelist[0].file_size = 3 * 10**9


def sparse_long(path):
    rows = "".join(f"{number},{number},FOR\n" for number in range(20_000))
    path.write_text("vote_id,member_id,position\n" + rows)


def many_agents(path):
    path.write_bytes(gzip.compress(b"x,y\n" + b"1,0\n" * 5_000_000))


def many_issues(path):
    path.write_text("A" + ",1" * 100_001)


def one_wide_row(path):
    path.write_text("agent" + ",x" * 90_000 + "\n" + "A,1\n" * 90_000)


@pytest.mark.parametrize(
    "make",
    [
        far_corner,
        distant_cell,
        gzip_bomb,
        zip_bomb,
        sparse_long,
        many_agents,
        many_issues,
        one_wide_row,
    ],
)
def test_input_past_the_limits_is_refused_within_a_gigabyte(tmp_path, make):
    make(tmp_path / "large")
    # A fresh parent, since the peak of a child starts at that of the process that forks it.
    program = (
        "import resource, subprocess, sys;"
        "print(subprocess.call([sys.executable, '-m', 'trisect', 'show', 'large']),"
        "resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True
    )
    status, peak = map(int, done.stdout.split())
    assert status == 2
    assert "limit" in done.stderr
    assert peak * (1 if sys.platform == "darwin" else 1024) < 10**9
