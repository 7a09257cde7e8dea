"""Finding agents or issues by their attributes."""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import TypeAlias

import numpy as np

from trisect.base.errors import InputError, quote
from trisect.base.mentions import mention
from trisect.base.names import Directory, folded
from trisect.base.option import about, one_or_many
from trisect.base.rationals import Mask
from trisect.table.marks import SEVERAL

Attributes: TypeAlias = Mapping[str, Sequence[str]]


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
    """Which of ``count`` meet all conditions. Several values of one attribute are alternatives."""
    meets = np.ones(count, dtype=bool)
    with about(keyword):
        for name, wanted in _wanted_values(conditions, keyword).items():
            name = find_attribute(attributes, name, keyword)
            meets &= _having(attributes[name], wanted, f"{mention(keyword)} {quote(name)}")
    return meets


def _wanted_values(conditions: object, keyword: str) -> dict[str, list[str]]:
    if isinstance(conditions, Mapping):
        return {str(name): list(map(str, one_or_many(value))) for name, value in conditions.items()}
    wanted: dict[str, list[str]] = {}
    for condition in one_or_many(conditions):
        name, equals, value = str(condition).partition("=")
        if not equals:
            raise InputError(f"{mention(keyword)} takes COLUMN=VALUE, not {quote(condition)}.")
        wanted.setdefault(name.strip(), []).append(value)
    return wanted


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
