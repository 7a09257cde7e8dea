"""What ``compare`` asks of an earlier model, and what the model gives back."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from trisect.analyses.core.study import Study
from trisect.analyses.solve import Solution
from trisect.base.data_table import DataTable
from trisect.base.option import Given


@dataclass(frozen=True)
class Case:
    """A clique's study, the paper's answer for it, and the user's options."""

    study: Study
    solution: Solution
    given: Given


@dataclass(frozen=True)
class Account:
    """One model's ``answer``, in the forms that every view draws on.

    ``json`` stands under ``key``, itself under ``family`` if there is one. Tables that share a
    title are shown as one.
    """

    key: str
    answer: Any
    json: Any
    tables: tuple[DataTable, ...] = ()
    notes: tuple[str, ...] = ()
    family: str | None = None


Model: TypeAlias = Callable[[Case], Iterable[Account]]

UNCHECKED = (
    "The models after Pawlak, Yao, Sun and Lang take all agents and ignore all weights. They were "
    "not checked against their original papers."
)


def joined_tables(accounts: Iterable[Account]) -> list[DataTable]:
    """The accounts' tables, with one for each title."""
    joined: dict[str, DataTable] = {}
    for table in (table for account in accounts for table in account.tables):
        before = joined[table.title].rows if table.title in joined else ()
        joined[table.title] = replace(table, rows=[*before, *table.rows])
    return list(joined.values())
