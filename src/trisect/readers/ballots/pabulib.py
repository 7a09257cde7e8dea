"""Pabulib's participatory budgets: the sections META, PROJECTS and VOTES, each with a header."""

import csv
import re
from array import array
from collections.abc import Iterator
from fractions import Fraction
from typing import IO, TypeAlias

import numpy as np

from trisect.base.errors import mention, quote
from trisect.base.names import normal_forms
from trisect.base.rationals import Integers
from trisect.readers.ballots.text import coded, lines_of, note_count, opening, refuse_table_options
from trisect.readers.limits import check_table
from trisect.readers.options import Reading
from trisect.readers.parsed import ParsedTable, kept_apart
from trisect.table.marks import SEVERAL
from trisect.table.ratings import Ratings
from trisect.table.roster import Roster

_START = re.compile(rb'(\xef\xbb\xbf)?\s*"?META"?[; ]*[\r\n]+"?key"? *;', re.IGNORECASE)
_APPROVAL_TYPES = ("approval", "choose-1")
_NOT_CHOSEN, _CHOSEN = "not chosen", "chosen"
_LISTS = {"category", "categories", "target", "targets", "beneficiaries"}
_MOST_COLUMNS = 100

_Row: TypeAlias = dict[str, str]


def is_pabulib(stream: IO[bytes]) -> bool:
    """Whether the content begins with Pabulib's section META."""
    return _START.match(opening(stream, 100)) is not None


def read_pabulib(stream: IO[bytes], encoding: str, reading: Reading) -> ParsedTable:
    """Voters by projects. A chosen project is for, and any other is neutral."""
    refuse_table_options(reading, "a Pabulib file")
    given = coded([_CHOSEN, _NOT_CHOSEN], reading)
    with lines_of(stream, encoding, reading) as lines:
        records = _records(lines, reading)
        meta = _meta(records)
        _check_vote_type(meta.get("vote_type", ""), reading)
        projects = _projects(records, reading)
        issues = projects.pop("project_id")
        voters, chosen = _ballots(records, issues, reading)
    note_count(meta.get("num_projects"), len(issues), "projects", reading)
    note_count(meta.get("num_votes"), len(chosen), "ballots", reading)
    if _NOT_CHOSEN not in given:
        reading.notes.append(
            "A project that a voter did not choose is neutral. "
            f"If it means against, use {mention('codes', f'{_NOT_CHOSEN}=against')}."
        )
    words: dict[str, Fraction | None] = {_CHOSEN: Fraction(1), _NOT_CHOSEN: Fraction(0), **given}
    ratings = Ratings.from_codes(chosen, [words[_NOT_CHOSEN], words[_CHOSEN]])
    agents = kept_apart(voters.pop("voter_id"), "voter", reading)
    names = zip(issues, projects.pop("name", []), strict=False)
    labels = {issue: name for issue, name in names if name}
    return ParsedTable(
        "Pabulib",
        ratings,
        Roster(agents, attributes=dict(voters)),
        Roster(issues, labels=labels, attributes=dict(projects)),
        words,
    )


def _records(lines: Iterator[str], reading: Reading) -> Iterator[tuple[str, ...]]:
    records = csv.reader(lines, delimiter=";", skipinitialspace=True)
    try:
        yield from (cells for cells in map(normal_forms, records) if any(cells))
    except csv.Error as error:
        raise reading.error(
            f"by line {records.line_num}, a quotation mark is never closed, or a cell is too long."
        ) from error


def _begins(section: str, record: tuple[str, ...]) -> bool:
    return record[0].upper() == section and not any(record[1:])


def _meta(records: Iterator[tuple[str, ...]]) -> dict[str, str]:
    meta = {}
    for record in records:
        if _begins("PROJECTS", record):
            break
        if record[0] in ("vote_type", "num_projects", "num_votes"):
            meta[record[0]] = "".join(record[1:2])
    return meta


def _check_vote_type(vote_type: str, reading: Reading) -> None:
    if not vote_type:
        raise reading.error("this Pabulib file states no vote_type. Add it to the section META.")
    if vote_type.lower() not in _APPROVAL_TYPES:
        raise reading.error(
            f"this Pabulib file has ballots of the type {quote(vote_type)}, and only approval "
            "ballots are read. A rank or a number of points does not say who is for a project."
        )


def _rows(
    records: Iterator[tuple[str, ...]], section: str, needed: list[str], reading: Reading
) -> Iterator[_Row]:
    """The rows of one section, by its header. There is at least one."""
    header = [name.lower() for name in next(records, ())]
    for name in needed:
        if header.count(name) != 1:
            raise reading.error(f"it needs a section {section} with one column {quote(name)}.")
    if len(header) > _MOST_COLUMNS:
        raise reading.error(f"{section} has more columns than the limit of {_MOST_COLUMNS}.")
    count = 0
    for record in records:
        if section == "PROJECTS" and _begins("VOTES", record):
            break
        count += 1
        if any(record[len(header) :]):
            raise reading.error(f"row {count:,} of {section} has more cells than its header.")
        cells = record + ("",) * len(header)
        row = {name: cell for name, cell in zip(header, cells, strict=False) if name}
        if not row[needed[0]]:
            raise reading.error(f"row {count:,} of {section} has no {needed[0]}.")
        yield row
    if not count:
        raise reading.error(f"the section {section} is empty.")


def _items(cell: str) -> list[str]:
    """The distinct items of one of the format's lists."""
    return list(dict.fromkeys(filter(None, map(str.strip, cell.split(",")))))


def _append(row: _Row, columns: dict[str, list[str]]) -> None:
    for name, cell in row.items():
        columns.setdefault(name, []).append(cell)


def _projects(records: Iterator[tuple[str, ...]], reading: Reading) -> dict[str, list[str]]:
    columns: dict[str, list[str]] = {}
    seen: set[str] = set()
    for row in _rows(records, "PROJECTS", ["project_id"], reading):
        if row["project_id"] in seen:
            raise reading.error(f"two projects have the id {quote(row['project_id'])}.")
        seen.add(row["project_id"])
        check_table(1, len(seen), reading.source)
        row |= {name: SEVERAL.join(_items(row[name])) for name in _LISTS.intersection(row)}
        _append(row, columns)
    return columns


def _ballots(
    records: Iterator[tuple[str, ...]], projects: list[str], reading: Reading
) -> tuple[dict[str, list[str]], Integers]:
    """The voters' columns, and a grid with 1 where a voter chose a project."""
    index = {project: at for at, project in enumerate(projects)}
    columns: dict[str, list[str]] = {}
    chosen = array("i")
    for at, row in enumerate(_rows(records, "VOTES", ["voter_id", "vote"], reading)):
        check_table(at + 1, len(projects), reading.source)
        for project in _items(row.pop("vote")):
            if project not in index:
                raise reading.error(
                    f"the voter {quote(row['voter_id'])} chose {quote(project)}, "
                    "which is not among the PROJECTS."
                )
            chosen.append(at * len(projects) + index[project])
        _append(row, columns)
    cells = np.zeros((len(columns["voter_id"]), len(projects)), dtype=np.int8)
    cells.put(np.asarray(chosen), 1)
    return columns, cells
