"""Choosing a layout by the header, and the file of votes in a publisher's folder."""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from trisect.base.errors import InputError, printable
from trisect.base.names import folded
from trisect.base.phrases import listed
from trisect.readers.layouts.long import read_long
from trisect.readers.layouts.wide import read_wide
from trisect.readers.options import Reading
from trisect.readers.parsed import ParsedTable
from trisect.readers.publishers import bundestag, polis
from trisect.readers.publishers.layout import Layout
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import Vocabulary

# The modules of this folder. The first that fits is taken, so the least specific come last.
PUBLISHERS = (
    "polis",
    "how_they_vote",
    "voteview",
    "wahl_o_mat",
    "bundestag",
    "qualtrics",
    "lime_survey",
    "surveys",
    "one_hot",
)
_LAYOUTS: list[Layout] = [
    layout for name in PUBLISHERS for layout in import_module(f"{__package__}.{name}").LAYOUTS
]


def read_layout(sheet: Sheet, reading: Reading, vocabulary: Vocabulary) -> ParsedTable:
    """The table by ``--long`` if given, else by its publisher's rules, else by the general ones."""
    folder = reading.folder
    if folder and reading.path in bundestag.files_in(folder) and not _is_published(sheet):
        raise _no_votes_in(folder)
    # A raw Polis dump is refused even with ``long``, until codes say which sign means agree.
    signs_are_stated = vocabulary.codes_only or not sheet.has(*polis.RAW_DUMP)
    if reading.options.get("long") is not None and signs_are_stated:
        return read_long(sheet, reading, vocabulary)
    for layout in _LAYOUTS:
        if layout.fits(sheet):
            return layout.read(sheet, reading)
    return read_wide(sheet, reading, vocabulary)


def has_long_header(rows: Sequence[Sequence[str]]) -> bool:
    """Whether one of these rows is the header of a publisher's row-per-rating file."""
    headers = [set(map(folded, row)) for row in rows[:5]]
    return any(keys >= set(each.columns) for keys in headers for each in _LAYOUTS if each.long)


def votes_in(folder: Path) -> Path:
    """The file to read in a publisher's folder."""
    name = printable(str(folder))
    for pattern in (pattern for layout in _LAYOUTS for pattern in layout.files):
        found = sorted(folder.glob(pattern))
        if len(found) > 1:
            files = listed([printable(path.name) for path in found])
            raise InputError(f"{name} holds {files}. Name one of them.")
        if found:
            return found[0]
    if workbooks := bundestag.files_in(folder):
        return workbooks[0]
    raise _no_votes_in(folder)


def _is_published(sheet: Sheet) -> bool:
    """Whether a sheet is in a layout whose folder may be named."""
    return bundestag.is_recorded_vote(sheet) or any(
        each.fits(sheet) for each in _LAYOUTS if each.files
    )


def _no_votes_in(folder: Path) -> InputError:
    name = printable(str(folder))
    return InputError(f"{name} is a folder with no export of votes in it. Name a file.")
