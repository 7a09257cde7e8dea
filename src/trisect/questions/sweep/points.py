"""The points of a sweep, and what is tabulated at each, for the terminal and for files alike."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import count
from typing import NamedTuple, TypeAlias

import numpy as np

from trisect.base.data_table import Cell, Exact, signed
from trisect.measures.consistency import overall_ratings
from trisect.measures.tally import Tally
from trisect.parameters import Measure, Parameters
from trisect.questions.core.naming import issue_names
from trisect.questions.core.results import POSITIONS, Optimum
from trisect.questions.core.study import Study
from trisect.questions.solve.findings import Answers
from trisect.questions.sweep.ranges import ALIASES
from trisect.render.result import Json

OPTIMUM = "Best package"


@dataclass(frozen=True)
class CoarseChange:
    """An issue on which R is ``rating``, but ``coarse_rating`` if each rating is just its sign."""

    issue: str
    rating: int
    coarse_rating: int

    def to_dict(self) -> Json:
        return dict(vars(self))


class CoarseForm:
    """A clique's ratings by their signs. Their sums serve every point of a sweep."""

    def __init__(self, study: Study) -> None:
        self._tally = Tally(study.tally.ratings.coarse(), study.tally.weights)

    def changes(self, study: Study) -> tuple[CoarseChange, ...]:
        """The positions that differ under the margins of this variant of the study."""
        parameters = study.parameters
        coarse = overall_ratings(self._tally, parameters.support_margin, parameters.oppose_margin)
        changed = np.flatnonzero(coarse != study.ratings)
        return tuple(
            CoarseChange(name, int(study.ratings[at]), int(coarse[at]))
            for name, at in zip(issue_names(study, changed), changed, strict=True)
        )


@dataclass(frozen=True, kw_only=True)
class SweepPoint(Answers):
    """What ``solve`` gives under these parameters. ``ratings`` has R for each issue.

    ``coarse_changes`` has the positions that differ if each rating counts by its sign alone. It is
    None unless the table is graded.
    """

    parameters: Parameters
    ratings: Mapping[str, int] = field(repr=False)
    coarse_changes: tuple[CoarseChange, ...] | None = field(default=None, repr=False)

    def to_dict(self) -> Json:
        plain, changes = self.parameters.to_dict(), self.coarse_changes
        return {
            "parameters": {alias: plain[name] for name, alias in ALIASES.items()},
            **self.blocks(),
            "coarse_changes": None if changes is None else [each.to_dict() for each in changes],
        }


Quantity: TypeAlias = tuple[str, Callable[[SweepPoint], Cell]]
"""A title, and the cell at each point."""


class Numbered(NamedTuple):
    """An optimum or package, the number that it goes by, and the first point that has it."""

    number: int
    best: Optimum
    point: SweepPoint

    @property
    def name(self) -> str:
        """``#1``."""
        return f"#{self.number}"


@dataclass(frozen=True)
class Quantities:
    """What is tabulated under one measure. A package is too long for a cell, so it has a number."""

    points: tuple[SweepPoint, ...]
    issues: tuple[str, ...]
    measure: Measure

    @cached_property
    def optima(self) -> dict[object, Numbered]:
        """Each distinct optimum, by its settlement."""
        return self._numbered(lambda point: point.under(self.measure).answer, {})

    @cached_property
    def packages(self) -> dict[object, Numbered]:
        """Each distinct package. One that is an optimum somewhere keeps that number."""
        return self._numbered(lambda point: point.package, self.optima)

    def _numbered(
        self, pick: Callable[[SweepPoint], Optimum | None], known: dict[object, Numbered]
    ) -> dict[object, Numbered]:
        found: dict[object, Numbered] = {}
        numbers = count(len(known) + 1)
        for point in self.points:
            if (best := pick(point)) and (key := best.settlement(point.ratings)) not in found:
                found[key] = known.get(key) or Numbered(next(numbers), best, point)
        return found

    def of_package(self) -> Iterator[Quantity]:
        """The package's number, size, kind and degree. The measure must be the main one."""
        yield "Package", lambda point: _name(self.packages, point.package, point)
        yield "Package size", lambda point: len(point.package.issues) if point.package else None
        yield "Package kind", lambda point: point.package.kind.value if point.package else None
        yield (
            f"Package {self.measure.symbol}",
            lambda point: Exact(point.package.degree if point.package else None),
        )

    def __iter__(self) -> Iterator[Quantity]:
        measure, places = self.measure, list(self.points[0].ratings)
        for issue in self.issues:
            yield f"Position on {issue}", partial(_position, issue)
            yield f"{measure.symbol} of {issue}", partial(self._degree, places.index(issue))
        yield "Pass", lambda point: point.under(measure).feasible
        if self.points[0].parameters.order is not None:
            yield "Pass at that size", lambda point: point.under(measure).feasible_of_order
        yield OPTIMUM, lambda point: _name(self.optima, point.under(measure).answer, point)
        yield f"Best {measure.symbol} possible", self._best_degree

    def _degree(self, issue: int, point: SweepPoint) -> Cell:
        return Exact(point.under(self.measure).issues[issue].degree)

    def _best_degree(self, point: SweepPoint) -> Cell:
        best = point.under(self.measure).package
        return Exact(best.degree if best else None)


def joint_quantities() -> Iterator[Quantity]:
    """How many strategies pass both measures at once, and the best one's two degrees."""
    yield "Pass both", lambda point: point.joint.feasible if point.joint else None
    yield "Best CM", partial(_joint_degree, Measure.CONSISTENCY)
    yield "Its NM", partial(_joint_degree, Measure.NON_CONSISTENCY)


def strategy(best: Optimum | None, point: SweepPoint) -> Cell:
    """An optimum as a cell: its issues, each with the position at this point."""
    return signed(best.issues if best else (), point.ratings)


def _name(numbered: dict[object, Numbered], best: Optimum | None, point: SweepPoint) -> Cell:
    return numbered[best.settlement(point.ratings)].name if best else "none"


def _position(issue: str, point: SweepPoint) -> Cell:
    return POSITIONS[point.ratings[issue]]


def _joint_degree(measure: Measure, point: SweepPoint) -> Cell:
    best = point.joint.optimal if point.joint else None
    return Exact(getattr(best, measure.key) if best else None)
