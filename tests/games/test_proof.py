"""The branch and bound, against the listing."""

import math
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pytest

import trisect
from trisect.games.coalitions import proof, search
from trisect.games.coalitions.boards import Boards


def random_question(seed):
    """Few kinds of rating and of agent make ties common."""
    random = np.random.default_rng(seed)

    def pick(*choices):
        return choices[random.integers(len(choices))]

    agents, issues = int(random.integers(6, 12)), int(random.integers(2, 8))
    values = pick([1, -1], [1, 0, -1], [1, 1, 1, 0, -1], [1, 1, -1, 0, None], [1, 0.5, 0, -0.5, -1])
    values = pick(values, values, values, [Fraction(n, 37) for n in range(-37, 38)])
    kinds = random.choice(np.array(values, dtype=object), (pick(3, agents, agents), issues))
    weights = random.integers(1, 30, agents).tolist()
    table = trisect.Situation(
        kinds[np.arange(agents) % len(kinds)].tolist(),
        agent_weights=pick(
            None, None, weights, [1] + [w % 3 for w in weights[1:]], [w**14 + 1 for w in weights]
        ),
        issue_weights=pick(None, [1, *random.integers(0, 4, issues - 1).tolist()]),
    )
    rare = {
        "oversized": True,
        "with_": ["p2"],
        "without": ["p3"],
        "apart": [["p1", "p4"], ["p5", "p4"]],
        "max_members": agents - 2,
        "min_agent_share": "1/2",
        "require": ["t1"],
        "veto": ["p1"],
        "decided": True,
        "support_margin": "1/3",
        "order": 2,
        "rank_by": "members",
        "measure": "non-consistency",
    }
    options = {name: value for name, value in rare.items() if random.random() < 0.22}
    return table, options | {"quota": pick("1/2", "1/3", "3/5"), "top": pick(1, 3, 10)}


def random_table(agents, seed=0):
    random = np.random.default_rng(seed)
    weights = random.integers(1, 30, agents)
    return trisect.Situation(random.integers(-1, 2, (agents, 12)), agent_weights=weights)


@pytest.fixture
def by_bounds(monkeypatch):
    """Call it, and even a small table is searched by bounds, in many small blocks."""

    def switch(budget=2**40, *, climbs=False):
        for name in ("_QUICKER_TO_LIST", "SURE_AGENTS", "_SURE_CANDIDATES", "_SURE_CELLS"):
            monkeypatch.setattr(search, name, -1)
        monkeypatch.setattr(search, "_BUDGETS", (budget, budget))
        monkeypatch.setattr(proof, "_CELLS_PER_BATCH", 100)
        monkeypatch.setattr(proof, "_WORK_PER_BLOCK", 2**19)
        if not climbs:  # On a small table they would leave the bounds nothing to find.
            monkeypatch.setattr(proof, "climb", lambda question, *_: Boards(question))
            monkeypatch.setattr(proof, "climb_all", lambda *_: None)

    return switch


@pytest.mark.parametrize("seed", range(80))
def test_bounds_give_the_ranking_of_the_listing(seed, by_bounds):
    table, options = random_question(seed)
    try:
        listed = trisect.coalitions(table, **options)
    except trisect.InputError:
        by_bounds()
        with pytest.raises(trisect.InputError, match=r"quota|asks for"):
            trisect.coalitions(table, **options)
        return
    by_bounds(climbs=seed % 4 == 0)
    found = trisect.coalitions(table, **options)
    assert (found.exhaustive, found.sizes_are_proven, found.bound) == (True, True, None)
    assert found.coalitions == listed.coalitions
    assert found.best_of_each_size == listed.best_of_each_size
    if found.covers_all:
        assert found.to_dict() == listed.to_dict()


@pytest.mark.parametrize("measure", ["consistency", "non-consistency"])
@pytest.mark.parametrize("seed", range(3))
def test_nothing_that_was_missed_is_beyond_the_bound(seed, measure, by_bounds):
    table = random_table(13, seed)
    best = trisect.coalitions(table, measure=measure, top=3).coalitions
    by_bounds(budget=1)
    found = trisect.coalitions(table, measure=measure, top=3)
    assert (found.exhaustive, found.partial) == (False, False)
    assert found.to_dict()["bound"]["fraction"] == str(found.bound)
    missed = [row.best.degree * found.measure.sign for row in best if row not in found.coalitions]
    assert max(missed) <= found.bound * found.measure.sign


@pytest.mark.parametrize(("budget", "is_proven"), [(2**20, False), (2**40, True)])
def test_workers_give_the_same_result_whether_or_not_the_budget_lasts(budget, is_proven, by_bounds):
    by_bounds(budget)
    table = random_table(16)
    alone = trisect.coalitions(table)
    with ThreadPoolExecutor(3) as threads:
        assert trisect.coalitions(table, executor=threads) == alone
    assert alone.exhaustive is is_proven


def test_subtrees_travel_to_other_processes():
    table = random_table(26)
    assert trisect.coalitions(table, workers=2) == trisect.coalitions(table)


def test_forty_agents_who_all_tie_are_proven_in_table_order():
    found = trisect.coalitions(trisect.Situation([[1, -1, 0]] * 40), top=2)
    assert (found.exhaustive, found.examined) == (True, math.comb(40, 21))
    assert [row.members[-2:] for row in found.coalitions] == [("p20", "p21"), ("p20", "p22")]


def test_weights_of_many_digits_are_still_counted():
    weights = 10**9 + np.random.default_rng(0).integers(0, 10**6, 21)
    table = trisect.Situation(random_table(21).ratings.steps, agent_weights=weights)
    assert trisect.coalitions(table).examined == math.comb(21, 11)


def test_the_text_gives_the_bound(run, by_bounds, tmp_path):
    trisect.write_table(random_table(16), path := tmp_path / "wide.csv")
    by_bounds(2**20)
    bound = run("coalitions", path, "--json").json["bound"]["degree"]
    assert f"has a consistency no better than {bound:.3f}" in run("coalitions", path).prose


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("measure", ["consistency", "non-consistency"])
def test_issue_weights_beyond_single_precision_lose_no_coalition(measure, by_bounds):
    ratings = np.random.default_rng(0).integers(-1, 2, (12, 4))
    table = trisect.Situation(ratings, issue_weights=[1, 1, 1, 10**60])
    options = {"measure": measure, "require": ["t1"], "order": 2}
    listed = trisect.coalitions(table, **options)
    by_bounds()
    assert trisect.coalitions(table, **options).coalitions == listed.coalitions
