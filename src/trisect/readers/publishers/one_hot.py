"""Votes from any source with a column per answer, and a tick under yes, no or another."""

from trisect.base.errors import quote
from trisect.base.mentions import mention
from trisect.base.phrases import counted, listed
from trisect.readers.layouts.long import add_other_columns
from trisect.readers.layouts.pivot import pivot
from trisect.readers.layouts.wide import read_wide
from trisect.readers.options import Reading
from trisect.readers.parsed import ParsedTable
from trisect.readers.profile import profiles_of
from trisect.readers.publishers.layout import Layout
from trisect.readers.publishers.voters import Roll, find_roll, rating_spellings
from trisect.readers.sheet import Sheet
from trisect.readers.ticks import (
    Ticks,
    knowing_headings,
    ticked_questions,
    with_answers,
    without_totals,
)
from trisect.readers.vocabulary import Vocabulary
from trisect.table.marks import GRADED_NAME_HEADER, NAME_HEADER, WEIGHT
from trisect.table.origin import Role
from trisect.table.rating_words import spelling

_LAYOUT = "a column per answer"


def has_vote_per_row(sheet: Sheet) -> bool:
    """Whether the ticks are one vote, and not issues that happen to be called yes and no."""
    if not sheet.has_header or (ticks := Ticks.of(sheet := without_totals(sheet))) is None:
        return False
    others = [at for at in range(sheet.body.width) if at not in ticks.columns]
    rivals = [sides for at in others if len(sides := rating_spellings(sheet, at)) > 1]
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
    roll = find_roll(sheet, ticks.columns, reading)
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
    """Options can say that the ticks are ratings, and in a table that trisect wrote they are."""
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


def _note_reading(sheet: Sheet, ticks: Ticks, roll: Roll, reading: Reading) -> None:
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
