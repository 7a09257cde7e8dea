"""What is said of a cabinet in two chambers."""

import pytest


@pytest.fixture
def dutch(data):
    return data / "netherlands-2025-two-chambers.csv", "--chamber", "senate"


def test_the_most_powerful_need_not_be_the_heaviest(run, dutch):
    assert "GroenLinks-PvdA has the most: 16.8% of the power" in run("power", *dutch).prose


def test_solve_refuses_a_quota_that_nobody_could_reach(run, dutch):
    refusal = run("solve", *dutch, "--quota", "151").refusal
    assert "quota of 151: all agents together have 150 of the 150 seats" in refusal


def test_a_printed_result_has_the_shortlist_first_and_the_support(run, dutch, tmp_path):
    path = tmp_path / "printed.md"
    run("coalitions", *dutch, "-o", path)
    assert path.read_text(encoding="utf-8").startswith("## The best of the fewest members")
    run("solve", *dutch, "--clique", "D66,VVD,CDA", "-o", path)
    assert "| Undo halving of health deductible | for | no | 82 | 31 |" in path.read_text(
        encoding="utf-8"
    )
