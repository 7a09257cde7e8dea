"""Vectors of exact numbers, held as integer arrays that never overflow."""

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import Any, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

Integers: TypeAlias = NDArray[Any]
"""A NumPy integer type where the values fit, and else Python integers in an object array."""
Floats: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]

INT64_ROOM = 2**62
"""Integers below this can be added in pairs, or negated, within int64."""
FLOAT_ROOM = 2**53
"""Integers below this are doubles exactly."""


def integers(values: Iterable[int]) -> Integers:
    """An array of the values, in int64 if they fit."""
    listed = list(values)
    fits = max(map(abs, listed), default=0) < INT64_ROOM
    return np.array(listed, dtype=np.int64 if fits else object)


def magnitude(values: Integers | int) -> int:
    """The largest absolute value."""
    if isinstance(values, int):
        return abs(values)
    return max(int(values.max(initial=0)), -int(values.min(initial=0)))


def widened(values: Integers, reach: int) -> Integers:
    """The values in a type that is safe for results as large as ``reach``."""
    return values.astype(np.int64 if reach < INT64_ROOM else object, copy=False)


def product(left: Integers, right: Integers | int) -> Integers:
    """The exact product, element by element."""
    reach = max(magnitude(left), 1) * max(magnitude(right), 1)
    factor = right if isinstance(right, int) else widened(right, reach)
    result: Integers = widened(left, reach) * factor
    return result


def total(values: Integers) -> int:
    """The exact sum."""
    if values.dtype == object:
        return int(values.sum())
    return int(widened(values, magnitude(values) * values.size).sum())


def common_denominator(denominators: Iterable[int], max_bits: int) -> int | None:
    """The least common multiple, or None as soon as it outgrows ``max_bits``."""
    common, rest = 1, iter(denominators)
    # By batches, so that the long number is touched seldom.
    while batch := list(islice(rest, 16)):
        common = math.lcm(common, math.lcm(*batch))
        if common.bit_length() > max_bits:
            return None
    return common


class Rationals(Sequence[Fraction]):
    """An immutable sequence of fractions, over one denominator or one each.

    Missing ratings give each issue a denominator of its own. Their common multiple can be
    enormous, so it is formed only for the sums that need it.
    """

    def __init__(self, numerators: Integers, denominators: Integers | int = 1) -> None:
        self.numerators = numerators.view()
        self.numerators.flags.writeable = False
        if not isinstance(denominators, int) and len(denominators):
            first = int(denominators[0])
            denominators = first if (denominators == first).all() else denominators
        self.denominators = denominators

    @classmethod
    def of(cls, values: Iterable[Fraction | int | float]) -> "Rationals":
        """The given numbers. Here a float means its exact binary value."""
        ratios = [value.as_integer_ratio() for value in values]
        return cls(integers(top for top, _ in ratios), integers(bottom for _, bottom in ratios))

    def __len__(self) -> int:
        return len(self.numerators)

    @overload
    def __getitem__(self, index: int) -> Fraction: ...
    @overload
    def __getitem__(self, index: slice | Indices | Mask) -> "Rationals": ...
    def __getitem__(self, index: int | slice | Indices | Mask) -> "Fraction | Rationals":
        bottoms = self.denominators
        if isinstance(index, int | np.integer):
            bottom = bottoms if isinstance(bottoms, int) else int(bottoms[index])
            return Fraction(int(self.numerators[index]), bottom)
        return Rationals(
            self.numerators[index], bottoms if isinstance(bottoms, int) else bottoms[index]
        )

    def __iter__(self) -> Iterator[Fraction]:
        return (Fraction(top, bottom) for top, bottom in self.ratios())

    def __neg__(self) -> "Rationals":
        return Rationals(-self.numerators, self.denominators)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return f"Rationals([{', '.join(map(str, self[:12]))}{', ...' * (len(self) > 12)}])"

    def ratios(self) -> Iterator[tuple[int, int]]:
        """Each numerator with its denominator, not reduced."""
        bottoms = self.denominators
        listed = [bottoms] * len(self) if isinstance(bottoms, int) else bottoms.tolist()
        return zip(self.numerators.tolist(), listed, strict=True)

    @cached_property
    def floats(self) -> Floats:
        """The nearest double to each value."""
        if max(magnitude(self.numerators), magnitude(self.denominators)) < FLOAT_ROOM:
            return np.asarray(self.numerators / self.denominators, dtype=np.float64)
        return np.array([top / bottom for top, bottom in self.ratios()], dtype=np.float64)

    def minus(self, number: Fraction) -> "Rationals":
        """Each value less ``number``."""
        top, bottom = number.as_integer_ratio()
        widest = magnitude(self.denominators)
        # n/d - top/bottom = (n · bottom - d · top) / (d · bottom). The reach covers every part.
        reach = (magnitude(self.numerators) + 1) * bottom + (widest + 1) * (abs(top) + bottom)
        own = self.denominators
        own = own if isinstance(own, int) else widened(own, reach)
        return Rationals(widened(self.numerators, reach) * bottom - own * top, own * bottom)

    def ranks(self) -> Integers:
        """Integers that compare with each other exactly as the values do."""
        if isinstance(self.denominators, int):
            return self.numerators
        # Two fractions that differ do so by at least 1 / widest², so their keys differ too.
        shift = 2 * magnitude(self.denominators).bit_length()
        ratios = list(self.ratios())
        keys = {(top, bottom): (top << shift) // bottom for top, bottom in set(ratios)}
        rank_of = {key: rank for rank, key in enumerate(sorted(set(keys.values())))}
        return np.array([rank_of[keys[ratio]] for ratio in ratios], dtype=np.int64)

    def times(self, factors: Integers) -> "Rationals":
        """Each value times its factor."""
        return Rationals(product(self.numerators, factors), self.denominators)

    def sum(self) -> Fraction:
        """The exact sum."""
        if isinstance(self.denominators, int):
            return Fraction(total(self.numerators), self.denominators)
        bottoms, groups = np.unique(self.denominators, return_inverse=True)
        values = widened(self.numerators, magnitude(self.numerators) * len(self))
        tops = np.zeros(len(bottoms), dtype=values.dtype)
        np.add.at(tops, groups, values)
        terms = list(zip(tops.tolist(), bottoms.tolist(), strict=True))
        # Adding in pairs keeps the operands short for as long as possible.
        while len(terms) > 1:
            unpaired = terms[-1:] if len(terms) % 2 else []
            terms = [*map(_added, terms[::2], terms[1::2]), *unpaired]
        return Fraction(*terms[0]) if terms else Fraction()

    def mean(self, weights: Integers) -> Fraction | None:
        """The exact weighted mean, or None where the weights add up to 0."""
        weight = total(weights)
        return self.times(weights).sum() / weight if weight else None


def _added(one: tuple[int, int], other: tuple[int, int]) -> tuple[int, int]:
    """The sum of two ratios, over the least common multiple of their denominators."""
    (top, bottom), (other_top, other_bottom) = one, other
    shared = math.gcd(bottom, other_bottom)
    own_part, other_part = bottom // shared, other_bottom // shared
    return top * other_part + other_top * own_part, own_part * other_bottom
