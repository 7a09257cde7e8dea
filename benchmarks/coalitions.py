"""The search for coalitions."""

from dataclasses import replace
from itertools import islice
from operator import eq

import numpy as np

import trisect
from benchmarks.harness import MEGABYTE, Row, benchmark, check, measure, race

_SAMPLE = 300


def _parliament(agents: int, seed: int = 0) -> trisect.Situation:
    """Parties of unequal size, whose views on 38 issues follow two axes and some noise."""
    random = np.random.default_rng(seed)
    views = random.normal(size=(agents, 2)) @ random.normal(size=(2, 38))
    ratings = np.rint(views + random.normal(size=views.shape)).clip(-1, 1).astype(np.int8)
    return trisect.Situation(
        ratings, None, None, random.integers(1, 40, agents), random.integers(1, 4, 38)
    )


def _per_clique(kind: str) -> Row:
    table = _parliament(20)
    run = measure(lambda: trisect.coalitions(table, measure=kind, oversized=True, top=10))
    leaders = run.answer.coalitions
    cliques = [row.members for row in leaders]
    cliques += islice(_winning(table, run.answer.quota), _SAMPLE - len(cliques))
    one_by_one = measure(
        lambda: [
            trisect.frontier(table, clique=clique, measure=kind, orders=[19]).points[0].best.degree
            for clique in cliques
        ]
    )
    check(one_by_one.answer[:10] == [row.best.degree for row in leaders], "the degrees differ")
    ours, theirs = run.seconds / run.answer.examined, one_by_one.seconds / _SAMPLE
    return Row(
        f"one of {run.answer.examined:,} winning cliques of 20 agents × 38 issues, by {kind}",
        ours,
        run.peak_bytes,
        "its optimum through the library, without counting",
        theirs,
        target="at least 100 times faster",
        met=theirs >= 100 * ours,
    )


def _winning(table, quota):
    random = np.random.default_rng(0)
    while True:
        members = random.random(len(table.agents)) < 0.5
        if table.agent_weights[members].sum() >= quota:
            yield [agent for agent, member in zip(table.agents, members, strict=True) if member]


@benchmark
def by_consistency() -> Row:
    return _per_clique("consistency")


@benchmark
def by_non_consistency() -> Row:
    return _per_clique("non-consistency")


@benchmark
def two_workers() -> Row:
    table = _parliament(24)
    row = race(
        "all winning cliques of 24 agents × 38 issues, in this process",
        lambda: trisect.coalitions(table, oversized=True).to_dict(),
        "two workers",
        lambda: trisect.coalitions(table, oversized=True, workers=2).to_dict(),
    )
    return replace(
        row,
        figure=f"two workers are {1 / row.ratio:.2f} times as fast",
        target="under 1,000 MB",
        met=row.peak_bytes < 1000 * MEGABYTE,
    )


@benchmark
def local_search() -> Row:
    tables = [_parliament(20, seed) for seed in range(50)]

    def leaders(exhaustive: bool) -> list[trisect.Coalition]:
        return [
            trisect.coalitions(each, top=1, exhaustive=exhaustive).coalitions[0] for each in tables
        ]

    run = measure(lambda: leaders(exhaustive=False))
    hits = sum(map(eq, run.answer, leaders(exhaustive=True)))
    return Row(
        "the local search on 50 tables of 20 agents",
        run.seconds,
        run.peak_bytes,
        figure=f"the true best on {hits}",
        target="at least 48",
        met=hits >= 48,
    )
