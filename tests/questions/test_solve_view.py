"""What a reader is told first."""

from random import Random

import pytest

import cases
import trisect
from trisect.questions.solve import summary


@pytest.mark.parametrize("seed", range(150))
def test_every_issue_stands_in_one_part_and_no_open_one_is_called_settled(seed):
    case = cases.case(seed)
    result = trisect.solve(case.situation, **case.options | {"min_agent_share": 0})
    parts = {key: issues for key, _, issues in summary.standing_lists(result)}
    assert sorted(issue for issues in parts.values() for issue in issues) == sorted(result.ratings)
    assert set(parts.get("open", ())) == {each for each, side in result.ratings.items() if not side}


@pytest.mark.parametrize("seed", range(150))
def test_the_summary_does_not_depend_on_the_order_of_the_columns(seed):
    random = Random(seed)
    columns = {f"t{n}": random.choices([1, 1, 0, -1], k=4) for n in range(7)}

    def said(names):
        rows = list(zip(*(columns[name] for name in names), strict=True))
        return summary.paragraphs(trisect.solve(trisect.Situation(rows, issues=names)))

    assert said(list(columns)) == said(random.sample(list(columns), 7))


@pytest.mark.parametrize("clique", ["D66,VVD,CDA", "D66,VVD,CDA,GroenLinks-PvdA", "PVV,VVD,BBB"])
def test_the_dutch_answer_fits_in_sixty_lines(run, data, clique):
    printed = run("solve", data / "netherlands-2025.csv", "--clique", clique)
    assert len(printed.out.splitlines()) <= 60
    assert "/" not in printed.out.partition("The figures")[0]


def test_where_nothing_of_the_size_passes_the_largest_leads(run, data):
    text = run("solve", data / "voteview").prose
    assert "Every party backs the same side on 142 of the 691 issues" in text[:200]
    assert "The package has 281 issues: 218 settled, and 63 that they would leave open" in text
    assert "the largest that passes; none with at least half of the 691 issues does" in text
    assert "(opposed by republican)" in text
    assert "--min-dissent 2.5%" in text


def test_no_respondent_is_singled_out(data):
    result = trisect.solve(data / "polis" / "15-per-hour-seattle")
    assert {cost.name for cost in result.outline.costs} == {"group 0", "group 1"}
    assert len(result.outline.common_ground) == 5
    crowd = trisect.solve(data / "carpentries-survey.csv")
    assert crowd.outline.costs == ()


def test_a_package_that_passes_over_common_ground_says_why(run, data):
    seattle = data / "polis" / "15-per-hour-seattle"
    opening = run("solve", seattle).prose.partition("The package (")[0]
    assert "not group by group: it leaves out 5 issues that every group backs." in opening
    assert "group by group" not in run("solve", seattle, "--across", "group-id").prose


def test_a_group_that_objects_is_flagged_beside_its_bar(run, write):
    rows = [
        f"{name},{party},{vote},yes"
        for name, party, vote in zip(
            "ABCDE", ["Red"] * 4 + ["Blue"], ["yes"] * 4 + ["no"], strict=True
        )
    ]
    text = run("solve", write("\n".join(["name,party,Tax,Rail", *rows])), "-L", 2).prose
    assert "for Tax (opposed by Blue)" in text
    assert "Blue (1): [--------] 100% against Red (4): [++++++++] 100% for" in text


def test_the_demo_lists_its_five_issues_and_says_what_the_weights_did(run):
    flags = "example:nba", "--clique", "p1,p2,p3,p6,p9", "--lambda", 0.94, "--tau", 0.06
    text = run("solve", *flags).prose
    assert "The package has 5 issues: 3 settled, and 2 that they would leave open." in text
    assert (
        "The package (5) For: t1 Total wages; t2 Minimum work standards "
        "Against: t7 Working conditions "
        "Left open: t3 Owners' commissions; t9 Share of foreign players"
    ) in text
    assert "weights put “t3: Owners' commissions” and “t9: Share of foreign players” in it" in text
    assert "weights put" not in run("solve", *flags, "--issue-weights", "equal").prose


def test_dieppe_rests_on_shared_indifference_and_gets_no_budget(run, data):
    text = run("solve", data / "dieppe-2018.pb").prose
    assert "The package rests on shared indifference" in text
    assert "trisect allocates no budget" in text
    decided = run("solve", data / "dieppe-2018.pb", "--decided").prose
    assert "indifference" not in decided
    assert "allocates no budget" in decided
    assert "budget" not in run("solve", "example:nba").prose


def test_merged_groups_are_not_called_unanimous(run, data):
    text = run("solve", data / "polis" / "15-per-hour-seattle", "--by", "group-id").prose
    assert "Each group now counts as one voice" in text.partition("The package (")[0]
    assert "nobody objects" not in text.lower()
    common = text.partition("No group's line objects (1)")[2].partition("One side leads")[0]
    assert "11: Given inflation" in common
    assert "(divides group 1)" in common
