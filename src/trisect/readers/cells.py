"""From a block of cells to ratings: what each column holds, and what its words come to."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, reduce
from itertools import chain
from operator import or_

import numpy as np

from trisect.base.errors import InputError, quote
from trisect.base.mentions import mention
from trisect.base.phrases import listed
from trisect.base.rationals import Mask
from trisect.readers.numbers import NumberStyle, readings
from trisect.readers.options import Reading
from trisect.readers.refusals import refusal
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import Kind, Meaning, Vocabulary
from trisect.table.rating_words import MILD, PLAIN, STRONG, spelling
from trisect.table.ratings import Ratings

_MOST_WORDS_KEPT = 200


@dataclass(frozen=True)
class RatingCells:
    """Columns that may hold ratings, each with the numbers of its distinct texts."""

    sheet: Sheet
    distinct: Sequence[list[int]]
    vocabulary: Vocabulary
    reading: Reading

    @classmethod
    def of(cls, sheet: Sheet, vocabulary: Vocabulary, reading: Reading) -> "RatingCells":
        """All the columns of a sheet."""
        distinct = [sheet.body.distinct(column) for column in range(sheet.body.width)]
        return cls(sheet, distinct, vocabulary, reading)

    def with_columns(self, columns: Sequence[int]) -> "RatingCells":
        """These columns."""
        distinct = [self.distinct[column] for column in columns]
        return replace(self, sheet=self.sheet.with_columns(columns), distinct=distinct)

    def meanings(self, column: int) -> list[Meaning]:
        """What the distinct texts of a column mean."""
        return [self._meanings[code] for code in self.distinct[column]]

    def kind(self, column: int) -> Kind:
        """The kinds of a column's cells, joined."""
        return reduce(or_, {meaning.kind for meaning in self.meanings(column)})

    @cached_property
    def _meanings(self) -> dict[int, Meaning]:
        codes = sorted(set(chain.from_iterable(self.distinct)))
        body = self.sheet.body
        # A stored number has a point, whatever mark is typed elsewhere in the file.
        typed, stored = self.vocabulary, replace(self.vocabulary, decimal=None)
        texts = {code: body.texts[code] for code in codes}
        return {
            code: (stored if text in body.numeric else typed).meaning(text)
            for code, text in texts.items()
        }

    def ratings(self) -> tuple[Ratings, dict[str, Fraction | None]]:
        """The ratings, and how each word was read. Every cell must be a rating or missing."""
        self._refuse_strays()
        if self.vocabulary.scale:
            self._check_numbers(max(map(abs, self.vocabulary.scale)))
        grades = self._grades()
        texts = self.sheet.body.texts
        meanings: list[Fraction | None] = [Fraction(0)] * (max(self._meanings) + 1)
        for code, (_, rating, strength) in self._meanings.items():
            meanings[code] = rating * grades[strength] if rating and strength else rating
        words = {texts[code]: meanings[code] for code in list(self._meanings)[:_MOST_WORDS_KEPT]}
        self._warn_of_zeros()
        return Ratings.from_codes(self.sheet.body.cells, meanings), words

    def refusal(self, row: int, column: int) -> str:
        """Why a cell is not a rating, and what would mend it."""
        body = self.sheet.body
        neighbours = [body.texts[code] for code in self.distinct[column][:_MOST_WORDS_KEPT]]
        return refusal(body.text(row, column), self.sheet.name(column), neighbours, self.vocabulary)

    def _refuse_strays(self) -> None:
        if stray := self._first(Kind.OTHER | Kind.INVALID):
            body = self.sheet.body
            codes = (code for code, meaning in self._meanings.items() if meaning.kind is Kind.OTHER)
            others = [quote(body.texts[code]) for code in codes if code != body.cells[stray]]
            also = f" Also unknown: {listed(others, most=3)}." if others else ""
            raise InputError(f"{self.sheet.place(*stray)}: {self.refusal(*stray)}{also}")
        if "+" not in self._spellings and (dash := self._first(Kind.DASH)):
            text = quote(self.sheet.body.text(*dash))
            raise InputError(
                f"{self.sheet.place(*dash)}: {text} could mean missing or against. "
                f"Say which with {mention('codes', '-=missing')} or "
                f"{mention('codes', '-=against')}."
            )

    def _check_numbers(self, reach: Fraction) -> None:
        """A scale that goes as far as ``reach`` may hold a number in two senses."""
        body, vocabulary = self.sheet.body, self.vocabulary
        texts = [body.texts[code] for code in self._meanings]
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
            if len(found) > 1 and all(vocabulary.meaning(n).kind & Kind.RATING for n in found):
                raise self.reading.error(
                    f"{quote(text)} could be {' or '.join(sorted(found))}. "
                    f"Name the decimal mark with {mention('decimal', '.')} or "
                    f"{mention('decimal', ',')}"
                )

    def _first(self, kind: Kind) -> tuple[int, int] | None:
        codes = [code for code, meaning in self._meanings.items() if meaning.kind & kind]
        if not codes:
            return None
        found: Mask = np.isin(self.sheet.body.cells, codes)
        row = int(found.any(axis=1).argmax())
        return row, int(found[row].argmax())

    @cached_property
    def _spellings(self) -> set[str]:
        return {
            spelling(self.sheet.body.texts[code])
            for code, meaning in self._meanings.items()
            if meaning.kind & (Kind.RATING | Kind.DASH)
        }

    def _grades(self) -> dict[int, Fraction]:
        """The size of each strength of agreement."""
        strengths = {meaning.strength for meaning in self._meanings.values()}
        points = self.vocabulary.points
        if points is None:
            if strengths & {MILD, STRONG}:
                self.reading.notes.append(
                    "Agreement wording was folded to for, neutral and against. "
                    f"Keep its strength with {mention('graded', 5)} or {mention('graded', 7)}."
                )
            return dict.fromkeys([MILD, PLAIN, STRONG], Fraction(1))
        if points == 7:
            return {strength: Fraction(strength, STRONG) for strength in (MILD, PLAIN, STRONG)}
        if strengths >= {MILD, PLAIN, STRONG}:
            raise self.reading.error(
                f"it has three strengths of agreement, so seven points. Use {mention('graded', 7)}."
            )
        # Five-point scales pair "agree" with "strongly agree" or with "somewhat agree".
        plain = Fraction(1) if MILD in strengths else Fraction(1, 2)
        return {MILD: Fraction(1, 2), PLAIN: plain, STRONG: Fraction(1)}

    def _warn_of_zeros(self) -> None:
        vocabulary = self.vocabulary
        explained = vocabulary.scale or "0" in vocabulary.codes
        if self._spellings == {"0", "1"} and not explained:
            self.reading.notes.append(
                "The table holds only 0 and 1, and 0 was read as neutral. "
                f"If it means against, use {mention('codes', '1=for,0=against')}."
            )
