"""From the columns that hold ratings to the ratings, and how much each degree of wording counts."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

import numpy as np

from trisect.base.errors import InputError, mention, quote
from trisect.base.rationals import Integers
from trisect.readers.numbers import NumberStyle, readings
from trisect.readers.options import Likelihood, Reading
from trisect.readers.profile import Profile, profiles_of
from trisect.readers.refusals import first_cell, stray_values
from trisect.readers.scales import Scale
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import AUTO, CellKind, Meaning, Vocabulary
from trisect.table.rating_words import (
    MILD,
    NO_DEGREE_WORD,
    PLAIN,
    STRENGTH_OF_DEGREE,
    STRONG,
    spelling,
)
from trisect.table.ratings import Ratings

_MOST_WORDS_KEPT = 200
Sizes: TypeAlias = dict[Meaning, Fraction]
"""The share of a full rating that each meaning is. Any other is full."""


@dataclass(frozen=True)
class RatingCells:
    """Some columns of one sheet. Every cell of them must be a rating or missing."""

    profiles: Sequence[Profile]
    vocabulary: Vocabulary
    reading: Reading

    @classmethod
    def of(cls, sheet: Sheet, vocabulary: Vocabulary, reading: Reading) -> "RatingCells":
        """The cells of all the columns of a sheet."""
        return cls(profiles_of(sheet, vocabulary), vocabulary, reading)

    def ratings(self) -> tuple[Ratings, dict[str, Fraction | None]]:
        """The ratings, and how each word was read."""
        if any(profile.kind & (CellKind.OTHER | CellKind.INVALID) for profile in self.profiles):
            raise stray_values(self.profiles)
        self._refuse_lone_dash()
        self._check_numbers()
        self._doubt_zeros()
        sizes = _sizes_by_column(self.profiles, self.vocabulary.points, self.reading)
        body = self.profiles[0].sheet.body
        columns = np.array([profile.column for profile in self.profiles])
        cells = body.with_columns(columns).cells
        by_column = list(map(_ratings_by_code, self.profiles, sizes))
        by_code = {code: rating for each in reversed(by_column) for code, rating in each.items()}
        words = {body.texts[code]: by_code[code] for code in sorted(by_code)[:_MOST_WORDS_KEPT]}
        columns_agree = all(each.items() <= by_code.items() for each in by_column)
        if columns_agree:
            meanings = [by_code.get(code, Fraction(0)) for code in range(max(by_code) + 1)]
            return Ratings.from_codes(cells, meanings), words
        return _column_by_column(cells, by_column), words

    def _refuse_lone_dash(self) -> None:
        dashed = [profile for profile in self.profiles if profile.kind & CellKind.DASH]
        if dashed and "+" not in self._spellings:
            place, text = first_cell(dashed, CellKind.DASH)
            raise place.refusal(
                f"{quote(text)} could mean missing or against. Say which with "
                f"{mention('codes', '-=missing')} or {mention('codes', '-=against')}."
            )

    def _check_numbers(self) -> None:
        texts: dict[Scale, dict[str, Vocabulary]] = {}
        for profile in self.profiles:
            if scale := profile.vocabulary.scale:
                texts.setdefault(scale, {}).update(dict.fromkeys(profile.texts, profile.vocabulary))
        for scale, found in texts.items():
            self._check_scale(max(map(abs, scale)), list(found), next(iter(found.values())))

    def _check_scale(self, reach: Fraction, texts: list[str], vocabulary: Vocabulary) -> None:
        """Catch what a scale up to ``reach`` makes ambiguous: 50% or 50, and 1.250 or 1250."""
        body = self.profiles[0].sheet.body
        if reach > 1 and any(text.endswith("%") for text in texts):
            self.reading.notes.append(
                f"A percentage is a fraction, so 50% is 0.5 on the {mention('scale')}. "
                f"For a scale of percentages, use {mention('scale', '0%:100%')}."
            )
        if reach < 1000 or vocabulary.decimal or body.delimiter == ",":
            return
        if NumberStyle.of(body, texts, self.reading).shown == {"."}:
            return
        for text in texts:
            found = set() if text in body.numeric else set(readings(text).values())
            if len(found) > 1 and all(vocabulary.meaning(n).kind & CellKind.RATING for n in found):
                raise self.reading.error(
                    f"{quote(text)} could be {' or '.join(sorted(found))}. "
                    f"Name the decimal mark with {mention('decimal', '.')} or "
                    f"{mention('decimal', ',')}"
                )

    @cached_property
    def _spellings(self) -> set[str]:
        texts = {
            text for each in self.profiles for text in each.having(CellKind.RATING | CellKind.DASH)
        }
        return set(map(spelling, texts))

    def _doubt_zeros(self) -> None:
        vocabulary = self.vocabulary
        explained = vocabulary.scale or vocabulary.column_scales or "0" in vocabulary.codes
        if self._spellings == {"0", "1"} and not explained:
            about = "The table holds only 0 and 1. 0 was read as neutral, and may mean against."
            self.reading.doubt(Likelihood.LIKELY, about, {"codes": "1=for,0=against"})


def _ratings_by_code(profile: Profile, sizes: Sizes) -> dict[int, Fraction | None]:
    ratings = (
        meaning.rating * sizes[meaning]
        if sizes and meaning.rating and meaning in sizes
        else meaning.rating
        for meaning in profile.meanings
    )
    return dict(zip(profile.codes, ratings, strict=True))


def _column_by_column(cells: Integers, by_column: list[dict[int, Fraction | None]]) -> Ratings:
    """The ratings of a table in which one text means different things in different columns."""
    numbers: dict[Fraction | None, int] = {}
    renumbered = np.empty_like(cells)
    for column, by_code in enumerate(by_column):
        own = np.array([numbers.setdefault(rating, len(numbers)) for rating in by_code.values()])
        renumbered[:, column] = own[np.searchsorted(list(by_code), cells[:, column])]
    return Ratings.from_codes(renumbered, list(numbers))


def graded_meanings(profiles: Sequence[Profile]) -> set[Meaning]:
    """The meanings that have a degree of strength.

    A bare "support" may be a plain vote, and is a degree only where its column has "strongly" too.
    """
    return {
        meaning
        for profile in profiles
        for meaning in profile.meanings
        if meaning.rating
        and meaning.degree
        and (meaning.kind & CellKind.AGREEMENT or _has_degree_words(profile))
    }


def _sizes_by_column(
    profiles: Sequence[Profile], points: str | None, reading: Reading
) -> list[Sizes]:
    """The sizes for each column: the same for all, unless each goes by its own wording."""
    if points is None:
        if any(map(_has_degree_words, profiles)):
            reading.notes.append(
                "Agreement wording was folded to for, neutral and against. "
                f"Keep its strength with {mention('graded', AUTO)}, or 5 or 7."
            )
        return [{}] * len(profiles)
    if points == AUTO:
        return [_sizes([profile], None, reading) for profile in profiles]
    return [_sizes(profiles, int(points) // 2, reading)] * len(profiles)


def _sizes(profiles: Sequence[Profile], steps: int | None, reading: Reading) -> Sizes:
    """The size of each graded meaning. ``steps`` is the number of degrees a side, if stated."""
    degree_of = {meaning: meaning.degree or 0 for meaning in graded_meanings(profiles)}
    degrees = sorted(set(degree_of.values()))
    if steps in (None, len(degrees)) and any(map(_distinguishes_close_degrees, profiles)):
        size = {degree: Fraction(rank, len(degrees)) for rank, degree in enumerate(degrees, 1)}
        return {meaning: size[degree] for meaning, degree in degree_of.items()}
    strengths = {STRENGTH_OF_DEGREE[degree] for degree in degrees}
    if steps == 2 and len(strengths) == 3:
        reason = "it has three strengths of agreement, so seven points."
        raise InputError(f"{reading.source}: {reason}", advice={"graded": 7})
    if steps == 3 or len(strengths) == 3:
        size = {strength: Fraction(strength, STRONG) for strength in strengths}
    else:
        # Five-point scales pair "agree" with "strongly agree" or with "somewhat agree".
        plain = Fraction(1) if MILD in strengths else Fraction(1, 2)
        size = {MILD: Fraction(1, 2), PLAIN: plain, STRONG: Fraction(1)}
    return {meaning: size[STRENGTH_OF_DEGREE[degree]] for meaning, degree in degree_of.items()}


def _distinguishes_close_degrees(profile: Profile) -> bool:
    """Whether a column offers two degrees of one strength on one side, and so tells them apart."""
    offered = {(each.rating, each.degree) for each in profile.meanings if each.degree}
    return len({(side, STRENGTH_OF_DEGREE[degree]) for side, degree in offered}) < len(offered)


def _has_degree_words(profile: Profile) -> bool:
    return any(each.degree not in (None, 0, NO_DEGREE_WORD) for each in profile.meanings)
