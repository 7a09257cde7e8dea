"""Frames, arrays and open files, as a notebook has them."""

import gzip
import io
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pytest

import trisect
from trisect import InputError, Situation

CSV = "agent,side,x,y\nÄ,L,1,0\nB,R,-1,1\nC,R,0,1\n"
VOTES = pd.DataFrame({"side": list("LRLRLL"), "x": [1, -1, 1, -1, 0, 1], "y": [1, 1, 0, 0, 1, 1]})


@pytest.mark.parametrize("backend", ["polars", "pandas"])
def test_the_whole_frame_keeps_the_issue_weights(backend):
    nba = trisect.example("nba")
    with pytest.warns(UserWarning, match="whole=True"):
        assert nba.to_frame(backend).shape == (10, 11)
    frame = trisect.show(nba).to_frame(backend, whole=True)
    result = trisect.solve(frame, clique="p1,p2,p3,p6,p9", min_consistency=0.94)
    assert result.consistency.optimal.degree == Fraction(847, 900)
    assert result.table == nba


@pytest.mark.parametrize("rating", [1, Fraction(-2, 3)])
def test_the_whole_frame_reads_back(rating):
    table = Situation(
        [[rating, None, 0, None], [1, -1, None, None]],
        ["007", "weight"],
        ["agent", "weight", "=1", "agent (graded)"],
        [Fraction(1, 3), 10**30],
        [1, 2, Fraction(1, 7), 0],
        agent_labels={"007": "Bond"},
        attributes={"agent": ["1", "0"]},
    )
    assert trisect.read(table.to_frame(whole=True)) == table


@pytest.mark.parametrize(
    "frame",
    [
        VOTES,
        VOTES.iloc[1:],
        VOTES.iloc[::-1],
        VOTES.iloc[[4, 1, 0, 3]],
        VOTES.assign(name=list("654321"))[["name", "side", "x", "y"]],
        VOTES.set_axis(list("abcdef")),
        VOTES.set_axis(pd.Index([5, 4, 3, 2, 1, 0], name="id")),
    ],
)
def test_an_index_or_a_mask_chooses_those_very_rows(frame):
    chosen = frame.side == "R"
    masks = [chosen, chosen.to_numpy(), chosen.tolist(), pl.Series(chosen.tolist())]
    for clique in [frame.index[chosen], *masks]:
        found = trisect.Clique(frame, clique)
        assert found.members == trisect.Clique(frame, where="side=R").members
        assert found.lean("x") == -1


def test_rows_are_found_however_the_table_was_made(write):
    index = VOTES.index[VOTES.side == "R"]
    assert trisect.Clique(Situation(VOTES[["x", "y"]]), index).members == ("p2", "p4")
    assert trisect.Clique(write(VOTES.to_csv(index=False)), index).members == ("2", "4")
    assert trisect.Clique(VOTES, ["1", 3]).members == ("1", "3")
    weights = pd.Series(range(6)).iloc[[1, 0, 2, 3, 5, 4]]
    assert trisect.show(VOTES, agent_weights=weights).table.agent_weights == list(range(6))
    turned = trisect.solve(VOTES[["x", "y"]], transpose=True, exclude=index)
    assert list(turned.ratings) == ["1", "3", "5", "6"]


@pytest.mark.parametrize(
    ("clique", "message"), [([True, False], "2 values for 6"), (pd.Index([9]), "row label 9")]
)
def test_rows_that_are_not_there(clique, message):
    with pytest.raises(InputError, match=message):
        trisect.solve(VOTES, clique=clique)


def test_open_files(write, tmp_path):
    path = write(CSV)
    table = trisect.read(path)
    trisect.write_table(table, tmp_path / "t.xlsx")
    contents = [CSV.encode(), gzip.compress(CSV.encode()), (tmp_path / "t.xlsx").read_bytes()]
    with path.open("rb") as binary, path.open(encoding="utf-8") as text:
        for source in [binary, text, io.StringIO(CSV), *map(io.BytesIO, contents)]:
            assert trisect.read(source) == table
            assert not source.closed
    with pytest.raises(InputError, match="closed file"):
        trisect.read(binary)
    weights = io.StringIO("Ä,1\nB,2\nC,3\n")
    assert trisect.show(table, agent_weights=weights).table.agent_weights == [1, 2, 3]


def test_a_lazy_frame_that_fails_is_bad_input():
    with pytest.raises(InputError, match="cannot be read"):
        trisect.read(pl.LazyFrame({"x": [1]}).select("y"))


def test_arrays_stand_for_lists_and_mappings():
    table = Situation(
        [pd.Series([1, 0]), np.array([-1, 1])],
        np.array(["A", "B"]),
        pl.Series(["x", "y"]),
        agent_labels=pd.Series({"A": "Ann"}),
        attributes=pd.DataFrame({"side": ["L", "R"]}),
    )
    assert table == Situation(
        [[1, 0], [-1, 1]], "AB", "xy", agent_labels={"A": "Ann"}, attributes={"side": "LR"}
    )


@pytest.mark.parametrize(
    "wrong", [{"agents": 5}, {"agent_labels": ["a"]}, {"attributes": {"a": 1}}, {"attributes": 1}]
)
def test_a_wrong_part_of_a_table_is_bad_input(wrong):
    with pytest.raises(InputError):
        Situation([[1]], **wrong)


@pytest.mark.parametrize(
    ("prefix", "weights"), [("", "Şi,2\nB,1"), ("ahp:", ",Şi,B\nŞi,1,2\nB,,1")]
)
def test_the_encoding_reaches_weight_files(write, prefix, weights):
    table = write("agent,x\nŞi,1\nB,0\n".encode("cp857"))
    source = prefix + str(write(weights.encode("cp857"), "weights.csv"))
    first, second = trisect.show(table, agent_weights=source, encoding="cp857").table.agent_weights
    assert first > second


def test_a_file_on_standard_input_is_not_overwritten(write):
    path = write(CSV)
    with path.open() as source:
        command = [sys.executable, "-m", "trisect", "solve", "-", "-o", path]
        done = subprocess.run(command, stdin=source, capture_output=True, text=True)
    assert (done.returncode, path.read_text()) == (2, CSV)
    assert "is an input" in done.stderr
