"""Counting the feasible strategies: how close the bounds are, and what they cost."""

import math

import trisect
from benchmarks._inputs import random_table, solved_in_full
from benchmarks.harness import MEGABYTE, Row, Run, benchmark, check, data_file, measure
from trisect import Count

_MAX_SECONDS = 5
_MAX_BYTES = 1000 * MEGABYTE


@benchmark
def width_on_senate() -> Row:
    table = trisect.read(data_file("senate-118.csv"))
    run = measure(lambda: solved_in_full(table), rounds=3)
    widths = (f"{found.measure} {_width(found.feasible)}" for found in run.answer.findings)
    return _within_budget(
        "`solve`, senate-118.csv, 105 agents × 691 issues", run, "; ".join(widths)
    )


@benchmark
def solve_at_44() -> Row:
    return _solve_with_four_counts(44)


@benchmark
def solve_at_6000() -> Row:
    return _solve_with_four_counts(6_000)


def _solve_with_four_counts(issues: int) -> Row:
    """The most counting that one call does: both measures, over all orders and of one."""
    table = random_table(12, issues)
    # About half of the strategies reach the degree of the whole table, which is the hard case.
    clique = trisect.Clique(table)
    thresholds = {
        "min_consistency": round(clique.consistency(), 4),
        "max_conflict": round(clique.non_consistency(), 4),
    }
    run = measure(lambda: solved_in_full(table, order=issues // 2, **thresholds), rounds=3)
    overall = [found.feasible for found in run.answer.findings]
    of_order = [found.feasible_of_order for found in run.answer.findings]
    check(issues > 44 or all(count.exact for count in overall + of_order), "a count is not exact")
    return _within_budget(
        f"`solve` with an order, so four counts, 12 agents × {issues:,} issues",
        run,
        f"all orders {_width(max(overall, key=_log_ratio))}; "
        f"one order {_width(max(of_order, key=_log_ratio))}",
    )


def _within_budget(work: str, run: Run, figure: str) -> Row:
    return Row.of(
        work,
        run,
        figure=figure,
        target=f"under {_MAX_SECONDS} s and {_MAX_BYTES // MEGABYTE:,} MB",
        met=run.seconds < _MAX_SECONDS and run.peak_bytes < _MAX_BYTES,
    )


def _log_ratio(count: Count) -> float:
    if count.exact:
        return 0
    return math.log10(count.high) - math.log10(count.low) if count.low else math.inf


def _width(count: Count) -> str:
    if count.exact:
        return "exact"
    if count.high < 10 * count.low:
        return f"{100 * (count.high - count.low) / count.low:.3g}% apart"
    return f"a factor of 10^{_log_ratio(count):.1f} apart"
