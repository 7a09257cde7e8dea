"""The ratings of a table: small integers over one denominator, and a mask for the gaps."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from trisect.base.errors import InputError, quote
from trisect.base.exact import number_text, to_fraction
from trisect.base.rationals import (
    INT64_ROOM,
    Indices,
    Integers,
    Mask,
    common_denominator,
    magnitude,
)
from trisect.table.rating_words import known_word, spelling

RATINGS: Mapping[Fraction | int, str] = {1: "for", 0: "neutral", -1: "against"}

_MAX_SCALE_BITS = 4096
_CELLS_PER_BLOCK = 2**18


@dataclass(frozen=True, eq=False)
class Ratings:
    """An agents × issues grid in which r(p,t) = ``steps[p, t] / scale``.

    A missing rating has step 0 and is False in ``rated``, so sums over steps need no mask.
    ``rated`` is None where nothing is missing. Three-valued ratings have scale 1.
    """

    steps: Integers
    scale: int = 1
    rated: Mask | None = None

    def __post_init__(self) -> None:
        if self.rated is not None and self.rated.all():
            object.__setattr__(self, "rated", None)
        for array in (self.steps, self.rated):
            if array is not None:
                array.flags.writeable = False

    @classmethod
    def from_codes(cls, codes: Integers, meanings: Sequence[Fraction | None]) -> "Ratings":
        """Ratings from a grid of indices into ``meanings``, where None means missing."""
        denominators = {rating.denominator for rating in meanings if rating is not None}
        scale = common_denominator(denominators, _MAX_SCALE_BITS)
        if scale is None:
            raise InputError("The ratings have too many different denominators. Round them.")
        # Twice the scale must fit, since ratings are subtracted from each other.
        kind = np.min_scalar_type(-2 * scale - 1) if 2 * scale < INT64_ROOM else np.dtype(object)
        steps = np.array([int(rating * scale) if rating else 0 for rating in meanings], dtype=kind)
        rated = np.array([rating is not None for rating in meanings], dtype=bool)
        return cls(
            _looked_up(steps, codes), scale, None if rated.all() else _looked_up(rated, codes)
        )

    @classmethod
    def from_cells(cls, cells: NDArray[Any], locate: Callable[[int, int], str]) -> "Ratings":
        """Ratings from a grid of known words or numbers in [-1, 1]; None and NaN are missing.

        ``locate`` describes a cell by its row and column, for the error.
        """
        if cells.dtype.kind in "iu" and magnitude(cells) <= 1:
            return cls(cells.astype(np.int8, order="C"))
        distinct, codes = _distinct(cells)
        meanings = []
        for code, cell in enumerate(distinct):
            try:
                meanings.append(_meaning(cell))
            except InputError:
                row, column = np.argwhere(codes == code)[0]
                raise InputError(
                    f"{locate(row, column)}: {quote(cell)} is not a rating. Use 1 for, "
                    "0 neutral, -1 against, a fraction between them, or None for missing. "
                    "trisect.read() takes other codes and layouts."
                ) from None
        return cls.from_codes(codes, meanings)

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of agents and of issues."""
        return self.steps.shape[0], self.steps.shape[1]

    @property
    def mask(self) -> Mask:
        """True where there is a rating."""
        return np.broadcast_to(True, self.shape) if self.rated is None else self.rated

    def of_agents(self, agents: Indices | slice) -> "Ratings":
        """The ratings of these agents."""
        rated = None if self.rated is None else self.rated[agents]
        return Ratings(self.steps[agents], self.scale, rated)

    def on_issues(self, issues: Indices) -> "Ratings":
        """The ratings on these issues."""
        rated = None if self.rated is None else self.rated.take(issues, axis=1)
        return Ratings(self.steps.take(issues, axis=1), self.scale, rated)

    def with_gaps_neutral(self) -> "Ratings":
        """The same ratings with every missing one read as 0."""
        return Ratings(self.steps, self.scale)

    def coarse(self) -> "Ratings":
        """Each rating's sign."""
        return Ratings(np.sign(self.steps).astype(np.int8), 1, self.rated)

    def reduced(self) -> "Ratings":
        """The same ratings on the coarsest scale that holds them, as a reader would give them."""
        if self.scale == 1:
            return self
        steps, codes = np.unique(self.steps, return_inverse=True)
        meanings = [Fraction(step, self.scale) for step in steps.tolist()]
        return replace(Ratings.from_codes(codes.reshape(self.shape), meanings), rated=self.rated)

    def rows(self, form: Callable[[Fraction], Any] = Fraction) -> list[list[Any]]:
        """A list per agent of its ratings in the given form, with None for a missing one."""
        steps = np.unique(self.steps)
        forms = [form(Fraction(step, self.scale)) for step in steps.tolist()]
        codes = np.where(self.mask, np.searchsorted(steps, self.steps), len(steps))
        rows: list[list[Any]] = np.array([*forms, None], dtype=object)[codes].tolist()
        return rows

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Ratings)
            and self.scale == other.scale
            and np.array_equal(self.steps, other.steps)
            and np.array_equal(self.mask, other.mask)
        )


def _looked_up(values: NDArray[Any], codes: Integers) -> NDArray[Any]:
    """``values[codes]`` by blocks of rows, since NumPy widens an index array to 64 bits."""
    result = np.empty(codes.shape, dtype=values.dtype)
    step = max(_CELLS_PER_BLOCK // max(codes.shape[1], 1), 1)
    for start in range(0, len(codes), step):
        result[start : start + step] = values.take(codes[start : start + step].T).T
    return result


def _distinct(cells: NDArray[Any]) -> tuple[list[object], Integers]:
    """The distinct cells, and a grid of indices into them."""
    if cells.dtype != object:
        values = np.unique(cells)
        return list(values), np.searchsorted(values, cells)
    keys: Iterable[object] = cells.flat
    if not {bool, np.bool_}.isdisjoint(map(type, cells.flat)):
        # False equals 0 and would share its entry, but means against.
        keys = (str(cell) if isinstance(cell, bool | np.bool_) else cell for cell in cells.flat)
    seen: dict[object, int] = {}
    try:
        codes = [seen.setdefault(key, len(seen)) for key in keys]
    except TypeError:
        raise InputError("The ratings must be a table: one row of numbers per agent.") from None
    return list(seen), np.array(codes).reshape(cells.shape)


def _meaning(cell: object) -> Fraction | None:
    if isinstance(cell, bool | np.bool_):
        return Fraction(1 if cell else -1)
    if cell is None or (isinstance(cell, float | np.floating) and math.isnan(cell)):
        return None
    if isinstance(cell, str) and (word := known_word(spelling(cell))):
        return None if word.side is None else Fraction(word.side)
    rating = to_fraction(cell, "rating")
    if abs(rating) > 1:
        raise InputError("A rating lies between -1 and 1.")
    return rating


def rating_text(value: Fraction | None) -> str:
    """An agent's rating: a word, or a number where it is graded."""
    return "missing" if value is None else RATINGS.get(value) or number_text(value)
