"""A page as plain blocks, so that what is said stays apart from how it is drawn."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

from trisect.base.phrases import labelled
from trisect.table.situation import Situation

_Item = TypeVar("_Item")
_LONGEST_NAME = 70
_LONGEST_NAME_IN_LIST = 45


@dataclass(frozen=True)
class Heading:
    """A line in bold."""

    text: str


@dataclass(frozen=True)
class Section:
    """A heading after an empty line."""

    text: str


@dataclass(frozen=True)
class Paragraph:
    """Running text. With a ``label`` it is an indented entry that hangs from the label."""

    text: str
    label: str = ""


@dataclass(frozen=True)
class Columns:
    """A table. ``align`` has ``l`` or ``r`` per column, or ``w`` for text that may wrap."""

    header: Sequence[str]
    align: str
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Gap:
    """An empty line."""


Block: TypeAlias = Heading | Section | Paragraph | Columns | Gap


@dataclass
class Page:
    """Shortens lists unless ``everything`` is asked for, and remembers whether it did."""

    table: Situation
    everything: bool = False
    shortened: bool = False

    def some(self, items: Sequence[_Item], few: int, whole_up_to: int = 0) -> Sequence[_Item]:
        """All the items if they are not many, and else the first ``few``."""
        if self.everything or len(items) <= max(few + 1, whole_up_to):
            return items
        self.shortened = True
        return items[:few]

    def issue(self, name: str, longest: int = _LONGEST_NAME) -> str:
        """An issue's name and label."""
        return labelled(name, self.table.issue_labels, None if self.everything else longest)

    def agent(self, name: str, longest: int = _LONGEST_NAME) -> str:
        """An agent's name and label."""
        return labelled(name, self.table.agent_labels, None if self.everything else longest)

    def issue_list(self, issues: Sequence[str], room: int = 65) -> str:
        """As many of the issues as fit in ``room`` characters, and how many more there are."""
        return self.names([self.issue(issue, _LONGEST_NAME_IN_LIST) for issue in issues], room)

    def names(self, names: Sequence[str], room: int = 65) -> str:
        """As many of the names as fit in ``room`` characters, and how many more there are."""
        if self.everything or len("; ".join(names[:room])) <= room:
            return "; ".join(names)
        fitting = 1
        while len("; ".join(names[: fitting + 1])) <= room - len(f" and {len(names):,} more"):
            fitting += 1
        if fitting == len(names):
            return names[0]
        self.shortened = True
        return f"{'; '.join(names[:fitting])} and {len(names) - fitting:,} more"

    def footer(self) -> Iterator[Block]:
        """How to see what was left off."""
        if self.shortened:
            yield Gap()
            yield Paragraph("Long lists are cut short. Add --all, or --json, to see them whole.")
