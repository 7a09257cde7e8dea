"""Sweeps and relations."""

from fractions import Fraction

import numpy as np

import trisect
from benchmarks.harness import Row, benchmark, by_turns, data_file, growth, measure, race


@benchmark
def grid() -> Row:
    table = trisect.read(data_file("senate-118.csv"))
    steps = [Fraction(step, 5) for step in range(6)]
    return race(
        "the paper's 6 × 6 grid on the 118th Senate, both measures",
        lambda: trisect.sweep(table, ["mu=0:1:0.2", "nu=0:-1:-0.2"]).points,
        "36 separate solves",
        lambda: [
            trisect.solve(table, support_margin=mu, oppose_margin=-nu)
            for mu in steps
            for nu in steps
        ],
        agree=lambda ours, theirs: [p.findings for p in ours] == [p.findings for p in theirs],
        max_ratio=0.6,
    )


def _relations(agents: int) -> int:
    """Five blocs, whose members stray from their bloc on one issue in five."""
    random = np.random.default_rng(0)
    blocs = random.integers(-1, 2, (5, 100))[random.integers(5, size=agents)]
    ratings = np.where(random.random(blocs.shape) < 0.2, random.integers(-1, 2, blocs.shape), blocs)
    return sum(1 for _ in trisect.relations(trisect.Situation(ratings)).pairs)


@benchmark
def relations() -> Row:
    small, large = by_turns(
        lambda: measure(lambda: _relations(500)),
        lambda: measure(lambda: _relations(2000)),
        rounds=2,
    )
    pairs = round(large.answer / small.answer, 2)
    return growth(
        "relations, and each pair, of 2,000 agents", large, "the same of 500", small, pairs
    )
