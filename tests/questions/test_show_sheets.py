"""What ``show`` says of a score sheet, and the bundled sheets."""

import pytest

import trisect

UNFINISHED = (
    "issue,option,A,B,C\nwalk-away,,50%,99,\nPay,2%,-10,1,\n,3%,30,,\n,4%,never,2,\nTerm,long,,,\n"
)


def test_the_agenda_and_each_partys_standing(run):
    said = run("show", "example:harbour").prose
    for text in (
        "a score sheet of 4 parties × 6 issues",
        "729 possible deals",
        "Budget: 60",
        "all night 5 0 20 15 never",
        "“New quay: deep-water” needs “Freight: rail link”.",
        "“Cranes: automated” excludes “Job guarantee: 5 years”.",
        "Residents 1 20 100",
        "Residents will never take “Night work: all night”.",
    ):
        assert text in said


def test_an_unfinished_sheet_says_what_it_lacks(run, write):
    said = run("show", write(UNFINISHED)).prose
    for text in (
        "C has not answered.",
        "B has no score for “Pay: 3%”.",
        "Unscored: Term",
        "A 1 -10 30 50%, which is 10",
        "99, above its best",
    ):
        assert text in said


@pytest.mark.parametrize("name", ["a.md", "a.tex"])
def test_it_is_saved_for_a_page(run, tmp_path, name):
    assert run("show", "example:harbour", "-o", tmp_path / name).status == 0
    assert "never" in (tmp_path / name).read_text()


def test_it_has_no_chart(tmp_path):
    with pytest.raises(trisect.InputError, match="no positions to draw"):
        trisect.plot.save(trisect.show("example:harbour"), tmp_path / "a.svg")


def test_the_blank_sheet_replaces_no_file(run, tmp_path):
    assert [run("example", "sheet", "-o", tmp_path / "a.xlsx").status for _ in "12"] == [0, 2]
    assert "have not answered" in run("deal", tmp_path / "a.xlsx").refusal


def test_the_harbour_has_few_deals_a_binding_budget_and_another_nash_deal():
    def options(found):
        return {each["issue"]: each["option"] for each in found["positions"]}

    found = trisect.deal("example:harbour").to_dict()
    assert 3 < int(found["deals"]["passing"]) < 30
    assert found["nash"]["options"] != options(found)
    assert options(trisect.deal("example:harbour", budget=1000).to_dict()) != options(found)
