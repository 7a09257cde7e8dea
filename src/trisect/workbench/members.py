"""Who is ticked, and how their weight stands against each chamber's quota."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

import trisect
from trisect import InputError, Origin, Situation
from trisect.base import figures
from trisect.base.errors import mention, quote
from trisect.table.groups import OPINION_GROUP
from trisect.table.marks import SEATS, WEIGHT
from trisect.table.quota import Chamber, chambers_of, seats_in
from trisect.workbench.chambers import holds_seats, in_force
from trisect.workbench.query import Query

_MOST_TO_TICK = 120
_MOST_GROUPS = 40
_MOST_AT_A_GLANCE = 20


class SeatBar(NamedTuple):
    """One chamber's bar. ``held`` and ``quota`` are shares, and 0 where ``text`` is a refusal."""

    chamber: str
    text: str
    held: Fraction = Fraction(0)
    quota: Fraction = Fraction(0)

    @classmethod
    def of(cls, chamber: str, weight: Fraction, total: Fraction, quota: Fraction) -> "SeatBar":
        """``66 of 150 (44%): 10 short of the quota of 76.``"""
        held = f"{figures.weight(weight)} of {figures.weight(total)}"
        verdict = f"{figures.weight(quota - weight)} short of" if quota > weight else "that meets"
        share = figures.percent(weight / total)
        text = f"{held} ({share}): {verdict} the quota of {figures.weight(quota)}."
        return cls(chamber, text, weight / total, quota / total)


@dataclass(frozen=True)
class Members:
    """The agents of the side bar.

    ``whole`` is the open table, and ``table`` has those of it who take part. They alone are listed,
    and the quota is of their weight, as it is for their coalitions.
    """

    whole: Situation
    table: Situation
    query: Query

    @classmethod
    def of(cls, whole: Situation, named: Situation, query: Query) -> "Members":
        """Those of ``named``, the table after any merge into groups, whom ``where`` keeps."""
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
        """Whether they are too many to take in at a glance."""
        return len(self.table.agents) > _MOST_AT_A_GLANCE

    @property
    def listed(self) -> list[tuple[str, Fraction]]:
        """Each agent with its weight: in the table's order, or by the alphabet if many."""
        each = list(zip(self.table.agents, self.table.agent_weights, strict=True))
        names = self.table.agent_labels
        if self.are_many:
            each.sort(key=lambda pair: _natural_order(names.get(pair[0], pair[0])))
        return each

    @cached_property
    def ticked(self) -> set[str]:
        """The members of the clique: everyone, unless the query names some."""
        everyone = set(self.table.agents)
        return everyone & set(self.query.all("clique")) if "clique" in self.query else everyone

    @cached_property
    def chambers(self) -> dict[str, str | None]:
        """The further chambers in force, each with its quota if one was given."""
        return in_force(self.whole, self.query)

    @property
    def first_chamber(self) -> str:
        """What the table's own weights are called."""
        return SEATS if self.table.origin.weighs_seats else WEIGHT

    @cached_property
    def seat_columns(self) -> list[str]:
        """The attributes that are a chamber, or could be ticked as one."""
        return [
            name
            for name, cells in self.whole.attributes.items()
            if name in self.chambers
            or name in self.whole.origin.chambers
            or (self.can_be_ticked and name != OPINION_GROUP and holds_seats(cells))
        ]

    def seat_bars(self, agents: Collection[str]) -> Iterator[SeatBar]:
        """A bar for these agents in each chamber, the table's own weights first."""
        chosen = np.flatnonzero([agent in agents for agent in self.table.agents])
        further = [column for column in self.chambers if column in self.table.attributes]
        for column in (None, *further):
            name = (column or self.first_chamber) if self.chambers else ""
            try:
                chamber = self._chamber(column)
            except InputError as error:
                yield SeatBar(name, error.reason)
            else:
                yield SeatBar.of(name, chamber.held_by(chosen), chamber.held_by(), chamber.needed)

    def _chamber(self, column: str | None) -> Chamber:
        if column is None:
            what, alone = mention("quota"), self.table.with_origin(Origin())
            [chamber] = chambers_of(alone, self.query.one("quota") or None)
        else:
            what = f"The quota of {quote(column)}"
            chamber = Chamber.of(column, seats_in(self.table, column), self.chambers[column], what)
        if chamber.needed > (total := chamber.held_by()):
            raise InputError(f"{what} is more than all have: {figures.weight(total)}.")
        return chamber

    @cached_property
    def groupings(self) -> dict[str, list[str]]:
        """The attributes that part the agents into a few groups, with their values."""
        agents = len(self.whole.agents)
        values = {name: set(column) - {""} for name, column in self.whole.attributes.items()}
        return {
            name: sorted(found)
            for name, found in values.items()
            if 1 < len(found) <= min(_MOST_GROUPS, agents - 1)
            and name not in {*self.chambers, *self.whole.origin.chambers}
        }


def _natural_order(name: str) -> tuple[int, str]:
    """A sort key: words by the alphabet, and then numbers by their size."""
    return len(name) if name.isdigit() else 0, name.casefold()
