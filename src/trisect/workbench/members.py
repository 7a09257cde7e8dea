"""Who is ticked, and how their weight stands against the quota."""

from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

import trisect
from trisect import InputError, Situation
from trisect.base import figures
from trisect.base.errors import mention
from trisect.table.quota import chambers_of
from trisect.workbench.query import Query

_MOST_TO_TICK = 120
_MOST_GROUPS = 40
_MOST_AT_A_GLANCE = 20


@dataclass(frozen=True)
class Members:
    """``whole`` is the open table, and ``table`` has those of it who take part.

    They alone are listed, and the quota is of their weight, as it is for their coalitions.
    """

    whole: Situation
    table: Situation
    query: Query

    @classmethod
    def of(cls, whole: Situation, named: Situation, query: Query) -> "Members":
        """``named`` is the table after any merge into groups. A refusal comes as the answer."""
        with suppress(InputError):
            if "where" in query and "by" not in query:
                named = trisect.read(named, where=query.all("where"))
        return cls(whole, named, query)

    @property
    def can_be_ticked(self) -> bool:
        """Whether they are few enough for a box each."""
        return len(self.table.agents) <= _MOST_TO_TICK

    @property
    def are_many(self) -> bool:
        """Whether a name has to be looked for."""
        return len(self.table.agents) > _MOST_AT_A_GLANCE

    @property
    def listed(self) -> list[tuple[str, Fraction]]:
        """Each with its weight: in the table's order, or by the alphabet if they are many."""
        each = list(zip(self.table.agents, self.table.agent_weights, strict=True))
        names = self.table.agent_labels
        if self.are_many:
            each.sort(key=lambda pair: _in_order(names.get(pair[0], pair[0])))
        return each

    @cached_property
    def ticked(self) -> set[str]:
        """Everyone, unless the query names some."""
        everyone = set(self.table.agents)
        return everyone & set(self.query.all("clique")) if "clique" in self.query else everyone

    @cached_property
    def weight(self) -> Fraction:
        """That of the members."""
        chosen = np.array([agent in self.ticked for agent in self.table.agents])
        return self.table.agent_weights[chosen].sum()

    @cached_property
    def quota(self) -> Fraction | None:
        """The weight that wins, unless the query or the weights are refused."""
        with suppress(InputError):
            return self._quota()
        return None

    @property
    def standing(self) -> str:
        """``66 of 150 (44%): 10 short of the quota of 76.``, or why there is no quota."""
        try:
            quota, total = self._quota(), self.table.agent_weights.sum()
        except InputError as error:
            return error.reason
        held = f"{figures.weight(self.weight)} of {figures.weight(total)}"
        gap = quota - self.weight
        verdict = f"{figures.weight(gap)} short of" if gap > 0 else "that meets"
        share = figures.percent(self.weight / total)
        return f"{held} ({share}): {verdict} the quota of {figures.weight(quota)}."

    def _quota(self) -> Fraction:
        quota = chambers_of(self.table, self.query.one("quota") or None)[0].needed
        if quota > (total := self.table.agent_weights.sum()):
            raise InputError(f"{mention('quota')} is more than all have: {figures.weight(total)}.")
        return quota

    @cached_property
    def groupings(self) -> dict[str, list[str]]:
        """The attributes that part the agents into a few groups, with their values."""
        agents = len(self.whole.agents)
        values = {name: set(column) - {""} for name, column in self.whole.attributes.items()}
        return {
            name: sorted(found)
            for name, found in values.items()
            if 1 < len(found) <= min(_MOST_GROUPS, agents - 1)
        }


def _in_order(name: str) -> tuple[int, str]:
    """A shorter number is a smaller one."""
    return len(name) if name.isdigit() else 0, name.casefold()
