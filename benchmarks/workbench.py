"""The workbench, from a request to the last byte of its page, without a browser's drawing."""

import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from http.cookiejar import CookieJar
from itertools import combinations, count, cycle
from os import environ
from pathlib import Path
from statistics import median
from time import perf_counter
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

import trisect
from benchmarks._inputs import random_table
from benchmarks.harness import (
    MEGABYTE,
    Row,
    SkippedError,
    alternate,
    benchmark,
    check,
    data_file,
    growth,
    measure,
)

_MOVES, _MOST_GROWTH = 48, 1.5


@contextmanager
def _served(path: Path) -> Iterator[tuple[Callable[..., str], int]]:
    """A function that asks a question as the page's script does, and the server's process id."""
    command = [sys.executable, "-m", "trisect", "serve", path, "--no-browser"]
    browser = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()))
    with (
        tempfile.TemporaryDirectory() as drafts,
        subprocess.Popen(
            command,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
            env=environ | {"TRISECT_DRAFTS": drafts},
        ) as server,
    ):
        try:
            address = server.stdout.readline().strip()
            first = browser.open(address).read().decode()
            version = first.partition('data-version="')[2].partition('"')[0]
            seen = {"X-Seen-Version": version, "X-Seen-Question": ""}

            def ask(route: str = "", **question: str) -> str:
                query = urlencode(question)
                request = Request(f"{address.partition('?')[0]}{route}?{query}", headers=dict(seen))
                seen["X-Seen-Question"] = query
                return browser.open(request).read().decode()

            yield ask, server.pid
        finally:
            server.terminate()


@benchmark
def a_click_on_a_sheet() -> Row:
    """Each click has a new time limit or clique, so that no answer is remembered."""
    sheet, dutch = data_file("scorable/six-parties.csv"), data_file("netherlands-2025.csv")
    picks = [(issue, each.name) for issue, each in trisect.read(sheet).scores.rows()]
    settled = cycle(map("=".join, picks))
    limits = map(str, count(60))
    cliques = cycle(map(",".join, combinations(trisect.read(dutch).agents, 4)))
    with _served(sheet) as (ask, _), _served(dutch) as (ask_dutch, _):
        click, package = alternate(
            lambda: ask("deal", settle=next(settled), holdouts="1", time_limit=next(limits)),
            lambda: ask_dutch(clique=next(cliques)),
        )
    check("How each party stands" in click.answer, "the page has no deal")
    return growth("a click on six-parties.csv", click, "one on the Dutch package", package, 2)


@benchmark
def the_senate() -> Row:
    thresholds = (f"0.75{number:04}" for number in count(1))
    with _served(data_file("senate-118.csv")) as (ask, _):
        page = measure(lambda: ask(min_consistency=next(thresholds)), rounds=3)
    check("can agree on" in page.answer, "the page has no package")
    return Row.of("a click on the Senate's package, 105 × 691", page)


def _memory_of(process: int, field: str = "VmRSS") -> int:
    status = Path(f"/proc/{process}/status")
    if not status.exists():
        raise SkippedError("the server's memory is read from /proc")
    return int(status.read_text().partition(f"{field}:")[2].split()[0]) * 1024


@benchmark
def the_slider(agents: int = 20_000) -> Row:
    """Each move has a new threshold, and waits for its package."""

    def move(**question: str) -> float:
        start, page = perf_counter(), ask(**question)
        while 'class="waiting"' in page:
            page = ask("part/package", **question)
        check("can agree on" in page, "the page has no answer")
        return perf_counter() - start

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "survey.csv")
        trisect.write_table(trisect.Situation(random_table(agents, 100).ratings.steps), path)
        with _served(path) as (ask, server):
            move()
            first = _memory_of(server)
            times = [move(min_consistency=f"0.{600 + 5 * at}") for at in range(_MOVES)]
            last, peak = _memory_of(server), _memory_of(server, "VmHWM")
    return Row(
        f"each of {_MOVES} moves of the slider, {agents:,} × 100, with the server's memory",
        median(times),
        peak,
        figure=f"{first / MEGABYTE:,.0f} MB after the first page, then {last / MEGABYTE:,.0f} MB",
        target=f"at most {_MOST_GROWTH} times the memory",
        met=last <= _MOST_GROWTH * first,
        times=tuple(times),
    )
