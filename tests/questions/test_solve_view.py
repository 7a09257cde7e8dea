"""What a reader is told first."""

from random import Random

import pytest

import cases
import trisect
from trisect.views import summary


@pytest.mark.parametrize("seed", range(150))
def test_every_issue_stands_in_one_part_and_no_open_one_is_called_settled(seed):
    case = cases.case(seed)
    result = trisect.solve(case.situation, **case.options | {"min_agent_share": 0})
    parts = {part.key: part.issues for part in summary.parts(result)}
    assert sorted(issue for issues in parts.values() for issue in issues) == sorted(result.ratings)
    assert set(parts.get("open", ())) == {each for each, side in result.ratings.items() if not side}


@pytest.mark.parametrize("seed", range(150))
def test_the_summary_does_not_depend_on_the_order_of_the_columns(seed):
    random = Random(seed)
    columns = {f"t{n}": random.choices([1, 1, 0, -1], k=4) for n in range(7)}

    def said(names):
        rows = list(zip(*(columns[name] for name in names), strict=True))
        return summary.summary(trisect.solve(trisect.Situation(rows, issues=names)))

    assert said(list(columns)) == said(random.sample(list(columns), 7))


@pytest.mark.parametrize("clique", ["D66,VVD,CDA", "D66,VVD,CDA,GroenLinks-PvdA", "PVV,VVD,BBB"])
def test_the_dutch_answer_fits_in_sixty_lines(run, data, clique):
    printed = run("solve", data / "netherlands-2025.csv", "--clique", clique)
    assert len(printed.out.splitlines()) <= 60
    assert "/" not in printed.out.partition("The figures")[0]


def test_where_nothing_of_the_size_passes_the_largest_leads(run, data):
    text = run("solve", data / "voteview").prose
    assert "218 of the 691 issues" in text[:200]
    assert "(opposed by republican)" in text
    assert "--min-dissent 2.5%" in text


def test_no_respondent_is_singled_out(data):
    result = trisect.solve(data / "polis" / "15-per-hour-seattle")
    assert {cost.name for cost in result.outline.costs} == {"group 0", "group 1"}
    assert len(result.outline.common_ground) == 5
    crowd = trisect.solve(data / "carpentries-survey.csv")
    assert crowd.outline.costs == ()


def test_a_group_that_objects_is_flagged_beside_its_bar(run, write):
    rows = [
        f"{name},{party},{vote},yes"
        for name, party, vote in zip(
            "ABCDE", ["Red"] * 4 + ["Blue"], ["yes"] * 4 + ["no"], strict=True
        )
    ]
    text = run("solve", write("\n".join(["name,party,Tax,Rail", *rows])), "-L", 2).prose
    assert "For Tax Blue[--------] Red[++++++++] (opposed by Blue)" in text
