"""Who is ticked, and how their weight stands against the quota."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from trisect import InputError, Situation
from trisect.base import figures
from trisect.table.attributes import meeting
from trisect.table.quota import in_table_units, least_winning_weight
from trisect.workbench.question import Question

_MOST_TO_TICK = 120
_MOST_GROUPS = 40
_MOST_AT_A_GLANCE = 20


@dataclass(frozen=True)
class Members:
    """``whole`` is the open table, and ``table`` the same after any merge into groups."""

    whole: Situation
    table: Situation
    question: Question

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
        """Everyone, unless the question names some."""
        return set(self.question.all("clique") if "clique" in self.question else self.table.agents)

    @cached_property
    def weight(self) -> Fraction:
        """That of the members."""
        table, where = self.table, () if "by" in self.question else self.question.all("where")
        try:
            chosen = meeting(where, table.attributes, len(table.agents), "where")
        except InputError:  # The answer's place says what is wrong.
            return Fraction(0)
        chosen &= [agent in self.ticked for agent in table.agents]
        return table.agent_weights[chosen].sum()

    @cached_property
    def quota(self) -> Fraction | None:
        """The weight that wins, if the question and the weights give one."""
        try:
            least = least_winning_weight(self.table, self.question.one("quota") or None)
        except InputError:
            return None
        return in_table_units(self.table, least)

    @property
    def standing(self) -> str:
        """``66 of 150: 10 short of the 76 needed.``"""
        total = self.table.agent_weights.sum()
        if self.quota is None:
            return ""
        held = f"{figures.weight(self.weight)} of {figures.weight(total)}"
        gap = self.quota - self.weight
        verdict = f"{figures.weight(gap)} short of" if gap > 0 else "that meets"
        share = figures.percent(self.weight / total)
        return f"{held} ({share}): {verdict} the quota of {figures.weight(self.quota)}."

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
