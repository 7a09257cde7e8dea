"""What ``compare`` asks of an earlier model, and what the model gives back."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from trisect.base.data_table import DataTable
from trisect.base.option import Given
from trisect.questions.core.results import Optimum
from trisect.questions.core.study import Study
from trisect.questions.solve.result import Solution
from trisect.table.weights import Weights


@dataclass(frozen=True)
class Case:
    """A clique's study, the paper's answer for it, and the user's options."""

    study: Study
    solution: Solution
    given: Given

    @property
    def answer(self) -> Optimum | None:
        """The paper's optimum under the first measure."""
        return self.solution.findings[0].answer


class Glance(NamedTuple):
    """A model's row in the table of all models. ``model`` ends with its year."""

    model: str
    uses: str
    answer: str


@dataclass(frozen=True)
class Account:
    """One model's ``answer``, in the forms that every view draws on.

    The comparison's JSON has ``json`` at ``[key]``, or at ``[family][key]``. Tables that share a
    title are shown as one, and so are the ``glances`` of one model. A list of names in a table
    holds agents, unless its column is headed ``ISSUES``.
    """

    key: str
    answer: Any
    json: Any
    tables: tuple[DataTable, ...] = ()
    notes: tuple[str, ...] = ()
    family: str | None = None
    glances: tuple[Glance, ...] = ()


Model: TypeAlias = Callable[[Case], Iterable[Account]]

ISSUES = "issues"


def with_equal_agents(study: Study, issue_weights: Weights | None = None, **changed: Any) -> Study:
    """The same clique with no agent weights, no constraints, no γ_T, and these parameters."""
    table = study.table.with_weights(np.ones(len(study.table.agents), dtype=int), issue_weights)
    parameters = replace(study.parameters, min_issue_share=Fraction(0), **changed)
    setting = replace(study.setting.unconstrained(), table=table, parameters=parameters)
    return Study.on(setting, study.members)


def joined_glances(accounts: Iterable[Account]) -> list[Glance]:
    """A row for each model, the oldest first."""
    joined: dict[str, Glance] = {}
    for glance in (glance for account in accounts for glance in account.glances):
        if before := joined.get(glance.model):
            glance = before._replace(answer=f"{before.answer} {glance.answer}")
        joined[glance.model] = glance
    return sorted(joined.values(), key=lambda glance: glance.model.split()[-1])


def joined_tables(accounts: Iterable[Account]) -> list[DataTable]:
    """The accounts' tables, with one for each title."""
    joined: dict[str, DataTable] = {}
    for table in (table for account in accounts for table in account.tables):
        before = joined[table.title].rows if table.title in joined else ()
        joined[table.title] = replace(table, rows=[*before, *table.rows])
    return list(joined.values())
