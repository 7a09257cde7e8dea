"""The answer of a sweep, and its tables."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from trisect.analyses.core.results import CliqueResult, Json
from trisect.analyses.sweep.jitter import Jitter
from trisect.analyses.sweep.points import Quantities, Quantity, SweepPoint, joint_quantities
from trisect.analyses.sweep.ranges import Axis
from trisect.analyses.sweep.stability import Stability
from trisect.base import figures
from trisect.base.data_table import WIDEST_MATRIX, Cell, DataTable, Exact, Heading, Symbols, signed
from trisect.parameters import Measure

_JITTER_APART = (
    "This table holds the grid alone. For the jitter too, save as .xlsx, .md, .tex or .json."
)


@dataclass(frozen=True, kw_only=True)
class Sweep(CliqueResult):
    """The answer of ``sweep``. The first axis is the outermost in ``points``.

    With no axis there is one point, and ``stability`` is filled. ``issues`` are those whose rating
    and degree a table of the sweep shows.
    """

    axes: tuple[Axis, ...]
    issues: tuple[str, ...]
    points: tuple[SweepPoint, ...] = field(repr=False)
    stability: tuple[Stability, ...]
    jitter: tuple[Jitter, ...]

    @property
    def grid(self) -> list[tuple[SweepPoint, ...]]:
        """The points, with a row for each value of the first axis."""
        width = len(self.axes[1].values) if len(self.axes) > 1 else 1
        return [self.points[start : start + width] for start in range(0, len(self.points), width)]

    def _content(self) -> Json:
        return super()._content() | {
            "varied": [axis.alias for axis in self.axes],
            "points": (point.to_dict() for point in self.points),
            "stability": [interval.to_dict() for interval in self.stability],
            "jitter": [sample.to_dict() for sample in self.jitter],
        }

    def quantities(self, measure: Measure) -> Quantities:
        """What is tabulated under a measure."""
        return Quantities(self.points, self.issues, measure)

    def tables(self) -> Iterator[DataTable]:
        """The main table is the grid. With nothing varied, it is the jitter or the intervals."""
        quantities = [
            (f"{title} ({name})", cell) for name, group in self._groups() for title, cell in group
        ]
        quantities += [
            (f"Strategy ({each.symbol})", partial(_strategy, each))
            for each in self.parameters.measures
        ]
        points = self._points("Sweep", quantities)
        if self.axes:
            yield replace(points, omission=_JITTER_APART if self.jitter else "")
            yield from self._samples_and_intervals()
        else:
            yield from self._samples_and_intervals()
            yield points
        yield from self._packages()

    def printed_tables(self) -> Iterator[DataTable]:
        """A table per measure for one parameter, and a grid per quantity for two."""
        yield from self._samples_and_intervals()
        for name, group in self._groups() if self.axes else ():
            if len(self.axes) == 1 or len(self.axes[1].values) > WIDEST_MATRIX:
                yield self._points(f"By {name}", group)
                continue
            down, across = self.axes
            header: list[Heading] = [Symbols((down.alias, across.alias)), *across.values]
            for title, cell in group:
                rows = [
                    [value, *map(cell, points)]
                    for value, points in zip(down.values, self.grid, strict=True)
                ]
                yield DataTable(f"{title}, by {name}", header, rows)
        yield from self._packages()

    def _groups(self) -> Iterator[tuple[str, list[Quantity]]]:
        for measure in self.parameters.measures:
            yield measure.symbol, list(self.quantities(measure))
        if self.parameters.joint:
            yield "both", list(joint_quantities())

    def _samples_and_intervals(self) -> Iterator[DataTable]:
        if self.jitter:
            yield DataTable(
                "Jitter",
                ["issue", *(f"share of draws ({sample.measure.symbol})" for sample in self.jitter)],
                (
                    [issue, *(float(sample.issues[issue]) for sample in self.jitter)]
                    for issue in self.ratings
                ),
                remark="a random sample",
            )
            yield DataTable(
                "Survival",
                ["measure", "draws", "survived", "feasible"],
                (
                    [each.measure.symbol, each.trials, each.surviving_trials, each.feasible_trials]
                    for each in self.jitter
                ),
                remark="a random sample",
            )
        if self.stability:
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
                    for each in self.stability
                ),
            )

    def _packages(self) -> Iterator[DataTable]:
        rows: list[list[Cell]] = [
            [
                measure.symbol,
                name,
                signed(best.issues, point.ratings),
                figures.whole_number(best.ties),
            ]
            for measure in self.parameters.measures
            for name, best, point in self.quantities(measure).packages.values()
        ]
        if rows:
            yield DataTable("Best packages", ["measure", "package", "strategy", "ties"], rows)

    def _points(self, title: str, quantities: list[Quantity]) -> DataTable:
        return DataTable(
            title,
            [*(Symbols((axis.alias,)) for axis in self.axes), *(name for name, _ in quantities)],
            (
                [
                    *(getattr(point.parameters, axis.name) for axis in self.axes),
                    *(cell(point) for _, cell in quantities),
                ]
                for point in self.points
            ),
        )


def _strategy(measure: Measure, point: SweepPoint) -> Cell:
    best = point.under(measure).answer
    return signed(best.issues if best else (), point.ratings)
