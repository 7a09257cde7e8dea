"""How much agreement does each size of package allow?"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Annotated, TypedDict, Unpack

from trisect.base.data_table import Cell, DataTable, Exact, signed
from trisect.base.errors import mention
from trisect.base.exact import to_whole_number
from trisect.base.option import Option, checked, documented, one_or_many
from trisect.engine.optimum import optimum
from trisect.parameters import Measure
from trisect.questions.core.naming import common_fields, named_optimum
from trisect.questions.core.options import Integer, Options, TableSource
from trisect.questions.core.results import CliqueResult, Optimum
from trisect.questions.core.selection import study_of
from trisect.questions.core.study import Study
from trisect.render.result import Json


# fmt: off
class _OrdersKeywords(TypedDict, total=False):
    orders: Annotated[Iterable[int | str] | Integer, Option(
        "Sizes", "N", "The sizes of package to look at.", otherwise="all")]
# fmt: on


class FrontierOptions(_OrdersKeywords, Options):
    """The options of ``frontier``."""


@dataclass(frozen=True)
class FrontierPoint:
    """The best strategies of one order, and whether they meet λ or τ."""

    order: int
    best: Optimum
    feasible: bool

    def to_dict(self) -> Json:
        return {"order": self.order, "feasible": self.feasible, "best": self.best.to_dict()}


@dataclass(frozen=True, kw_only=True)
class Frontier(CliqueResult):
    """The answer of ``frontier``: a point for each order that has a strategy."""

    measure: Measure
    points: tuple[FrontierPoint, ...]

    def _content(self) -> Json:
        return super()._content() | {
            "measure": self.measure.value,
            "points": [point.to_dict() for point in self.points],
        }

    def tables(self) -> Iterator[DataTable]:
        rows: list[list[Cell]] = [
            [at.order, signed(at.best.issues, self.ratings), Exact(at.best.degree), at.feasible]
            for at in self.points
        ]
        yield DataTable("Frontier", ["order", "strategy", self.measure.symbol, "feasible"], rows)


@documented
def frontier(table: TableSource, **options: Unpack[FrontierOptions]) -> Frontier:
    """Find the best degree at each order, whatever λ, τ, γ_T and L are.

    All orders together take time and space quadratic in the number of issues, so on a table of
    thousands, name the ``orders`` that you need.

    >>> import trisect
    >>> table = trisect.example("middle-east")
    >>> points = frontier(table, clique="p1,p3,p4,p6", support_margin=0.25).points
    >>> [str(point.best.degree) for point in points]
    ['3/4', '3/4', '269/364', '61/84', '79/112']
    """
    given = checked(options, FrontierOptions)
    study = study_of(table, given)
    orders = one_or_many(given.get("orders", range(1, len(study.issues) + 1)))
    return frontier_of(study, {to_whole_number(order, mention("orders"), 1) for order in orders})


def frontier_of(study: Study, orders: Iterable[int]) -> Frontier:
    """What ``frontier`` gives, for a clique and options that are already checked."""
    measure = study.parameters.main_measure
    problem, bound = study.problem(measure), study.bound(measure)
    points = tuple(
        FrontierPoint(order, named_optimum(study, measure, ties), ties.score >= bound)
        for order in sorted(orders)
        if (ties := optimum(problem, order))
    )
    return Frontier(**common_fields(study, [measure]), measure=measure, points=points)
