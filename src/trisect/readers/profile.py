"""What each column holds. The choice of issues, the refusals and ``show`` all go by this.

Dates and times are told by their shape, in any language.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import cached_property, reduce
from operator import or_

import numpy as np

from trisect.base.errors import quote
from trisect.base.rationals import Mask
from trisect.readers.grid import BLANK
from trisect.readers.scales import Scale
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import CellKind, Meaning, Vocabulary, plain_number
from trisect.table.origin import Column, Role
from trisect.table.rating_words import spelling

_SAMPLE = 200
_MOST_CATEGORIES = 12
_MOST_VALUES_KEPT = 12
_BACKGROUND = re.compile(
    r"(gender|sex|age|agegroup|region|district|ward|group|class|education|income|race|id"
    r"|country|language|ethnicity|wave|year|version|complete|finished|geschlecht|alter|geslacht"
    r"|leeftijd|sexe|sexo|genero|edad|性别|性別|年龄|年齡|cluster[ _]?[0-9]*)"
    r"( (id|group|code|cat))?"
)
_LONGEST_TITLE = 60
_CHOICES = re.compile(r"[0-9]{1,3}(,[0-9]{1,3})+")
_WORD = r"[^\d\s:;,/()+-]{1,12}"
_GAP = r"[-/.,年月년월\s]{1,3}"
_MONTH = rf"(?:de )?{_WORD}(?: de)?"
_DATE = (
    rf"(?:{_WORD},? )?(?:"
    rf"(?P<first>\d{{4}}){_GAP}\d\d?{_GAP}\d\d?"
    rf"|(?:\d\d?{_GAP}(?:\d\d?|{_MONTH})|{_WORD} \d\d?){_GAP}(?P<last>\d{{4}})"
    rf"|\d\d?[-/.](?:\d\d?|{_WORD})[-/.]\d\d"
    r")(?!\d)"
)
# Words such as PM, 下午, "kl." and "p. m." stand before or after the clock, and the zone after it.
_TIME = (
    r"\D{1,12}(?:[01]?\d|2[0-4])[:.h][0-5]\d(?:[:.][0-6]\d(?:[.,]\d{1,9})?)?"
    rf"(?:\s?{_WORD})?(?:\s{_WORD}){{0,2}}(?:\s?[-+−]\d\d?(?::?\d\d)?)?(?: \([^()]{{1,60}}\))?"
)
_MOMENT = re.compile(_DATE + _TIME)
_DAY = re.compile(rf"{_DATE}(?:{_TIME}|\D{{0,4}})")


class Content(StrEnum):
    """What a column holds, in the words that ``show`` uses."""

    EMPTY = "no value"
    RATINGS = "ratings"
    WORDING = "ratings in degrees, such as strongly agree"
    MIXED = "ratings among other values"
    NUMBERS = "numbers"
    TIMES = "times"
    CHOICES = "several choices in a cell"
    CATEGORIES = "a few repeated values"
    TEXT = "text"


@dataclass(frozen=True, eq=False)
class Profile:
    """One column of a sheet. ``codes`` are the numbers of its distinct texts.

    Each fact is worked out when it is first asked for, so a column of names costs little.
    """

    sheet: Sheet
    column: int
    codes: list[int]
    vocabulary: Vocabulary
    has_own_scale: bool = False

    @property
    def name(self) -> str:
        """The column's header, or a name made from its number."""
        return self.sheet.name(self.column)

    @property
    def title(self) -> str:
        """How a message names it. Long headers often differ only where they would be cut."""
        is_short = len(self.name) <= _LONGEST_TITLE
        return quote(self.name) if is_short else f"column {self.sheet.number(self.column)}"

    @property
    def is_background(self) -> bool:
        """Whether its header is a usual one for a fact about a person or a response."""
        return bool(_BACKGROUND.fullmatch(spelling(self.name)))

    @cached_property
    def texts(self) -> list[str]:
        """The distinct texts, in the order of ``codes``."""
        return list(map(self.sheet.body.texts.__getitem__, self.codes))

    @cached_property
    def meanings(self) -> list[Meaning]:
        """What each distinct text means."""
        stored, meaning = self.sheet.body.numeric, self.vocabulary.meaning
        return [meaning(text, is_stored=text in stored) for text in self.texts]

    @cached_property
    def kind(self) -> CellKind:
        """The kinds of its cells, joined."""
        return reduce(or_, {meaning.kind for meaning in self.meanings})

    def having(self, kind: CellKind) -> list[str]:
        """The distinct texts of this kind."""
        pairs = zip(self.texts, self.meanings, strict=True)
        return [text for text, meaning in pairs if meaning.kind & kind]

    def rows_with(self, kind: CellKind) -> Mask:
        """Where its cells are of this kind."""
        pairs = zip(self.codes, self.meanings, strict=True)
        codes = [code for code, meaning in pairs if meaning.kind & kind]
        return np.isin(self.sheet.body.cells[:, self.column], codes)

    @cached_property
    def is_mostly_unknown(self) -> bool:
        """Whether it has at least as many cells of unknown meaning as ratings."""
        return bool(self.rows_with(CellKind.OTHER).sum() >= self.rows_with(CellKind.RATING).sum())

    @cached_property
    def sample(self) -> list[str]:
        """The first distinct texts that are not missing."""
        texts = map(self.sheet.body.texts.__getitem__, self.codes[:_SAMPLE])
        return [
            text for text in texts if self.vocabulary.meaning(text).kind is not CellKind.MISSING
        ]

    @cached_property
    def numbers(self) -> list[Fraction]:
        """The sample in rising order, if it is all numbers."""
        numbers = []
        for text in self.sample:
            if (number := plain_number(text)) is None:
                return []
            numbers.append(number)
        return sorted(numbers)

    @cached_property
    def content(self) -> Content:
        """What it holds, without a guess at what that is for."""
        kinds = {self.vocabulary.meaning(text).kind for text in self.sample}
        if not kinds:
            return Content.EMPTY
        if CellKind.OTHER not in kinds and not self.kind & CellKind.OTHER:
            return Content.WORDING if self.kind & CellKind.AGREEMENT else Content.RATINGS
        if self.numbers:
            return Content.NUMBERS
        if kinds != {CellKind.OTHER}:
            return Content.MIXED
        if holds_times(self.sample):
            return Content.TIMES
        repeats = len(self.sample) < min(_MOST_CATEGORIES + 1, self.sheet.body.height)
        return Content.CATEGORIES if repeats else Content.TEXT

    @property
    def comma_lists(self) -> list[list[int]]:
        """The parts of each cell that is whole numbers joined by commas."""
        cells = filter(_CHOICES.fullmatch, self.sample)
        return [[int(part) for part in cell.split(",")] for cell in cells]

    def described(self, role: Role, reason: str = "") -> Column:
        """The column as ``show`` presents it. The reason is by default what it holds."""
        filled = self.codes[1:] if self.codes[0] == BLANK else self.codes
        values = [self.sheet.body.texts[code] for code in filled[:_MOST_VALUES_KEPT]]
        number = self.sheet.number(self.column)
        return Column(
            number, self.name, role, reason or self.content.value, tuple(values), len(filled)
        )


def profiles_of(
    sheet: Sheet, vocabulary: Vocabulary, scales: Mapping[int, Scale] | None = None
) -> list[Profile]:
    """The profile of each column. ``scales`` has the columns with a scale of their own."""
    profiles = []
    for column in range(sheet.body.width):
        codes, scale = sheet.body.distinct(column), (scales or {}).get(column)
        own = vocabulary.for_column(map(sheet.body.texts.__getitem__, codes[:_SAMPLE]), scale)
        profiles.append(Profile(sheet, column, codes, own, scale is not None))
    return profiles


def own_scales(sheet: Sheet, vocabulary: Vocabulary) -> dict[int, Scale]:
    """The scale of each column for which the user has stated one."""
    return {
        column: scale
        for names, scale in vocabulary.column_scales.items()
        for column in sheet.find(names, "scale")
    }


def holds_times(texts: Iterable[str]) -> bool:
    """Whether some cells are filled, and each of those is a date with a time of day.

    >>> holds_times(["2024/01/01 下午 3:00:00", ""]), holds_times(["2024-01-01"])
    (True, False)
    """
    filled = False
    for text in filter(None, texts):
        if not _MOMENT.fullmatch(text):
            return False
        filled = True
    return filled


def year_of(text: str) -> str:
    """The year of a date, with or without a time. Two digits do not tell it, and give "".

    >>> year_of("5.1.2024"), year_of("2023-01-23 10:00"), year_of("HR 2024")
    ('2024', '2023', '')
    """
    match = _DAY.fullmatch(text)
    return (match["first"] or match["last"] or "") if match else ""
