"""A page as plain blocks, so that what is said stays apart from how it is drawn."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias, TypeVar

from trisect.base.labels import Labels
from trisect.table.situation import Situation
from trisect.views import formats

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

    @cached_property
    def _issues(self) -> Labels:
        return formats.issue_labels(self.table)

    @cached_property
    def _agents(self) -> Labels:
        return formats.agent_labels(self.table)

    def some(self, items: Sequence[_Item], few: int, whole_up_to: int = 0) -> Sequence[_Item]:
        """All the items if they are not many, and else the first ``few``."""
        if self.everything or len(items) <= max(few + 1, whole_up_to):
            return items
        self.shortened = True
        return items[:few]

    def issue(self, name: str, longest: int = _LONGEST_NAME) -> str:
        """An issue's name and label."""
        return self._issues.text(name, None if self.everything else longest)

    def agent(self, name: str, longest: int = _LONGEST_NAME) -> str:
        """An agent's name and label."""
        return self._agents.text(name, None if self.everything else longest)

    def issue_list(self, issues: Sequence[str], room: int = 65) -> str:
        """As many of the issues as fit in ``room`` characters, and how many more there are."""
        shown = issues
        if not self.everything:
            # Each takes more than a character, so no more than ``room`` of them can fit.
            texts = [self._issues.preview(each, _LONGEST_NAME_IN_LIST) for each in issues[:room]]
            shown = issues[: _fitting(texts, len(issues), room)]
        return self._joined(
            [self.issue(each, _LONGEST_NAME_IN_LIST) for each in shown], len(issues)
        )

    def names(self, names: Sequence[str], room: int = 65) -> str:
        """As many of the names as fit in ``room`` characters, and how many more there are."""
        shown = names if self.everything else names[: _fitting(names, len(names), room)]
        return self._joined(shown, len(names))

    def _joined(self, shown: Sequence[str], total: int) -> str:
        if len(shown) == total:
            return "; ".join(shown)
        self.shortened = True
        return f"{'; '.join(shown)} and {total - len(shown):,} more"

    def footer(self) -> Iterator[Block]:
        """The stems that the issues share, and how to see what was left off."""
        if legend := self._issues.legend():
            yield Gap()
            yield from (Paragraph(stem, label=f"{letter} is:") for letter, stem in legend)
        if self.shortened:
            yield Gap()
            yield Paragraph("Add --all, or --json, to see long lists whole and every figure.")


def _fitting(names: Sequence[str], total: int, room: int) -> int:
    """How many of ``total`` names, which start with these, to show. It is at least one."""
    if len("; ".join(names[:room])) <= room:
        return total
    fitting = 1
    while len("; ".join(names[: fitting + 1])) <= room - len(f" and {total:,} more"):
        fitting += 1
    return fitting
