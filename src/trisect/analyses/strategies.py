"""Which strategies are feasible, best first?"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice, takewhile
from sys import maxsize
from typing import Unpack

from trisect.analyses.options import Options, TableSource
from trisect.analyses.results import CliqueResult, Json, Strategy
from trisect.analyses.study import Study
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
        bound = study.bound(measure)
        ranked = best_first(study.problem(measure), study.parameters.order)
        feasible = takewhile(lambda found: found.score >= bound, ranked)
        for found in islice(feasible, min(self._limit or maxsize, maxsize)):
            yield Strategy(study.names_of(found.issues), study.degree_of(measure, found.score))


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
    return Listing(
        **study.common_fields([measure]),
        measure=measure,
        limit=limit,
        strategies=StrategyStream(study, limit),
    )
