"""The members' priorities, from wherever a user gives them."""

import math
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

import numpy as np

from trisect.base.errors import InputError, mention, quote
from trisect.base.names import Directory
from trisect.base.option import Given
from trisect.base.phrases import counted
from trisect.base.rationals import Integers, integers
from trisect.questions.core.study import Study
from trisect.readers.layouts.doubts import is_summary
from trisect.readers.options import Reading, ReadOptions
from trisect.readers.priorities import read_priorities
from trisect.readers.reading import is_file, reading_of
from trisect.table.frames import is_frame
from trisect.table.priorities import Priorities
from trisect.table.situation import Situation


def with_priorities(study: Study, given: Given) -> tuple[Priorities | None, Study]:
    """The priorities in force, and the study with the notes on them."""
    priorities, study = _given_priorities(study, given)
    return priorities, noting_empty_cells(study, priorities)


def _given_priorities(study: Study, given: Given) -> tuple[Priorities | None, Study]:
    """Read the priorities. Their file is listed with the table's, so no output replaces it."""
    source, table = given["priorities"], study.table
    if source is None or isinstance(source, Priorities):
        return source or table.priorities, study
    if isinstance(source, np.ndarray | list | tuple):
        if len(source) != len(table.agents):
            raise InputError(
                f"There are {len(source):,} rows of priorities for "
                f"{counted(len(table.agents), 'agent')}."
            )
        source = dict(zip(table.agents, source, strict=True))
    if not (is_file(source) or is_frame(source)):
        return Priorities.of(source, table.issues), study
    options: ReadOptions = {"decimal": given["decimal"], "encoding": given["encoding"]}
    reading = reading_of(source, options) if is_file(source) else Reading("The priorities", options)
    priorities = read_priorities(source, reading)
    if priorities.is_blank:
        reading.notes.append(f"{reading.source} holds no priorities, so the issue weights count.")
    notes = [*study.setting.notes, *reading.notes]
    setting = replace(study.setting, table=table.with_weights(files=reading.files), notes=notes)
    return priorities, replace(study, setting=setting)


def noting_empty_cells(study: Study, priorities: Priorities | None) -> Study:
    """The study with a note on empty priorities, whose issue weights may be on another scale."""
    if priorities is None:
        return study
    columns = _columns(priorities, study.table)
    empty = sum(
        _cell(priorities, row, columns.get(issue)) is None
        for row in _members_rows(study, priorities).values()
        for issue in study.issues.tolist()
    )
    if not empty:
        return study
    takes = "takes its issue's weight" if empty == 1 else "take their issues' weights"
    note = f"Among the priorities, {counted(empty, 'empty cell')} {takes}."
    return replace(study, setting=replace(study.setting, notes=[*study.setting.notes, note]))


def own_priorities(study: Study, priorities: Priorities | None) -> dict[int, Integers]:
    """For each member who has some, by its index in G, its priorities over T as integers.

    An empty cell has the issue's weight as the table gives it, not as a share of all weights.
    """
    if priorities is None:
        return {}
    weights, found = list(study.table.issue_weights), {}
    columns = _columns(priorities, study.table)

    def priority(row: int, issue: int) -> Fraction:
        cell = _cell(priorities, row, columns.get(issue))
        return weights[issue] if cell is None else cell

    for member, row in _members_rows(study, priorities).items():
        values = [priority(row, issue) for issue in study.issues.tolist()]
        on_every_issue = (priority(row, issue) for issue in range(len(weights)))
        if not any(priorities.cells[row]) and not any(on_every_issue):
            raise InputError(
                f"{priorities.place(row)}: every priority is 0. Raise one, or leave the row "
                "empty to use the issue weights."
            )
        common = math.lcm(*(value.denominator for value in values))
        found[member] = integers(int(value * common) for value in values)
    return found


def _members_rows(study: Study, priorities: Priorities) -> dict[int, int]:
    """The row of each member who has a filled one, by its index in G."""
    members = {agent: member for member, agent in enumerate(study.members.tolist())}
    rows = _rows(priorities, study.table)
    return {members[agent]: row for agent, row in rows.items() if agent in members}


def _rows(priorities: Priorities, table: Situation) -> dict[int, int]:
    """The row of each agent who has a filled one."""
    filled = (row for row, cells in enumerate(priorities.cells) if set(cells) != {None})
    named = {row: (priorities.agents[row], priorities.place(row)) for row in filled}
    return _by_index(named, table.agent_directory, table.origin.dropped_agents)


def _columns(priorities: Priorities, table: Situation) -> dict[int, int]:
    """The column of each issue. One with no number, such as of remarks, may have any name."""
    named = {
        column: (issue, f"{priorities.source}, column {quote(issue)}")
        for column, issue in enumerate(priorities.issues)
        if table.issue_directory.matches(issue)
        or any(isinstance(row[column], Fraction) for row in priorities.cells)
    }
    return _by_index(named, table.issue_directory, table.origin.dropped_issues)


def _by_index(
    named: Mapping[int, tuple[str, str]], directory: Directory, dropped: frozenset[str]
) -> dict[int, int]:
    """From rows or columns with their names and places, to each one by its index in the table."""
    found: dict[int, int] = {}
    for line, (name, place) in named.items():
        # Whoever shares out 100 points adds them up beside the last issue, or below the last agent.
        if (name in dropped or is_summary(name)) and not directory.matches(name):
            continue
        if found.setdefault(directory.index(name, place), line) != line:
            raise InputError(f"{place}: {quote(name)} has priorities already.")
    return found


def _cell(priorities: Priorities, row: int, column: int | None) -> Fraction | None:
    """One priority, or None for an empty cell or an issue with no column."""
    cell = None if column is None else priorities.cells[row][column]
    if isinstance(cell, str):
        hint = f" For a decimal mark, see {mention('decimal')}." if "," in cell else ""
        place = priorities.place(row, column)
        raise InputError(f"{place}: {quote(cell)} is not a number from 0 up.{hint}")
    return cell
