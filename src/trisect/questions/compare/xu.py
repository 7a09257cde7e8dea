"""Xu, Cai, Song and Dai 2022, as Liu, Hu and Lang restate it (Definitions 2.4 to 2.7)."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Unpack

import numpy as np

from trisect.base import figures
from trisect.base.data_table import Cell, DataTable, Exact, signed
from trisect.base.errors import InputError, mention
from trisect.base.option import checked, documented
from trisect.parameters import Measure
from trisect.questions.compare.account import (
    Account,
    Case,
    Glance,
    package_at_a_glance,
    with_equal_agents,
)
from trisect.questions.core.naming import named_optimum
from trisect.questions.core.options import Options, TableSource
from trisect.questions.core.results import IssueDegree, Optimum, json_fields
from trisect.questions.core.selection import study_of
from trisect.questions.core.study import Study
from trisect.questions.solve.findings import by_issue
from trisect.questions.solve.function import issue_degrees
from trisect.questions.solve.result import Solution
from trisect.render.result import Json

_NOTE = (
    "Xu's model uses equal weights and margins of 0, and knows no least share of the issues, "
    "requirement or veto."
)


@dataclass(frozen=True)
class XuFindings:
    """``dominant`` is the top L issues by CM, with every tie. If they fail, ``nearest`` is."""

    issues: tuple[IssueDegree, ...] = field(repr=False)
    dominant: Optimum | None
    nearest: Optimum | None

    @property
    def ratings(self) -> dict[str, int]:
        """R on each issue, under equal weights and margins of 0."""
        return {each.issue: each.rating for each in self.issues}

    def to_dict(self) -> Json:
        return json_fields(self)


@documented
def dominant_after_xu(table: TableSource, **options: Unpack[Options]) -> XuFindings:
    """Xu, Cai, Song and Dai 2022: equal weights, μ = ν = 0, no γ_T, and exactly ``order`` issues.

    >>> found = dominant_after_xu("example:nba", clique="p1,p2,p3,p6,p9", order=3).dominant
    >>> found.issues, found.degree
    (('t1', 't2', 't7'), Fraction(29, 30))
    """
    return _find(study_of(table, checked(options, Options)))


def accounts(case: Case) -> Iterator[Account]:
    """Its ratings beside the paper's, and its dominant strategy."""
    found, solution = _find(case.study), case.solution
    theirs = {each.issue: each for each in found.issues}
    differing = set(differing_ratings(found, solution))
    symbols = [each.measure.symbol for each in solution.findings]
    rows: list[list[Cell]] = []
    for degrees in by_issue(solution):
        issue, own = degrees[0].issue, (Exact(each.degree) for each in degrees)
        its = theirs[issue]
        rows.append(
            [issue, its.rating, Exact(its.degree), degrees[0].rating, *own, issue in differing]
        )
    dominant: list[list[Cell]] = []
    if best := found.dominant:
        ties = figures.whole_number(best.ties)
        dominant.append([signed(best.issues, found.ratings), Exact(best.degree), ties])
    tables = (
        DataTable(
            "Ratings beside Xu's", ["issue", "Xu's R", "Xu's CM", "R", *symbols, "differs"], rows
        ),
        DataTable("Xu's dominant strategy", ["strategy", "degree", "ties"], dominant),
    )
    answer = package_at_a_glance(found.dominant, case.answer)
    glance = Glance("Xu 2022", "Consistency, with no weights", answer)
    yield Account(
        "xu", found, found.to_dict(), tables=tables, glances=(glance,), assumptions=(_NOTE,)
    )


def differing_ratings(found: XuFindings, solution: Solution) -> tuple[str, ...]:
    """The issues on which Xu's model takes another position."""
    theirs = found.ratings
    return tuple(issue for issue, rating in solution.ratings.items() if rating != theirs[issue])


def check_order(study: Study) -> int:
    """The size L of the package. Without it Xu's model has no answer, so this raises."""
    if study.parameters.order is None:
        raise InputError(
            f"Xu's model needs the size of the package. Give {mention('order')}.", option="order"
        )
    return study.parameters.order


def _find(study: Study) -> XuFindings:
    order, measure, zero = check_order(study), Measure.CONSISTENCY, Fraction(0)
    ones = np.ones(len(study.table.issues), dtype=np.int64)
    equal = with_equal_agents(study, ones, support_margin=zero, oppose_margin=zero)
    best = equal.best(measure, order)
    degrees, top = issue_degrees(equal, measure), named_optimum(equal, measure, best)
    if best and best.score >= equal.bound(measure):
        return XuFindings(degrees, dominant=top, nearest=None)
    return XuFindings(degrees, dominant=None, nearest=top)
