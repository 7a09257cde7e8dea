"""The Bundestag's recorded votes: a workbook for each, alone or in a folder."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

from trisect.base.errors import InputError, printable, quote
from trisect.base.phrases import listed
from trisect.readers.containers.files import read_side_file
from trisect.readers.grid import GridBuilder
from trisect.readers.header import find_sheet
from trisect.readers.layouts.long import Keys, pivot
from trisect.readers.options import Reading
from trisect.readers.parsed import ParsedTable, kept_apart
from trisect.readers.publishers.layout import SHAPE_OPTIONS, Layout, reading_beside, several
from trisect.readers.sheet import Sheet
from trisect.readers.ticks import (
    Ticks,
    answer_columns,
    first_stray,
    knowing_headings,
    without_totals,
)
from trisect.readers.vocabulary import Vocabulary
from trisect.table.rating_words import spelling

_NUMBERS = ("Wahlperiode", "Sitzungnr", "Abstimmnr")
_PARTY = "Fraktion/Gruppe"
_TELLTALES = ("wahlperiode", "sitzungnr", "abstimmnr", "fraktion/gruppe", "bezeichnung")
_FILE = re.compile(r"[^~.].*\.xlsx?|[0-9]{8}_.*\.csv", re.IGNORECASE)
_DATE = re.compile(r"(20[0-9]{2})-?([01][0-9])-?([0-3][0-9])")


class _Ballot(NamedTuple):
    """``person`` is the first given name and the bare surname, which other spellings share."""

    name: str
    party: str
    answer: str
    person: tuple[str, str]


class _Vote(NamedTuple):
    name: str
    numbers: tuple[str, ...]
    date: str
    ballots: list[_Ballot]


def is_recorded_vote(sheet: Sheet) -> bool:
    """Whether it has names, ja, nein and three of the Bundestag's columns. Old files lack some."""
    has_names = sheet.has("bezeichnung") or sheet.has("name")
    return has_names and sheet.has("ja", "nein") and sum(map(sheet.has, _TELLTALES)) > 2


def files_in(folder: Path) -> list[Path]:
    """The files that may be recorded votes, dated ones first, and without any lock file."""
    paths = (path for path in folder.glob("*") if _FILE.fullmatch(path.name) and path.is_file())
    return sorted(paths, key=lambda path: (not _DATE.search(path.name), path))


def read_votes(sheet: Sheet, reading: Reading) -> ParsedTable:
    """An issue per vote, named by its period, sitting and number, such as 20-3-1."""
    reading.refuse(SHAPE_OPTIONS, "the Bundestag's recorded votes")
    found = [
        vote
        for each, path in _sheets(sheet, reading)
        for vote in _votes(without_totals(each, reading), path)
    ]
    votes = _with_namesakes_apart(_without_copies(found, reading))
    issues = kept_apart([vote.name for vote in votes], "issue", reading)
    builder = GridBuilder(reading.source, long=True)
    for issue, vote in zip(issues, votes, strict=True):
        builder.add_rows([(ballot.name, issue, ballot.answer) for ballot in vote.ballots])
    long = Sheet(["", "", ""], builder.build())
    vocabulary = knowing_headings(Vocabulary.of(reading.options))
    parsed = pivot(long, Keys.of(long, 0), Keys.of(long, 1), 2, vocabulary, reading)
    parsed.layout = "Bundestag"
    if parties := several((each.name, each.party) for vote in votes for each in vote.ballots):
        parsed.agents.attributes[_PARTY] = [parties.get(name, "") for name in parsed.agents.names]
    about = zip(*((*vote.numbers, vote.date) for vote in votes), strict=True)
    for name, values in zip((*_NUMBERS, "date"), about, strict=True):
        if any(values):
            parsed.issues.attributes[name] = values
    _note_spellings(votes, reading)
    return parsed


def _sheets(first: Sheet, reading: Reading) -> Iterator[tuple[Sheet, Path | None]]:
    yield first, reading.path
    paths = files_in(reading.folder) if reading.folder else []
    for done, path in enumerate(paths):
        if path == reading.path:
            continue
        reading.progress("Reading the votes", done, len(paths))
        its = reading_beside(path, reading)
        sheet = find_sheet(read_side_file(its), its, Vocabulary.of({}))
        if is_recorded_vote(sheet):
            yield sheet, path
        else:
            reading.notes.append(f"Skipped {printable(path.name)}, which is not a recorded vote.")


def _votes(sheet: Sheet, path: Path | None) -> list[_Vote]:
    """The votes of one file, which has several if someone has joined them."""
    day = _DATE.search(path.name) if path else None
    columns = (_numbers(sheet, name.lower()) for name in _NUMBERS)
    ballots: dict[tuple[str, ...], list[_Ballot]] = {}
    for numbers, ballot in zip(zip(*columns, strict=True), _ballots(sheet), strict=True):
        ballots.setdefault(numbers, []).append(ballot)
    unnumbered = printable(path.stem) if path else "vote"
    date = "-".join(day.groups()) if day and len(ballots) == 1 else ""
    return [
        _Vote("-".join(filter(None, numbers)) or unnumbered, numbers, date, its)
        for numbers, its in ballots.items()
    ]


def _numbers(sheet: Sheet, key: str) -> list[str]:
    """A column of whole numbers. A damaged one is refused, or its row would be another vote."""
    numbers = list(map(spelling, sheet.texts(key)))
    for row, number in enumerate(numbers if sheet.has(key) else []):
        if not number.isdecimal():
            raise InputError(f"{sheet.place(row, sheet.at(key))}: this must be a whole number.")
    return numbers


def _ballots(sheet: Sheet) -> Iterator[_Ballot]:
    keys = ("bezeichnung", "titel", "vorname", "name", _PARTY.lower())
    rows = zip(_answers(sheet), *map(sheet.texts, keys), strict=True)
    for row, (answer, full, title, given, surname, party) in enumerate(rows):
        name = full or " ".join(filter(None, (title, given, surname)))
        if not name:
            raise InputError(
                f"{sheet.body.source}, row {sheet.body.rows[row]}: the name is missing."
            )
        person = given.partition(" ")[0], (surname or name).partition(" (")[0]
        yield _Ballot(name, party, answer, person)


def _answers(sheet: Sheet) -> list[str]:
    ticks = Ticks.of(sheet)
    if ticks is None:
        strays = ((first_stray(sheet, column), column) for column in answer_columns(sheet))
        stray, column = next((row, column) for row, column in strays if row is not None)
        text = quote(sheet.body.text(stray, column))
        raise InputError(f"{sheet.place(stray, column)}: {text} is neither 1 nor 0.")
    if (row := ticks.first_double()) is not None:
        place = f"{sheet.body.source}, row {sheet.body.rows[row]}"
        raise InputError(f"{place}: more than one answer is marked. Keep one.")
    if not ticks.ticked.any():
        raise InputError(f"{sheet.body.source}: no answer is marked in any row.")
    return ticks.chosen()


def _without_copies(votes: list[_Vote], reading: Reading) -> list[_Vote]:
    """The votes, each once, though it was saved twice or as both xls and xlsx."""
    kept: dict[tuple[str, frozenset[_Ballot]], _Vote] = {}
    for vote in votes:
        if kept.setdefault((vote.name, frozenset(vote.ballots)), vote) is not vote:
            reading.notes.append(f"The vote {vote.name} is in two files, and counts once.")
    return list(kept.values())


def _with_namesakes_apart(votes: list[_Vote]) -> list[_Vote]:
    """Members who share a name in any vote have their party after it in all."""
    counts = (Counter(ballot.name for ballot in vote.ballots) for vote in votes)
    shared = {name for each in counts for name, count in each.items() if count > 1}

    def apart(ballot: _Ballot) -> _Ballot:
        is_shared = ballot.name in shared and ballot.party
        return ballot._replace(name=f"{ballot.name} ({ballot.party})") if is_shared else ballot

    votes = [vote._replace(ballots=list(map(apart, vote.ballots))) for vote in votes]
    for vote in votes:
        [(name, count)] = Counter(ballot.name for ballot in vote.ballots).most_common(1)
        if count > 1:
            raise InputError(f"{quote(name)} has two rows in the vote {vote.name}. Rename one.")
    return votes


def _note_spellings(votes: list[_Vote], reading: Reading) -> None:
    """Note the names that may be one person. Nothing proves it, so they are not merged."""
    people: dict[tuple[str, str], dict[str, set[int]]] = {}
    for at, vote in enumerate(votes):
        for ballot in vote.ballots:
            people.setdefault(ballot.person, {}).setdefault(ballot.name, set()).add(at)
    pairs = [
        f"{quote(one)} / {quote(other)}"
        for names in people.values()
        for one, other in combinations(names, 2)
        if names[one].isdisjoint(names[other])
    ]
    if pairs:
        reading.notes.append(
            f"These may be two spellings of one member, and stay apart: {listed(pairs)}."
        )


LAYOUTS = [Layout(read_votes, test=is_recorded_vote)]
