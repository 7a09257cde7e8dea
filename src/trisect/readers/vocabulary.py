"""What each cell means, by the known words and the user's flags."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import IntFlag
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from trisect.base.errors import InputError, mention, quote
from trisect.base.exact import to_fraction, to_whole_number
from trisect.base.names import split_line
from trisect.readers.numbers import decimal_mark, readings
from trisect.readers.options import ReadOptions
from trisect.readers.scales import Scale, parse_scales, scale_entries
from trisect.table.rating_words import MILD, STRONG, Word, known_word, spelling

AUTO = "auto"

_MAX_EXPONENT = 20
_LONGEST_RATING = 200
_NUMBER = r"[0-9]*[.,]?[0-9]+(?:/[0-9]+|%)?"
_PAIR = re.compile(rf"[(<\[⟨]?\s*({_NUMBER})\s*[,;| ]\s*({_NUMBER})\s*[)>\]⟩]?")


class CellKind(IntFlag):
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
    """A cell's kind and rating. Wording that takes a degree has that too, for grading."""

    kind: CellKind
    rating: Fraction | None = None
    degree: int | None = None


_OTHER = Meaning(CellKind.OTHER)


@dataclass(frozen=True)
class Vocabulary:
    """How the cells of a table are read. ``codes`` go before all else.

    With ``codes_only``, a known word is no rating. ``for_column`` lifts that for some columns by
    setting ``with_words``, unless the codes are ``strict``, as a publisher's are. ``points`` is 5,
    7 or ``AUTO``. ``column_scales`` is by the user's names for the columns.
    """

    codes: Mapping[str, Meaning] = field(default_factory=dict)
    codes_only: bool = False
    strict: bool = False
    with_words: bool = False
    scale: Scale | None = None
    column_scales: Mapping[str, Scale] = field(default_factory=dict)
    points: str | None = None
    exponent: int | None = None
    decimal: str | None = None

    @classmethod
    def of(
        cls, options: ReadOptions, publisher: Mapping[str, int | None] | None = None
    ) -> "Vocabulary":
        """The vocabulary that the flags ask for, on top of a publisher's codes if there are any."""
        what = mention("scale")
        scales = parse_scales(scale_entries(options.get("scale") or (), what), what)
        scale = scales.pop("", None)
        ways = {
            "scale": scale,
            "graded": options.get("graded"),
            "orthopair": options.get("orthopair"),
        }
        graded = [mention(name) for name, value in ways.items() if value is not None]
        if len(graded) > 1:
            raise InputError(f"{' and '.join(graded)} cannot be used together.")
        codes = parse_codes(options.get("codes") or {})
        return cls(
            {**parse_codes(publisher or {}), **codes},
            codes_only=publisher is not None or any(code.rating == 1 for code in codes.values()),
            strict=publisher is not None,
            scale=scale,
            column_scales=scales,
            points=_parse_points(options.get("graded")),
            exponent=_parse_exponent(options.get("orthopair")),
            decimal=decimal_mark(options.get("decimal")),
        )

    def for_column(self, texts: Iterable[str], scale: Scale | None) -> "Vocabulary":
        """The vocabulary of a column with these texts, and perhaps a scale of its own.

        Where the user's codes name some of them, known words count beside the codes. Elsewhere
        they do not, so that a column of TRUE and FALSE beside coded votes is no vote.
        """
        if scale is not None:
            return self._variant(scale, with_words=False)
        is_open = self.codes_only and not self.strict
        if is_open and any(text and spelling(text) in self.codes for text in texts):
            return self._variant(self.scale, with_words=True)
        return self

    def meaning(self, text: str, *, is_stored: bool = False) -> Meaning:
        """What one cell means. A stored number has a point, whatever is typed elsewhere."""
        known = self._meanings[is_stored]
        if text not in known:
            known[text] = self._worked_out(text, None if is_stored else self.decimal)
        return known[text]

    @cached_property
    def _meanings(self) -> dict[bool, dict[str, Meaning]]:
        """The cache of ``meaning``, by ``is_stored``."""
        return {False: {}, True: {}}

    @cached_property
    def _variants(self) -> dict[object, "Vocabulary"]:
        return {}

    def _variant(self, scale: Scale | None, *, with_words: bool) -> "Vocabulary":
        """Columns that are read alike share one vocabulary, and so the meanings worked out."""
        if (scale, with_words) not in self._variants:
            self._variants[scale, with_words] = replace(self, scale=scale, with_words=with_words)
        return self._variants[scale, with_words]

    def _worked_out(self, text: str, decimal: str | None) -> Meaning:
        if len(text) > _LONGEST_RATING:
            return _OTHER
        spelt = spelling(text)
        if spelt in self.codes:
            return self.codes[spelt]
        word = known_word(spelt)
        if word and word.side is None:
            return _plain(None)
        if spelt == "-":
            return Meaning(CellKind.DASH, Fraction(-1))
        if self.scale:
            number = plain_number(readings(text).get(decimal, text) if decimal else text)
            rating = None if number is None else self.scale.rating(number)
            return _OTHER if rating is None else _plain(rating)
        if self.exponent:
            return _orthopair(text, self.exponent)
        counts = not self.codes_only or (self.with_words and not spelt.lstrip("-").isdigit())
        return _of_word(word, spelt) if word and counts else _OTHER


def parse_codes(given: object) -> dict[str, Meaning]:
    """Codes from ``1=for,2=against``, a list of such lines, or a mapping."""
    if isinstance(given, Mapping):
        entries = [(str(code), meaning) for code, meaning in given.items()]
    else:
        lines = given if isinstance(given, list | tuple) else [given]
        entries = [entry for line in lines for entry in _code_entries(str(line))]
    codes: dict[str, Meaning] = {}
    for code, meaning in entries:
        meant = _code_meaning(meaning)
        if codes.setdefault(spelling(code), meant).rating != meant.rating:
            raise InputError(f"{mention('codes')} gives {quote(code)} two meanings.")
    return codes


def _code_entries(line: str) -> Iterator[tuple[str, str]]:
    """The pairs of a code and its meaning. A code may hold commas, as in ``Yes, often=for``."""
    pending: list[str] = []
    for part in split_line(line, mention("codes")):
        pending.append(part)
        if "=" in part:
            code, _, meaning = ", ".join(pending).rpartition("=")
            yield code, meaning
            pending = []
    if pending:
        rest = quote(", ".join(pending))
        raise InputError(
            f"{mention('codes')} takes entries such as 1=for or 9=missing, not {rest}."
        )


def _code_meaning(meaning: object) -> Meaning:
    word = Word(None) if meaning is None else known_word(spelling(str(meaning)))
    if word and meaning != "":
        rating = None if word.side is None else Fraction(word.side)
        return _plain(rating)._replace(degree=word.degree if word.strength else None)
    rating = plain_number(str(meaning))
    if rating is None or abs(rating) > 1:
        raise InputError(
            f"{mention('codes')}: {quote(meaning)} is not for, neutral, against, missing, or "
            "a number from -1 to 1."
        )
    return _plain(rating)


def _parse_points(given: object) -> str | None:
    if given is not None and str(given).lower() not in ("5", "7", AUTO):
        raise InputError(f"{mention('graded')} must be auto, 5 or 7, not {quote(given)}.")
    return None if given is None else str(given).lower()


def _parse_exponent(given: object) -> int | None:
    exponent = None if given is None else to_whole_number(given, mention("orthopair"), 1)
    if exponent and exponent > _MAX_EXPONENT:
        raise InputError(
            f"{mention('orthopair')} must be between 1 and {_MAX_EXPONENT}, not {quote(given)}."
        )
    return exponent


def _plain(rating: Fraction | None) -> Meaning:
    return Meaning(CellKind.MISSING if rating is None else CellKind.RATING, rating)


def _of_word(word: Word, spelt: str) -> Meaning:
    kind = CellKind.RATING
    if word.strength:
        kind |= CellKind.AGREEMENT
    if word.strength in (MILD, STRONG) or spelt.startswith("neither agree"):
        kind |= CellKind.AGREEMENT | CellKind.SURVEY
    return Meaning(kind, Fraction(word.side or 0), word.degree)


def plain_number(text: str) -> Fraction | None:
    """A number with either decimal mark. One that could be in thousands is not taken."""
    if re.fullmatch(r"-?[1-9][0-9]{0,2},[0-9]{3}", text):
        return None
    try:
        return to_fraction(text.replace(",", ".").replace("–", "-"), "rating")
    except InputError:
        return None


def _orthopair(text: str, exponent: int) -> Meaning:
    pair = _PAIR.fullmatch(text)
    support, opposition = (plain_number(part) for part in pair.groups()) if pair else (None, None)
    if support is None or opposition is None:
        return _OTHER
    if support**exponent + opposition**exponent > 1:
        return Meaning(CellKind.RATING | CellKind.INVALID)
    return _plain(support**exponent - opposition**exponent)
