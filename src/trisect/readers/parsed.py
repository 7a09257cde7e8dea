"""A table as a layout has understood it, before it is checked and frozen."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from trisect.base.errors import InputError, quote
from trisect.base.frozen import FrozenDict
from trisect.base.phrases import counted, listed, shortened
from trisect.readers.limits import check_table
from trisect.readers.options import Reading
from trisect.readers.priorities import priorities_in
from trisect.table.origin import Column, Origin
from trisect.table.priorities import SHEET
from trisect.table.ratings import Ratings
from trisect.table.roster import Roster
from trisect.table.situation import Situation

GENERAL_LAYOUT = "one row per"
"""The start of the name of every layout that is not a publisher's."""
_MOST_DOUBTS = 3
_LONGEST_NAME = 30


@dataclass
class ParsedTable:
    """The parts of a Situation. A publisher's module amends what a general layout found.

    ``rows`` has the number of the row in which each agent stood, or each issue if it is transposed.
    """

    layout: str
    ratings: Ratings
    agents: Roster
    issues: Roster
    words: dict[str, Fraction | None]
    set_aside: list[str] = field(default_factory=list)
    rows: Iterable[int] = ()
    columns: list[Column] = field(default_factory=list)
    weighs_seats: bool = False
    is_in_own_format: bool = False

    def finished(
        self, reading: Reading, encoding: str | None, index: list[Any] | None = None
    ) -> Situation:
        """The checked Situation. ``index`` has the labels of a pandas frame, from row 2 on."""
        check_table(len(self.agents.names), len(self.issues.names), reading.source)
        doubts = reading.likeliest_doubts()
        origin = Origin(
            reading.source,
            self.layout,
            encoding,
            FrozenDict(self.words),
            tuple(self.set_aside),
            tuple(dict.fromkeys([*reading.notes, *map(str, doubts)])),
            tuple(reading.files),
            columns=tuple(self.columns),
            weighs_seats=self.weighs_seats and self.agents.weights is not None,
            doubts=tuple(doubts[:_MOST_DOUBTS]),
            read_as=self._read_as(),
        )
        if index is not None:
            labels = [index[row - 2] for row in self.rows]
            origin = replace(origin, agent_rows=labels)
            if reading.transposed:
                numbered = [int(name) if name.isdecimal() else name for name in self.agents.names]
                origin = replace(origin, agent_rows=numbered, issue_rows=labels)
        sheet = reading.sheets.get(SHEET)
        try:
            priorities = None if sheet is None else priorities_in(sheet, reading)
            return Situation.of(self.ratings, self.agents, self.issues, priorities, origin)
        except InputError as error:
            raise reading.error(str(error)) from error

    def _read_as(self) -> str:
        if self.is_in_own_format or not self.layout.startswith(GENERAL_LAYOUT):
            return ""
        return f"Read as {_first_of(self.agents, 'agent')} × {_first_of(self.issues, 'issue')}."


def _first_of(roster: Roster, kind: str) -> str:
    """The count and the first name, as in ``25 agents (Build a dam, …)``."""
    first, *rest = roster.names[:2]
    text = " ".join(f"{first} {roster.labels.get(first, '')}".split())
    names = shortened(text, _LONGEST_NAME) + (", …" if rest else "")
    return f"{counted(len(roster.names), kind)} ({names})"


def kept_apart(names: Sequence[str], kind: str, reading: Reading) -> list[str]:
    """The names, with (2), (3) and so on after each repeat."""
    taken = set(names)
    if len(taken) == len(names):
        return list(names)
    seen: Counter[str] = Counter()
    apart = []
    for name in names:
        seen[name] += 1
        while seen[name] > 1 and f"{name} ({seen[name]})" in taken:
            seen[name] += 1
        apart.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    repeated = [quote(name) for name, count in seen.items() if count > 1]
    reading.notes.append(f"Repeated {kind} names are kept apart by a number: {listed(repeated)}.")
    return apart
