"""The tables of a sweep."""

from collections.abc import Iterator
from functools import partial

from trisect.analyses.sweep import Sweep, SweepPoint
from trisect.base.exact import number_text
from trisect.parameters import Measure
from trisect.views import formats
from trisect.views.export.table import WIDEST_MATRIX, Cell, DataTable, Exact, signed
from trisect.views.quantities import Quantities, Quantity, joint_quantities


def sweep_records(result: Sweep) -> Iterator[DataTable]:
    """The main table is the jitter if that was asked for, else the intervals or the points."""
    yield from _samples_and_intervals(result)
    quantities = [
        (f"{title} ({name})", cell) for name, group in _groups(result) for title, cell in group
    ]
    quantities += [
        (f"Strategy ({each.symbol})", partial(_strategy, each))
        for each in result.parameters.measures
    ]
    yield _points("Sweep", result, quantities)
    yield from _packages(result)


def sweep_grids(result: Sweep) -> Iterator[DataTable]:
    """A table per measure for one parameter, and a grid per quantity for two."""
    yield from _samples_and_intervals(result)
    for name, group in _groups(result) if result.axes else ():
        if len(result.axes) == 1 or len(result.axes[1].values) > WIDEST_MATRIX:
            yield _points(f"By {name}", result, group)
            continue
        down, across = result.axes
        header = [f"{down.alias} / {across.alias}", *map(number_text, across.values)]
        for title, cell in group:
            rows = [
                [value, *map(cell, points)]
                for value, points in zip(down.values, result.grid, strict=True)
            ]
            yield DataTable(f"{title}, by {name}", header, rows)
    yield from _packages(result)


def _groups(result: Sweep) -> Iterator[tuple[str, list[Quantity]]]:
    for measure in result.parameters.measures:
        yield measure.symbol, list(Quantities(result, measure))
    if result.parameters.joint:
        yield "both", list(joint_quantities())


def _points(title: str, result: Sweep, quantities: list[Quantity]) -> DataTable:
    return DataTable(
        title,
        [*(axis.alias for axis in result.axes), *(name for name, _ in quantities)],
        (
            [
                *(getattr(point.parameters, axis.name) for axis in result.axes),
                *(cell(point) for _, cell in quantities),
            ]
            for point in result.points
        ),
    )


def _strategy(measure: Measure, point: SweepPoint) -> Cell:
    best = point.under(measure).answer
    return signed(best.issues if best else (), point.ratings)


def _packages(result: Sweep) -> Iterator[DataTable]:
    rows: list[list[Cell]] = [
        [measure.symbol, name, signed(best.issues, point.ratings), formats.whole_number(best.ties)]
        for measure in result.parameters.measures
        for name, best, point in Quantities(result, measure).packages.values()
    ]
    if rows:
        yield DataTable("Best packages", ["measure", "package", "strategy", "ties"], rows)


def _samples_and_intervals(result: Sweep) -> Iterator[DataTable]:
    if result.jitter:
        yield DataTable(
            "Jitter, a random sample",
            ["issue", *(f"share of draws ({sample.measure.symbol})" for sample in result.jitter)],
            (
                [issue, *(float(sample.issues[issue]) for sample in result.jitter)]
                for issue in result.ratings
            ),
        )
        yield DataTable(
            "Survival, a random sample",
            ["measure", "draws", "survived", "feasible"],
            (
                [each.measure.symbol, each.trials, each.surviving_trials, each.feasible_trials]
                for each in result.jitter
            ),
        )
    if result.stability:
        yield DataTable(
            "Stability intervals",
            ["measure", "threshold", "value", "from", "from closed", "to", "to closed", "of"],
            (
                [
                    each.measure.symbol,
                    each.alias,
                    each.value,
                    Exact(each.low),
                    each.low_closed,
                    Exact(each.high),
                    each.high_closed,
                    "nearest" if each.of_nearest else "optimal",
                ]
                for each in result.stability
            ),
        )
