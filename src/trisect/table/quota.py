"""The weight that a winning clique needs."""

import math
from fractions import Fraction

from trisect.base.errors import InputError, mention, quote
from trisect.base.exact import Number, number_text, to_fraction
from trisect.base.rationals import total
from trisect.table.situation import Situation


def in_table_units(table: Situation, weight: int) -> Fraction:
    """An integer weight as the table has it."""
    return Fraction(weight, int(table.agent_weights.denominators))


def least_winning_weight(table: Situation, quota: Number | None) -> int:
    """A quota, which is a share or a weight, in integer weights. By default, a majority."""
    whole = total(table.agent_weights.numerators)
    if not whole:
        raise InputError("Every agent weighs 0, so no coalition can win.")
    if quota is None:
        return whole // 2 + 1
    number = to_fraction(quota, mention("quota"))
    if number <= 0:
        raise InputError(f"{mention('quota')} must be more than 0, not {quote(quota)}.")
    if _is_share(quota):
        return math.ceil(number * whole)
    if number <= 1 < in_table_units(table, whole):
        raise InputError(
            f"{mention('quota')} {number_text(number)} would be a weight, and the weights add up "
            f"to {number_text(in_table_units(table, whole))}. For a share, write "
            f"{number_text(100 * number)}%."
        )
    return math.ceil(number / in_table_units(table, 1))


def _is_share(quota: Number) -> bool:
    if isinstance(quota, Fraction):
        return quota < 1  # It prints with a slash whatever it means.
    return "%" in str(quota) or "/" in str(quota)
