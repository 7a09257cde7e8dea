"""A long search runs beside the page, and can be stopped."""

import json
import threading
import time
from contextlib import suppress

import pytest

import trisect
from tabs import TALKS, WAITING, hard_table
from trisect.base.progress import stop_if_asked
from trisect.workbench import jobs
from trisect.workbench.answers import PLACES
from trisect.workbench.jobs import Job, Jobs
from trisect.workbench.query import Query

LONG = 30


def endless(progress):
    while True:
        progress("Searching", 1, 4)
        time.sleep(0.001)


def test_a_job_shows_progress_and_stays_stopped_until_it_is_restarted():
    held = Jobs()
    job = held.started("key", endless)
    while not job.share_done:
        assert not job.wait(0.01)
    assert (job.task, job.share_done) == ("Searching", 0.25)
    job.stop()
    assert (job.wait(LONG), job.result()) == (True, None)
    assert held.started("key", endless) is job
    job.abandon()
    again = held.started("key", lambda _: 7)
    assert (again.wait(LONG), again.result()) == (True, 7)


def test_a_job_that_nobody_waits_for_ends_itself(monkeypatch):
    monkeypatch.setattr(jobs, "_SECONDS_UNTIL_ABANDONED", 0.01)
    ended = threading.Event()

    def work(progress):
        try:
            endless(progress)
        finally:
            ended.set()

    job = Job(work)
    assert ended.wait(LONG)
    assert job.is_abandoned


def test_a_job_raises_what_its_work_raised():
    job = Job(lambda _: trisect.solve(TALKS, order=99))
    assert job.wait(LONG)
    with pytest.raises(trisect.InputError, match="“Size of the package”"):
        job.result()


@pytest.mark.parametrize(("view", "proof"), [("coalitions", "exhaustive"), ("deal", "proven")])
def test_a_search_leaves_the_page_free_and_stops_with_its_best_so_far(start, view, proof):
    tab = start(hard_table())
    assert WAITING in tab.get(f"/{view}").html
    job = tab.workbench.job(tab.workbench.documents.document, PLACES[view], Query())
    assert tab.another().get("/", clique="p1,p2").status == 200
    assert not job.wait(0.5)
    tab.do("stop", view=view)
    assert job.wait(LONG)
    assert json.loads(tab.get(f"/download/{view}.json").content)[proof] is False
    assert WAITING in tab.do("restart", view=view).html


def test_a_stop_is_raised_once_so_that_the_best_so_far_can_be_put_together():
    def work(progress):
        with suppress(KeyboardInterrupt):
            endless(progress)
        stop_if_asked()
        return "the best so far"

    job = Job(work)
    job.stop()
    assert (job.wait(LONG), job.result()) == (True, "the best so far")


@pytest.mark.parametrize(("room", "kept"), [(0, [3, 4]), (2**24, [0, 1, 2, 3, 4])])
def test_of_large_answers_only_the_last_two_are_kept_with_their_folds(monkeypatch, room, kept):
    monkeypatch.setattr(jobs, "_MOST_BYTES_KEPT", room)
    held = Jobs()
    for move in range(5):
        assert held.started(move, lambda _: trisect.solve(TALKS)).wait(LONG)
        for fold in ("counts", "advice"):
            assert held.started((move, fold), lambda _: []).wait(LONG)
    assert [move for move in range(5) if held.find(move)] == kept
    assert all(held.find((move, "counts")) for move in kept)
