"""Where each condition of a view shows: in the side bar, under "More options", or as a chip."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from trisect import Situation
from trisect.base.option import Switch
from trisect.base.phrases import shortened
from trisect.questions import Question
from trisect.questions.core.wording import named
from trisect.table.groups import OPINION_GROUP
from trisect.workbench import fields
from trisect.workbench.answers import GROUPS
from trisect.workbench.changes import short_names
from trisect.workbench.members import Members
from trisect.workbench.query import Query
from trisect.workbench.ruling_out import pairs_in

_ALWAYS_IN_SIGHT = (
    "across",
    "strategy",
    "rank_by",
    "stability",
    "limit",
    "offer",
    "holdouts",
    "budget",
    "chamber",
)
_SET_IN_THE_ANSWER = ("require", "exclude", "settle")
_SET_PER_MEMBER = ("clique", "with_", "without", "rules_out")
_LONGEST_VALUE = 70


class Chip(NamedTuple):
    """One value of a keyword, and the text of the button that drops it."""

    name: str
    value: str
    text: str


@dataclass(frozen=True)
class Sidebar:
    """The layout of one view's controls. ``table`` has the agents and issues that they name."""

    question: Question
    query: Query
    table: Situation
    members: Members

    @property
    def is_groups(self) -> bool:
        """Whether the view is Groups."""
        return self.question is GROUPS

    @property
    def threshold(self) -> str:
        """The keyword that the slider sets, which depends on the measure."""
        is_conflict = self.query.one("measure") == "non-consistency"
        return "max_conflict" if is_conflict else "min_consistency"

    @property
    def has_chambers(self) -> bool:
        """Whether it lists the chambers and their quotas."""
        return "quota" in self.question.takes and bool(self.members.seat_columns)

    @property
    def group_columns(self) -> list[str]:
        """The attributes that Groups can compare instead of the groups that it finds."""
        found = OPINION_GROUP if "find_groups" in self.query else None
        return [name for name in self.members.groupings if name != found]

    @property
    def filters(self) -> list[str]:
        """The choices under "Only", each as ``COLUMN=VALUE``."""
        groupings = self.members.groupings
        return [f"{name}={value}" for name, values in groupings.items() for value in values]

    @cached_property
    def in_sight(self) -> set[str]:
        """The keywords whose controls are never folded away, and which therefore need no chip."""
        names = {self.threshold, *_ALWAYS_IN_SIGHT}
        if self.is_groups:
            names.add("find_groups")
        if self.has_chambers:
            names.add("quota")
        if "strategy" not in self.question.takes:
            names.add("order")
        if self.members.groupings:
            names |= {"where"} if self.is_groups else {"by", "where"}
        if self.members.can_be_ticked:
            names |= {"clique", "essential"}
        return names

    @cached_property
    def more_options(self) -> list[str]:
        """The keywords that bear on the view and have no other control, in the fields' order."""
        takes = set(self.question.takes)
        if "clique" in takes and not self.is_groups:
            takes.add("quota")  # For the seat bar.
        if self.table.scores:
            takes &= {"time_limit"}
        placed = {*self.in_sight, *_SET_IN_THE_ANSWER, *fields.OF_THE_TERMS, *fields.OF_THE_READER}
        if self.members.can_be_ticked:
            placed.update(_SET_PER_MEMBER)
        if "walk_away" in self.question.takes:
            placed.add("veto")  # It stands among the terms of the deal.
        return [name for name in fields.OF_A_QUESTION if name in takes - placed]

    def chips(self) -> Iterator[Chip]:
        """A chip for each condition that bears on the view, and that no control in sight shows."""
        takes = self.question.takes
        for name, values in self.query.only(takes).entries:
            overflows_its_drop_down = name == "where" and len(values) > 1
            if name in self.in_sight and not overflows_its_drop_down:
                continue
            for value in values:
                is_idle = name == "veto" and "clique" in takes and value not in self.members.ticked
                if not is_idle:
                    yield Chip(name, value, self._chip_text(name, value))

    def _chip_text(self, name: str, value: str) -> str:
        table, label = self.table, fields.LABELS[name]
        if name == "rules_out" and (pairs := pairs_in(value, table.agent_directory)):
            agent, other = pairs[0]
            return f"{named(table, [agent])} rules out {named(table, [other])}"
        if name == "settle":
            issue, _, position = value.rpartition("=")
            return f"{label}: {short_names(table, [issue])[0]} → {position}"
        if name in ("require", "exclude"):
            return f"{label}: {short_names(table, [value])[0]}"
        if isinstance(fields.OPTIONS[name], Switch):
            return label if self.query.is_on(name) else f"{label}: no"
        words = fields.CHOICES.get(name, table.agent_labels)
        return f"{label}: {shortened(words.get(value, value), _LONGEST_VALUE)}"
