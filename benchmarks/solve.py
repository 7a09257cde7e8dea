"""``solve`` and ``optimise``, against what a user could write for the same answer."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import islice

import numpy as np

import trisect
from benchmarks._inputs import random_table
from benchmarks.harness import Row, alternate, benchmark, check, growth, race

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
        rounds=3,
    )


@benchmark
def listing_20() -> Row:
    return _against_listing(20)


@benchmark
def listing_28() -> Row:
    return _against_listing(28)


def _drawn(issues: int) -> tuple[np.ndarray, np.ndarray]:
    """Degrees from 0.5 to 1 and weights from 1 to 10, fine enough that nothing ties."""
    random = np.random.default_rng(0)
    return random.uniform(0.5, 1, issues).round(9), random.uniform(1, 10, issues).round(9)


def _optimised(degrees: np.ndarray, weights: np.ndarray) -> trisect.Optimisation:
    by_name = dict(enumerate(degrees.tolist()))
    return trisect.optimise(by_name, weights.tolist(), threshold=0.75, order=len(degrees) // 2)


def _dinkelbach(degrees: np.ndarray, weights: np.ndarray, order: int) -> float:
    level = 0.0
    while True:
        chosen = np.argpartition(weights * (level - degrees), order)[:order]
        mean = np.average(degrees[chosen], weights=weights[chosen])
        if mean <= level:
            return level
        level = mean


def _linear_program(degrees: np.ndarray, weights: np.ndarray, order: int) -> float:
    """The Charnes-Cooper form: y = x · u, with u such that the chosen weights add up to L."""
    from scipy import sparse
    from scipy.optimize import linprog

    ones = np.ones(len(degrees))
    solution = linprog(
        -np.append(weights * degrees, 0),
        A_ub=sparse.hstack([sparse.eye_array(len(ones)), -ones[:, None]], format="csr"),
        b_ub=np.zeros(len(ones)),
        A_eq=[np.append(weights, 0), np.append(ones, -order)],
        b_eq=[order, 0],
        method="highs-ipm",
    )
    return -solution.fun / order


@benchmark
def optimum() -> list[Row]:
    degrees, weights = _drawn(10_000)
    peers = {
        "SciPy's `linprog`, by interior point": _linear_program,
        "Dinkelbach's iteration in NumPy floats": _dinkelbach,
    }
    return [
        race(
            "`optimise`, the best 5,000 of 10,000 issues",
            lambda: float(_optimised(degrees, weights).optimal_of_order.degree),
            name,
            partial(method, degrees, weights, 5_000),
            agree=partial(math.isclose, rel_tol=1e-7),
            rounds=3,
        )
        for name, method in peers.items()
    ]


def _by_cuts(degrees: np.ndarray, weights: np.ndarray, order: int) -> Iterator[list[int]]:
    """Dinkelbach's iteration over a 0/1 program, started from the last answer, which is cut off."""
    from scipy.optimize import LinearConstraint, milp

    ones, exactly = np.ones(len(degrees)), {"mip_rel_gap": 0}
    constraints, level = [LinearConstraint(ones, order, order)], degrees.mean()
    while True:
        losses = 1000 * weights * (level - degrees)
        found = milp(
            losses, constraints=constraints, integrality=ones, bounds=(0, 1), options=exactly
        )
        chosen = found.x > 0.5
        level, before = np.average(degrees[chosen], weights=weights[chosen]), level
        if level == before:
            yield np.flatnonzero(chosen).tolist()
            constraints.append(LinearConstraint(chosen, ub=order - 1))


@benchmark
def twenty_best() -> Row:
    degrees, weights = _drawn(200)

    def ours() -> list[list[int]]:
        best = islice(_optimised(degrees, weights).strategies(), 20)
        return [list(map(int, each.issues)) for each in best]

    return race(
        "`optimise`, the 20 best strategies of 100 among 200 issues",
        ours,
        "HiGHS, solved again with cuts",
        lambda: list(islice(_by_cuts(degrees, weights, 100), 20)),
        min_ratio=50,
        rounds=1,
    )


@benchmark
def ten_times_the_issues() -> Row:
    tables = [random_table(_AGENTS, issues) for issues in (200_000, 20_000)]
    works = (partial(trisect.solve, table, measure="consistency") for table in tables)
    large, small = runs = alternate(*works, rounds=3)
    for table, run in zip(tables, runs, strict=True):
        best = _dinkelbach(*_float_degrees(table), len(table.issues) // 2)
        check(math.isclose(run.answer.consistency.package.degree, best), "it is not the best")
    return growth("`solve` by CM, 12 agents × 200,000 issues", large, "20,000 issues", small, 15)
