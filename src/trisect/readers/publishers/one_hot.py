"""Votes from any source with a column per answer, and a tick under yes, no or another.

Where each row is a ballot, other columns name the voters and the votes.
"""

import re
import unicodedata
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from trisect.base.errors import mention, quote
from trisect.base.phrases import counted, listed
from trisect.readers.layouts.long import Keys, add_other_columns, pivot
from trisect.readers.layouts.margins import marked_attributes
from trisect.readers.layouts.wide import read_wide
from trisect.readers.options import Reading
from trisect.readers.parsed import ParsedTable, kept_apart
from trisect.readers.profile import profiles_of, year_of
from trisect.readers.publishers.layout import Layout, plain_id
from trisect.readers.sheet import Sheet
from trisect.readers.ticks import (
    Ticks,
    knowing_headings,
    ticked_questions,
    with_answers,
    without_totals,
)
from trisect.readers.vocabulary import Vocabulary
from trisect.table.marks import GRADED_NAME_HEADER, NAME_HEADER, SEATS, WEIGHT
from trisect.table.origin import Role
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
_LAYOUT = "a column per answer"


class _Roll(NamedTuple):
    """Whose ballot each row is and in which vote, and the columns that say so."""

    voters: Keys
    votes: Keys
    name_columns: list[int]
    vote_columns: list[int]


def _find_roll(sheet: Sheet, answers: Collection[int], reading: Reading) -> _Roll:
    """The voter and the vote of each row. Nameless voters are numbered; a lone vote is "vote"."""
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
    voters, issues = (Keys(each, np.arange(height)).merged() for each in (names, votes))
    return _Roll(voters, issues, name_columns, vote_columns)


def _rating_spellings(sheet: Sheet, column: int) -> set[str]:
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
    """The columns that name the voters: by their headers, or else the most varied one.

    ``complete`` are those of the ``others`` without a gap. Words go before numbers.
    """
    if (given := reading.options.get("name_column")) is not None:
        column = sheet.find_one_or_none(given, "name_column")
        return [] if column is None else [column]
    if names := _headed(sheet, complete, _NAMES) or _headed(sheet, others, _NAMES):
        return [*_headed(sheet, complete, _GIVEN_NAMES)[:1], names[0]]
    candidates = [
        at
        for at in complete
        if not _headed(sheet, [at], _VOTES)
        and sheet.keys[at] not in (WEIGHT, SEATS)
        and not year_of(sheet.body.text(0, at))
        and not _rating_spellings(sheet, at)
    ]

    def variety(column: int) -> tuple[int, bool]:
        return len(sheet.body.distinct(column)), _holds_words(sheet, column)

    words = [at for at in candidates if _holds_words(sheet, at)]
    for group in (words, candidates):
        if group and _tells_voters_apart(sheet, best := max(group, key=variety), complete):
            return [best]
    return []


def _tells_voters_apart(sheet: Sheet, column: int, complete: list[int]) -> bool:
    """Whether most of its values occur once in a vote, as names do and parties do not."""
    names = sheet.body.column(column)
    votes = _joined(
        sheet, _vote_columns(sheet, [at for at in complete if at != column], names), "-"
    )
    return 4 * len(set(zip(names, votes or names, strict=True))) > 3 * len(names)


def _vote_columns(sheet: Sheet, candidates: list[int], names: list[str]) -> list[int]:
    """The columns that name the votes: by their headers, and more while voters still repeat."""
    height = sheet.body.height
    shared = [at for at in candidates if len(set(map(_tidied, sheet.filled(at)))) < max(height, 2)]
    shared = [at for at in shared if not (_holds_words(sheet, at) and _rating_spellings(sheet, at))]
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
    """A name, with a number in one spelling: no decimal point, and no full-width digits."""
    return unicodedata.normalize("NFKC", text) if text.isdecimal() else plain_id(text)


def has_vote_per_row(sheet: Sheet) -> bool:
    """Whether the ticks are one vote, and not issues that happen to be called yes and no."""
    if not sheet.has_header:
        return False
    sheet = without_totals(sheet)
    if (ticks := Ticks.of(sheet)) is None:
        return False
    others = [at for at in range(sheet.body.width) if at not in ticks.columns]
    rivals = [sides for at in others if len(sides := _rating_spellings(sheet, at)) > 1]
    if len(ticks.columns) > 2:
        return bool(ticks.ticked.any()) and not any("-1" in sides for sides in rivals)
    return bool(ticks.ticked.any()) and not rivals and ticks.first_double() is None


def read_vote_per_row(whole: Sheet, reading: Reading) -> ParsedTable:
    """One issue, or one for each vote where columns name the votes."""
    vocabulary = Vocabulary.of(reading.options)
    sheet = without_totals(whole, reading)
    ticks = Ticks.of(sheet)
    if ticks is None or not _is_one_vote(sheet, ticks, reading, vocabulary):
        return read_wide(sheet, reading, vocabulary)
    roll = _find_roll(sheet, ticks.columns, reading)
    _note_reading(sheet, ticks, roll, reading)
    first = ticks.columns[0]
    answers = with_answers(sheet, {sheet.header[first]: ticks})
    parsed = pivot(answers, roll.voters, roll.votes, first, knowing_headings(vocabulary), reading)
    parsed.layout = _LAYOUT
    for column in roll.vote_columns:
        parsed.issues.attributes[sheet.name(column)] = roll.votes.values(sheet, column)
    taken = [*ticks.columns, *roll.name_columns, *roll.vote_columns]
    add_other_columns(parsed, sheet, (roll.voters, roll.votes), taken, reading, vocabulary)
    for each in profiles_of(sheet, vocabulary):
        if each.column in ticks.columns:
            parsed.columns.append(each.described(Role.RATINGS, "a mark is the row's vote"))
        elif each.column in roll.name_columns:
            parsed.columns.append(each.described(Role.NAMES, "tells the voters apart"))
    return parsed


def read_questions(sheet: Sheet, reading: Reading) -> ParsedTable:
    """An issue for each question, named by what the headers of its columns share."""
    vocabulary, questions = Vocabulary.of(reading.options), ticked_questions(sheet)
    columns = [column for ticks in questions.values() for column in ticks.columns]
    if _are_ratings(sheet, columns, reading, vocabulary):
        return read_wide(sheet, reading, vocabulary)
    question, ticks = next(iter(questions.items()))
    reading.notes.append(
        f"A mark under one of {_listed(sheet, ticks.columns)} is the answer to {quote(question)}"
        f"{', and so on' if len(questions) > 1 else ''}. If each column is an issue, say what "
        f"the marks mean with {mention('codes')}."
    )
    parsed = read_wide(with_answers(sheet, questions), reading, knowing_headings(vocabulary))
    parsed.layout = _LAYOUT
    return parsed


def _are_ratings(
    sheet: Sheet, columns: list[int], reading: Reading, vocabulary: Vocabulary
) -> bool:
    """Whether the ticks are ratings: the options say so, or trisect wrote the table."""
    marks = {spelling(text) for column in columns for text in sheet.filled(column)}
    is_saved = sheet.keys[0] in (NAME_HEADER, GRADED_NAME_HEADER) and sheet.has(WEIGHT)
    are_numbers = vocabulary.scale or vocabulary.exponent or (is_saved and marks <= {"0", "1"})
    return bool(are_numbers or reading.transposed or marks & vocabulary.codes.keys())


def _is_one_vote(sheet: Sheet, ticks: Ticks, reading: Reading, vocabulary: Vocabulary) -> bool:
    ignored = sheet.find(reading.options.get("ignore") or [], "ignore")
    if reading.options.get("columns") or set(ignored) & set(ticks.columns):
        return False
    if _are_ratings(sheet, ticks.columns, reading, vocabulary):
        return False
    if (row := ticks.first_double()) is not None:
        reading.notes.append(
            f"{_listed(sheet, ticks.columns)} are not read as one vote, because row "
            f"{sheet.body.rows[row]} has a mark in two of them."
        )
    return row is None


def _listed(sheet: Sheet, columns: list[int]) -> str:
    return listed([quote(sheet.name(column)) for column in columns])


def _note_reading(sheet: Sheet, ticks: Ticks, roll: _Roll, reading: Reading) -> None:
    names, votes = roll.name_columns, roll.vote_columns
    voters = f"go by {_listed(sheet, names)}" if names else "are numbered 1, 2, …"
    named = f", and votes by {_listed(sheet, votes)}" if votes else ""
    reading.notes.append(
        f"A mark under one of {_listed(sheet, ticks.columns)} is that row's vote. "
        f"Voters {voters} (see {mention('name_column')}){named}. "
        f"If those columns are issues, name them with {mention('columns')}."
    )
    if bare := int((~ticks.ticked.any(axis=1)).sum()):
        reading.notes.append(f"The vote is missing in {counted(bare, 'row')} with no mark.")


LAYOUTS = [
    Layout(read_vote_per_row, test=has_vote_per_row),
    Layout(read_questions, test=lambda sheet: bool(ticked_questions(sheet))),
]
