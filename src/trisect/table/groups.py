"""The groups into which an attribute divides the agents."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from trisect.base.errors import InputError, quote
from trisect.base.mentions import mention
from trisect.base.names import folded
from trisect.base.rationals import Indices
from trisect.table.attributes import Attributes, find_attribute

NO_GROUP = -1


@dataclass(frozen=True, eq=False)
class Grouping:
    """Agent p is in the group ``names[codes[p]]``, unless its code is ``NO_GROUP``."""

    attribute: str
    names: tuple[str, ...]
    codes: Indices

    @classmethod
    def of(cls, attribute: str, values: Sequence[str]) -> "Grouping":
        """A group per value, in order of first appearance and whatever its letter case."""
        keys = {value: folded(value) for value in dict.fromkeys(values)}
        spellings: dict[str, str] = {}
        for value, key in keys.items():
            if key:
                spellings.setdefault(key, value.strip())
        numbers = {key: number for number, key in enumerate(spellings)}
        codes = [numbers.get(keys[value], NO_GROUP) for value in values]
        return cls(attribute, tuple(spellings.values()), np.array(codes, dtype=np.intp))

    @classmethod
    def named(cls, attributes: Attributes, name: str, keyword: str) -> "Grouping":
        """By the attribute that a user names."""
        attribute = find_attribute(attributes, name, keyword)
        grouping = cls.of(attribute, attributes[attribute])
        if not grouping.names:
            raise InputError(
                f"{mention(keyword)}: no agent has a value for {quote(attribute)}.", option=keyword
            )
        return grouping

    def among(self, agents: Indices) -> Iterator[tuple[str, Indices]]:
        """Each group that has some of these agents, with their places among them."""
        codes = self.codes[agents]
        places = np.argsort(codes, kind="stable")
        present, starts = np.unique(codes[places], return_index=True)
        for code, members in zip(present.tolist(), np.split(places, starts[1:]), strict=True):
            if code != NO_GROUP:
                yield self.names[code], members


@dataclass(frozen=True)
class MergedGroup:
    """An agent that stands for ``size`` members.

    ``cohesion`` is 1 where they always hold its line, and None where it has none. It is ``split``
    on the issues where its cohesion is 2/3 or less, the most split first.
    """

    name: str
    size: int
    cohesion: Fraction | None
    split: tuple[str, ...]
