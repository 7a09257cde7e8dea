"""What unites and what divides, held to the definitions."""

import math

import numpy as np
import pytest

import trisect
from crowds import planted

SIDES = {"for": 1, "against": -1}


def interval(table, members, issue, side):
    ratings = {agent: table.rating(agent, issue) for agent in members}
    weights = dict(zip(table.agents, table.agent_weights, strict=True))
    raters = {agent: weights[agent] for agent in members if ratings[agent] is not None}
    if not (whole := sum(raters.values())):
        return 0, 1
    p = sum(weight for agent, weight in raters.items() if ratings[agent] * SIDES[side] > 0) / whole
    n, z = whole**2 / sum(weight**2 for weight in raters.values()), 1.96
    root = z * math.sqrt(p * (1 - p) / n + z**2 / (4 * n**2))
    return tuple((p + z**2 / (2 * n) + sign * root) / (1 + z**2 / n) for sign in (-1, 1))


def random_poll(seed):
    random = np.random.default_rng(seed)
    sizes = random.integers(4, 40, random.integers(2, 5))
    table, labels = planted(sizes, issues=8, noise=0.4, seed=seed)
    rows = np.array(table.ratings.rows(float), dtype=float) / random.choice(
        [1, 2], (len(labels), 8)
    )
    camps = ["" if random.random() < 0.1 else "ABCD"[label] for label in labels]
    weights = random.integers(0, 4, len(labels)) if seed % 2 else None
    return trisect.Situation(rows, agent_weights=weights, attributes={"camp": camps})


@pytest.mark.parametrize("seed", range(20))
def test_the_lists_and_profiles_are_as_defined(seed):
    table = random_poll(seed)
    found = trisect.groups(table, across="camp")
    groups = [each.members for each in found.groups]
    counting = [each for each in groups if len(each) >= 10] or groups
    unites, divides = {}, {}
    for issue in table.issues:
        floor = max(min(interval(table, g, issue, side)[0] for g in counting) for side in SIDES)
        bounds = [[interval(table, g, issue, side) for g in groups] for side in SIDES]
        gap = max(low - high for its in bounds for low, _ in its for _, high in its)
        if floor > 0.5:
            unites[issue] = floor
        elif gap > 0:
            divides[issue] = gap
    for entries, expected in ((found.unites, unites), (found.divides, divides)):
        assert {at.issue: at.strength for at in entries} == pytest.approx(expected)
        assert [at.strength for at in entries] == pytest.approx(sorted(expected.values())[::-1])
    assert {at.issue for at in found.unclear} == set(table.issues) - {*unites, *divides}
    for group in found.groups:
        others = [agent for each in groups if each != group.members for agent in each]
        gaps = {
            (issue, side): interval(table, group.members, issue, side)[0]
            - interval(table, others, issue, side)[1]
            for issue in table.issues
            for side in SIDES
        }
        expected = sorted((gap for gap in gaps.values() if gap > 0), reverse=True)
        assert [gaps[at.issue, at.side] for at in group.profile] == pytest.approx(expected)


@pytest.mark.parametrize("is_weighted", [False, True])
@pytest.mark.parametrize("people", [20, 100])
def test_the_intervals_cover_the_truth_19_times_in_20(people, is_weighted):
    random = np.random.default_rng(0)
    truths = random.uniform(0.05, 0.95, 2000)
    ratings = np.where(random.random((people, len(truths))) < truths, 1, -1)
    weights = random.integers(1, 6, people) if is_weighted else None
    found = trisect.groups(trisect.Situation(ratings, agent_weights=weights), find_groups=1)
    estimates = {at.issue: at.groups[0].for_ for at in (*found.unites, *found.unclear)}
    covered = [
        estimates[f"t{at}"].low <= p <= estimates[f"t{at}"].high for at, p in enumerate(truths, 1)
    ]
    assert 0.935 <= np.mean(covered) <= 0.97


def test_brexit(data):
    found = trisect.groups(data / "polis" / "brexit-consensus")
    assert (found.by, found.found, found.stability) == ("group-id", False, None)
    assert [len(each) for each in (found.unites, found.divides, found.unclear)] == [20, 17, 13]
    assert (found.unites[0].issue, round(found.unites[0].strength, 3)) == ("19", 0.830)
    assert [each.issue for each in found.divides[:3]] == ["7", "8", "2"]


def test_the_senates_groups_are_its_parties(data):
    table = trisect.read(data / "voteview", find_groups="auto")
    pairs = list(zip(table.attributes["opinion-group"], table.attributes["party"], strict=True))
    assert {group for group, _ in pairs} == {"1", "2"}
    assert sum((group == "2") != (party == "republican") for group, party in pairs) <= 3


@pytest.fixture
def poll(tmp_path):
    trisect.write_table(planted((60, 40, 12))[0], tmp_path / "poll.csv")
    return tmp_path / "poll.csv"


def test_groups_are_found_where_the_table_has_none(run, poll):
    found = run("groups", poll, "--json").json
    assert found == run("groups", poll, "--find-groups", "auto", "--json").json
    assert (found["by"], found["found"]) == ("opinion-group", True)
    assert [(each["name"], len(each["members"])) for each in found["groups"]] == [
        ("1", 60),
        ("2", 40),
        ("3", 12),
    ]
    assert set(found["divides"][0]["groups"][0]["against"]) == {"share", "low", "high"}
    text = run("groups", poll).prose
    assert "they fall into 3 groups, of 60, 40 and 12" in text
    assert "very stable" in text
    assert "assume a random sample" in text


def test_found_groups_serve_every_command(run, poll):
    assert "see trisect groups" in run("solve", poll).prose
    assert "see trisect groups" in run("relations", poll).prose
    assert "Every group backs" in run("solve", poll, "--find-groups", "3").prose
    assert trisect.read(poll, find_groups=3, by="opinion-group").agents == ("1", "2", "3")
    third = trisect.solve(poll, find_groups=3, where="opinion-group=3")
    assert len(third.clique.members) == 12


def test_it_says_where_there_are_no_groups(run, tmp_path):
    trisect.write_table(planted([80], noise=0.6)[0], path := tmp_path / "noise.csv")
    assert "They are taken as one group" in run("groups", path).prose
    assert not trisect.groups(path).divides
    assert "may not be real" in run("groups", path, "--find-groups", "3").prose


def test_a_small_group_is_shown_and_does_not_count(run, write):
    rows = [
        f"{camp}{at},{camp},{vote}"
        for camp, size, vote in [("a", 30, 1), ("b", 3, -1)]
        for at in range(size)
    ]
    path = write("\n".join(["agent,party,Tax", *rows]))
    assert [each.side for each in trisect.groups(path).unites] == ["for"]
    text = run("groups", path).prose
    assert "1 unites a, none divides" in text
    assert "(100% of a, 0% of b)" in text
    assert "shown but not counted in what unites: b" in text


def test_a_crowds_report_leads_with_its_groups_and_names_nobody_on_the_map(poll):
    html = trisect.report(poll).html
    assert "<h1>What unites and what divides the 112 participants</h1>" in html
    assert html.index('<article id="groups">') < html.index('<article id="solve">')
    figure = html.partition('<figure class="scatter">')[2].partition("</figure>")[0]
    assert figure.partition("</svg>")[0].count("M") == 112
    assert "p17" not in figure


def test_one_group_that_was_asked_for_is_no_finding(run, poll):
    assert (
        "They are taken as one group, as asked." in run("groups", poll, "--find-groups", "1").prose
    )


def test_a_part_of_the_crowd_keeps_the_groups_of_the_whole(run, poll):
    text = run("groups", poll, "--find-groups", "3", "--where", "opinion-group=2").prose
    assert "3 groups among all 112. Those chosen are in 1 group, of 40, and were not" in text
    parties = trisect.Situation([[1]] * 20, attributes={"party": "ab" * 10})
    assert trisect.groups(parties, where="party=a").by == "party"
