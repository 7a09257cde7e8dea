"""The numeric scales that a user states, for all columns or for some."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from trisect.base.errors import InputError, quote
from trisect.base.exact import Number, to_fraction
from trisect.base.option import one_or_many, typed_text

Scales: TypeAlias = str | Sequence[Number] | Mapping[str, str | Sequence[Number]]
"""``"1:5"``, ``(1, 5)``, ``"q1,q2=1:5"``, a list of such texts, or ``{"q1": (1, 5)}``."""


class Scale(NamedTuple):
    """The numbers that mean fully against and fully for."""

    low: Fraction
    high: Fraction

    def rating(self, number: Fraction) -> Fraction | None:
        """Where a number lies from -1 to 1, or None if it is off the scale."""
        rating = 2 * (number - self.low) / (self.high - self.low) - 1
        return rating if abs(rating) <= 1 else None


def scale_entries(given: Any, what: str) -> tuple[str, ...]:
    """Each scale as it is typed on the command line, checked.

    >>> scale_entries((1, 5), "scale"), scale_entries({"q1": (0, 10)}, "scale")
    (('1:5',), ('q1=0:10',))
    """
    if isinstance(given, Mapping):
        entries = [f"{columns}={_typed(ends)}" for columns, ends in given.items()]
    elif all(isinstance(each, str) and ":" in each for each in one_or_many(given)):
        entries = one_or_many(given)
    else:
        entries = [_typed(given)]
    parse_scales(entries, what)
    return tuple(entries)


def parse_scales(entries: Iterable[str], what: str) -> dict[str, Scale]:
    """The scales by the columns that they are for. The empty text stands for all."""
    scales = {}
    for entry in entries:
        columns, _, ends = entry.rpartition("=")
        if ends.count(":") != 1:
            raise InputError(f"{what} takes LOW:HIGH, such as 1:5, not {quote(entry)}.")
        scale = Scale(*(to_fraction(end, what) for end in ends.split(":")))
        if scale.low == scale.high:
            raise InputError(f"{what} needs two different ends, not {quote(entry)}.")
        scales[columns] = scale
    return scales


def _typed(ends: object) -> str:
    return typed_text(one_or_many(ends), ":")
