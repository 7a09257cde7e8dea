"""Which columns name the voters and which the votes, in a table with a row for each ballot."""

import re
import unicodedata
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from trisect.readers.layouts.margins import marked_attributes
from trisect.readers.layouts.pivot import Keys
from trisect.readers.options import Reading
from trisect.readers.parsed import kept_apart
from trisect.readers.publishers.beside import plain_id
from trisect.readers.sheet import Sheet
from trisect.readers.times import year_of
from trisect.table.marks import SEATS, WEIGHT
from trisect.table.rating_words import known_word, spelling

_NAMES = re.compile(
    r"(full|last|member|family)? ?name|surname|nachname|(achter)?naam|nom|nombre|apellidos?|姓名"
    r"|agent|member|voter|mp|legislator|deputy|senator|council+or|mitglied|abgeordnete\w*|lid"
    r"|depute|diputad[oa]"
)
_GIVEN_NAMES = re.compile(r"(first|given) ?name|forename|vorname|voornaam|prenom")
_VOTES = re.compile(
    r"(vote|motion|bill|issue|item|question|proposal|resolution|roll ?call|session|sitting|period"
    r"|abstimm(ung)?|antrag|sitzung|(wahl)?periode|stemming|motie|scrutin|seance|legislatur[ae]?"
    r"|votacion|mocion|sesion|表决|表決|议案|議案)s? ?(id|nr|no|number|nummer)?"
)


class Roll(NamedTuple):
    """Whose ballot each row is and in which vote, and the columns that say so."""

    voters: Keys
    votes: Keys
    name_columns: list[int]
    vote_columns: list[int]


def find_roll(sheet: Sheet, answers: Collection[int], reading: Reading) -> Roll:
    """Voters without names are numbered, and a single vote without one is called "vote"."""
    height = sheet.body.height
    passed_over = marked_attributes(sheet, reading).union(answers)
    others = [at for at in range(sheet.body.width) if at not in passed_over]
    complete = [at for at in others if sheet.body.cells[:, at].all()]
    name_columns = _name_columns(sheet, others, complete, reading)
    names = _joined(sheet, name_columns, " ") or [str(row + 1) for row in range(height)]
    vote_columns = _vote_columns(sheet, [at for at in complete if at not in name_columns], names)
    votes = _joined(sheet, vote_columns, "-") or ["vote"] * height
    if len(set(votes)) == 1:
        names = kept_apart(names, "agent", reading)
    voters, issues = (Keys(each, np.arange(height)).arranged([]) for each in (names, votes))
    return Roll(voters, issues, name_columns, vote_columns)


def rating_spellings(sheet: Sheet, column: int) -> set[str]:
    """What a column holds, if it holds only ratings."""
    spellings = set()
    for spelt in map(spelling, sheet.filled(column)):
        if (word := known_word(spelt)) is None:
            return set()
        if word.side is not None:
            spellings.add(spelt)
    return spellings


def _name_columns(
    sheet: Sheet, others: list[int], complete: list[int], reading: Reading
) -> list[int]:
    """Those with a known header, or else the most varied column, of words rather than numbers."""
    if (given := reading.options.get("name_column")) is not None:
        column = sheet.find_one_or_none(given, "name_column")
        return [] if column is None else [column]
    if names := _headed(sheet, complete, _NAMES) or _headed(sheet, others, _NAMES):
        return [*_headed(sheet, complete, _GIVEN_NAMES)[:1], names[0]]
    candidates = [
        at
        for at in complete
        if at not in _headed(sheet, [at], _VOTES)
        and sheet.keys[at] not in (WEIGHT, SEATS)
        and not year_of(sheet.body.text(0, at))
        and not rating_spellings(sheet, at)
    ]

    def promise(column: int) -> tuple[int, bool]:
        return len(sheet.body.distinct(column)), _holds_words(sheet, column)

    words = [at for at in candidates if _holds_words(sheet, at)]
    for group in (words, candidates):
        if group and _tells_voters_apart(sheet, best := max(group, key=promise), complete):
            return [best]
    return []


def _tells_voters_apart(sheet: Sheet, column: int, complete: list[int]) -> bool:
    """A column of parties does not: it repeats within a vote."""
    names = sheet.body.column(column)
    votes = _joined(
        sheet, _vote_columns(sheet, [at for at in complete if at != column], names), "-"
    )
    return 4 * len(set(zip(names, votes or names, strict=True))) > 3 * len(names)


def _vote_columns(sheet: Sheet, candidates: list[int], names: list[str]) -> list[int]:
    """Those with a known header, and more if most names still repeat within a vote."""
    height = sheet.body.height
    shared = [at for at in candidates if len(set(map(_tidied, sheet.filled(at)))) < max(height, 2)]
    shared = [at for at in shared if not (_holds_words(sheet, at) and rating_spellings(sheet, at))]
    chosen = _headed(sheet, shared, _VOTES)

    def ballots(columns: list[int]) -> int:
        return len(set(zip(names, *map(sheet.body.column, columns), strict=True)))

    if 4 * ballots(chosen) > 3 * height:
        return chosen
    others = [at for at in shared if at not in chosen]
    for column in sorted(others, key=lambda at: len(sheet.body.distinct(at))):
        if ballots([*chosen, column]) == height:
            return sorted([*chosen, column])
    for column in others:
        if ballots([*chosen, column]) > ballots(chosen):
            chosen.append(column)
    return sorted(chosen)


def _holds_words(sheet: Sheet, column: int) -> bool:
    return any(map(str.isalpha, sheet.body.text(0, column)))


def _headed(sheet: Sheet, columns: list[int], headers: re.Pattern[str]) -> list[int]:
    return [at for at in columns if headers.fullmatch(spelling(sheet.header[at]))]


def _joined(sheet: Sheet, columns: list[int], joint: str) -> list[str]:
    """Each row's cells in these columns as one text, or nothing if there is no column."""
    keys = [Keys.of(sheet, column, tidy=_tidied) for column in columns]
    parts = ([each.names[at] for at in each.of_row.tolist()] for each in keys)
    return list(map(joint.join, zip(*parts, strict=True)))


def _tidied(text: str) -> str:
    """A number is one name, whether it has a decimal point or full-width digits."""
    return unicodedata.normalize("NFKC", text) if text.isdecimal() else plain_id(text)
