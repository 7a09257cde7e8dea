"""One side of a table: its agents, or its issues."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeVar

from trisect.base.rationals import Indices, Rationals

_Item = TypeVar("_Item")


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
        """Those at these indices, in this order."""
        names = picked(self.names, indices)
        return Roster(
            names,
            None if self.weights is None else _picked_weights(self.weights, indices),
            {name: self.labels[name] for name in names if name in self.labels},
            {key: picked(values, indices) for key, values in self.attributes.items()},
        )

    def add_labels(self, labels: Mapping[str, str]) -> None:
        """Take from ``labels`` those of these names, unless they are empty."""
        self.labels |= {name: labels[name] for name in self.names if labels.get(name)}


def picked(items: Sequence[_Item], indices: Indices) -> list[_Item]:
    """The items at these indices."""
    return list(map(items.__getitem__, indices.tolist()))


def _picked_weights(weights: Sequence[Fraction], indices: Indices) -> Sequence[Fraction]:
    # Rationals keep their common denominator, which is slow to find again for a crowd.
    return weights[indices] if isinstance(weights, Rationals) else picked(weights, indices)
