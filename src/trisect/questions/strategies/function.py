"""Which strategies are feasible, best first?"""

import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import islice, takewhile
from sys import maxsize
from typing import Annotated, TypedDict, Unpack

from trisect.base.data_table import DataTable, Exact, signed
from trisect.base.option import Whole, checked, documented
from trisect.engine.counting.feasible import count_feasible
from trisect.engine.dinkelbach import Scored
from trisect.engine.joint import Goal
from trisect.engine.optimum import optimum
from trisect.engine.problem import Problem
from trisect.engine.ranking import best_first
from trisect.parameters import Measure
from trisect.questions import Usage
from trisect.questions.core.advice import conflicts
from trisect.questions.core.naming import common_fields, issue_names
from trisect.questions.core.options import Integer, Options, TableSource
from trisect.questions.core.results import CliqueResult, Strategy, json_fields
from trisect.questions.core.selection import study_of
from trisect.questions.core.study import Study
from trisect.render.result import Json

_MOST_REJECTED = 20_000
_CUT_SHORT = (
    "The list is cut short: too many packages pass only one measure. Those listed are the best. "
    "A joint `solve` finds the best directly."
)


# fmt: off
class _ListingKeywords(TypedDict, total=False):
    limit: Annotated[Integer, Whole("Listing", "N", "How many to list; 0 for all.", 20)]
# fmt: on


class ListingOptions(_ListingKeywords, Options):
    """The options of ``strategies``."""


USAGE = Usage(ListingOptions)


@dataclass(frozen=True)
class _Stream(Iterable[Strategy]):
    """Finds each strategy when it is asked for. It can be iterated more than once."""

    study: Study
    limit: int

    def __iter__(self) -> Iterator[Strategy]:
        return (_named(self.study, found) for found in islice(_feasible(self.study), self.limit))

    def is_longer_than(self, most: int) -> bool:
        if self.limit <= most:
            return False
        study, measure = self.study, self.study.parameters.main_measure
        found = count_feasible(study.problem(measure), study.bound(measure), study.parameters.order)
        return found.low > most


def _feasible(study: Study, worthwhile: Callable[[Problem], bool] = bool) -> Iterator[Scored]:
    """The strategies that pass, best first. A part that is not ``worthwhile`` is pruned."""
    measure = study.parameters.main_measure
    ranked = best_first(study.problem(measure), study.parameters.order, worthwhile)
    return takewhile(lambda found: found.score >= study.bound(measure), ranked)


def _jointly_feasible(study: Study, limit: int) -> tuple[list[Strategy], bool]:
    """Up to ``limit`` strategies that pass both measures, and whether the search got to its end."""
    order, main = study.parameters.order, study.parameters.main_measure
    [other] = (Goal(study.problem(each), study.bound(each)) for each in Measure if each != main)
    deadline, rejected = time.monotonic() + float(study.parameters.time_limit), 0

    def may_pass_both(part: Problem) -> bool:
        best = optimum(replace(part, scores=other.problem.scores), order or 1, or_more=not order)
        return best is not None and best.score >= other.bound

    listed: list[Strategy] = []
    for found in _feasible(study, may_pass_both):
        if other.is_met(found.issues):
            listed.append(_named(study, found))
        else:
            rejected += 1
        if len(listed) == limit:
            break
        if rejected > _MOST_REJECTED or time.monotonic() > deadline:
            return listed, False
    return listed, True


def _named(study: Study, found: Scored) -> Strategy:
    degree = study.degree_of(study.parameters.main_measure, found.score)
    return Strategy(issue_names(study, found.issues), degree)


@dataclass(frozen=True, kw_only=True)
class Listing(CliqueResult):
    """The answer of ``strategies``. Iterate over it, or over ``strategies``.

    Only a joint listing can fail to be ``complete`` up to its ``limit``.
    """

    measure: Measure
    limit: int
    complete: bool
    strategies: Iterable[Strategy] = field(repr=False, compare=False)

    def __iter__(self) -> Iterator[Strategy]:
        return iter(self.strategies)

    def _content(self) -> Json:
        return super()._content() | {
            **json_fields(self, "measure", "limit", "complete", "ratings"),
            "strategies": (strategy.to_dict() for strategy in self),
        }

    def tables(self) -> Iterator[DataTable]:
        found = self.strategies
        yield DataTable(
            "Feasible strategies",
            ["rank", "strategy", "order", self.measure.symbol],
            (
                [rank, signed(each.issues, self.ratings), len(each.issues), Exact(each.degree)]
                for rank, each in enumerate(found, 1)
            ),
            blank=[None, None, None, Exact(None)],
            is_longer_than=found.is_longer_than if isinstance(found, _Stream) else None,
        )


@documented
def strategies(table: TableSource, **options: Unpack[ListingOptions]) -> Listing:
    """List the feasible strategies lazily, best first; ``limit=0`` lists them all.

    Equal degrees come in a fixed order. γ_T plays no part. Each strategy costs a few passes over
    the issues, however many strategies there are.

    >>> import trisect
    >>> table = trisect.example("middle-east")
    >>> [found.issues for found in strategies(table, clique="p1,p3,p4,p6", order=2, limit=1)]
    [('t1', 't4')]
    """
    given = checked(options, ListingOptions)
    study, limit = study_of(table, given), given["limit"]
    measure = study.parameters.main_measure
    notes = [obstacle.reason for obstacle in conflicts(study, study.setting.required)]
    most, joint = min(limit or maxsize, maxsize), study.parameters.joint
    listed, complete = _jointly_feasible(study, most) if joint else (None, True)
    return Listing(
        **common_fields(
            study, Measure if joint else [measure], notes if complete else [_CUT_SHORT]
        ),
        measure=measure,
        limit=limit,
        complete=complete,
        strategies=_Stream(study, most) if listed is None else tuple(listed),
    )
