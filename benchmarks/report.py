"""The report."""

from typing import Any

import numpy as np

import trisect
from benchmarks._inputs import solved_in_full
from benchmarks.harness import Row, benchmark, data_file, race


def _against_solve(work: str, source: Any, max_ratio: int | None = None) -> Row:
    return race(
        work,
        lambda: trisect.report(source),
        "its `solve`, with counts and advice",
        lambda: solved_in_full(source),
        agree=lambda ours, theirs: ours.findings == theirs.findings,
        max_ratio=max_ratio,
    )


@benchmark
def parliament() -> Row:
    """Shaped like the Dutch table: a few large parties, many small ones, and rarely a neutral."""
    random = np.random.default_rng(0)
    seats = np.sort(np.ceil(random.exponential(10, 15)).astype(int))[::-1]
    views = random.normal(size=(15, 2)) @ random.normal(size=(2, 30))
    views += random.normal(scale=0.7, size=views.shape)
    ratings = np.where(abs(views) < 0.03, 0, np.sign(views)).astype(np.int8)
    names = [f"Party {letter}" for letter in "ABCDEFGHIJKLMNO"]
    table = trisect.Situation(ratings, agents=names, agent_weights=seats)
    return _against_solve("the report of a typical table, 15 parties × 30 issues", table)


@benchmark
def bowling_green() -> Row:
    return _against_solve(
        "the report of Bowling Green (2,031 × 607) from its file, too large for the slow sections",
        data_file("polis/american-assembly.bowling-green"),
        max_ratio=10,
    )
