"""The words and signs in which people write ratings."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from itertools import permutations, product
from typing import NamedTuple

from trisect.table import lexicon
from trisect.table.lexicon import Language

STRONG, PLAIN, MILD = 3, 2, 1
"""The strengths of agreement wording: strongly agree, agree, somewhat agree."""

NO_DEGREE_WORD = 4
STRENGTH_OF_DEGREE = (0, MILD, MILD, PLAIN, PLAIN, STRONG, STRONG)
"""Neighbouring degrees, such as "strongly" and "completely", are usually one strength."""
# These are words of agreement that are cast as votes, and so have no strength.
_VOTES_OF_AGREEMENT = ("zustimmung", "ablehnung")
_LONGEST_WORDING = 80

_DASHES = dict.fromkeys(map(ord, "−‐‑‒–—―"), "-")
_APOSTROPHES = dict.fromkeys(map(ord, "’‘ʼ´`"), "'")
_WHOLE_NUMBER = re.compile(r"([+-]?) ?0*([0-9]+)(?:[.,]0*)?")
_ACCENTS = re.compile("[\u0300-\u036f]")
_BETWEEN_WORDS = re.compile(r"(?<=[^\W\d])[\s_,/-]+(?=[^\W\d])")
_NUMBER_FIRST = re.compile(r"\(?[+-]?(?:[0-9]{2} ?[-=.:)]|[0-9] ?[-=.:)]?) ?")
_NUMBER_LAST = re.compile(r" ?(?:\([+-]?[0-9]{1,2}\)|[-=] ?[0-9])$")
_GLOSSED = re.compile(r"([^()]+?) ?\(([^()]+)\)")


def spelling(text: str) -> str:
    """The form in which the ways to write one word or whole number are equal.

    >>> spelling("−1.0"), spelling(" Strongly_Agree."), spelling("Sí")
    ('-1', 'strongly agree', 'si')
    """
    if not text.isascii():
        text = unicodedata.normalize("NFKD", text.translate(_APOSTROPHES))
        text = _ACCENTS.sub("", text).translate(_DASHES)
    text = " ".join(text.casefold().split())
    if number := _WHOLE_NUMBER.fullmatch(text):
        return ("-" if number[1] == "-" and number[2] != "0" else "") + number[2]
    return _BETWEEN_WORDS.sub(" ", text.rstrip(".!。") or text)


class Word(NamedTuple):
    """What a known word says."""

    side: int | None
    """1, 0 or -1; None for missing."""
    strength: int | None = None
    """MILD, PLAIN or STRONG, and 0 for the middle point. None for a word that may be a plain
    vote: "yes", "support", "approve"."""
    degree: int | None = None
    """The finer order: 1 slightly, 2 somewhat, 3 moderately, 4 no degree word, 5 strongly,
    6 completely, and 0 for the middle point. None for a word that takes no degree: "yes"."""
    family: str | None = None
    """The scale, in any language: agree, support, favourable, approve, satisfied, acceptable."""


_MISSING = Word(None)
_Phrases = tuple[str, ...]


def known_word(spelt: str) -> Word | None:
    """What a spelling means, if it is known. Survey tools may number or gloss their wording.

    >>> known_word(spelling("2 - Tend to oppose"))
    Word(side=-1, strength=1, degree=2, family='support')
    >>> known_word("not very") is None
    True
    """
    if word := _SIGNS.get(spelt) or _wording().get(spelt):
        return word
    if len(spelt) > _LONGEST_WORDING:
        return None
    if number := _NUMBER_FIRST.match(spelt):
        spelt = spelt[number.end() :]
    if spelt[-1:] == ")" or spelt[-1:].isdigit():
        spelt = _NUMBER_LAST.sub("", spelt)
    if subject := _SUBJECT.match(spelt):
        spelt = spelt[subject.end() :]
    return _wording().get(spelt) or _glossed(spelt)


def _glossed(spelt: str) -> Word | None:
    """Wording with more in brackets, which must say the same: "Unfamiliar (N/A)"."""
    parts = _GLOSSED.fullmatch(spelt) if spelt.endswith(")") else None
    if not parts:
        return None
    word, gloss = _wording().get(parts[1]), known_word(parts[2])
    return word if word and gloss and word.side == gloss.side else None


@cache
def _wording() -> dict[str, Word]:
    """The meaning of every known phrase. Built lazily: a table of numbers never needs it."""
    return dict(_all_wording())


def _all_wording() -> Iterator[tuple[str, Word]]:
    for phrase in _spellings(lexicon.MIDDLE):
        yield phrase, _graded(0, None)
    for language in lexicon.LANGUAGES:
        for phrase, word in _wording_of(language):
            yield phrase, word
            if not phrase.isascii():
                yield phrase.translate(lexicon.TRADITIONAL), word


def _wording_of(language: Language) -> Iterator[tuple[str, Word]]:
    for family in language.sides:
        yield from _scale(language, family)
    for (family, signed_degree), entry in language.idioms.items():
        yield from product(_spellings(entry), [_graded(signed_degree, family)])
    missing = _spellings(language.missing)
    # One box often serves for two such answers: "Don't know / No opinion".
    pairs = map(" ".join, permutations([*missing, "n a"], 2))
    yield from product([*missing, *pairs], [_MISSING])


def _scale(language: Language, family: str) -> Iterator[tuple[str, Word]]:
    """Every degree of both sides of one family, and its middle point."""
    positive, negative = map(_spellings, language.sides[family])
    negative += _filled(language.negation, positive)
    for side, phrases in ((1, positive), (-1, negative)):
        for phrase in phrases:
            word = _graded(side * NO_DEGREE_WORD, family)
            is_vote = family != "agree" or phrase in _VOTES_OF_AGREEMENT
            yield phrase.replace(" *", ""), word._replace(strength=None) if is_vote else word
        for degree, entry in language.degrees.items():
            graded = _with_degrees(phrases, _spellings(entry), language.space)
            yield from product(graded, [_graded(side * degree, family)])
    for degree, patterns in language.negated_degrees.items():
        yield from product(_filled(patterns, positive), [_graded(-degree, family)])
    middle = _graded(0, family)
    for pattern, one, other in product(_spellings(language.middles), positive, negative):
        if "*" not in one + other:
            yield pattern.format(one, other), middle
            yield pattern.format(other, one), middle


def _with_degrees(phrases: _Phrases, degrees: _Phrases, space: str) -> Iterator[str]:
    for phrase, degree in product(phrases, degrees):
        if "*" in phrase:
            yield phrase.replace("*", degree)
        else:
            yield degree + space + phrase
            if not _NEGATED.match(phrase):
                yield phrase + space + degree


def _filled(patterns: str, phrases: _Phrases) -> _Phrases:
    whole = [phrase for phrase in phrases if "*" not in phrase]
    return tuple(pattern.format(phrase) for pattern, phrase in product(_spellings(patterns), whole))


def _graded(signed_degree: int, family: str | None) -> Word:
    side, degree = (signed_degree > 0) - (signed_degree < 0), abs(signed_degree)
    return Word(side, STRENGTH_OF_DEGREE[degree], degree, family)


@cache
def _spellings(entry: str) -> _Phrases:
    return tuple(spelling(phrase) for phrase in re.split("[;\n]", entry))


_SUBJECT = re.compile(f"(?:{'|'.join(_spellings(lexicon.SUBJECTS))}) |我")
# "Don't agree completely" takes no side.
_NEGATED = re.compile(r"(?:not|do not|don'?t|nicht|niet|pas|no) |不")
_SIGNS = {
    **{str(side): Word(side) for side in (1, 0, -1)},
    **dict.fromkeys(["", *_spellings(lexicon.MISSING_SIGNS)], _MISSING),
    **{
        vote: Word(side)
        for side, entry in lexicon.VOTES.items()
        for vote in _spellings(f"{entry};{entry.translate(lexicon.TRADITIONAL)}")
    },
}
