"""Finding opinion groups."""

from itertools import combinations

import numpy as np
import pytest

import trisect
from crowds import planted
from trisect.measures.opinion_groups import adjusted_rand_index


def found_in(table, wanted="auto"):
    names = trisect.read(table, find_groups=wanted).attributes["opinion-group"]
    return np.array([int(name or 0) for name in names])


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "sizes", [(180, 120), (220, 160, 20), (380, 20), (90, 80, 70, 60), (150, 120, 90, 60, 50, 30)]
)
def test_planted_groups_are_recovered(sizes, seed):
    table, labels = planted(sizes, issues=40, seed=seed)
    found = found_in(table)
    assert found.max() == len(sizes)
    assert adjusted_rand_index(found, labels) > 0.9
    assert (found[labels == len(sizes) - 1] == len(sizes)).mean() >= 0.8


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(("people", "noise"), [(300, 1), (300, 0.5), (40, 1)])
def test_noise_has_one_group(people, noise, seed):
    assert found_in(planted([people], noise=noise, seed=seed)[0]).max() == 1


def test_a_crowd_too_large_to_fit_whole_keeps_its_minority():
    table, labels = planted((3300, 2400, 300))
    assert adjusted_rand_index(found_in(table, 3), labels) > 0.95


@pytest.mark.parametrize("wanted", ["auto", 2, 5])
def test_the_order_of_the_rows_does_not_count(wanted):
    table, _ = planted((40, 40, 25), noise=0.7)
    order = np.random.default_rng(1).permutation(len(table.agents))
    shuffled = trisect.Situation(table.ratings.of_agents(order))
    assert (found_in(shuffled, wanted) == found_in(table, wanted)[order]).all()


def test_no_tiny_group_is_made_unasked():
    table, _ = planted((150, 100, 2), noise=0.1)
    assert np.bincount(found_in(table))[1:].min() >= 8


@pytest.mark.parametrize("wanted", range(1, 8))
def test_as_many_groups_as_asked_for_come_by_falling_size(wanted):
    sizes = np.bincount(found_in(planted((30, 20), noise=0.2, seen=1)[0], wanted))[1:].tolist()
    assert len(sizes) == wanted
    assert sizes == sorted(sizes, reverse=True)
    assert min(sizes) > 0


@pytest.mark.parametrize("seed", range(40))
def test_every_way_of_rating_can_be_a_group(seed):
    random = np.random.default_rng(seed)
    rows = random.choice([1, 0, -1, np.nan], (6, random.integers(1, 5)), p=[0.4, 0.2, 0.3, 0.1])
    placed = rows[2 * (~np.isnan(rows)).sum(axis=1) >= rows.shape[1]]
    ways = len({row.tobytes() for row in placed})
    assert set(found_in(trisect.Situation(rows), ways)) - {0} == set(range(1, ways + 1))


@pytest.mark.parametrize(("issues", "enough"), [(30, 7), (9, 5), (8, 4)])
def test_who_rated_too_little_is_in_no_group(issues, enough):
    rows = planted((20, 20), issues, seen=1)[0].ratings.steps.astype(float)
    rows[0, enough:], rows[1, enough - 1 :] = np.nan, np.nan
    assert np.flatnonzero(found_in(trisect.Situation(rows), 2) == 0).tolist() == [1]


@pytest.mark.parametrize("seed", range(5))
def test_the_rand_index_is_that_of_the_pairs(seed):
    one, other = np.random.default_rng(seed).integers(0, 3, (2, 25))
    pairs = np.array(
        [(one[p] == one[q], other[p] == other[q]) for p, q in combinations(range(25), 2)]
    )
    expected = pairs.mean(axis=0).prod()
    index = (pairs.all(axis=1).mean() - expected) / (pairs.mean() - expected)
    assert adjusted_rand_index(one, other) == pytest.approx(index)


@pytest.mark.parametrize(
    ("rows", "wanted", "message"),
    [
        ([[1, 1], [1, -1]], "auto", "at least 6 agents with 1 rating or more. This table has 2"),
        ([[1] + [None] * 19] * 30, 2, "with 7 ratings or more. This table has 0"),
        ([[1, 1], [1, -1]] * 5, 3, "rate in only 2 ways"),
        ([[1, 1], [1, -1]] * 5, 0, "takes auto, or a number from 1 to 15"),
    ],
)
def test_too_little_gets_a_message(rows, wanted, message):
    with pytest.raises(trisect.InputError, match=message):
        found_in(trisect.Situation(rows), wanted)
