"""Excel and OpenDocument workbooks."""

import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import IO, Any

from trisect.base.errors import InputError, mention, quote
from trisect.base.names import Directory, folded
from trisect.base.phrases import listed
from trisect.readers.containers.child import Child, ChildError
from trisect.readers.containers.stream import archive_of, chunks, start_of
from trisect.readers.containers.workbook_cells import Flaws, find_and_mend
from trisect.readers.containers.workbook_hidden import hidden_in
from trisect.readers.containers.workbook_parts import ODS_CONTENT
from trisect.readers.containers.workbook_percentages import as_shown
from trisect.readers.containers.workbook_sheets import (
    CLEARLY_A_TABLE,
    are_priorities_for,
    is_named_for_priorities,
    table_among,
    table_likeness,
)
from trisect.readers.grid import Grid, GridBuilder
from trisect.readers.limits import MAX_CELLS
from trisect.readers.options import Reading
from trisect.readers.score_sheets.recognise import (
    PARTIES_SHEET,
    REST_OF_A_FORM,
    header_at,
    scored_among,
)
from trisect.table.priorities import SHEET

_BASE_MEMORY = 600_000_000
_MOST_FAILED_SHEETS = 5
_VALUES_REMEMBERED = 1024
_TOO_LARGE = (
    "a sheet spans too many cells, above the limit that can be read. "
    "Look for a stray cell far from the table (Ctrl+End), or save the table as CSV."
)


def read_workbook(stream: IO[bytes], reading: Reading) -> Grid:
    """The cells of the sheet that is asked for, or else of the one that holds a table."""
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        path, size, flaws_by_sheet = _copied(stream, Path(folder), reading)
        child = stack.enter_context(closing(Child(path, size, _BASE_MEMORY)))
        is_visible = dict(_answer(child, reading.source, "sheets"))
        name, grid = _chosen_sheet(child, is_visible, reading)
        if header_at(grid, reading) is not None:
            for other in [each for each in is_visible if folded(each) == PARTIES_SHEET]:
                reading.sheets[PARTIES_SHEET] = _sheet(child, other, reading)
            grid = _with_percentages(grid, path if flaws_by_sheet else None, name, reading)
        flaws = flaws_by_sheet.get(name) or flaws_by_sheet.get(None) or Flaws()
        if flaws.may_hide:
            with zipfile.ZipFile(path) as archive:
                grid = hidden_in(archive, name, reading).applied(grid, reading)
        elif not flaws_by_sheet:
            reading.refuse(["skip_hidden"], "xls or xlsb files. Save it as xlsx")
    reading.notes.extend(flaws.notes())
    return grid


def _chosen_sheet(child: Child, is_visible: dict[str, bool], reading: Reading) -> tuple[str, Grid]:
    """The name and cells of the sheet to read. Its priorities go into ``reading.sheets``."""
    named_so = filter(is_named_for_priorities, is_visible)
    priorities = min(named_so, key=lambda name: folded(name) != SHEET, default=None)
    wanted = priorities if reading.is_of_priorities and priorities else reading.options.get("sheet")
    if wanted is None:
        name, grid = _likeliest(child, [name for name in is_visible if is_visible[name]], reading)
    else:
        name = _named(list(is_visible), str(wanted), reading)
        grid = _sheet(child, name, reading)
    if priorities is None or priorities == name:
        return name, grid
    if wanted is not None and folded(priorities) == SHEET:
        try:
            _keep_priorities({name: grid, priorities: _sheet(child, priorities, reading)}, reading)
        except InputError as failure:
            reading.notes.append(f"The priorities are not read. {failure}")
            return name, grid
    if SHEET not in reading.sheets:
        reading.notes.append(
            f"The sheet {quote(priorities)} is not read as priorities. For that it must be "
            f"visible, be called {quote(SHEET)}, and name the table's agents down its side "
            "and the issues along its top."
        )
    return name, grid


def _with_percentages(grid: Grid, xml_archive: Path | None, name: str, reading: Reading) -> Grid:
    """A score sheet's grid with its percent signs: 60% and 0.6 are different walk-away points."""
    if xml_archive:
        with zipfile.ZipFile(xml_archive) as archive:
            return as_shown(grid, archive, name, reading)
    if any(text.startswith("0.") for text in grid.numeric):
        reading.notes.append(
            "In xls and xlsb files a cell shown as 60% is read as 0.6, which as a walk-away point "
            "means points. If the sheet has percentages, save it as xlsx."
        )
    return grid


def _copied(
    stream: IO[bytes], folder: Path, reading: Reading
) -> tuple[Path, int, dict[str | None, Flaws]]:
    """A file for the child, its unpacked size, and the flaws of each sheet."""
    is_zip = start_of(stream, 2) == b"PK"
    is_ods = is_zip and ODS_CONTENT in archive_of(stream, reading).namelist()
    stream.seek(0)
    # Left to find the format itself, Calamine calls a sheet that is too large an unknown one.
    copy, mended = folder / ("workbook.ods" if is_ods else "workbook"), folder / "mended"
    with copy.open("w+b") as file:
        file.writelines(chunks(stream, reading))
        if not is_zip:
            return copy, file.tell(), {}
        archive = archive_of(file, reading)
        flaws_by_sheet, is_mended = find_and_mend(archive, mended, reading)
    return (
        mended if is_mended else copy,
        sum(part.file_size for part in archive.filelist),
        flaws_by_sheet,
    )


def _likeliest(child: Child, names: list[str], reading: Reading) -> tuple[str, Grid]:
    """The sheet among these that most likely holds the table, with a note on the others."""
    grids, failures = _filled_sheets(child, names, reading)
    if scored := scored_among(grids, reading):
        chosen: str | None = scored[0]
        grids = {
            n: grid for n, grid in grids.items() if n == chosen or folded(n) not in REST_OF_A_FORM
        }
    else:
        _keep_priorities(grids, reading)
        chosen = table_among(grids, reading) if grids else None
    for name, failure in failures.items():
        if chosen is None:
            raise failure
        # The sheet that failed may be the table, and the chosen one only its legend.
        likeness = table_likeness(grids[chosen])
        is_clear = likeness == CLEARLY_A_TABLE or bool(scored)
        has_ratings_earlier = likeness >= 1 and names.index(chosen) < names.index(name)
        if not (is_clear or has_ratings_earlier):
            raise InputError(f"{failure} To read another sheet, give {mention('sheet')}.")
    if chosen is None:
        raise reading.error(
            f"the workbook is empty, or all that it holds is hidden (see {mention('sheet')})."
        )
    if others := [quote(name) for name in grids if name != chosen]:
        reading.notes.append(
            f"Read the sheet {quote(chosen)}, not {listed(others, last='or')}. "
            f"Choose another with {mention('sheet')}."
        )
    reading.notes.extend(
        f"Read the sheet {quote(chosen)}, and passed over {quote(name)}. {failure}"
        for name, failure in failures.items()
    )
    return chosen, grids[chosen]


def _filled_sheets(
    child: Child, names: list[str], reading: Reading
) -> tuple[dict[str, Grid], dict[str, InputError]]:
    """The sheets that are not empty, and the error of each that cannot be read."""
    grids: dict[str, Grid] = {}
    failures: dict[str, InputError] = {}
    for name in names:
        try:
            if (grid := _sheet(child, name, reading)).height:
                grids[name] = grid
        except InputError as error:
            failures[name] = error
            # Each failure costs a new process.
            if len(failures) > _MOST_FAILED_SHEETS:
                raise
    return grids, failures


def _keep_priorities(grids: dict[str, Grid], reading: Reading) -> None:
    """Move the sheet of priorities from ``grids`` to the reading, if it goes with another sheet."""
    name = next((name for name in grids if folded(name) == SHEET and grids[name].height), None)
    others = {other: grid for other, grid in grids.items() if other != name}
    if name and are_priorities_for(grids[name], others):
        reading.sheets[SHEET] = grids.pop(name)


def _named(names: list[str], wanted: str, reading: Reading) -> str:
    numbered = {str(number): name for number, name in enumerate(names, 1)}
    directory = Directory(names, "sheet")
    if wanted in numbered and not directory.matches(wanted):
        return numbered[wanted]
    return names[directory.index(wanted, f"{reading.source}: {mention('sheet')}")]


def _sheet(child: Child, name: str, reading: Reading) -> Grid:
    source = f"{reading.source}, sheet {quote(name)}"
    builder = GridBuilder(source, transposed=reading.transposed)
    text_of = lru_cache(_VALUES_REMEMBERED, typed=True)(builder.text_of)
    text_of(0.0)  # The cache takes -0.0 for 0.0, and a spreadsheet shows both as 0.
    messages = _answer(child, source, "cells", name, MAX_CELLS)
    left, merged = next(messages)
    for rows in messages:
        builder.add_rows([list(map(text_of, row)) for row in rows])
    grid = builder.build()
    return replace(grid, columns=grid.columns + left, widths=grid.widths + left, merged=merged)


def _answer(child: Child, source: str, *request: object) -> Iterator[Any]:
    try:
        yield from child.ask(*request)
    except ChildError as error:
        # Newer versions of Calamine have a limit of their own.
        if error.out_of_memory or "cell limit" in (error.reason or "").lower():
            problem = _TOO_LARGE
        elif error.reason is None:
            problem = "the workbook is damaged, and cannot be read."
        else:
            problem = f"the workbook cannot be read ({error.reason})."
        raise InputError(f"{source}: {problem}") from None
