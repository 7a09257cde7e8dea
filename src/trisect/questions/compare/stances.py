"""After Sun et al. 2016 and 2020, and Lang, Luo and Yao 2020: who supports a strategy J.

With pos(p) the issues that p is for, the test of support is |pos(p) ∩ J| ≥ α · |pos(p)|
(inclusion) or ≥ α · |J| (coverage). That of opposition is the same with the issues that p is
against. An agent takes a side if it passes only that test. None of the three was checked against
its original paper.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple, Unpack

import numpy as np

from trisect.base import figures
from trisect.base.data_table import Cell, DataTable
from trisect.base.errors import InputError
from trisect.base.exact import Number, number_text
from trisect.base.names import NameList
from trisect.base.option import checked, documented
from trisect.base.rationals import Indices, Integers, Mask, product
from trisect.questions.compare.account import UNCHECKED, Account, Case, Glance, StanceOptions
from trisect.questions.core.naming import indices_of
from trisect.questions.core.options import TableOptions, TableSource
from trisect.questions.core.setting import weighted_table

_NEGATED = (
    "For the stances, ratings are first negated on the issues that the clique is against, so that "
    "support means support for the package."
)


class StanceModel(NamedTuple):
    """A stance model: its JSON key, its α, and whether it tests by coverage."""

    key: str
    share: Fraction
    by_coverage: bool

    @property
    def name(self) -> str:
        """``Sun 2016``."""
        return self.key.replace("_", " ").title()

    def glance(self, answer: str) -> Glance:
        """Its row among all the models."""
        part = "all" if self.share == 1 else figures.percent(self.share)
        uses = f"Stances: the package holds {part} of an agent's side"
        if self.by_coverage:
            uses = f"Stances: {part} of the package is on an agent's side"
        return Glance(self.name, uses, answer)


def stance_models(share: Fraction) -> tuple[StanceModel, ...]:
    """The three stance models. The two of 2020 take ``share`` as their α."""
    return (
        StanceModel("sun_2016", Fraction(1), by_coverage=False),
        StanceModel("sun_2020", share, by_coverage=False),
        StanceModel("lang_2020", share, by_coverage=True),
    )


class Stances(NamedTuple):
    """The agents who support, are neutral on and oppose a strategy."""

    support: tuple[str, ...]
    neutral: tuple[str, ...]
    oppose: tuple[str, ...]

    @classmethod
    def of(cls, agents: tuple[str, ...], sides: Integers) -> "Stances":
        """From 1, 0 or -1 per agent."""
        return cls(
            *(tuple(agents[at] for at in np.flatnonzero(sides == side)) for side in (1, 0, -1))
        )


@documented
def stances_after_sun(
    table: TableSource,
    strategy: NameList,
    stance_share: Number | None = 1,
    **options: Unpack[TableOptions],
) -> Stances:
    """After Sun et al. 2016 (a share of 1) and 2020: by the share of an agent's side in J.

    >>> stances_after_sun("example:middle-east", "t1")
    Stances(support=('p2', 'p3', 'p4', 'p5'), neutral=('p6',), oppose=('p1',))
    """
    share = 1 if stance_share is None else stance_share
    return _stances(table, {**options, "strategy": strategy, "stance_share": share}, coverage=False)


@documented
def stances_after_lang(
    table: TableSource,
    strategy: NameList,
    stance_share: Number | None = "1/2",
    **options: Unpack[TableOptions],
) -> Stances:
    """After Lang, Luo and Yao 2020: by how much of the strategy is on an agent's side."""
    keywords = {**options, "strategy": strategy, "stance_share": stance_share}
    return _stances(table, keywords, coverage=True)


def accounts(case: Case) -> Iterator[Account]:
    """The stances on the first measure's optimum, or its nearest."""
    study, package = case.study, case.solution.findings[0].package
    if package is None:
        return
    toward_package = np.where(study.ratings < 0, -1, 1).astype(np.int8)
    steps = study.table.ratings.on_issues(study.issues).steps * toward_package
    issues, asked = indices_of(study, package.issues), case.given["stance_share"]
    for model in stance_models(asked):
        sides = _sides(steps, issues, model.share, coverage=model.by_coverage)
        split = Stances.of(study.table.agents, sides)
        row: list[Cell] = [model.name, *split]
        table = DataTable("Stances", ["after", *Stances._fields], [row])
        json = {side: list(agents) for side, agents in split._asdict().items()}
        note = (
            f"The stances are on the {'best' if case.answer else 'nearest'} "
            f"package: by inclusion after Sun 2016 (α = 1) and 2020 (α = {number_text(asked)}), "
            f"and by coverage after Lang 2020 (α = {number_text(asked)})."
        )
        answer = f"{len(split.support):,} for our package, {len(split.oppose):,} against."
        yield Account(
            model.key,
            split,
            json,
            tables=(table,),
            family="stances",
            glances=(model.glance(answer),),
            assumptions=(UNCHECKED, note, _NEGATED),
        )


def _stances(source: TableSource, keywords: dict[str, Any], *, coverage: bool) -> Stances:
    given = checked(keywords, StanceOptions)
    table, _ = weighted_table(source, given)
    issues = given.indices("strategy", table.issue_directory)
    if not len(issues):
        raise InputError("The strategy names no issue.", option="strategy")
    sides = _sides(table.ratings.steps, issues, given["stance_share"], coverage=coverage)
    return Stances.of(table.agents, sides)


def _sides(steps: Integers, issues: Indices, share: Fraction, *, coverage: bool) -> Integers:
    """1 for each agent that supports the strategy, -1 for each that opposes it, and else 0."""

    def passes(side: Mask) -> Mask:
        whole = np.full(len(side), len(issues)) if coverage else side.sum(axis=1)
        inside = side[:, issues].sum(axis=1)
        return np.asarray(product(inside, share.denominator) >= product(whole, share.numerator))

    return passes(steps > 0).astype(np.int64) - passes(steps < 0)
