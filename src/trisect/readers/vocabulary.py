"""What each cell means, by the known words and the user's flags."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntFlag
from fractions import Fraction
from typing import NamedTuple

from trisect.base.errors import InputError, quote
from trisect.base.exact import to_fraction, to_whole_number
from trisect.base.mentions import mention
from trisect.base.names import split_line
from trisect.readers.numbers import decimal_mark, readings
from trisect.readers.options import ReadOptions
from trisect.table.rating_words import MILD, STRONG, Word, known_word, spelling

_MAX_EXPONENT = 20
_LONGEST_RATING = 200
_NUMBER = r"[0-9]*[.,]?[0-9]+(?:/[0-9]+|%)?"
_PAIR = re.compile(rf"[(<\[⟨]?\s*({_NUMBER})\s*[,;| ]\s*({_NUMBER})\s*[)>\]⟩]?")


class Kind(IntFlag):
    """What a cell is. The kinds of a column's cells, joined, say what the column is."""

    MISSING = 1
    RATING = 2
    OTHER = 4
    DASH = 8
    """A lone dash, which is against or missing depending on the rest of the table."""
    AGREEMENT = 16
    """With RATING: agree or disagree, of any strength."""
    SURVEY = 32
    """With RATING: wording that only a five- or seven-point scale has."""
    INVALID = 64
    """With RATING: meant as one, but out of range."""


class Meaning(NamedTuple):
    """A cell's kind and rating. Agreement wording has a strength too, for grading."""

    kind: Kind
    rating: Fraction | None = None
    strength: int | None = None


_OTHER = Meaning(Kind.OTHER)


@dataclass(frozen=True)
class Vocabulary:
    """``codes`` go before all else. With ``codes_only`` the known words mean nothing."""

    codes: Mapping[str, Meaning] = field(default_factory=dict)
    codes_only: bool = False
    scale: tuple[Fraction, Fraction] | None = None
    points: int | None = None
    exponent: int | None = None
    decimal: str | None = None

    @classmethod
    def of(
        cls, options: ReadOptions, publisher: Mapping[str, int | None] | None = None
    ) -> "Vocabulary":
        """The vocabulary that the flags ask for, on top of a publisher's codes if there are any."""
        graded = [
            name for name in ("scale", "graded", "orthopair") if options.get(name) is not None
        ]
        if len(graded) > 1:
            raise InputError(f"{' and '.join(map(mention, graded))} cannot be used together.")
        codes = parse_codes(options.get("codes") or {})
        return cls(
            {**parse_codes(publisher or {}), **codes},
            codes_only=publisher is not None or any(code.rating == 1 for code in codes.values()),
            scale=parse_scale(options.get("scale")),
            points=_parse_points(options.get("graded")),
            exponent=_parse_exponent(options.get("orthopair")),
            decimal=decimal_mark(options.get("decimal")),
        )

    def meaning(self, text: str) -> Meaning:
        """What one cell means."""
        if len(text) > _LONGEST_RATING:
            return _OTHER
        spelt = spelling(text)
        if spelt in self.codes:
            return self.codes[spelt]
        word = known_word(spelt)
        if word and word.side is None:
            return _plain(None)
        if spelt == "-":
            return Meaning(Kind.DASH, Fraction(-1))
        if self.scale:
            plain = readings(text).get(self.decimal, text) if self.decimal else text
            return _on_scale(plain, *self.scale)
        if self.exponent:
            return _orthopair(text, self.exponent)
        return _OTHER if word is None or self.codes_only else _of_word(word, spelt)


def parse_codes(given: object) -> dict[str, Meaning]:
    """Codes from ``1=for,2=against``, a list of such lines, or a mapping."""
    if isinstance(given, Mapping):
        entries = [(str(code), meaning) for code, meaning in given.items()]
    else:
        lines = given if isinstance(given, list | tuple) else [given]
        entries = [
            _code_entry(part) for line in lines for part in split_line(str(line), mention("codes"))
        ]
    codes: dict[str, Meaning] = {}
    for code, meaning in entries:
        meant = _code_meaning(meaning)
        if codes.setdefault(spelling(code), meant).rating != meant.rating:
            raise InputError(f"{mention('codes')} gives {quote(code)} two meanings.")
    return codes


def parse_scale(given: object) -> tuple[Fraction, Fraction] | None:
    """The numbers that mean fully against and fully for, from ``1:5`` or a pair."""
    if given is None:
        return None
    ends = given.split(":") if isinstance(given, str) else given
    if not isinstance(ends, list | tuple) or len(ends) != 2:
        raise InputError(f"{mention('scale')} takes LOW:HIGH, such as 1:5, not {quote(given)}.")
    low, high = (to_fraction(end, mention("scale")) for end in ends)
    if low == high:
        raise InputError(f"{mention('scale')} needs two different ends, not {quote(given)}.")
    return low, high


def _code_entry(entry: str) -> tuple[str, object]:
    code, equals, meaning = entry.rpartition("=")
    if not equals:
        raise InputError(
            f"{mention('codes')} takes entries such as 1=for or 9=missing, not {quote(entry)}."
        )
    return code, meaning


def _code_meaning(meaning: object) -> Meaning:
    word = Word(None) if meaning is None else known_word(spelling(str(meaning)))
    if word and meaning != "":
        rating = None if word.side is None else Fraction(word.side)
        return _plain(rating)._replace(strength=word.strength)
    rating = _number(str(meaning))
    if rating is None or abs(rating) > 1:
        raise InputError(
            f"{mention('codes')}: {quote(meaning)} is not for, neutral, against, missing, or "
            "a number from "
            "-1 to 1."
        )
    return _plain(rating)


def _parse_points(given: object) -> int | None:
    if given is not None and str(given) not in ("5", "7"):
        raise InputError(f"{mention('graded')} must be 5 or 7, not {quote(given)}.")
    return None if given is None else int(str(given))


def _parse_exponent(given: object) -> int | None:
    exponent = None if given is None else to_whole_number(given, mention("orthopair"), 1)
    if exponent and exponent > _MAX_EXPONENT:
        raise InputError(
            f"{mention('orthopair')} must be between 1 and {_MAX_EXPONENT}, not {quote(given)}."
        )
    return exponent


def _plain(rating: Fraction | None) -> Meaning:
    return Meaning(Kind.MISSING if rating is None else Kind.RATING, rating)


def _of_word(word: Word, spelt: str) -> Meaning:
    kind = Kind.RATING
    if word.strength:
        kind |= Kind.AGREEMENT
    if word.strength in (MILD, STRONG) or spelt.startswith("neither agree"):
        kind |= Kind.AGREEMENT | Kind.SURVEY
    return Meaning(kind, Fraction(word.side or 0), word.strength)


def _number(text: str) -> Fraction | None:
    """A number with either decimal mark. One that could be in thousands is not taken."""
    if re.fullmatch(r"-?[1-9][0-9]{0,2},[0-9]{3}", text):
        return None
    try:
        return to_fraction(text.replace(",", ".").replace("–", "-"), "rating")
    except InputError:
        return None


def _on_scale(text: str, low: Fraction, high: Fraction) -> Meaning:
    number = _number(text)
    if number is None or not min(low, high) <= number <= max(low, high):
        return _OTHER
    return _plain(2 * (number - low) / (high - low) - 1)


def _orthopair(text: str, exponent: int) -> Meaning:
    pair = _PAIR.fullmatch(text)
    support, opposition = (_number(part) for part in pair.groups()) if pair else (None, None)
    if support is None or opposition is None:
        return _OTHER
    if support**exponent + opposition**exponent > 1:
        return Meaning(Kind.RATING | Kind.INVALID)
    return _plain(support**exponent - opposition**exponent)
