"""The parameters to vary, and their values."""

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import islice
from typing import NamedTuple, TypeAlias

from trisect.base.errors import InputError, mention, quote
from trisect.base.exact import Number, to_fraction, to_whole_number
from trisect.base.option import one_or_many
from trisect.questions.core.options import THRESHOLDS

Vary: TypeAlias = str | Iterable[str] | Mapping[str, str | Iterable[Number]]
"""``"mu=0:1:0.2"``, ``"mu=0,0.2"``, a list of two such, or a mapping from names to values."""


MAX_POINTS = 10_000
ALIASES = {
    **{
        name: each.aliases[0].removeprefix("--").replace("-", "_")
        for name, each in THRESHOLDS.items()
        if name != "min_agent_share"
    },
    "order": "order",
}
"""The plain name of each parameter that can be varied, with the paper's."""


class Axis(NamedTuple):
    """A parameter, by its plain name, and the values that it takes."""

    name: str
    values: tuple[Fraction | int, ...]

    @property
    def alias(self) -> str:
        """The paper's name for it."""
        return ALIASES[self.name]


def parse_axes(vary: Vary) -> tuple[Axis, ...]:
    """At most two axes, with every value checked."""
    entries: list[tuple[str, object]]
    if isinstance(vary, Mapping):
        entries = list(vary.items())
    else:
        entries = [_entry(text) for text in one_or_many(vary)]
    if len(entries) > 2:
        raise InputError(f"{mention('vary')} takes one or two parameters, not {len(entries)}.")
    axes = tuple(_axis(name, values) for name, values in entries)
    if len({axis.name for axis in axes}) < len(axes):
        raise InputError(f"{mention('vary')} names {axes[0].alias} twice.")
    _check_points(math.prod(len(axis.values) for axis in axes))
    return axes


def _entry(text: str) -> tuple[str, str]:
    name, equals, values = str(text).partition("=")
    if not equals:
        raise InputError(
            f"{mention('vary')} takes NAME=FROM:TO:STEP or NAME=A,B,…, not {quote(text)}."
        )
    return name, values


def _axis(given: str, values: object) -> Axis:
    key = str(given).strip().lower().lstrip("-").replace("-", "_")
    name = next((name for name, alias in ALIASES.items() if key in (name, alias)), None)
    name = "order" if key == "l" else name
    if name is None:
        known = ", ".join(ALIASES.values()).replace("_", "-")
        raise InputError(
            f"{mention('vary')}: {quote(given)} cannot be varied. Choose from {known}."
        )
    if isinstance(values, str):
        values = _range(values, name) if ":" in values else values.split(",")
    listed = list(islice(values, MAX_POINTS + 1)) if isinstance(values, Iterable) else [values]
    if not listed:
        raise InputError(f"{mention('vary')} gives {ALIASES[name]} no value.")
    if name == "order":
        return Axis(
            name, tuple(to_whole_number(value, f"{mention('vary')} order", 1) for value in listed)
        )
    return Axis(name, tuple(map(THRESHOLDS[name].read, listed)))


def _range(text: str, name: str) -> list[Fraction]:
    """An inclusive range. Only the order has a default step."""
    parts = text.split(":")
    if name == "order" and len(parts) == 2:
        parts.append("1")
    if len(parts) != 3:
        raise InputError(
            f"{mention('vary')}: a range is FROM:TO:STEP, as in 0:1:0.2, not {quote(text)}."
        )
    start, stop, step = (to_fraction(part, mention("vary")) for part in parts)
    if step == 0:
        raise InputError(f"{mention('vary')}: the step of {quote(text)} is 0.")
    if (stop - start) * step < 0:
        raise InputError(
            f"{mention('vary')}: the step of {quote(text)} has the wrong sign to reach its end."
        )
    count = (stop - start) // step + 1
    _check_points(count)
    return [start + at * step for at in range(count)]


def _check_points(count: int) -> None:
    if count > MAX_POINTS:
        raise InputError(
            f"{mention('vary')} gives more than {MAX_POINTS:,} points. Take larger steps."
        )
