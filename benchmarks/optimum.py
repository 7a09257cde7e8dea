"""Finding the optimal strategies."""

import math
from collections.abc import Iterator
from itertools import combinations, islice

import numpy as np

import trisect
from benchmarks._inputs import MIN_CONSISTENCY, UniformIssues
from benchmarks.harness import Row, Run, benchmark, by_turns, check, growth, measure, race
from trisect.engine.counting import count_feasible
from trisect.engine.optimum import optimum
from trisect.engine.ranking import best_first


@benchmark
def against_listing() -> Row:
    issues, min_order = UniformIssues.draw(20), 10
    degrees, weights = (values.tolist() for values in issues.floats())

    def ours() -> tuple[list[int], trisect.Count]:
        problem = issues.problem()
        best = optimum(problem, min_order, or_more=True)
        return best.issues.tolist(), count_feasible(problem, MIN_CONSISTENCY)

    return race(
        "the optimum and the exact count, 20 issues",
        ours,
        "the paper's listing in plain Python floats",
        lambda: _list_all(degrees, weights, float(MIN_CONSISTENCY), min_order),
        min_ratio=300,
    )


def _list_all(
    degrees: list[float], weights: list[float], bound: float, min_order: int
) -> tuple[list[int], trisect.Count]:
    products = [degree * weight for degree, weight in zip(degrees, weights, strict=True)]
    count, best, best_degree = 0, (), 0.0
    for order in range(1, len(degrees) + 1):
        # Parallel combinations keep the sums in C, several times faster than indexing.
        for strategy, product, weight in zip(
            combinations(range(len(degrees)), order),
            map(sum, combinations(products, order)),
            map(sum, combinations(weights, order)),
            strict=True,
        ):
            degree = product / weight
            if degree >= bound:
                count += 1
                if degree > best_degree and order >= min_order:
                    best, best_degree = strategy, degree
    return list(best), trisect.Count(count, count)


def _against_linprog(method: str, min_ratio: int | None) -> Row:
    issues, order = UniformIssues.draw(10_000), 5_000
    degrees, weights = issues.floats()
    return race(
        "the optimum of order 5,000 among 10,000 issues of unequal weight",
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
    def timed(count: int) -> Run:
        issues = UniformIssues.draw(count)
        run = measure(lambda: optimum(issues.problem(), count // 2).score)
        degrees, weights = issues.floats()
        gains = np.sort(weights * (degrees - float(run.answer)))
        check(abs(gains[count // 2 :].sum()) < 1e-6, "a better strategy exists, or this is none")
        return run

    small, large = by_turns(lambda: timed(10_000), lambda: timed(100_000))
    return growth("the optimum among 100,000 issues", large, "the same at 10,000", small, 15)


@benchmark
def twenty_best() -> Row:
    issues, order = UniformIssues.draw(200), 100
    return race(
        "the 20 best strategies of 100 among 200 issues of unequal weight",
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


@benchmark
def all_tied() -> Row:
    run = measure(lambda: trisect.solve(trisect.Situation([[1] * 60])))
    ties = sum(math.comb(60, order) for order in range(30, 61))
    check(all(found.optimal.ties == ties for found in run.answer.findings), "the ties are wrong")
    return Row(
        "solve, one agent who is for all of 60 issues",
        run.seconds,
        run.peak_bytes,
        figure=f"exactly {ties:,} ties",
        target="under 0.1 s",
        met=run.seconds < 0.1,
    )
