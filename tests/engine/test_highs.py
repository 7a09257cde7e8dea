"""Integer programs: answers against every choice, the time limit, Ctrl-C and threads."""

import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import product

import highspy
import numpy as np
import pytest

import trisect
from trisect.base.progress import stoppable_by
from trisect.engine import highs
from trisect.engine.highs import Constraint, minimise


@pytest.mark.parametrize("seed", range(10))
def test_the_least_maximum_is_that_of_every_choice(seed):
    loads = np.random.default_rng(seed).integers(0, 20, (3, 8))
    constraints = [Constraint([*row, -1], high=0) for row in loads]
    constraints += [Constraint([1] * 8, 4, 4), Constraint([1, -1], low=0, variables=[5, 2])]
    values, proven = minimise(np.eye(9)[-1] / 2, constraints, 600, continuous=1)
    allowed = [x for x in product([0, 1], repeat=8) if sum(x) == 4 and x[5] >= x[2]]
    chosen = tuple(values[:8].round())
    assert proven
    assert chosen in allowed
    assert (loads @ chosen).max() == round(values[8]) == min((loads @ x).max() for x in allowed)


def test_no_answer_is_proven_only_where_none_exists():
    assert minimise(np.ones(2), [Constraint([2, 2], 1, 1)], 600) == (None, True)
    assert minimise(*market_split(), 0.05) == (None, False)
    assert minimise(np.ones(2), [Constraint([1e300, 1], low=1)], 600) == (None, False)


def market_split():
    """Cornuéjols and Dawande's problem, which takes branch and bound days at this size."""
    rows = np.random.default_rng(0).integers(0, 100, (8, 70))
    return np.zeros(70), [Constraint(row, row.sum() // 2, row.sum() // 2) for row in rows]


def test_ctrl_c_stops_the_solver(monkeypatch):
    monkeypatch.setattr(highs, "_SECONDS_OF_GRACE", 600)
    threads = set(threading.enumerate())
    timer = threading.Timer(0.5, signal.pthread_kill, [threading.get_ident(), signal.SIGINT])
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        timer.start()
        with pytest.raises(KeyboardInterrupt):
            minimise(*market_split(), np.inf)
    finally:
        timer.join()
        signal.signal(signal.SIGINT, before)
    assert set(threading.enumerate()) <= threads


def test_joint_solves_on_threads_neither_print_nor_take_standard_output(capfd):
    ratings = np.random.default_rng(0).integers(-1, 2, (7, 40))
    table = trisect.Situation(ratings, agent_weights=[30, 20, 9, 4, 2, 1, 1])
    nearest = trisect.solve(table, max_conflict=0.5).non_consistency.optimal.degree
    options = {"joint": True, "min_consistency": 0.5, "max_conflict": nearest * Fraction(21, 20)}
    lines = 0
    with ThreadPoolExecutor(2) as threads:
        solves = [threads.submit(trisect.solve, table, **options) for _ in range(4)]
        while not all(solve.done() for solve in solves):
            lines += os.write(1, b"\n")
            threading.Event().wait(0.002)
    assert capfd.readouterr().out == "\n" * lines
    expected = trisect.solve(table, **options).to_dict()
    assert [solve.result().to_dict() for solve in solves] == [expected] * 4


def test_the_solving_thread_resets_its_scheduler_as_highspy_does_for_windows(monkeypatch):
    calls = []
    for name in ("run", "resetThreadScheduler"):

        def record(_, *given, name=name):
            calls.append((name, given, threading.get_ident()))

        monkeypatch.setattr(highspy.Highs, name, record)
    minimise(np.ones(1), [], 600)
    thread = calls[0][-1]
    assert calls == [("run", (), thread), ("resetThreadScheduler", (False,), thread)]


def test_a_solver_that_heeds_nothing_is_not_waited_for(monkeypatch):
    def stop():
        raise KeyboardInterrupt

    released, ended = threading.Event(), []
    monkeypatch.setattr(highspy.Highs, "run", lambda _: ended.append(released.wait(60)))
    try:
        assert minimise(np.ones(1), [], 0.01) == (None, False)
        with stoppable_by(stop), pytest.raises(highs.SolverInterrupted):
            minimise(np.ones(1), [], 600)
        assert not ended
    finally:
        released.set()
