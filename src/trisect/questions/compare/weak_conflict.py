"""Weak conflict, on the outline that Du et al. 2022, Yang et al. 2023 and Li et al. 2023 share.

The formulas are trisect's own. An issue's conflict c(t) is NM with equal agent weights, and the NM
bands make it strong, weak or none. A strategy is feasible if it has no issue in strong conflict,
and the best has the highest 1 - Σ ω(t|J) · c(t). The three differ only in their tables.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Unpack

import numpy as np

from trisect.base.data_table import Cell, DataTable
from trisect.base.option import checked, documented
from trisect.engine.optimum import optimum
from trisect.measures.trisection import State
from trisect.parameters import Measure
from trisect.questions.compare.account import (
    ISSUES,
    Account,
    Case,
    Glance,
    outlined_by,
    package_at_a_glance,
    with_equal_agents,
)
from trisect.questions.core.naming import named_optimum
from trisect.questions.core.options import Options, TableSource
from trisect.questions.core.results import IssueDegree, Optimum, optional_dict
from trisect.questions.core.selection import study_of
from trisect.questions.core.study import Study
from trisect.questions.solve.function import issue_degrees
from trisect.render.result import Json


@dataclass(frozen=True)
class WeakConflict:
    """The issues by their conflict, which ``issues`` has as a degree.

    ``optimal`` is of the order that was asked for. It is None if none was, or none is feasible.
    """

    strong: tuple[str, ...]
    weak: tuple[str, ...]
    none: tuple[str, ...]
    optimal: Optimum | None
    issues: tuple[IssueDegree, ...] = field(repr=False)

    def to_dict(self) -> Json:
        return {
            "strong": list(self.strong),
            "weak": list(self.weak),
            "none": list(self.none),
            "optimal": optional_dict(self.optimal),
        }


@documented
def weak_conflict(table: TableSource, **options: Unpack[Options]) -> WeakConflict:
    """Split the issues by ``conflict_bands``, and find the best ``order`` that avoid the strong.

    The outline is that of Du et al. 2022, Yang et al. 2023 and Li et al. 2023, and the formulas are
    trisect's own. Issue weights count, and agent weights do not.

    >>> found = weak_conflict("example:middle-east", conflict_bands="0.3,0.4", order=2)
    >>> found.strong, found.optimal.issues, found.optimal.degree
    (('t2', 't5'), ('t3', 't4'), Fraction(49, 72))
    """
    return _find(study_of(table, checked(options, Options)))


def accounts(case: Case) -> Iterator[Account]:
    """One answer for the three, since any of their tables is read as graded ratings."""
    found = _find(case.study)
    rows: list[list[Cell]] = [["strong", found.strong], ["weak", found.weak], ["none", found.none]]
    if found.optimal:
        rows.append(["best", found.optimal.issues])
    table = DataTable("Weak conflict (our formulas)", ["kind", ISSUES], rows)
    best = package_at_a_glance(found.optimal, case.answer)
    answer = f"{best} In strong conflict: {len(found.strong):,}."
    glances = (
        Glance("Du 2022", "Weak conflict on Pythagorean pairs (our formulas)", answer),
        Glance("Yang 2023", "The same on mixed scales (our formulas)", "As for Du 2022."),
        Glance("Li 2023", "The same on q-rung pairs (our formulas)", "As for Du 2022."),
    )
    note = outlined_by("weak conflict", "Du 2022, Yang 2023 and Li 2023")
    yield Account(
        "weak_conflict",
        found,
        found.to_dict(),
        tables=(table,),
        glances=glances,
        assumptions=(note,),
    )


def _find(study: Study) -> WeakConflict:
    equal, measure = with_equal_agents(study), Measure.NON_CONSISTENCY
    issues, order = issue_degrees(equal, measure), study.parameters.order
    is_strong = np.array([each.state is State.CONFLICT for each in issues])
    ties = optimum(equal.problem(measure).barring(is_strong), order) if order else None
    best = named_optimum(equal, measure, ties)

    def having(state: State) -> tuple[str, ...]:
        return tuple(each.issue for each in issues if each.state is state)

    return WeakConflict(
        strong=having(State.CONFLICT),
        weak=having(State.NEUTRAL),
        none=having(State.ALLIANCE),
        optimal=None if best is None else replace(best, degree=1 - best.degree),
        issues=issues,
    )
