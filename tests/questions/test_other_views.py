"""The views of show, evaluate, strategies and compare."""

import pytest

import trisect
from trisect.questions import QUESTIONS
from trisect.render.blocks import Fold, Section, Table, issues

PARTIES = "agent,party,tax,rail\nA,L,1,1\nB,L,-1,1\nC,R,-1,\n"
PACKAGE = "evaluate", "example:nba", "--strategy", "t1,t4,t5"


def nested(blocks):
    for block in blocks:
        yield block
        if isinstance(block, Section | Fold):
            yield from nested(block.blocks)


def test_ids_are_unique_and_each_long_table_is_saved_whole(write):
    results = {
        "show": trisect.show(write(PARTIES), by="party"),
        "evaluate": trisect.evaluate("example:nba", "t1,t4,t5"),
        "strategies": trisect.strategies("example:nba"),
        "compare": trisect.compare("example:nba", order=3, joint=True),
    }
    ids = []
    for name, result in results.items():
        saved = {table.title: len(list(table.rows)) for table in result.tables()}
        for block in nested(QUESTIONS[name].view(result)):
            ids += [block.id] if isinstance(block, Section | Fold | Table) else []
            if isinstance(block, Table) and block.saved_as:
                assert saved[block.saved_as] >= len(block.items)
    assert len(ids) == len(set(ids))


def test_show_cuts_a_long_list_of_attributes_until_all_is_asked_for(run, write):
    names = [f"A long question about your household: number {at}" for at in range(9)]
    path = write(f"agent,x,{','.join(names)}\nA,1{',town' * 9}\nB,-1{',town' * 9}\n")
    assert f"Attributes: {'; '.join(names[:4])} and 5 more" in run("show", path).prose
    assert f"Attributes: {'; '.join(names)}" in run("show", path, "--all").prose


def test_show_tells_how_united_merged_groups_are(run, write):
    text = run("show", write(PARTIES), "--by", "party").prose
    assert "counts as one voice" in text
    assert "L 2 0.750 1 tax" in text


@pytest.mark.parametrize("figure", ["(1931/2600)", "Fails: non-consistency 0.266"])
def test_evaluate_folds_away_fractions_and_the_second_measure(run, figure):
    first_screen = run(*PACKAGE).prose
    assert "Fails: consistency 0.743, where" in first_screen
    assert figure not in first_screen
    assert figure in run(*PACKAGE, "--all").prose


def test_evaluate_gives_both_measures_where_both_must_be_met(run):
    text = run(*PACKAGE, "--joint").prose
    assert "It must pass by both measures, and does not." in text
    assert "Fails: non-consistency 0.266" in text


def test_evaluate_says_which_issue_a_row_is_about():
    blocks = nested(QUESTIONS["evaluate"].view(trisect.evaluate("example:nba", "t1,t4")))
    table = next(block for block in blocks if isinstance(block, Table))
    assert [table.row(item).about for item in table.items] == [issues("t1"), issues("t4")]


def test_strategies_gives_long_packages_by_their_difference(run, write):
    path = write(f"agent,{','.join(f'i{n}' for n in range(20))}\nA{',1' * 20}\n")
    text = run("strategies", path, "-L", 19, "--limit", 2).prose
    assert "i17 (+); i18 (+) 2. 1.0000 As the first, but with i19 (+), and without i18 (+)" in text
    assert "Use --limit for more, or --limit 0 for all." in text


def test_strategies_gives_shortened_names_whole_with_all(run, write):
    name = "Build a second bridge over the river before the next election is held"
    path = write(f"agent,{name}\nA,1\n")
    assert name not in run("strategies", path).prose
    assert f"For: - {name}" in run("strategies", path, "--all").prose


def test_compare_gives_the_joint_optimum_and_marks_what_differs(run):
    text = run("compare", "example:nba", "-L", 3, "--joint").prose
    assert "has consistency 0.884 (6189/7000) and non-consistency 0.208." in text
    assert "t8 Insurance (differs) against 0.700 left open 0.575 0.264" in text
