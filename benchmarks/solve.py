"""A whole ``solve``, against the NumPy that a user could write for the same answer."""

import math

import numpy as np

import trisect
from benchmarks._inputs import random_table, solved_in_full
from benchmarks.harness import Row, benchmark, check, measure, race

_AGENTS = 12
_LISTED_AT_ONCE = 15


def _float_degrees(table: trisect.Situation) -> tuple[np.ndarray, np.ndarray]:
    """CM and the weight of each issue."""
    ratings, shares = table.ratings.steps, table.agent_weights.floats
    lean = shares @ ratings / shares.sum()
    positions = np.sign(lean) * (abs(lean) > 0.3)
    return 1 - shares @ abs(ratings - positions) / shares.sum() / 2, table.issue_weights.floats


def _subset_sums(rows: np.ndarray) -> np.ndarray:
    sums = np.zeros((len(rows), 1))
    for column in rows.T:
        sums = np.hstack([sums, sums + column[:, None]])
    return sums


def _list_all(table: trisect.Situation, bound: float) -> tuple[float, int]:
    """The best degree of half the issues or more, and how many strategies pass.

    Blocks that fit in cache are faster than one array of all strategies, and need no memory.
    Sorted by size, the strategies that are large enough are a slice.
    """
    degrees, weights = _float_degrees(table)
    rows = np.array([degrees * weights, weights, np.ones_like(weights)])
    low, high = map(_subset_sums, np.hsplit(rows, [_LISTED_AT_ONCE]))
    products, totals, sizes = low.take(np.argsort(low[2]), axis=1)
    best, count = 0.0, 0
    with np.errstate(invalid="ignore"):
        for product, total, size in high.T:
            means = (products + product) / (totals + total)
            count += np.count_nonzero(means >= bound)
            best = means[sizes.searchsorted(len(weights) / 2 - size) :].max(initial=best)
    return best, count


def _against_listing(issues: int) -> Row:
    table = random_table(_AGENTS, issues)
    # About half of the strategies reach the degree of the whole table, which is the hard case.
    bound = round(trisect.Clique(table).consistency(), 4)

    def ours() -> tuple[float, trisect.Count]:
        found = trisect.solve(table, measure="consistency", min_consistency=bound).consistency
        return float(found.optimal.degree), found.feasible

    return race(
        f"`solve` by CM, the optimum and the exact count, {_AGENTS} agents × {issues} issues",
        ours,
        "listing in NumPy floats",
        lambda: _list_all(table, float(bound)),
        agree=lambda ours, theirs: (
            math.isclose(ours[0], theirs[0]) and ours[1] == trisect.Count(theirs[1], theirs[1])
        ),
    )


@benchmark
def listing_20() -> Row:
    return _against_listing(20)


@benchmark
def listing_24() -> Row:
    return _against_listing(24)


@benchmark
def listing_28() -> Row:
    return _against_listing(28)


def _dinkelbach(table: trisect.Situation, order: int) -> float:
    degrees, weights = _float_degrees(table)
    level = 0.0
    while True:
        chosen = np.argpartition(weights * (level - degrees), order)[:order]
        mean = np.average(degrees[chosen], weights=weights[chosen])
        if mean <= level:
            return level
        level = mean


@benchmark
def optimum_alone() -> Row:
    table = random_table(_AGENTS, 10_000)
    return race(
        f"`solve` by CM, the optimum without the count, {_AGENTS} agents × 10,000 issues",
        lambda: trisect.solve(table, measure="consistency").consistency.package.degree,
        "the same iteration in NumPy floats, for the degree only",
        lambda: _dinkelbach(table, 5_000),
        agree=math.isclose,
    )


@benchmark
def all_tied() -> Row:
    table = trisect.Situation([[1] * 60])
    run = measure(lambda: solved_in_full(table))
    ties = sum(math.comb(60, order) for order in range(30, 61))
    check(all(found.optimal.ties == ties for found in run.answer.findings), "the ties are wrong")
    return Row.of(
        "`solve`, one agent who is for all of 60 issues",
        run,
        figure=f"exactly {ties:,} ties",
        target="under 0.1 s",
        met=run.seconds < 0.1,
    )
