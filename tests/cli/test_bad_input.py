import numpy as np
import pandas as pd
import polars as pl
import pytest

import trisect
from trisect.base.files import write_whole


@pytest.mark.parametrize(
    ("table", "named"),
    [
        ("agent,a,b\nA,1,0\nB,1,7\n", ["table.csv", "row 3", "'b'", "'7'"]),
        ("agent,a\nA,1\nB,0\nA,-1\n", ["table.csv", "row 4", "'A'", "row 2"]),
        ("agent,weight,a\nA,-2,1\nB,1,1\n", ["table.csv", "row 2", "'weight'", "'-2'"]),
        ("agent,weight,a\nA,nan,1\nB,1,1\n", ["row 2", "'nan'"]),
        ("agent,weight,a\nA,inf,1\nB,1,1\n", ["row 2", "'inf'"]),
        ("agent,weight,a\nA,1/0,1\nB,1,1\n", ["row 2", "zero"]),
        ("agent,weight,a\nA,1,1\nB,,1\n", ["row 3", "missing"]),
        ("agent,a,b\nA,1,1\nweight,1,\n", ["row 3", "'b'", "missing"]),
        ("agent,weight,a\nA,1e999999999,1\n", ["row 2", "exponent"]),
        (f"agent,weight,a\nA,{'9' * 9000},1\n", ["row 2", "longer than"]),
        ("agent,weight,a\nA,0,1\nB,0,1\n", ["clique weighs 0"]),
        ("agent,a\nA,1\nweight,0\n", ["Every issue weighs 0"]),
        ("agent,a,b\nA,1,\nB,,1\n", ["Every issue is left out", "only one member"]),
        ("", ["table.csv", "empty"]),
        ("agent,a,b\n", ["table.csv", "header"]),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_bad_table_is_refused_with_its_place(run, write, table, named):
    message = run("solve", write(table)).refusal
    assert [part for part in named if part not in message] == []


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        ("--lambda 0.4", "--min-consistency (--lambda) must be between 0.5 and 1, not '0.4'"),
        ("--tau 0.6", "between 0 and 0.5"),
        ("--mu -0.1", "between 0 and 1"),
        ("--nu 0.1", "between -1 and 0"),
        ("--gamma-p 2", "--min-agent-share"),
        ("--gamma-t x", "--min-issue-share"),
        ("--min-coverage 1e99999", "exponent"),
        ("--order 10", "between 1 and 9"),
        ("--order 0", "at least 1"),
        ("--order 1.5", "whole number"),
        ("--consistency-bands 0.9,0.6", "lower number first"),
        ("--conflict-bands 0.2", "two numbers"),
        ("--measure both-ways", "consistency or non-consistency"),
        ("--missing drop", "skip, neutral or error"),
        ("--clique p1,p11", "no agent 'p11'. Closest: 'p1'"),
        ("--clique ,", "names nobody"),
        ("--where party=x", "no attribute columns"),
        ("--agent-weights nowhere.csv", "nowhere.csv"),
        ("--colour", "--colour"),
    ],
)
def test_a_bad_flag_is_refused_with_its_range(run, flags, named):
    assert named in run("solve", "example:nba", *flags.split()).refusal


@pytest.mark.parametrize(
    ("weights", "named"),
    [
        ("A,1\n", "no weight for 'B'"),
        ("A,1\nB,2\nC,3\n", "no agent 'C'"),
        ("A,1\nB,2\nA,3\n", "row 3"),
        ("A,1\nB,-2\n", "negative"),
    ],
)
def test_a_bad_weight_file_is_refused(run, write, weights, named):
    path = write("agent,a\nA,1\nB,-1\n")
    assert named in run("solve", path, "--agent-weights", write(weights, "w.csv")).refusal


def test_missing_error_names_the_cell(run, write):
    path = write("agent,a,b\nA,1,1\nB,-1,\n")
    assert "Agent 'B', issue 'b'" in run("solve", path, "--missing", "error").refusal


@pytest.mark.parametrize("command", ["solve", "strategies", "show", "evaluate --strategy x"])
def test_names_are_neither_control_codes_nor_markup(run, write, command):
    path = write("agent,x,[bold]y[/]:smile:\x1b[2J\n[red]A\x07\x9b,1,1\nB\u202e,1,1\nC,-1,1\n")
    name, *flags = command.split()
    printed = run(name, path, *flags, "--all")
    wrong = run("solve", path, "--clique", "[red]\x1b")
    assert not set("\x1b\x07\x9b\u202e") & set(printed.out + printed.err + wrong.refusal)
    assert "[bold]y[/]:smile:" in printed.out or "[red]A" in printed.out


def test_a_failed_run_leaves_the_output_as_it_was(run, write):
    kept = write("precious", "out.csv")
    assert run("show", write("agent,a\nA,7\nB,1\n"), "-o", kept).refusal
    assert kept.read_text() == "precious"


def test_a_failure_while_writing_leaves_nothing_behind(write):
    def failing():
        yield b"half"
        raise OSError(28, "No space left on device")

    kept = write("precious", "out.csv")
    with pytest.raises(trisect.InputError, match="No space"):
        write_whole(kept, failing())
    assert [path.read_text() for path in kept.parent.iterdir()] == ["precious"]


def test_the_input_is_never_overwritten(run, write):
    path = write("agent,a\nA,+1\n")
    link = path.with_name("link.csv")
    link.symlink_to(path)
    assert "is an input" in run("show", path, "-o", link).refusal
    assert path.read_text() == "agent,a\nA,+1\n"


@pytest.mark.parametrize(
    ("ratings", "keywords", "message"),
    [
        ([], {}, "at least one agent"),
        ([[1, 0], [1]], {}, "Row 2 has 1 ratings"),
        ([1, 0], {}, "Row 1"),
        ([[1, 2]], {}, "Agent 'p1', issue 't2': '2'"),
        (np.array([[0, 255]], dtype=np.uint8), {}, "'255'"),
        (np.array([[np.inf]]), {}, "'inf'"),
        ([[1], [1]], {"agents": ["é", "e\u0301"]}, "Two agents"),
        ([[1]], {"issues": ["a", "b"]}, "2 issue names for 1"),
        ([[1]], {"agent_weights": [1, 2]}, "2 agent weights for 1"),
        ([[1]], {"agent_weights": np.array([-1])}, "negative"),
        ([[1]], {"issue_weights": [float("nan")]}, "not a finite number"),
        ([[1], [1]], {"agent_weights": {"p1": 1}}, "'p2': the weight is missing"),
    ],
)
def test_a_bad_situation_is_an_input_error(ratings, keywords, message):
    with pytest.raises(trisect.InputError, match=message):
        trisect.Situation(ratings, **keywords)


def test_a_misspelt_keyword_is_not_ignored():
    with pytest.raises(TypeError, match="min_consistency"):
        trisect.solve("example:nba", lambda_=0.9)


def test_lists_arrays_and_frames_give_one_table():
    names = {"agents": ["A", "B"], "issues": ["x", "y"], "agent_weights": [0.1, 2]}
    expected = trisect.Situation([[1, None], [-1, 0]], **names)
    columns = {"x": [1, -1], "weight": [0.1, 2.0], "y": [None, 0]}
    array = np.array([[1, np.nan], [-1, 0]])
    tables = [
        trisect.Situation(array, **names),
        trisect.Situation(np.ma.masked_invalid(array), **names),
        trisect.Situation(pd.DataFrame(columns, index=["A", "B"])),
        trisect.Situation(pl.DataFrame({"name": ["A", "B"], **columns})),
    ]
    array[0, 0] = 0
    assert tables == [expected] * 4
