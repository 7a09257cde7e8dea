"""Finding agents or issues by their attributes, and the groups into which one divides agents."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain
from typing import TypeAlias

import numpy as np

from trisect.base.errors import InputError, mention, quote
from trisect.base.names import Directory, folded
from trisect.base.option import about, one_or_many
from trisect.base.rationals import Indices, Mask
from trisect.table.marks import SEVERAL

Attributes: TypeAlias = Mapping[str, Sequence[str]]
NO_GROUP = -1
OPINION_GROUP = "opinion-group"


def find_attribute(attributes: Attributes, name: str, keyword: str) -> str:
    """The attribute that a user names, as the table spells it."""
    if not attributes:
        raise InputError(
            f"{mention(keyword)}: the table has no attribute columns, so no {quote(name)}.",
            option=keyword,
        )
    with about(keyword):
        return list(attributes)[
            Directory(list(attributes), "attribute column").index(name, mention(keyword))
        ]


def meeting(conditions: object, attributes: Attributes, count: int, keyword: str) -> Mask:
    """Which agents or issues meet all conditions. Values of one attribute are alternatives."""
    meets = np.ones(count, dtype=bool)
    with about(keyword):
        wanted: dict[str, list[str]] = {}
        for name, values in _conditions(conditions, keyword):
            wanted.setdefault(find_attribute(attributes, name, keyword), []).extend(values)
        for name, values in wanted.items():
            meets &= _having(attributes[name], values, f"{mention(keyword)} {quote(name)}")
    return meets


def _conditions(given: object, keyword: str) -> list[tuple[str, list[str]]]:
    """Each attribute as it was typed, with its values: from a mapping, or from COLUMN=VALUE."""
    if isinstance(given, Mapping):
        return [(str(name), list(map(str, one_or_many(value)))) for name, value in given.items()]
    conditions = []
    for condition in one_or_many(given):
        name, equals, value = str(condition).partition("=")
        if not equals:
            raise InputError(f"{mention(keyword)} takes COLUMN=VALUE, not {quote(condition)}.")
        conditions.append((name.strip(), [value]))
    return conditions


def _having(values: Sequence[str], wanted: list[str], what: str) -> Mask:
    # People type one value in several ways, and a member must not be lost to a capital letter.
    parts = {value: [value, *value.split(SEVERAL)] for value in dict.fromkeys(values)}
    spellings: dict[str, str] = {}
    for part in chain.from_iterable(parts.values()):
        spellings.setdefault(folded(part), part)
    keys = list(spellings)
    found = {keys[at] for at in Directory(list(spellings.values()), "value").indices(wanted, what)}
    has = {value: not found.isdisjoint(map(folded, each)) for value, each in parts.items()}
    return np.array([has[value] for value in values])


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
        """The groups by the attribute that a user names in the option ``keyword``."""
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


@dataclass(frozen=True)
class GroupSearch:
    """How opinion groups were found among the agents with ``fewest_ratings`` or more.

    ``stability`` is the mean adjusted Rand index against fits that lack a tenth of the ratings. The
    groups ``are_real`` if they predict that tenth better than a single group does. The search chose
    their number, unless it ``was_told``.
    """

    groups: int
    stability: float
    are_real: bool
    fewest_ratings: int
    was_told: bool
