"""The engine alone: from degrees to the optimal strategies, with no table and no names."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import islice

import numpy as np

from benchmarks._inputs import UniformIssues
from benchmarks.harness import Row, alternate, benchmark, check, growth, race
from trisect.engine.optimum import optimum
from trisect.engine.ranking import best_first


def _against_linprog(method: str, min_ratio: int | None) -> Row:
    issues, order = UniformIssues.draw(10_000), 5_000
    degrees, weights = issues.floats()
    return race(
        "engine only: the optimum of order 5,000 among 10,000 issues",
        lambda: float(optimum(issues.problem(), order).score),
        f'SciPy\'s linprog(method="{method}")',
        lambda: _solve_linear_program(degrees, weights, order, method),
        agree=lambda ours, theirs: math.isclose(ours, theirs, rel_tol=1e-7),
        min_ratio=min_ratio,
    )


@benchmark
def against_highs() -> Row:
    return _against_linprog("highs", 200)


@benchmark
def against_interior_point() -> Row:
    return _against_linprog("highs-ipm", None)


@benchmark
def ten_times_the_issues() -> Row:
    def best(issues: UniformIssues) -> Fraction:
        return optimum(issues.problem(), len(issues.degree_units) // 2).score

    drawn = UniformIssues.draw(100_000), UniformIssues.draw(10_000)
    large, small = runs = alternate(*(partial(best, issues) for issues in drawn))
    for issues, run in zip(drawn, runs, strict=True):
        degrees, weights = issues.floats()
        gains = np.sort(weights * (degrees - float(run.answer)))
        check(abs(gains[len(gains) // 2 :].sum()) < 1e-6, "the strategy is not the best")
    work = "engine only: the optimum among 100,000 issues"
    return growth(work, large, "the same at 10,000", small, 15)


@benchmark
def twenty_best() -> Row:
    issues, order = UniformIssues.draw(200), 100
    return race(
        "engine only: the 20 best strategies of 100 among 200 issues",
        lambda: [each.issues.tolist() for each in islice(best_first(issues.problem(), order), 20)],
        "HiGHS, solved again with cuts",
        lambda: list(islice(_by_cuts(*issues.floats(), order), 20)),
        min_ratio=50,
    )


def _by_cuts(degrees: np.ndarray, weights: np.ndarray, order: int) -> Iterator[list[int]]:
    """Dinkelbach's iteration over a 0/1 program, started from the last answer, which is cut off."""
    from scipy.optimize import LinearConstraint, milp

    ones = np.ones(len(degrees))
    constraints, level = [LinearConstraint(ones, order, order)], degrees.mean()
    while True:
        gains = 1000 * weights * (degrees - level)
        options = {"mip_rel_gap": 0}
        chosen = (
            milp(
                -gains, constraints=constraints, integrality=ones, bounds=(0, 1), options=options
            ).x
            > 0.5
        )
        level, before = np.average(degrees[chosen], weights=weights[chosen]), level
        if level == before:
            yield np.flatnonzero(chosen).tolist()
            constraints.append(LinearConstraint(chosen, ub=order - 1))


def _solve_linear_program(
    degrees: np.ndarray, weights: np.ndarray, order: int, method: str
) -> float:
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
        method=method,
    )
    return -solution.fun / order
