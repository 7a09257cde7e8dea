import json
import subprocess
import sys
from fractions import Fraction

import pytest

import trisect
from trisect.cli.commands import COMMANDS
from trisect.questions import QUESTIONS

TABLE = """agent,weight,Wages,Hours,Pensions
Union,3,1,1,0
Employers,2,-1,1,-1
Government,1,0,,1
weight,,5,2,3
"""
DUTCH = ("--clique", "D66,VVD,GroenLinks-PvdA,CDA", "--lambda", "0.9", "--tau", "0.1")
PROGRAM = [sys.executable, "-m", "trisect"]


def test_json_is_what_python_gives(run):
    printed = run("solve", "example:nba", "--clique", "p1,p2", "--mu", "1/5", "-L", 3, "--json")
    result = trisect.solve("example:nba", clique=["p1", "p2"], support_margin=0.2, order=3)
    assert printed.json == result.to_dict()
    assert run("strategies", "example:nba", "--json").json == (
        trisect.strategies("example:nba").to_dict()
    )


def test_dutch_known_answers(run, data):
    found = run("solve", data / "netherlands-2025.csv", *DUTCH, "--json").json
    for key, feasible, nearest, ties, largest in [
        ("consistency", "3662", "544/645", "120", 9),
        ("non_consistency", "487", "24125/105336", "45", 7),
    ]:
        block = found[key]
        assert block["feasible"] == {"low": feasible, "high": feasible}
        assert block["optimal"] is None
        assert (block["nearest"]["fraction"], block["nearest"]["ties"]) == (nearest, ties)
        assert len(block["largest"]["issues"]) == largest


def test_senate_known_answers(data):
    result = trisect.solve(data / "senate-118.csv")
    assert [round(float(found.nearest.degree), 9) for found in result.findings] == [
        0.703633759,
        0.346024959,
    ]
    assert [len(found.largest.issues) for found in result.findings] == [281, 199]


def test_text_says_ties_and_what_would_work(run, data):
    text = run("solve", data / "netherlands-2025.csv", *DUTCH).prose
    assert "Against: Halve livestock" in text.partition("And any 2 of these 5")[2]
    text = run("solve", data / "netherlands-2025.csv", *DUTCH, "--all").prose
    assert "has 15 issues, and consistency 0.843 (544/645). It is one of 120 that tie." in text
    assert "And any 3 of these 10, which are equally good" in text
    assert "would pass with --min-consistency 0.843" in text
    assert "would pass with --max-conflict 0.23." in text
    assert "The largest that passes has 9 issues" in text


def test_a_long_table_fits_two_screens(run, data):
    printed = run("solve", data / "senate-118.csv")
    lines = printed.out.splitlines()
    assert len(lines) <= 80
    assert max(map(len, lines)) <= 80
    assert "--all" in lines[-1]
    assert "(proven bounds)" in run("solve", data / "senate-118.csv", "--all").prose


def test_all_lists_every_issue(run, write):
    names = [f"issue{number}" for number in range(60)]
    path = write(f"agent,{','.join(names)}\nA{',1' * 60}\n")
    assert "issue59" not in run("solve", path, "--gamma-t", 1).out
    assert "issue59" in run("solve", path, "--gamma-t", 1, "--all").out


def test_weightless_issues_are_pointed_out(run, write):
    path = write("agent,Pay,Filler\nA,1,1\nB,1,-1\nweight,1,0\n")
    assert "Weight 0: “Filler”" in run("solve", path).prose
    assert "weighs 0" in run("evaluate", path, "--strategy", "Filler").prose


def test_a_clique_that_is_too_small_is_an_answer(run):
    text = run("solve", "example:nba", "--clique", "p1,p2", "--gamma-p", "0.5").prose
    assert "--min-agent-share 2/10" in text


def test_a_near_miss_is_not_rounded_onto_the_threshold(run, write):
    path = write("agent,weight,Pay\nA,74999,1\nB,25001,-1\n")
    assert "The nearest has 0.74999," in run("solve", path).prose


def test_evaluate_names_who_gives_way(run, write):
    found = run("evaluate", write(TABLE), "--strategy", "Wages,Hours", "--mu", 0, "--json").json
    assert found["consistency"]["fraction"] == "59/84"
    assert [member["gives_way"] for member in found["members"]] == [[], ["Wages"], []]


def test_names_are_csv_lines_or_whole(run, write):
    path = write('agent,Pay\n"DOE, Jane",1\nNA,1\n007,-1\n')
    for flags in (['"DOE, Jane",007'], ["DOE, Jane", "--clique", "007"]):
        members = run("solve", path, "--json", "--clique", *flags).json["clique"]["members"]
        assert members == ["DOE, Jane", "007"]


def test_weight_files_replace_the_tables(run, write):
    agents = write("name,weight\nGovernment,25%\nUnion,1/3\nEmployers,0.1\n", "agents.csv")
    flags = "--agent-weights", agents, "--issue-weights", "equal"
    shown = run("show", write(TABLE), *flags, "--json").json
    assert shown["agent_weights"] == ["1/3", "1/10", "1/4"]
    assert shown["issue_weights"] == ["1", "1", "1"]
    assert shown["ratings"] == [[1, 1, 0], [-1, 1, -1], [0, None, 1]]


@pytest.mark.parametrize("name", ["middle-east", "nba", "gansu", "template"])
def test_a_saved_example_reads_back(run, tmp_path, name):
    assert run("example", name, "-o", tmp_path / "saved.csv").status == 0
    saved, original = trisect.read(tmp_path / "saved.csv"), trisect.example(name)
    assert (saved.ratings, saved.agent_weights) == (original.ratings, original.agent_weights)
    assert name in run("example").out


def test_counts_past_4300_digits_are_printed():
    result = trisect.solve(trisect.Situation([[1] * 15_000]), measure="consistency")
    assert len(result.to_dict()["consistency"]["feasible"]["low"]) == 4516
    assert result.consistency.optimal.degree == Fraction(1)


def test_standard_input():
    done = subprocess.run(
        [*PROGRAM, "show", "-", "--json"], input=TABLE, capture_output=True, text=True, check=True
    )
    assert json.loads(done.stdout)["agents"] == ["Union", "Employers", "Government"]


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_an_endless_listing_stops_quietly_when_its_reader_does(write, flags):
    path = write(f"agent,{','.join(f'i{n}' for n in range(60))}\nA{',1' * 60}\n")
    command = [*PROGRAM, "strategies", path, "--limit", "0", *flags]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        head = process.stdout.read(5000)
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)
    assert b"i59" in head
    assert b"\x1b" not in head


def test_help_explains_thresholds_within_80_columns(run):
    printed = run("solve", "--help")
    assert "three members in four" in printed.prose
    assert max(map(len, printed.out.splitlines())) <= 80


@pytest.mark.parametrize("command", COMMANDS[:-1], ids=lambda command: command.name)
def test_help_is_short_and_still_names_every_flag(run, command):
    lines = run(command.name, "--help").out.splitlines()
    assert len(lines) <= 70
    assert max(map(len, lines)) <= 80
    idle = QUESTIONS[command.name].usage.idle if command.name in QUESTIONS else ()
    named = set(" ".join(lines).replace(",", " ").split())
    for each in command.params:
        flags = {flag for flag in each.opts if flag.startswith("-")}
        assert flags & named == (set() if each.name in idle else flags)


def test_a_flag_with_no_effect_is_hidden_and_still_accepted(run):
    assert "--lambda" not in run("relations", "--help-all").out
    assert run("relations", "example:nba", "--lambda", "0.9").status == 0


def test_help_all_explains_the_rarer_options_too(run):
    assert "Pythagorean" in run("solve", "--help-all").prose
    assert "Pythagorean" not in run("solve", "--help").prose
