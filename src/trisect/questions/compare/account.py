"""What ``compare`` asks of an earlier model, what it gives back, and the phrases that all share."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from fractions import Fraction
from typing import Annotated, Any, NamedTuple, TypeAlias, TypedDict

import numpy as np

from trisect.base import figures
from trisect.base.data_table import DataTable
from trisect.base.exact import Number
from trisect.base.option import Given, Within
from trisect.base.phrases import counted, listed
from trisect.questions.core.options import Options, PackageKeywords, TableOptions
from trisect.questions.core.results import Optimum
from trisect.questions.core.study import Study
from trisect.questions.relations.function import MAX_AGENTS
from trisect.questions.solve.result import Solution
from trisect.table.roster import Weights

_LONGEST_LIST = 40

UNCHECKED = (
    "The models after Pawlak, Yao, Sun and Lang take all agents and ignore all weights. They were "
    "not checked against their original papers."
)
TOO_MANY_AGENTS = f"Alliances are not sought among more than {MAX_AGENTS:,} agents."


# fmt: off
class StancesKeywords(TypedDict, total=False):
    stance_share: Annotated[Number | None, Within(
        "Earlier models", "SHARE",
        "How much of an agent's side, or of the package, makes a stance.", "1/2")]
# fmt: on


class CompareOptions(StancesKeywords, Options):
    """The options of ``compare``."""


class SupportOptions(StancesKeywords, TableOptions):
    """The options of the most supported strategy. Python also takes the share by position."""


class StanceOptions(PackageKeywords, StancesKeywords, TableOptions):
    """The options of the stances after Sun and Lang. Python also takes two by position."""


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
    holds agents, unless its column is headed ``ISSUES``. ``notes`` are about this run, and
    ``assumptions`` about the model.
    """

    key: str
    answer: Any
    json: Any
    _: KW_ONLY
    tables: tuple[DataTable, ...] = ()
    notes: tuple[str, ...] = ()
    family: str | None = None
    glances: tuple[Glance, ...] = ()
    assumptions: tuple[str, ...] = ()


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


def outlined_by(model: str, authors: str) -> str:
    """What every output must say of a model whose formulas were not to be had."""
    return f"For {model}, the outline is that of {authors}, and the formulas are trisect's own."


def some(names: Sequence[str], kind: str) -> str:
    """The names if they are short enough for a cell, and else their number."""
    text = listed(names, len(names))
    return text if len(text) <= _LONGEST_LIST else counted(len(names), kind)


def alliances_at_a_glance(alliances: Sequence[Sequence[str]], *, are_all: bool) -> str:
    """A sentence on how many alliances there are, and on the first, which is the largest."""
    many = counted(len(alliances), "alliance")
    if not are_all:
        return f"Over {many}; the largest found has {some(alliances[0], 'agent')}."
    if len(alliances[0]) == 1:
        return "No two agents are allied."
    return f"{many}; the largest has {some(alliances[0], 'agent')}."


def package_at_a_glance(best: Optimum | None, ours: Optimum | None = None) -> str:
    """``t1 and t2, at 0.9 (one of 3 that tie); 1 in common with ours.``"""
    if best is None:
        return "No package of this size passes."
    text = f"{some(best.issues, 'issue')}, at {figures.decimal(best.degree)}"
    if best.pool:
        text += f" (one of {figures.whole_number(best.ties)} that tie)"
    if ours is None:
        return f"{text}."
    if best.tie_set == ours.tie_set:
        return f"{text}; the same as ours."
    return f"{text}; {len(set(best.issues) & set(ours.issues)):,} in common with ours."
