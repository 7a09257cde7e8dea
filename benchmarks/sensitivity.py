"""Sweeps and relations."""

from fractions import Fraction
from functools import partial
from time import perf_counter

import numpy as np

import trisect
from benchmarks._inputs import read_in_full, solved_in_full
from benchmarks.harness import (
    Row,
    Run,
    benchmark,
    by_turns,
    check,
    data_file,
    growth,
    peak_bytes,
    race,
    run_alone,
)


@benchmark
def grid() -> Row:
    table = trisect.read(data_file("senate-118.csv"))
    steps = [Fraction(step, 5) for step in range(6)]
    axes = ["mu=0:1:0.2", "nu=0:-1:-0.2"]
    return race(
        "the paper's 6 × 6 grid on the 118th Senate, with counts and advice",
        lambda: list(map(read_in_full, trisect.sweep(table, axes).points)),
        "36 separate solves",
        lambda: [
            solved_in_full(table, support_margin=mu, oppose_margin=-nu)
            for mu in steps
            for nu in steps
        ],
        agree=lambda ours, theirs: [p.findings for p in ours] == [p.findings for p in theirs],
        max_ratio=0.6,
        rounds=3,
    )


def _blocs(agents: int) -> trisect.Situation:
    """Five blocs, whose members stray from their bloc on one issue in five."""
    random = np.random.default_rng(0)
    blocs = random.integers(-1, 2, (5, 100))[random.integers(5, size=agents)]
    ratings = np.where(random.random(blocs.shape) < 0.2, random.integers(-1, 2, blocs.shape), blocs)
    return trisect.Situation(ratings)


def _relations_of(agents: int) -> Run:
    """One call in a process of its own, as a command or a script makes it, but for the imports."""
    table = _blocs(agents)
    trisect.relations("example:nba")
    start = perf_counter()
    found = trisect.relations(table)
    run = Run(len(found.pairs), perf_counter() - start, peak_bytes())
    ratings = table.ratings.steps
    apart = np.concatenate([abs(ratings[:at] - row).sum(axis=1) for at, row in enumerate(ratings)])
    allied = np.count_nonzero(3 * apart <= 2 * ratings.shape[1])
    check(found.tally[trisect.State.ALLIANCE] == allied, "the allied pairs are miscounted")
    return run


@benchmark
def relations() -> Row:
    works = (partial(run_alone, partial(_relations_of, agents)) for agents in (2000, 500))
    large, small = by_turns(*works, rounds=3)
    pairs = round(large.answer / small.answer, 2)
    return growth("`relations`, 2,000 agents × 100 issues", large, "500 agents", small, pairs)
