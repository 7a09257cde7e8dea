"""Long work asks often whether to stop, and keeps to its time limit. No test reads a clock."""

import time
from itertools import combinations, count

import numpy as np
import pytest

import trisect
from trisect.base.progress import stoppable_by
from trisect.engine import highs
from trisect.games.deal import program, search, swaps
from trisect.measures import sums
from trisect.measures.cliques import maximal_cliques
from trisect.reporting import page


def random_table(agents, issues):
    return trisect.Situation(np.random.default_rng(0).integers(-1, 2, (agents, issues)))


def stopped_at(call):
    calls = count(1)

    def ask():
        if next(calls) == call:
            raise KeyboardInterrupt

    return stoppable_by(ask)


def asks_of(work):
    calls = count()
    with stoppable_by(calls.__next__):
        work()
    return next(calls)


def spy(monkeypatch, owner, name):
    calls, original = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *given: calls.append(given) or original(*given))
    return calls


def heaviest(deal):
    return 1 - min(member.degree for member in deal.members)


def test_a_stop_during_the_swaps_keeps_those_made_so_far(monkeypatch):
    table, tried = random_table(20, 600), spy(monkeypatch, swaps, "_best_change")
    with stopped_at(25), pytest.raises(trisect.DealInterrupted) as stop:
        trisect.deal(table)
    assert 0 < len(tried) <= 25
    assert heaviest(stop.value.result) < heaviest(trisect.deal(table, time_limit=0))


def test_blocks_of_moves_give_the_same_swaps(monkeypatch):
    monkeypatch.setattr(search.DealSearch, "_settles", lambda *_: True)
    whole = trisect.deal(random_table(9, 200))
    monkeypatch.setattr(swaps, "_MOVES_PER_BLOCK", 7)
    assert trisect.deal(random_table(9, 200)).positions == whole.positions


def test_a_deal_that_is_out_of_time_ranks_no_move_and_builds_no_program(monkeypatch):
    work = spy(monkeypatch, swaps, "_fairest_first"), spy(monkeypatch, search, "Program")
    found = trisect.deal(random_table(20, 3000), time_limit=0)
    assert work == ([], [])
    assert "time ran out" in found.notes[-1]
    assert trisect.deal(random_table(2, 6), time_limit=0).proven


def test_building_a_program_asks_for_each_member(monkeypatch):
    def solve(*_, **__):
        raise KeyboardInterrupt

    asks = spy(monkeypatch, program, "stop_if_asked")
    monkeypatch.setattr(program, "minimise", solve)
    with pytest.raises(trisect.DealInterrupted):
        trisect.deal(random_table(20, 100))
    assert len(asks) >= 20


def test_the_solver_is_not_started_once_its_time_has_gone_on_the_constraints(monkeypatch):
    runs = spy(monkeypatch, highs, "_run_on_a_thread")
    assert highs.minimise(np.ones(2), [highs.Constraint([1, 1], 1)], -1) == (None, False)
    assert not runs


def test_the_searches_of_a_report_share_its_time_limit(monkeypatch):
    now = [0]
    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    searches = spy(monkeypatch, search.DealSearch, "__init__")
    solution_of = page.solution_of

    def slow_solution(study):
        now[0] += 7
        return solution_of(study)

    monkeypatch.setattr(page, "solution_of", slow_solution)
    trisect.report("example:middle-east", sections="deal", time_limit=10)
    assert [deadline for *_, deadline in searches] == [10]


@pytest.mark.parametrize("question", [trisect.relations, trisect.report, trisect.solve])
def test_work_with_no_progress_to_report_can_be_stopped(question):
    with stopped_at(2), pytest.raises(KeyboardInterrupt):
        question(random_table(12, 30))


@pytest.mark.parametrize("seed", range(20))
def test_the_maximal_cliques_are_those_of_every_subset(seed):
    upper = np.triu(np.random.default_rng(seed).random((9, 9)) < seed / 19, 1)
    subsets = (each for size in range(1, 10) for each in combinations(range(9), size))
    cliques = [set(at) for at in subsets if all(upper[pair] for pair in combinations(at, 2))]
    maximal = [sorted(each) for each in cliques if not any(each < other for other in cliques)]
    assert sorted(map(sorted, maximal_cliques(upper | upper.T))) == sorted(maximal)


def test_the_search_for_a_clique_asks_at_each_node():
    assert asks_of(lambda: next(maximal_cliques(~np.eye(50, dtype=bool)))) >= 50


def test_a_large_matrix_product_is_cut_up_and_stays_exact(monkeypatch):
    monkeypatch.setattr(sums, "_PRODUCTS_PER_BLOCK", 100)
    cells, weights = random_table(5, 30).ratings.steps, 2**55 + np.arange(30)
    expected = (cells * weights.astype(object)) @ cells.T.astype(object)
    assert (sums.weighted_products(weights, cells, cells) == expected).all()
    assert asks_of(lambda: sums.weighted_products(weights, cells, cells)) == 14
