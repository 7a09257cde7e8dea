"""Sweeps and relations."""

from fractions import Fraction
from functools import partial

import numpy as np

import trisect
from benchmarks._inputs import read_in_full, solved_in_full
from benchmarks.harness import (
    Row,
    Run,
    alternate,
    benchmark,
    by_turns,
    data_file,
    growth,
    measure,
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
        rounds=2,
    )


def _blocs(agents: int) -> trisect.Situation:
    """Five blocs, whose members stray from their bloc on one issue in five."""
    random = np.random.default_rng(0)
    blocs = random.integers(-1, 2, (5, 100))[random.integers(5, size=agents)]
    ratings = np.where(random.random(blocs.shape) < 0.2, random.integers(-1, 2, blocs.shape), blocs)
    return trisect.Situation(ratings)


def _time_relations(agents: int) -> Run:
    table = _blocs(agents)
    return measure(lambda: len(trisect.relations(table).pairs), rounds=1)


@benchmark
def relations() -> list[Row]:
    """In one process the small table reuses memory that the large one freed, so both are shown."""
    work = "`relations`, 2,000 agents × 100 issues"
    large, small = by_turns(*(partial(run_alone, partial(_time_relations, n)) for n in (2000, 500)))
    pairs = round(large.answer / small.answer, 2)
    apart = growth(work, large, "the same of 500, each in its own process", small, pairs)
    many, few = _blocs(2000), _blocs(500)
    large, small = alternate(lambda: trisect.relations(many), lambda: trisect.relations(few))
    return [apart, Row.of(work, large, "the same of 500, in one process", small)]
