"""The chambers of a table, and the weight that a winning clique needs in each."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from trisect.base.errors import InputError, mention, quote
from trisect.base.exact import Number, number_text, to_fraction
from trisect.base.option import about, one_or_many, typed_text
from trisect.base.rationals import Indices, Integers, Rationals, total, widened
from trisect.table.marks import SEATS, WEIGHT
from trisect.table.roster import to_weight, to_weights
from trisect.table.situation import Situation

_WITH_QUOTA = re.compile(r"(.*)=\s*([-+.\d][^=]*)", re.DOTALL)


@dataclass(frozen=True, eq=False)
class Chamber:
    """A clique wins here if its ``seats`` reach ``quota``. Both count in the ``unit``."""

    name: str
    seats: Integers
    quota: int
    unit: Fraction

    @classmethod
    def of(cls, name: str, weights: Rationals, quota: Number | None, what: str) -> "Chamber":
        """A chamber whose quota is a share, a weight, or else a majority. ``what`` names it."""
        whole, unit = total(weights.numerators), Fraction(1, int(weights.denominators))
        least = whole // 2 + 1 if quota is None else _least_weight(quota, whole * unit, what) / unit
        return cls(name, widened(weights.numerators, whole), math.ceil(least), unit)

    def held_by(self, agents: Indices | slice = slice(None)) -> Fraction:
        """The weight of these agents, by default of all, on the table's own scale."""
        return total(self.seats[agents]) * self.unit

    @property
    def needed(self) -> Fraction:
        """The quota, on the table's own scale."""
        return self.quota * self.unit


def chambers_of(table: Situation, quota: Number | None) -> tuple[Chamber, ...]:
    """The chamber of the table's own weights θ, and then the further ones."""
    if not table.agent_weights.numerators.any():
        raise InputError("Every agent weighs 0, so no coalition can win.")
    with about("quota"):
        name = SEATS if table.origin.weighs_seats else WEIGHT
        first = Chamber.of(name, table.agent_weights, quota, mention("quota"))
    with about("chamber"):
        further = (
            Chamber.of(column, seats_in(table, column), its, f"The quota of {quote(column)}")
            for column, its in table.origin.chambers.items()
        )
        return first, *further


def seats_in(table: Situation, column: str) -> Rationals:
    """The weights that an attribute holds."""
    cells = zip(table.agents, table.attributes[column], strict=True)
    seats = [
        to_seats(text, f"Agent {quote(agent)}, column {quote(column)}") for agent, text in cells
    ]
    if not any(seats):
        raise InputError(f"Nobody has a seat in {quote(column)}, so no coalition can win there.")
    return to_weights(seats, table.agent_directory)


def to_seats(text: str, place: str) -> Fraction:
    """An agent's seats, from its cell in a chamber's column."""
    if not text.strip():
        raise InputError(f"{place}: the seats are missing. Write 0 for none.")
    return to_weight(text, place)


def chamber_entries(given: Any, _what: str) -> tuple[str, ...]:
    """Each chamber as it is typed on the command line."""
    if isinstance(given, Mapping):
        return tuple(
            str(column) if quota is None else f"{column}={_typed_quota(quota)}"
            for column, quota in given.items()
        )
    return tuple(map(str, one_or_many(given)))


def quotas_by_column(entries: Iterable[str]) -> dict[str, str | None]:
    """Each column's quota, if any, from ``COLUMN`` or ``COLUMN=QUOTA``.

    >>> quotas_by_column(["senate=38", "states"])
    {'senate': '38', 'states': None}
    """
    quotas: dict[str, str | None] = {}
    for entry in entries:
        if match := _WITH_QUOTA.fullmatch(entry):
            column, quota = match.groups()
            quotas[column.strip()] = quota
        else:
            quotas[entry] = None
    return quotas


def _typed_quota(quota: Number) -> str:
    return str(quota) if _is_share(quota) else typed_text(quota)


def _least_weight(quota: Number, whole: Fraction, what: str) -> Fraction:
    number = to_fraction(quota, what)
    if number <= 0:
        raise InputError(f"{what} must be more than 0, not {quote(quota)}.")
    if _is_share(quota):
        return number * whole
    if number <= 1 < whole:
        raise InputError(
            f"{what} is {number_text(number)}, which would be a weight, and the weights add up "
            f"to {number_text(whole)}. For a share, write {number_text(100 * number)}%."
        )
    return number


def _is_share(quota: Number) -> bool:
    if isinstance(quota, Fraction):
        return quota < 1  # It prints with a slash whatever it means.
    return "%" in str(quota) or "/" in str(quota)
