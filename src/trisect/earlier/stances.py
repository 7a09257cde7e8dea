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

from trisect.analyses.core.naming import indices_of
from trisect.analyses.core.options import StanceOptions, TableOptions, TableSource
from trisect.analyses.core.setting import weighted_table
from trisect.base.data_table import Cell, DataTable
from trisect.base.errors import InputError
from trisect.base.exact import Number, number_text
from trisect.base.names import NameList
from trisect.base.option import checked, documented
from trisect.base.rationals import Indices, Integers, Mask, product
from trisect.earlier.account import UNCHECKED, Account, Case

_NEGATED = (
    "For the stances, ratings are first negated on the issues that the clique is against, so that "
    "support means support for the package."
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
    for key, share, coverage in (
        ("sun_2016", Fraction(1), False),
        ("sun_2020", asked, False),
        ("lang_2020", asked, True),
    ):
        split = Stances.of(study.table.agents, _sides(steps, issues, share, coverage=coverage))
        row: list[Cell] = [key.replace("_", " ").title(), *split]
        table = DataTable("Stances", ["after", *Stances._fields], [row])
        json = {side: list(agents) for side, agents in split._asdict().items()}
        note = (
            f"The stances are on the {'best' if case.solution.findings[0].answer else 'nearest'} "
            f"package: by inclusion after Sun 2016 (α = 1) and 2020 (α = {number_text(asked)}), "
            f"and by coverage after Lang 2020 (α = {number_text(asked)})."
        )
        yield Account(key, split, json, (table,), (UNCHECKED, note, _NEGATED), family="stances")


def _stances(source: TableSource, keywords: dict[str, Any], *, coverage: bool) -> Stances:
    given = checked(keywords, StanceOptions)
    table, _ = weighted_table(source, given)
    issues = given.indices("strategy", table.issue_directory)
    if not len(issues):
        raise InputError("The strategy names no issue.", option="strategy")
    sides = _sides(table.ratings.steps, issues, given["stance_share"], coverage=coverage)
    return Stances.of(table.agents, sides)


def _sides(steps: Integers, issues: Indices, share: Fraction, *, coverage: bool) -> Integers:
    def passes(side: Mask) -> Mask:
        whole = np.full(len(side), len(issues)) if coverage else side.sum(axis=1)
        inside = side[:, issues].sum(axis=1)
        return np.asarray(product(inside, share.denominator) >= product(whole, share.numerator))

    return passes(steps > 0).astype(np.int64) - passes(steps < 0)
