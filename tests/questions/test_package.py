"""The one package of an answer, and the standing of its issues, against their definitions."""

import csv
from collections import Counter
from dataclasses import replace
from random import Random

import pytest

import cases
import trisect
from cases import MEASURES, issue_names, positions
from checks import assert_is_tie_of
from reference import sign

pytestmark = pytest.mark.usefixtures("always_exact")


def saved_rows(run, tmp_path, *arguments):
    assert run("solve", *arguments, "-o", tmp_path / "saved.csv").status == 0
    with (tmp_path / "saved.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("seed", range(300))
def test_the_package_is_the_joint_optimum_or_the_optimum_or_the_largest(seed):
    case, random = cases.case(seed), Random(seed)
    first, joint = random.choice(MEASURES), random.random() < 0.4
    measure = first.replace("_", "-")
    asked = {"measure": measure} if first != "consistency" or random.random() < 0.5 else {}
    result = trisect.solve(case.situation, **case.options, **asked, joint=joint)
    package, strategies = result.package, case.strategies[first]
    optimal = strategies.optimal(case.issue_share, case.order)
    passing = (set(each.feasible(case.order)) for each in case.strategies.values())
    both = [
        each for each in set.intersection(*passing) if strategies.is_broad(each, case.issue_share)
    ]
    if joint and both:
        assert positions(package.issues) in case.strategies["consistency"].best(both)
        kind, expected = "joint", {positions(result.joint.optimal.issues)}
    else:
        kind, expected = ("best", optimal) if optimal else ("largest", strategies.largest())
    assert_is_tie_of(package, expected, strategies)
    assert (package is None) == (not strategies.feasible())
    assert package is None or (package.kind, package.measure) == (kind, measure)
    assert result.to_dict()["package"] == (package and package.to_dict())


def standing_of(clique, groups, issue):
    rating = clique.rating(issue)
    if not rating:
        return "open"
    if not groups:
        is_common = not any(clique.gives_way(member, [issue]) for member in clique.members)
    else:
        parts = [replace(clique, members=members) for members in groups]
        is_common = all(
            part.mean(issue, abs) is not None and sign(part.lean(issue)) == rating for part in parts
        )
    return "common" if is_common else "contested"


@pytest.mark.parametrize("grouped_by", [None, "party", "across"])
@pytest.mark.parametrize("seed", range(150))
def test_the_standing_is_as_defined_whatever_the_size_and_thresholds(seed, grouped_by):
    case, random = cases.case(seed), Random(seed)
    table, members, groups = case.situation, case.clique.members, []
    options = dict(case.options)
    if grouped_by:
        sides = ["Red", "Blue", "Red", "Blue", ""]
        values = random.choices(sides, k=len(table.agents))
        values[members[0]] = "Red"
        table = replace(table, attributes={grouped_by: values})
        groups = [[p for p in members if values[p] == side] for side in sides[:2]]
        groups = [group for group in groups if group]
    if grouped_by == "across":
        options["across"] = grouped_by
    elif not 1 < len(groups) < len(members):
        groups = []
    expected = {
        name: issue_names(
            t for t in case.clique.issues if standing_of(case.clique, groups, t) == name
        )
        for name in ("common", "contested", "open")
    }
    for changed in ({}, {"order": 1, "min_consistency": 1, "max_conflict": 0}):
        result = trisect.solve(table, **options | changed)
        assert result.standing._asdict() == expected
    assert result.to_dict()["standing"] == {name: list(each) for name, each in expected.items()}


@pytest.mark.parametrize("flags", [(), ("--across", "party")])
def test_the_senate_stands_the_same_with_or_without_across(run, tmp_path, data, flags):
    standing = run("solve", data / "voteview", *flags, "--json").json["standing"]
    assert [len(standing[name]) for name in ("common", "contested", "open")] == [142, 76, 473]
    rows = saved_rows(run, tmp_path, data / "voteview", *flags)
    common = [row for row in rows if row["standing"] == "common"]
    assert [row["issue"] for row in common] == standing["common"]
    for row in common:
        leans = (row[f"lean of {party}"] for party in ("democrat", "independent", "republican"))
        assert {sign(float(lean)) for lean in leans} == {{"for": 1, "against": -1}[row["position"]]}
    assert "backs the same side on 142 of the 691" in run("solve", data / "voteview", *flags).prose
    html = trisect.report(data / "voteview", across=flags[1] if flags else None).html
    assert html.partition('id="common-issues"')[2].partition("</table>")[0].count("<tr") == 1 + 142


def test_the_saved_table_marks_the_package_that_the_screen_shows(run, tmp_path, data):
    flags = (
        data / "netherlands-2025.csv",
        "--clique",
        "D66,VVD,GroenLinks-PvdA,CDA",
        "--lambda",
        0.9,
    )
    package, rows = (
        run("solve", *flags, "--json").json["package"],
        saved_rows(run, tmp_path, *flags),
    )
    assert "The package has 9 issues" in run("solve", *flags).prose
    assert (package["kind"], len(package["issues"]), package["choose"]) == ("largest", 9, [2, 2])
    for mark, issues in (("yes", package["always"]), ("tied", package["pool"])):
        assert [row["issue"] for row in rows if row["in package"] == mark] == issues
    assert Counter(row["in package"] for row in rows) == {"yes": 7, "tied": 5, "no": 18}
    assert Counter(row["standing"] for row in rows) == {"common": 5, "contested": 17, "open": 8}
    assert not [heading for heading in rows[0] if heading.startswith("lean")]


def test_a_lean_is_a_weighted_mean_and_empty_where_nobody_rated(run, tmp_path, write):
    path = write("name,party,weight,Tax,Rail\nA,Red,3,1,1\nB,Red,1,-1,1\nC,Blue,1,-1,\n")
    rows = saved_rows(run, tmp_path, path)
    leans = [[row[f"lean of {party}"] for party in ("Red", "Blue")] for row in rows]
    assert [[each and float(each) for each in row] for row in leans] == [[0.5, -1], [1, ""]]
