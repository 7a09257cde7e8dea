"""A page as plain data, so that what is said stays apart from how it is drawn."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Heading:
    """Opens a section."""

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


Block: TypeAlias = Heading | Paragraph | Columns | Gap
