"""Where a table came from, and what was understood of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from trisect.base.errors import Doubt
from trisect.table.groups import GroupSearch, MergedGroup


class Role(StrEnum):
    """What a column of a file was taken as."""

    NAMES = "names"
    WEIGHTS = "weights"
    LABELS = "labels"
    ISSUE = "issue"
    AGENT = "agent"
    RATINGS = "ratings"
    ATTRIBUTE = "attribute"
    ISSUE_ATTRIBUTE = "issue attribute"
    SET_ASIDE = "set aside"
    LAYOUT = "layout"


class Column(NamedTuple):
    """A column of a file, and why it has its role. ``values`` are its first distinct ones."""

    number: int
    name: str
    role: Role
    reason: str
    values: tuple[str, ...]
    distinct: int

    def to_dict(self) -> dict[str, Any]:
        return self._asdict() | {"role": self.role.value, "values": list(self.values)}


@dataclass(frozen=True)
class Origin:
    """What a reader understood of its input. ``notes`` has a sentence for each guess.

    - ``files``: all that were read for the table and its weights. No output replaces one.
    - ``reads_from``, ``options``: reading that path so gives this very table. None if none does.
    - ``agent_rows``, ``issue_rows``: the labels of the rows, if a pandas frame held them.
    - ``columns``: the role of each column of the source.
    - ``dropped_agents``, ``dropped_issues``: left out by an option. A weight file may name them.
    - ``groups``: after a merge, what each agent stands for.
    - ``weighs_seats``: whether the agents' weights are still those that the file calls seats.
    - ``doubts``: the likeliest other readings, which are among the notes too.
    - ``read_as``: what the agents and issues are, where no publisher's rules decided that.
    - ``group_search``: how the attribute ``opinion-group`` was found.
    - ``chambers``: the attributes that hold further chambers' seats, each with its quota if given.
    """

    source: str | None = None
    layout: str | None = None
    encoding: str | None = None
    words: Mapping[str, Fraction | None] = field(default_factory=dict)
    set_aside: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    files: tuple[Path, ...] = ()
    reads_from: str | None = None
    options: Mapping[str, Any] = field(default_factory=dict, compare=False)
    agent_rows: Sequence[object] | None = field(default=None, compare=False, repr=False)
    issue_rows: Sequence[object] | None = field(default=None, compare=False, repr=False)
    columns: tuple[Column, ...] = field(default=(), compare=False, repr=False)
    dropped_agents: frozenset[str] = field(default=frozenset(), compare=False, repr=False)
    dropped_issues: frozenset[str] = field(default=frozenset(), compare=False, repr=False)
    groups: tuple[MergedGroup, ...] = field(default=(), compare=False, repr=False)
    weighs_seats: bool = field(default=False, compare=False, repr=False)
    doubts: tuple[Doubt, ...] = field(default=(), compare=False, repr=False)
    read_as: str = field(default="", compare=False, repr=False)
    group_search: GroupSearch | None = field(default=None, compare=False, repr=False)
    chambers: Mapping[str, str | None] = field(default_factory=dict, compare=False, repr=False)
