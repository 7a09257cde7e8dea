"""The search on threads, on processes and on a real Dask cluster on loopback, and Ctrl-C."""

import json
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import numpy as np
import pytest

import trisect
from trisect.games.coalitions import search


def random_table(agents):
    random = np.random.default_rng(0)
    return trisect.Situation(
        random.integers(-1, 2, (agents, 12)), agent_weights=random.integers(1, 9, agents)
    )


@pytest.fixture
def question(monkeypatch):
    """A search of many small blocks, and its answer when run here."""
    monkeypatch.setattr(search, "_CELLS_PER_BLOCK", 2**13)
    table = random_table(17)
    return table, trisect.coalitions(table).to_dict()


def test_threads_and_processes_give_the_same_result(question):
    table, expected = question
    with ThreadPoolExecutor(3) as threads:
        assert trisect.coalitions(table, executor=threads).to_dict() == expected
    assert trisect.coalitions(table, workers=2).to_dict() == expected


def test_workers_give_the_same_order_by_members_and_the_same_core(monkeypatch):
    monkeypatch.setattr(search, "_CELLS_PER_BLOCK", 2**11)
    table, options = random_table(12), {"rank_by": "members", "stability": True}
    assert trisect.coalitions(table, workers=2, **options) == trisect.coalitions(table, **options)


@pytest.fixture
def cluster(tmp_path):
    """A scheduler's address, its process, and those of its two workers."""
    announcement = tmp_path / "scheduler.json"
    started = []

    def start(*arguments):
        shared = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
        command = [sys.executable, "-m", "dask", *arguments, *shared]
        started.append(subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL))

    try:
        start("scheduler", "--port", "0", "--scheduler-file", announcement)
        while not (announcement.exists() and announcement.read_text().rstrip().endswith("}")):
            assert started[0].poll() is None
            time.sleep(0.1)
        address = json.loads(announcement.read_text())["address"]
        for _ in range(2):
            start("worker", address, "--no-nanny", "--nthreads", "1")
        import distributed

        with distributed.Client(address) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, *started
    finally:
        for process in started:
            process.kill()
            process.wait()


def test_a_cluster_survives_a_worker_but_not_its_scheduler(question, cluster):
    table, expected = question
    address, scheduler, worker, _ = cluster

    def killing(process):
        return lambda _task, done, total: process.kill() if done > total / 4 else None

    assert (
        trisect.coalitions(table, scheduler=address, progress=killing(worker)).to_dict() == expected
    )
    assert worker.poll() is not None
    with pytest.raises(trisect.InputError, match="has stopped"):
        trisect.coalitions(table, scheduler=address, progress=killing(scheduler))
    with pytest.raises(trisect.InputError, match="does not answer"):
        trisect.coalitions(table, scheduler=address)


def test_an_interrupt_carries_the_best_so_far(question):
    def interrupt(_task, done, total):
        if done > total / 4:
            raise KeyboardInterrupt

    with pytest.raises(trisect.SearchInterrupted) as caught:
        trisect.coalitions(question[0], progress=interrupt)
    result = caught.value.result
    assert (result.partial, result.exhaustive, len(result.coalitions)) == (True, False, 10)
    assert 0 < result.examined < question[1]["examined"]


def test_ctrl_c_prints_a_partial_result_and_exits_with_130(tmp_path):
    trisect.write_table(random_table(50), tmp_path / "wide.csv")
    with subprocess.Popen(
        [sys.executable, "-m", "trisect", "coalitions", "wide.csv", "--exhaustive", "--json"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        # A test run in the background inherits SIGINT as ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        estimate = process.stderr.readline()
        process.send_signal(signal.SIGINT)
        out, err = process.communicate()
    assert estimate.startswith(b"Estimate: about")
    assert (process.returncode, json.loads(out)["partial"]) == (130, True)
    assert b"Traceback" not in err


def test_a_killed_worker_costs_no_result(question, capfd):
    table, expected = question
    others, killed = set(multiprocessing.active_children()), []

    def kill_one(_task, done, total):
        if done > total / 8 and not killed:
            killed.append((set(multiprocessing.active_children()) - others).pop())
            os.kill(killed[0].pid, signal.SIGKILL)

    found = trisect.coalitions(table, workers=2, progress=kill_one).to_dict()
    assert "A worker stopped" in found["notes"].pop()
    assert found == expected
    assert "Traceback" not in capfd.readouterr().err


TERMINATED_WHILE_SEARCHING = """
import signal, sys, trisect.cli
from trisect.games.coalitions.boards import Leaderboard
Leaderboard.merge = lambda *_: signal.raise_signal(signal.SIGTERM)
sys.exit(trisect.cli.main(["coalitions", "wide.csv", "--workers", "2"]))
"""


def test_sigterm_leaves_no_worker_and_exits_with_143(tmp_path):
    trisect.write_table(random_table(24), tmp_path / "wide.csv")
    with subprocess.Popen(
        [sys.executable, "-c", TERMINATED_WHILE_SEARCHING],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
    ) as process:
        try:
            # Workers inherit the pipes, which therefore close only when the last has gone.
            printed = process.communicate(timeout=60)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
    assert (process.returncode, *printed) == (143, b"", b"")


def test_workers_end_when_their_parent_is_killed():
    program = """
import os, time
from trisect.games.coalitions.execution import runner_for
with runner_for(2, None, None) as runner:
    runner.executor.submit(time.sleep, 600)
    print(runner.executor.submit(os.getpid).result(), flush=True)
    time.sleep(600)
"""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(
        [sys.executable, "-c", program], start_new_session=True, **pipes
    ) as parent:
        assert int(parent.stdout.readline()) != parent.pid
        parent.kill()
        try:
            # Every process that it started holds this pipe, which closes with the last of them.
            parent.communicate(timeout=60)
        except subprocess.TimeoutExpired:
            os.killpg(parent.pid, signal.SIGKILL)
            raise
