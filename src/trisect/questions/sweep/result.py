"""The answer of a sweep, and its tables."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from trisect.base import figures
from trisect.base.data_table import WIDEST_MATRIX, Cell, DataTable, Exact, Heading, Symbols, signed
from trisect.base.phrases import listed
from trisect.parameters import Measure
from trisect.questions.core.results import POSITIONS, CliqueResult
from trisect.questions.sweep.intervals import Stability
from trisect.questions.sweep.jitter import Jitter
from trisect.questions.sweep.points import Quantities, Quantity, SweepPoint, joint_quantities
from trisect.questions.sweep.ranges import Axis
from trisect.render.result import Json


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

    @property
    def is_graded(self) -> bool:
        """Whether the table has a coarse form other than itself."""
        return self.points[0].coarse_changes is not None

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
        if self.is_graded:
            quantities.append(("Changed in the coarse form", _coarse_positions))
        points = self.points_table("Sweep", quantities)
        others = list(self._samples_and_intervals())
        main, *rest = [points, *others] if self.axes else [*others, points]
        yield replace(main, omission=self._omission(is_grid=main is points))
        yield from rest
        yield from self._packages()
        yield from self._coarse_changes()

    def _omission(self, *, is_grid: bool) -> str:
        """What the main table lacks of the answer."""
        if is_grid:
            held, lacking = "grid", ["the jitter"] if self.jitter else []
        else:
            held = "jitter" if self.jitter else "stability intervals"
            lacking = ["the stability intervals"] if self.jitter and self.stability else []
            if self.points[0].coarse_changes:
                lacking.append("the changes in the coarse form")
        if not lacking:
            return ""
        return (
            f"This table holds the {held} alone. "
            f"For {listed(lacking)} too, save as .xlsx, .md, .tex or .json."
        )

    def printed_tables(self) -> Iterator[DataTable]:
        """A table per measure for one parameter, and a grid per quantity for two."""
        yield from self._samples_and_intervals()
        for name, group in self._groups() if self.axes else ():
            if len(self.axes) == 1 or len(self.axes[1].values) > WIDEST_MATRIX:
                yield self.points_table(f"By {name}", group)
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
        yield from self._coarse_changes()

    def _groups(self) -> Iterator[tuple[str, list[Quantity]]]:
        for measure in self.parameters.measures:
            yield measure.symbol, list(self.quantities(measure))
        if self.parameters.joint:
            yield "both", list(joint_quantities())

    def _samples_and_intervals(self) -> Iterator[DataTable]:
        if samples := self.jitter:
            header = ["issue", *(f"share of draws ({each.measure.symbol})" for each in samples)]
            rows: list[list[Cell]] = [
                [issue, *(float(each.issues[issue]) for each in samples)] for issue in self.ratings
            ]
            yield DataTable("Jitter", header, rows, remark="a random sample")
            header = ["measure", "draws", "survived", "feasible"]
            rows = [
                [each.measure.symbol, each.trials, each.surviving_trials, each.feasible_trials]
                for each in samples
            ]
            yield DataTable("Survival", header, rows, remark="a random sample")
        if self.stability:
            header = ["measure", "threshold", "value", "from", "from closed", "to", "to closed"]
            yield DataTable("Stability intervals", [*header, "of"], map(_interval, self.stability))

    def _packages(self) -> Iterator[DataTable]:
        rows: list[list[Cell]] = []
        for measure in self.parameters.measures:
            for name, best, point in self.quantities(measure).packages.values():
                strategy = signed(best.issues, point.ratings)
                rows.append([measure.symbol, name, strategy, figures.whole_number(best.ties)])
        if rows:
            yield DataTable("Best packages", ["measure", "package", "strategy", "ties"], rows)

    def _coarse_changes(self) -> Iterator[DataTable]:
        if not self.is_graded:
            return
        rows: list[list[Cell]] = [
            [*self._varied(point), at.issue, POSITIONS[at.rating], POSITIONS[at.coarse_rating]]
            for point in self.points
            for at in point.coarse_changes or ()
        ]
        axes = [Symbols((axis.alias,)) for axis in self.axes]
        header: list[Heading] = [*axes, "issue", "position", "coarse position"]
        remark = "the positions that change" if rows else "in which no position changes"
        yield DataTable("Coarse form", header, rows, remark=remark)

    def _varied(self, point: SweepPoint) -> list[Cell]:
        return [getattr(point.parameters, axis.name) for axis in self.axes]

    def points_table(self, title: str, quantities: list[Quantity]) -> DataTable:
        """A row per point, with what is varied and then these quantities."""

        def row(point: SweepPoint) -> list[Cell]:
            return [*self._varied(point), *(cell(point) for _, cell in quantities)]

        axes = [Symbols((axis.alias,)) for axis in self.axes]
        return DataTable(title, [*axes, *(name for name, _ in quantities)], map(row, self.points))


def _interval(found: Stability) -> list[Cell]:
    ends: list[Cell] = [Exact(found.low), found.low_closed, Exact(found.high), found.high_closed]
    package = "nearest" if found.of_nearest else "optimal"
    return [found.measure.symbol, found.alias, found.value, *ends, package]


def _strategy(measure: Measure, point: SweepPoint) -> Cell:
    best = point.under(measure).answer
    return signed(best.issues if best else (), point.ratings)


def _coarse_positions(point: SweepPoint) -> Cell:
    positions = {each.issue: each.coarse_rating for each in point.coarse_changes or ()}
    return signed(tuple(positions), positions)
