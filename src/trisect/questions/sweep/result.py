"""The answer of a sweep, and its tables."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from trisect.base import figures
from trisect.base.data_table import WIDEST_MATRIX, Cell, DataTable, Exact, Heading, Symbols, signed
from trisect.base.phrases import listed
from trisect.parameters import Measure
from trisect.questions.core.results import POSITIONS, CliqueResult, json_fields
from trisect.questions.sweep.intervals import Stability
from trisect.questions.sweep.jitter import Jitter
from trisect.questions.sweep.points import (
    Numbered,
    Quantities,
    Quantity,
    SweepPoint,
    joint_quantities,
    strategy,
)
from trisect.questions.sweep.ranges import Axis
from trisect.render.result import Json, Settings

_ENDS, _SURVIVAL = ("from", "from closed", "to", "to closed"), ("survived", "feasible")
_SAMPLE = "a random sample"


@dataclass(frozen=True, kw_only=True)
class Sweep(CliqueResult):
    """The answer of ``sweep``. The first axis is the outermost in ``points``.

    With no axis there is one point, and ``stability`` is filled. ``issues`` are those whose rating
    and degree a table of the sweep shows. ``stability`` and ``jitter`` are of the optimum, or else
    the nearest, under each measure; the two fields after them are of the package.
    """

    axes: tuple[Axis, ...]
    issues: tuple[str, ...]
    points: tuple[SweepPoint, ...] = field(repr=False)
    stability: tuple[Stability, ...]
    jitter: tuple[Jitter, ...]
    package_stability: tuple[Stability, ...] = ()
    package_jitter: tuple[Jitter, ...] = ()

    @property
    def grid(self) -> list[tuple[SweepPoint, ...]]:
        """The points, with a row for each value of the first axis."""
        width = len(self.axes[1].values) if len(self.axes) > 1 else 1
        return [self.points[start : start + width] for start in range(0, len(self.points), width)]

    @property
    def is_graded(self) -> bool:
        """Whether the table has a coarse form other than itself."""
        return self.points[0].coarse_changes is not None

    @property
    def settings(self) -> Settings:
        return super().settings | dict.fromkeys(axis.alias for axis in self.axes)

    def _content(self) -> Json:
        return super()._content() | {
            "varied": [axis.alias for axis in self.axes],
            "points": (point.to_dict() for point in self.points),
            **json_fields(self, "stability", "jitter", "package_stability", "package_jitter"),
        }

    def quantities(self, measure: Measure) -> Quantities:
        """What is tabulated under a measure."""
        return Quantities(self.points, self.issues, measure)

    def groups(self) -> Iterator[tuple[str, list[Quantity]]]:
        """What is tabulated under each measure, and under both."""
        for measure in self.parameters.measures:
            yield measure.symbol, list(self.quantities(measure))
        if self.parameters.joint:
            yield "both", list(joint_quantities())

    def tables(self) -> Iterator[DataTable]:
        """The main table is the grid. With nothing varied, it is the jitter or the intervals."""
        quantities = [
            (f"{title} ({name})", cell) for name, group in self.groups() for title, cell in group
        ]
        quantities += [
            (f"Strategy ({each.symbol})", partial(_strategy, each))
            for each in self.parameters.measures
        ]
        if self.is_graded:
            quantities.append(("Changed in the coarse form", _coarse_positions))
        quantities += self.quantities(self.parameters.main_measure).of_package()
        quantities.append(("Package strategy", lambda point: strategy(point.package, point)))
        points = self.points_table("Sweep", quantities)
        others = list(self._samples_and_intervals())
        main, *rest = [points, *others] if self.axes else [*others, points]
        yield replace(main, omission=self._omission(is_grid=main is points))
        yield from rest
        yield from self._optima()
        yield from self._coarse_changes()
        yield from self._of_package()

    def _omission(self, *, is_grid: bool) -> str:
        """What the main table lacks of the answer."""
        held = "grid" if is_grid else "jitter" if self.jitter else "stability intervals"
        parts = {
            "jitter": self.jitter or self.package_jitter,
            "stability intervals": self.stability or self.package_stability,
            "changes in the coarse form": not is_grid and self.points[0].coarse_changes,
        }
        lacking = [f"the {part}" for part, is_there in parts.items() if is_there and part != held]
        if not lacking:
            return ""
        return (
            f"This table holds the {held} alone. "
            f"For {listed(lacking)} too, save as .xlsx, .md, .tex or .json."
        )

    def printed_tables(self) -> Iterator[DataTable]:
        """The package, then a table per measure for one parameter, or a grid per quantity."""
        yield from self._of_package()
        yield from self._samples_and_intervals()
        for name, group in self.groups() if self.axes else ():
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
        yield from self._optima()
        yield from self._coarse_changes()

    def _of_package(self) -> Iterator[DataTable]:
        found = self.quantities(self.parameters.main_measure)
        yield self.points_table("The package", list(found.of_package()))
        if rows := [_listed(each) for each in found.packages.values()]:
            yield DataTable("Packages", ["package", "strategy", "ties"], rows)
        if rows := [[at.alias, at.value, *_ends(at)] for at in self.package_stability]:
            yield DataTable("Package intervals", ["threshold", "value", *_ENDS], rows)
        for sample in self.package_jitter:
            rows = [[sample.trials, *_survival(sample)]]
            yield DataTable("Package survival", ["draws", *_SURVIVAL], rows, remark=_SAMPLE)
            rows = [[issue, float(share)] for issue, share in sample.issues.items()]
            yield DataTable("Package jitter", ["issue", "share of draws"], rows, remark=_SAMPLE)

    def _samples_and_intervals(self) -> Iterator[DataTable]:
        """The jitter and the intervals by measure. The package's figures are the last columns."""
        rows: list[list[Cell]]
        if samples := self.jitter:
            package = next(iter(self.package_jitter), None)
            names = [*(each.measure.symbol for each in samples), "package"]
            header = ["issue", *(f"share of draws ({name})" for name in names)]
            rows = [
                [issue, *(float(at.issues[issue]) if at else None for at in (*samples, package))]
                for issue in self.ratings
            ]
            yield DataTable("Jitter", header, rows, remark=_SAMPLE)
            header = ["measure", "draws", *_SURVIVAL, *(f"package {name}" for name in _SURVIVAL)]
            its = {each.measure: each for each in self.package_jitter}
            rows = [
                [at.measure.symbol, at.trials, *_survival(at), *_survival(its.get(at.measure))]
                for at in samples
            ]
            yield DataTable("Survival", header, rows, remark=_SAMPLE)
        if self.stability:
            header = ["measure", "threshold", "value", *_ENDS, "of"]
            header += [f"package {name}" for name in _ENDS]
            beside = {(each.measure, each.parameter): each for each in self.package_stability}
            rows = [
                _interval(at) + _ends(beside.get((at.measure, at.parameter)))
                for at in self.stability
            ]
            yield DataTable("Stability intervals", header, rows)

    def _optima(self) -> Iterator[DataTable]:
        rows = [
            [measure.symbol, *_listed(each)]
            for measure in self.parameters.measures
            for each in self.quantities(measure).optima.values()
        ]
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
    subject = "nearest" if found.of_nearest else "optimal"
    return [found.measure.symbol, found.alias, found.value, *_ends(found), subject]


def _ends(found: Stability | None) -> list[Cell]:
    if found is None:
        return [Exact(None), None] * 2
    return [Exact(found.low), found.low_closed, Exact(found.high), found.high_closed]


def _survival(sample: Jitter | None) -> list[Cell]:
    return [sample.surviving_trials, sample.feasible_trials] if sample else [None, None]


def _listed(each: Numbered) -> list[Cell]:
    return [each.name, strategy(each.best, each.point), figures.whole_number(each.best.ties)]


def _strategy(measure: Measure, point: SweepPoint) -> Cell:
    return strategy(point.under(measure).answer, point)


def _coarse_positions(point: SweepPoint) -> Cell:
    positions = {each.issue: each.coarse_rating for each in point.coarse_changes or ()}
    return signed(tuple(positions), positions)
