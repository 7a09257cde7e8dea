"""One side of a table, its agents or its issues, and the checking of their weights."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from trisect.base.arrays import is_keyed_series
from trisect.base.errors import InputError, quote
from trisect.base.exact import Number, to_fraction
from trisect.base.names import Directory
from trisect.base.rationals import (
    Indices,
    Rationals,
    common_denominator,
    integers,
    magnitude,
    widened,
)

_Item = TypeVar("_Item")
Weights: TypeAlias = Iterable[Number] | Mapping[str, Number] | NDArray[Any]
"""One weight per name: in table order, or by name."""

_MAX_BITS_IN_ALL = 2**30
_MAX_DENOMINATOR_BITS = 2**15


@dataclass
class Roster:
    """Names with their weights, labels and attributes, to be checked when they become a table.

    Without ``weights`` all count the same. An attribute has one text per name.
    """

    names: Sequence[str]
    weights: Sequence[Fraction] | None = None
    labels: dict[str, str] = field(default_factory=dict)
    attributes: dict[str, Sequence[str]] = field(default_factory=dict)

    def take(self, indices: Indices) -> "Roster":
        """A roster of the names at these indices, in this order."""
        names = picked(self.names, indices)
        return Roster(
            names,
            None if self.weights is None else _picked_weights(self.weights, indices),
            {name: self.labels[name] for name in names if name in self.labels},
            {key: picked(values, indices) for key, values in self.attributes.items()},
        )

    def add_labels(self, labels: Mapping[str, str]) -> None:
        """Add the labels that belong to this roster's names and are not empty."""
        self.labels |= {name: labels[name] for name in self.names if labels.get(name)}


def picked(items: Sequence[_Item], indices: Indices) -> list[_Item]:
    """The items at these indices."""
    return list(map(items.__getitem__, indices.tolist()))


def _picked_weights(weights: Sequence[Fraction], indices: Indices) -> Sequence[Fraction]:
    # Rationals keep their common denominator, which is slow to find again for a crowd.
    return weights[indices] if isinstance(weights, Rationals) else picked(weights, indices)


def to_weight(value: object, what: str) -> Fraction:
    """Read one weight. ``what`` names its cell, for the error."""
    if value is None or (isinstance(value, str) and not value.strip()):
        raise InputError(f"{what}: the weight is missing. Fill it in; 1 is the usual weight.")
    weight = to_fraction(value, what)
    if weight < 0:
        raise InputError(f"{what}: the weight {quote(value)} is negative. It must be at least 0.")
    return weight


def to_weights(given: Weights | None, directory: Directory) -> Rationals:
    """The weight of each name, over one denominator; all 1 where none are given."""
    names, kind = directory.names, directory.kind
    if given is None:
        return Rationals(np.ones(len(names), dtype=np.int64))
    values = _in_table_order(given, directory)
    if len(values) != len(names):
        raise InputError(f"There are {len(values)} {kind} weights for {len(names)} {kind}s.")
    if isinstance(values, np.ndarray) and values.ndim == 1 and values.dtype.kind in "iu":
        values = Rationals(widened(values, magnitude(values)).copy())
    if (
        isinstance(values, Rationals)
        and isinstance(values.denominators, int)
        and values.numerators.min() >= 0
    ):
        return values
    return _over_one_denominator(
        [
            to_weight(value, f"{kind.capitalize()} {quote(name)}")
            for name, value in zip(names, values, strict=True)
        ],
        kind,
    )


def _in_table_order(given: Any, directory: Directory) -> Sequence[object] | NDArray[Any]:
    names, kind = directory.names, directory.kind
    if isinstance(given, np.ndarray | Rationals):
        return given
    if isinstance(given, str) or not hasattr(given, "__iter__"):
        raise InputError(f"The {kind} weights must be one number per {kind}, not {quote(given)}.")
    # A pandas Series is not a Mapping, but is keyed by name unless its index just counts rows.
    if not (isinstance(given, Mapping) or is_keyed_series(given)):
        return list(given)
    by_index: dict[int, object] = {}
    indices = directory.keyed(given.keys(), f"The {kind} weights")
    for index, (_, value) in zip(indices, given.items(), strict=True):
        if index in by_index:
            raise InputError(f"The {kind} weights name {quote(names[index])} twice.")
        by_index[index] = value
    return [by_index.get(index) for index in range(len(names))]


def _over_one_denominator(weights: Sequence[Fraction], kind: str) -> Rationals:
    max_bits = min(_MAX_DENOMINATOR_BITS, _MAX_BITS_IN_ALL // len(weights))
    common = common_denominator({weight.denominator for weight in weights}, max_bits)
    if common is None:
        raise InputError(
            f"The {kind} weights have a common denominator of more than {max_bits:,} bits. "
            "Round them to a fixed number of decimals."
        )
    return Rationals(
        integers(weight.numerator * (common // weight.denominator) for weight in weights), common
    )
