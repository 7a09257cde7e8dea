"""Excel and OpenDocument workbooks."""

import pickle
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

import numpy as np

from trisect.base.errors import quote
from trisect.base.mentions import mention
from trisect.base.names import Directory
from trisect.base.phrases import listed
from trisect.readers.containers.stream import archive_of, chunks, start_of
from trisect.readers.grid import Grid, GridBuilder
from trisect.readers.limits import MAX_CELLS
from trisect.readers.options import Reading
from trisect.table.rating_words import known_word, spelling

_BASE_MEMORY = 600_000_000
_MEMORY_PER_BYTE = 4
_FORMULA_ERROR = re.compile(rb"<v>(#(?:REF!|DIV/0!|VALUE!|NAME\?|NUM!))</v>")
# A program that writes formulas does not work them out. A result that is text may well be empty.
_NO_RESULT = re.compile(rb'<c (?![^<>]*t="str")[^<>]*><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


def read_workbook(stream: IO[bytes], reading: Reading) -> Grid:
    """The cells of the sheet that is asked for, or else of the one that holds a table."""
    sheets: dict[str, Grid] = {}
    visible: list[str] = []
    for name, is_visible, grid in _sheets(stream, reading):
        sheets[name] = grid
        if is_visible and grid.height:
            visible.append(name)
    wanted = reading.options.get("sheet")
    if wanted is not None:
        return sheets[_named(list(sheets), str(wanted), reading)]
    if not visible:
        raise reading.error(
            f"the workbook is empty, or all that it holds is hidden (see {mention('sheet')})."
        )
    chosen = max(visible, key=lambda name: _promise(sheets[name]))
    if others := [quote(name) for name in visible if name != chosen]:
        reading.notes.append(
            f"Read the sheet {quote(chosen)}, not {listed(others, last='or')}. "
            f"Choose another with {mention('sheet')}."
        )
    return sheets[chosen]


def _named(names: list[str], wanted: str, reading: Reading) -> str:
    numbered = {str(number): name for number, name in enumerate(names, 1)}
    directory = Directory(names, "sheet")
    if wanted in numbered and not directory.matches(wanted):
        return numbered[wanted]
    return names[directory.index(wanted, f"{reading.source}: {mention('sheet')}")]


def _promise(grid: Grid) -> float:
    """How much a sheet looks like the table. All that clearly do are equal, so the first wins."""
    codes, counts = np.unique(grid.cells[:200, :200], return_counts=True)
    words = (known_word(spelling(text)) for text in grid.decoded(codes))
    ratings = int(counts[[word is not None and word.side is not None for word in words]].sum())
    # A legend of the ratings is narrower than this, and notes have fewer of them.
    is_clear = grid.width > 2 and ratings >= 4 and 3 * ratings > counts[codes != 0].sum()
    return np.inf if is_clear else ratings + grid.width / 1e6


def _sheets(stream: IO[bytes], reading: Reading) -> Iterator[tuple[str, bool, Grid]]:
    builders: list[tuple[str, bool, int, frozenset[int], GridBuilder]] = []
    for kind, *content in _messages(stream, reading):
        if kind == "error":
            raise reading.error(f"the workbook cannot be read ({content[0]}).")
        if kind == "sheet":
            name, visible, left, merged = content
            source = f"{reading.source}, sheet {quote(name)}"
            builder = GridBuilder(source, transposed=reading.transposed)
            builders.append((name, visible, left, merged, builder))
        else:
            builders[-1][-1].add_values(content[0])
    for name, visible, left, merged, builder in builders:
        grid = builder.build()
        yield name, visible, replace(grid, columns=grid.columns + left, merged=merged)


def _messages(stream: IO[bytes], reading: Reading) -> Iterator[tuple[Any, ...]]:
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as complaints:
        is_zip = start_of(stream, 2) == b"PK"
        is_ods = is_zip and "content.xml" in archive_of(stream, reading).namelist()
        stream.seek(0)
        # Left to find the format itself, Calamine calls a sheet that is too large an unknown one.
        copy = Path(folder, "workbook.ods" if is_ods else "workbook")
        with copy.open("w+b") as file:
            file.writelines(chunks(stream, reading))
            size = _inspect_parts(file, reading) if is_zip else file.tell()
        worker = Path(__file__).with_name("workbook_worker.py")
        limits = map(str, (_BASE_MEMORY + _MEMORY_PER_BYTE * size, MAX_CELLS))
        command = [sys.executable, "-P", str(worker), str(copy), *limits]
        with subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=complaints
        ) as process:
            yield from _unpickled(process.stdout)
        complaints.seek(0)
        if process.returncode and b"memory" in complaints.read().lower():
            raise reading.error(
                "a sheet spans too many cells, above the limit that can be read. "
                "Look for a stray cell far from the table (Ctrl+End), or save the table as CSV."
            )
        if process.returncode:
            raise reading.error("the workbook is damaged, and cannot be read.")


def _unpickled(pipe: IO[bytes] | None) -> Iterator[tuple[Any, ...]]:
    while pipe:
        try:
            yield pickle.load(pipe)
        except (EOFError, pickle.UnpicklingError):
            return


def _inspect_parts(file: IO[bytes], reading: Reading) -> int:
    """The unpacked size. Reading every part proves the sizes that the archive declares."""
    archive = archive_of(file, reading)
    errors: set[str] = set()
    for part in archive.infolist():
        with archive.open(part) as content:
            for chunk in chunks(content, reading):
                errors.update(error.decode() for error in _FORMULA_ERROR.findall(chunk))
                if b"</f>" in chunk and _NO_RESULT.search(chunk):
                    errors.add("no saved result")
    if errors:
        reading.notes.append(
            f"The workbook has formulas that give {listed(sorted(errors))}. "
            "Such cells are read as empty."
        )
    return sum(part.file_size for part in archive.infolist())
