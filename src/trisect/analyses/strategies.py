"""Which strategies are feasible, best first?"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice, takewhile
from sys import maxsize
from typing import Unpack

from trisect.analyses.obstacles import conflicts
from trisect.analyses.options import Options, TableSource
from trisect.analyses.results import CliqueResult, Json, Strategy
from trisect.analyses.study import Study
from trisect.engine.dinkelbach import Scored
from trisect.engine.joint import Goal
from trisect.engine.optimum import optimum
from trisect.engine.problem import Problem
from trisect.engine.ranking import best_first
from trisect.exact import to_whole_number
from trisect.parameters import Measure


@dataclass(frozen=True)
class StrategyStream(Iterable[Strategy]):
    """Finds each strategy when it is asked for. It can be iterated more than once."""

    _study: Study
    _limit: int

    def __iter__(self) -> Iterator[Strategy]:
        study, measure = self._study, self._study.parameters.main_measure
        for found in islice(self._feasible(), min(self._limit or maxsize, maxsize)):
            yield Strategy(study.names_of(found.issues), study.degree_of(measure, found.score))

    def _feasible(self) -> Iterator[Scored]:
        study, order = self._study, self._study.parameters.order
        measure = study.parameters.main_measure
        problem, bound = study.problem(measure), study.bound(measure)
        if not study.parameters.joint:
            return takewhile(lambda found: found.score >= bound, best_first(problem, order))
        [other] = (
            Goal(study.problem(each), study.bound(each)) for each in Measure if each != measure
        )

        def may_pass_both(part: Problem) -> bool:
            best = optimum(
                replace(part, scores=other.problem.scores), order or 1, or_more=not order
            )
            return best is not None and best.score >= other.bound

        passing = takewhile(
            lambda found: found.score >= bound, best_first(problem, order, may_pass_both)
        )
        return (found for found in passing if other.is_met(found.issues))


@dataclass(frozen=True, kw_only=True)
class Listing(CliqueResult):
    """The answer of ``strategies``. Iterate over it, or over ``strategies``."""

    measure: Measure
    limit: int
    strategies: Iterable[Strategy]

    def __iter__(self) -> Iterator[Strategy]:
        return iter(self.strategies)

    def _content(self) -> Json:
        return super()._content() | {
            "measure": self.measure.value,
            "strategies": (strategy.to_dict() for strategy in self),
        }


def strategies(table: TableSource, *, limit: int = 20, **options: Unpack[Options]) -> Listing:
    """List the feasible strategies lazily, best first; ``limit=0`` lists them all.

    Equal degrees come in a fixed order. γ_T plays no part. Each strategy costs a few passes over
    the issues, however many strategies there are.

    >>> import trisect
    >>> table = trisect.example("middle-east")
    >>> [found.issues for found in strategies(table, clique="p1,p3,p4,p6", order=2, limit=1)]
    [('t1', 't4')]
    """
    limit = to_whole_number(limit, "--limit", 0)
    study = Study.of(table, options)
    measure = study.parameters.main_measure
    blocked = [obstacle.reason for obstacle in conflicts(study, study.setting.required)]
    return Listing(
        **study.common_fields(Measure if study.parameters.joint else [measure], blocked),
        measure=measure,
        limit=limit,
        strategies=StrategyStream(study, limit),
    )
