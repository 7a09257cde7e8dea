"""PrefLib's categorical preferences, after FORMAT_SPECIFICATION.md in PrefLib/PrefLib-Data.

Lines of ``# KEY: value`` come first. Then ``3: {1,3},{},2`` says that three voters put the
alternatives 1 and 3 into the first category, none into the second, and 2 into the third.
"""

import re
from array import array
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain
from typing import IO

import numpy as np

from trisect.base.errors import mention, quote
from trisect.base.names import joined_line, normal_form
from trisect.base.phrases import listed
from trisect.base.rationals import Integers
from trisect.readers.ballots.text import coded, lines_of, note_count, opening, refuse_table_options
from trisect.readers.limits import MAX_ISSUES, check_table
from trisect.readers.options import Reading
from trisect.readers.parsed import ParsedTable, kept_apart
from trisect.readers.vocabulary import CellKind, Vocabulary
from trisect.table.rating_words import known_word, spelling
from trisect.table.ratings import Ratings
from trisect.table.roster import Roster

_START = re.compile(
    rb"(?:\xef\xbb\xbf)?(?:#[^\r\n]*+[\r\n]++)*?# *DATA TYPE: *(?:cat|[st]o[ci]|wmd)\s", re.I
)
_OTHER_TYPES = {
    "soc": "complete rankings",
    "soi": "incomplete rankings",
    "toc": "complete rankings with ties",
    "toi": "incomplete rankings with ties",
    "wmd": "a weighted graph for matching",
}
_WHOLE = "[0-9]{1,18}+"
_GROUP = rf"{_WHOLE}|\{{ *+(?:{_WHOLE}(?: *+, *+{_WHOLE})*+)? *+\}}"
_BALLOT = re.compile(rf"({_WHOLE}) *+: *+((?:{_GROUP})(?: *+, *+(?:{_GROUP}))*+)")
_MOST_CATEGORIES = 1000


def is_preflib(stream: IO[bytes], reading: Reading) -> bool:
    """Whether the content has PrefLib's header. The format before 2022 has none, and is refused."""
    start = opening(stream, 2**14)
    suffix = reading.path.suffix[1:].lower() if reading.path else ""
    if suffix in _OTHER_TYPES and re.match(rb"[0-9]+(,[0-9]+)?\r?\n[01],", start):
        _check_type(suffix, reading)
    return _START.match(start) is not None


def read_preflib(stream: IO[bytes], encoding: str, reading: Reading) -> ParsedTable:
    """Voters by alternatives. An alternative that a voter put in no category is missing."""
    with lines_of(stream, encoding, reading) as lines:
        header, ballots = _header(enumerate(map(str.strip, lines), 1), reading)
        _check_type(header.get("DATA TYPE", "").lower(), reading)
        refuse_table_options(reading, "a PrefLib file", but=["scale"])
        issues = _names(header, "ALTERNATIVE", "ALTERNATIVES", MAX_ISSUES, reading)
        categories = _names(header, "CATEGORY", "CATEGORIES", _MOST_CATEGORIES, reading)
        cells = _cells(ballots, len(issues), len(categories), reading)
    note_count(header.get("NUMBER VOTERS"), len(cells), "voters", reading)
    words = _meanings(categories, reading)
    ratings = Ratings.from_codes(cells, [None, *(words[name] for name in categories)])
    agents = [str(number + 1) for number in range(len(cells))]
    alternatives = Roster(kept_apart(issues, "alternative", reading))
    return ParsedTable("PrefLib", ratings, Roster(agents), alternatives, words)


def _header(
    lines: Iterator[tuple[int, str]], reading: Reading
) -> tuple[dict[str, str], Iterator[tuple[int, str]]]:
    """The header's entries, and the numbered lines after it."""
    header: dict[str, str] = {}
    for number, line in lines:
        if line and not line.startswith("#"):
            return header, chain([(number, line)], lines)
        key, _, value = line[1:].partition(":")
        header[key.strip().upper()] = normal_form(value)
        if len(header) > 2 * MAX_ISSUES:
            raise reading.error(f"its header is too long for the limit of {MAX_ISSUES:,} issues.")
    return header, lines


def _check_type(data_type: str, reading: Reading) -> None:
    if data_type != "cat":
        raise reading.error(
            f"this is a PrefLib file of the type {quote(data_type)}, which holds "
            f"{_OTHER_TYPES.get(data_type, 'no categories')} and does not say who is for or "
            "against. Only the type 'cat' is read."
        )


def _names(header: dict[str, str], one: str, many: str, most: int, reading: Reading) -> list[str]:
    count = header.get(f"NUMBER {many}", "")
    if not re.fullmatch(_WHOLE, count) or not 0 < int(count) <= most:
        raise reading.error(f"its header needs NUMBER {many}, from 1 to the limit of {most:,}.")
    numbers = range(1, int(count) + 1)
    return [header.get(f"{one} NAME {number}") or f"{one.lower()} {number}" for number in numbers]


def _cells(
    lines: Iterator[tuple[int, str]], alternatives: int, categories: int, reading: Reading
) -> Integers:
    """For each voter and alternative, the number of its category, or 0."""
    counts: list[int] = []
    places, numbers = array("i"), array("h")
    voters = 0
    for line_number, line in lines:
        if not line or line.startswith("#"):
            continue
        try:
            count, placed = _ballot(line, alternatives, categories)
        except ValueError as error:
            raise reading.error(f"line {line_number:,} {error}.") from None
        if count:
            voters += count
            check_table(voters, alternatives, reading.source)
            places.extend(len(counts) * alternatives + alternative - 1 for alternative in placed)
            numbers.extend(placed.values())
            counts.append(count)
    if not voters:
        raise reading.error("there is a header, but no ballot below it.")
    distinct = np.zeros((len(counts), alternatives), dtype=np.int16)
    distinct.put(np.asarray(places), np.asarray(numbers))
    return distinct.repeat(counts, axis=0)


def _ballot(line: str, alternatives: int, categories: int) -> tuple[int, dict[int, int]]:
    """How many voters cast it, and each alternative's category."""
    match = _BALLOT.fullmatch(line)
    if match is None:
        raise ValueError(f"is {quote(line)}, and not a ballot such as '3: {{1,3}},2'")
    groups = re.findall(_GROUP, match[2])
    if len(groups) != categories:
        raise ValueError(f"has {len(groups):,} categories, and the header has {categories:,}")
    placed: dict[int, int] = {}
    for category, group in enumerate(groups, 1):
        for alternative in map(int, re.findall(_WHOLE, group)):
            if not 1 <= alternative <= alternatives:
                raise ValueError(f"names alternative {alternative}, not one of 1 to {alternatives}")
            if placed.setdefault(alternative, category) != category:
                raise ValueError(f"has alternative {alternative} in two categories")
    return int(match[1]), placed


def _meanings(categories: list[str], reading: Reading) -> dict[str, Fraction | None]:
    """The rating of each category, by the codes, the scale or its name. Its place does not tell."""
    meanings = coded(categories, reading)
    on_scale = reading.options.get("scale") is not None
    vocabulary = Vocabulary.of(reading.options)
    strengths = set()
    for name in categories:
        word = known_word(spelling(name))
        if name in meanings:
            continue
        if on_scale and (meaning := vocabulary.meaning(name)).kind is CellKind.RATING:
            meanings[name] = meaning.rating
        elif word and any(map(str.isalpha, name)):
            meanings[name] = None if word.side is None else Fraction(word.side)
            strengths.add((word.side, word.strength))
    if unknown := [name for name in dict.fromkeys(categories) if name not in meanings]:
        entries = joined_line(f"{name}=MEANING" for name in unknown)
        raise reading.error(
            f"the meaning of the categories {listed(list(map(quote, unknown)), len(unknown))} is "
            f"not known. Give {mention('codes', entries)}, where each MEANING is for, "
            "neutral, against, missing, or a number from -1 to 1."
        )
    sides = [side for side, _ in strengths if side]
    if len(sides) > len(set(sides)):
        reading.notes.append(
            "The categories were folded to for, neutral and against. "
            f"Keep their strength by giving each a number from -1 to 1 with {mention('codes')}."
        )
    return {name: meanings[name] for name in categories}
