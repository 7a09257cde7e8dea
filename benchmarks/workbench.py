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
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

import trisect
from benchmarks._inputs import solved_in_full
from benchmarks.harness import Row, alternate, benchmark, check, data_file

_LEAST_ALLOWANCE_SECONDS = 0.05


@contextmanager
def _served(path: Path) -> Iterator[Callable[..., str]]:
    """A function that asks a question as the page's script does, with the last one beside it."""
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

            def ask(**question: str) -> str:
                query = urlencode(question)
                request = Request(f"{address.partition('?')[0]}?{query}", headers=dict(seen))
                seen["X-Seen-Question"] = query
                return browser.open(request).read().decode()

            yield ask
        finally:
            server.terminate()


@benchmark
def a_click() -> Row:
    """Each click has a new clique, so that no answer is remembered."""
    path = data_file("netherlands-2025.csv")
    table = trisect.read(path)
    ours, theirs = (cycle(map(",".join, combinations(table.agents, 4))) for _ in range(2))
    with _served(path) as ask:
        click, solve = alternate(
            lambda: ask(clique=next(ours)), lambda: trisect.solve(table, clique=next(theirs))
        )
    check("can agree on" in click.answer, "the page has no answer")
    return Row.of(
        "a click on the Dutch table",
        click,
        "`solve`",
        solve,
        target="at most 5 times the time, or 50 ms",
        met=click.seconds <= max(5 * solve.seconds, _LEAST_ALLOWANCE_SECONDS),
    )


def _package_first(name: str, path: Path) -> Row:
    table = trisect.read(path)
    thresholds = (f"0.75{number:04}" for number in count(1))
    with _served(path) as ask:
        page, whole = alternate(
            lambda: ask(min_consistency=next(thresholds)), lambda: solved_in_full(table)
        )
    check("can agree on" in page.answer, "the page has no package")
    return Row.of(
        f"the page with the package of {name}",
        page,
        "`solve` with its counts and advice",
        whole,
        target="sooner",
        met=page.seconds < whole.seconds,
    )


@benchmark
def the_senate() -> Row:
    return _package_first("the Senate", data_file("senate-118.csv"))


@benchmark
def a_conversation() -> Row:
    return _package_first("Bowling Green", data_file("polis/american-assembly.bowling-green"))
