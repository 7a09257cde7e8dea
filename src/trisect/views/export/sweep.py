"""The tables of a sweep."""

from collections.abc import Callable, Iterator
from functools import partial

from trisect.analyses.sweep import Sweep, SweepPoint
from trisect.exact import number_text
from trisect.parameters import THRESHOLDS, Measure
from trisect.views import sentences
from trisect.views.export.table import WIDEST_MATRIX, Cell, DataTable, Exact, signed


def sweep_records(result: Sweep) -> Iterator[DataTable]:
    if result.stability:
        yield DataTable(
            "Stability intervals",
            ["measure", "threshold", "value", "from", "from included", "to", "to included", "of"],
            (
                [
                    each.measure.symbol,
                    THRESHOLDS[each.parameter].alias,
                    each.value,
                    Exact(each.ends[0]),
                    each.low_closed,
                    Exact(each.ends[1]),
                    each.high_closed,
                    "nearest" if each.of_nearest else "optimal",
                ]
                for each in result.stability
            ),
        )
    else:
        quantities = _quantities(result)
        yield DataTable(
            "Sweep",
            [*(axis.alias for axis in result.axes), *quantities],
            (
                [
                    *(getattr(point.parameters, axis.name) for axis in result.axes),
                    *(cell(point) for cell in quantities.values()),
                ]
                for point in result.points
            ),
        )
    for sample in result.jitter:
        survivors = f"{sample.survives} of {sample.trials} sampled draws survive"
        title = f"Jitter by {sample.measure.symbol}: {survivors}"
        yield DataTable(
            title,
            ["issue", "share of draws"],
            ([issue, float(share)] for issue, share in sample.issues.items()),
        )


def sweep_grids(result: Sweep) -> Iterator[DataTable]:
    records, *samples = sweep_records(result)
    if len(result.axes) < 2 or len(result.axes[1].values) > WIDEST_MATRIX:
        yield records
    else:
        down, across = result.axes
        width = len(across.values)
        header = [f"{down.alias} / {across.alias}", *map(number_text, across.values)]
        for title, cell in _quantities(result).items():
            rows = [
                [value, *map(cell, result.points[row * width : (row + 1) * width])]
                for row, value in enumerate(down.values)
            ]
            yield DataTable(sentences.capitalised(title), header, rows)
    yield from samples


def _quantities(result: Sweep) -> dict[str, Callable[[SweepPoint], Cell]]:
    """What a sweep tabulates, each with its cell at a point."""
    quantities: dict[str, Callable[[SweepPoint], Cell]] = {}
    for issue in result.issues:
        quantities[f"R of {issue}"] = partial(_rating, issue)
    for measure in result.parameters.measures:
        symbol = measure.symbol
        for issue in result.issues:
            quantities[f"{symbol} of {issue}"] = partial(
                _degree, measure, list(result.ratings).index(issue)
            )
        quantities[f"feasible by {symbol}"] = partial(_field, measure, "feasible")
        if result.points[0].parameters.order is not None:
            quantities[f"of the order by {symbol}"] = partial(_field, measure, "feasible_of_order")
        quantities[f"optimal by {symbol}"] = partial(_optimal, measure)
    return quantities


def _rating(issue: str, point: SweepPoint) -> Cell:
    return point.ratings[issue]


def _degree(measure: Measure, issue: int, point: SweepPoint) -> Cell:
    return Exact(point.under(measure).issues[issue].degree)


def _field(measure: Measure, name: str, point: SweepPoint) -> Cell:
    cell: Cell = getattr(point.under(measure), name)
    return cell


def _optimal(measure: Measure, point: SweepPoint) -> Cell:
    best = point.under(measure).answer
    return signed(best.issues if best else (), point.ratings)
