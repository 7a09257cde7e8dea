"""The sentence on the last change."""

import random
import re
from urllib.parse import parse_qs

import pytest

import trisect
from trisect.workbench import changes
from trisect.workbench.query import Query

AGENTS, ISSUES = ["A", "B", "C"], ["Pay", "Hours", "Leave", "Food"]
RATINGS = [[1, 1, 1, 0], [1, 1, 0, 1], [-1, 1, 1, -1]]
TABLE = trisect.Situation(RATINGS, AGENTS, ISSUES)


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        ("clique=A,B", "", "Adding C"),
        ("", "clique=A", "Dropping B and C"),
        ("clique=A,B", "clique=A,C", "Swapping B for C"),
        ("", "clique=A,B,C", ""),
        ("", "veto=A", "Giving A a veto"),
        ("exclude=Pay", "", "Putting “Pay” back"),
        ("settle=Pay%3Dfor", "settle=Pay%3Dagainst", "Settling “Pay” as “against”"),
        ("settle=Pay%3Dfor", "", "Reopening “Pay”"),
        ("", "by=party", "Grouping by party"),
        ("", "decided=true", "Ticking “Only issues with a position”"),
        ("order=2", "", "Resetting “Size of the package”"),
        ("", "order=2&veto=A", "This change"),
    ],
)
def test_the_cause_is_named(before, after, words):
    questions = (Query.of(parse_qs(query)) for query in (before, after))
    assert changes.cause(*questions, TABLE) == words


def told(before, after):
    results = (trisect.solve(TABLE, **options) for options in (before, after))
    return " ".join(changes.on_package("That", *results))


def test_what_is_lost_and_gained_is_named():
    assert told({"clique": "A,B"}, {}) == (
        "That loses 1 issue: “Pay”. It gains 1 issue: “Leave”. "
        "Consistency falls from 1.000 to 0.917."
    )
    assert told({}, {"min_consistency": "0.8"}) == "That leaves the same issues in the package."


def test_a_package_that_does_not_pass_is_not_compared():
    failing = {"order": 4, "min_consistency": 1, "require": "Pay"}
    assert told({}, failing) == "That leaves no package."
    assert told(failing, failing) == "That still leaves no package."
    assert told(failing, {}).endswith("The package goes from 0 to 2 issues.")


def test_an_issue_is_lost_only_if_the_package_had_it_and_no_best_package_has_it_now():
    choose, losses = random.Random(2).choices, 0
    for _ in range(60):
        table = trisect.Situation([choose([1, 1, 1, 0, -1], k=4) for _ in AGENTS], AGENTS, ISSUES)
        before, after = trisect.solve(table, clique="A,B"), trisect.solve(table)
        old, new = before.package, after.package
        if old and new:
            had = old.issues if old.choose[1] == len(old.pool) else old.always
            lost = set(had) - {*new.always, *new.pool}
            first = changes.on_package("That", before, after)[0]
            assert set(re.findall("“(.*?)”", first) if "loses" in first else ()) == lost
            losses += bool(lost)
    assert losses > 5


def test_the_same_issues_never_come_with_another_size():
    choose, resized = random.Random(3).choices, 0
    for _ in range(150):
        table = trisect.Situation([choose([1, 1, 1, 0, -1], k=4) for _ in AGENTS], AGENTS, ISSUES)
        results = trisect.solve(table), trisect.solve(table, require=choose(ISSUES))
        said = " ".join(changes.on_package("That", *results))
        assert not ("the same issues" in said and "goes from" in said)
        resized += "goes from" in said
    assert resized > 5


def test_an_issue_that_left_the_table_is_still_named():
    rest = trisect.Situation([row[:1] + row[2:] for row in RATINGS], AGENTS, ["Pay", *ISSUES[2:]])
    first, *_ = changes.on_package("That", trisect.solve(TABLE), trisect.solve(rest))
    assert first == "That loses 1 issue: “Hours”."


def test_a_label_that_issues_share_gives_way_to_their_names():
    labels = {"Pay": "Do you agree?", "Hours": "Do you agree?", "Food": "A free lunch"}
    table = trisect.Situation(RATINGS, AGENTS, ISSUES, issue_labels=labels)
    assert changes.short_names(table, ["Pay", "Food"]) == ["Pay", "Food A free lunch"]


def test_a_new_name_is_no_change_of_the_answer():
    renamed = trisect.Situation(RATINGS, AGENTS, ["Wages", *ISSUES[1:]])
    assert changes.is_renaming(trisect.solve(TABLE), trisect.solve(renamed))
    assert not changes.is_renaming(trisect.solve(TABLE), trisect.solve(TABLE, exclude="Pay"))
