"""One-vote veto, on the outline of Zhi et al. 2020. The formulas are trisect's own.

For a set of agents an issue is allied if all are for it or all against, in conflict if one is for
and one against, and else neutral. Ratings count by their sign, and a missing one as neutral. One
opposed pair is enough for a conflict, so the minimal sets with one are pairs.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import compress
from typing import TypeAlias, Unpack

import numpy as np

from trisect.base.data_table import Cell, DataTable
from trisect.base.option import checked, documented
from trisect.base.rationals import Indices, Integers
from trisect.questions.compare.account import (
    ISSUES,
    TOO_MANY_AGENTS,
    Account,
    Case,
    Glance,
    alliances_at_a_glance,
    outlined_by,
)
from trisect.questions.core.options import Options, TableSource
from trisect.questions.core.results import degree_dict, json_fields
from trisect.questions.core.selection import choose_members
from trisect.questions.core.setting import Setting
from trisect.questions.relations.function import MAX_AGENTS, MAX_ALLIANCES
from trisect.questions.relations.pairs import maximal_alliances
from trisect.render.result import Json

_Sets: TypeAlias = tuple[tuple[str, ...], ...]

_MOST_CONFLICT_SETS = 10_000


@dataclass(frozen=True)
class VetoFindings:
    """The issues are the clique's, and the sets of agents are among all.

    An alliance is a maximal set with no issue in conflict, and a conflict set a minimal set with
    one. They are None above 2,000 agents, and cut at 1,000 and 10,000 unless ``complete``.
    """

    allied: tuple[str, ...]
    neutral: tuple[str, ...]
    conflict: tuple[str, ...]
    alliances: _Sets | None = field(repr=False)
    conflict_sets: _Sets | None = field(repr=False)
    complete: bool = field(repr=False)

    @property
    def consistency(self) -> Fraction:
        """The share of the issues that are allied."""
        return Fraction(len(self.allied), len(self.allied + self.neutral + self.conflict))

    @property
    def inconsistency(self) -> Fraction:
        """The share of the issues that are in conflict."""
        return Fraction(len(self.conflict), len(self.allied + self.neutral + self.conflict))

    def to_dict(self) -> Json:
        return {
            **json_fields(self, "allied", "neutral", "conflict"),
            "consistency": degree_dict(self.consistency),
            "inconsistency": degree_dict(self.inconsistency),
            **json_fields(self, "alliances", "conflict_sets", "complete"),
        }


@documented
def one_vote_veto(table: TableSource, **options: Unpack[Options]) -> VetoFindings:
    """Split the issues where any one member can break an agreement. No weight counts.

    The outline is that of Zhi et al. 2020, and the formulas are trisect's own.

    >>> one_vote_veto("example:middle-east", clique="p1,p6")
    VetoFindings(allied=('t2', 't5'), neutral=('t1', 't4'), conflict=('t3',))
    """
    given = checked(options, Options)
    setting = Setting.of(table, given)
    return _find(setting, choose_members(setting.table, given))


def accounts(case: Case) -> Iterator[Account]:
    """The clique's issues, and the alliances of all agents."""
    found = _find(case.study.setting, case.study.members)
    states: list[list[Cell]] = [
        ["allied", found.allied],
        ["neutral", found.neutral],
        ["conflict", found.conflict],
    ]
    tables = [DataTable("One-vote veto (our formulas)", ["state", ISSUES], states)]
    notes, outline = [], outlined_by("one-vote veto", "Zhi 2020")
    answer = f"Issues: {len(found.allied):,} allied, {len(found.conflict):,} in conflict."
    if found.alliances is None:
        notes.append(TOO_MANY_AGENTS)
    else:
        rows: list[list[Cell]] = [[len(each), each] for each in found.alliances]
        tables.append(DataTable("Alliances under one-vote veto", ["size", "alliance"], rows))
        are_all = len(found.alliances) < MAX_ALLIANCES or found.complete
        answer += f" {alliances_at_a_glance(found.alliances, are_all=are_all)}"
        if not found.complete:
            notes.append(
                f"One-vote veto lists at most {MAX_ALLIANCES:,} alliances and "
                f"{_MOST_CONFLICT_SETS:,} conflict sets, and here there are more."
            )
    glances = (Glance("Zhi 2020", "One-vote veto (our formulas)", answer),)
    yield Account(
        "one_vote_veto",
        found,
        found.to_dict(),
        tables=tuple(tables),
        notes=tuple(notes),
        glances=glances,
        assumptions=(outline,),
    )


def _find(setting: Setting, members: Indices) -> VetoFindings:
    table = setting.table
    steps = table.ratings.on_issues(setting.issues).steps
    highest, lowest = steps[members].max(axis=0), steps[members].min(axis=0)
    allied, conflict = (lowest > 0) | (highest < 0), (lowest < 0) & (highest > 0)
    names = [table.issues[issue] for issue in setting.issues]
    return VetoFindings(
        tuple(compress(names, allied)),
        tuple(compress(names, ~allied & ~conflict)),
        tuple(compress(names, conflict)),
        *_sets_of_agents(steps, table.agents),
    )


def _sets_of_agents(
    steps: Integers, agents: tuple[str, ...]
) -> tuple[_Sets | None, _Sets | None, bool]:
    """The alliances, the conflict sets, and whether both lists are complete."""
    if len(agents) > MAX_AGENTS:
        return None, None, False
    opposed = (steps > 0).astype(np.float32) @ (steps < 0).astype(np.float32).T > 0
    opposed |= opposed.T
    alliances, are_all = maximal_alliances(
        ~opposed & ~np.eye(len(agents), dtype=bool), MAX_ALLIANCES
    )
    pairs = np.argwhere(np.triu(opposed))
    return (
        tuple(tuple(agents[at] for at in alliance) for alliance in alliances),
        tuple((agents[one], agents[other]) for one, other in pairs[:_MOST_CONFLICT_SETS]),
        are_all and len(pairs) <= _MOST_CONFLICT_SETS,
    )
