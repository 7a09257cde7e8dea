"""Choosing a layout by the header, and the file of votes in a publisher's folder."""

from collections.abc import Callable, Sequence
from pathlib import Path

from trisect.base.errors import InputError, printable
from trisect.base.names import folded
from trisect.base.phrases import listed
from trisect.readers.draft import Draft
from trisect.readers.layouts.long import read_long
from trisect.readers.layouts.wide import read_wide
from trisect.readers.options import Reading
from trisect.readers.publishers import (
    google_forms,
    how_they_vote,
    polis,
    qualtrics,
    voteview,
    wahl_o_mat,
)
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import Vocabulary

_Layout = Callable[[Sheet, Reading], Draft]

_LONG: dict[tuple[str, ...], _Layout] = {
    polis.HISTORY: polis.read_history,
    polis.RAW_DUMP: polis.refuse_raw_dump,
    voteview.VOTES: voteview.read_votes,
    wahl_o_mat.POSITIONS: wahl_o_mat.read_positions,
    how_they_vote.MEMBER_VOTES: how_they_vote.read_member_votes,
}
_BY_COLUMNS = _LONG | {polis.MATRIX: polis.read_matrix, polis.COMMENTS: polis.read_from_comments}
_FILES_OF_VOTES = (
    *(f"*{name}.csv*" for name in polis.MATRIX_FILES),
    "member_votes.csv*",
    "*votes.csv*",
)


def read_layout(sheet: Sheet, reading: Reading, vocabulary: Vocabulary) -> Draft:
    """The table by ``--long`` if given, else by its publisher's rules, else by the general ones."""
    signs_are_stated = vocabulary.codes_only or not sheet.has(*polis.RAW_DUMP)
    if reading.options.get("long") is not None and signs_are_stated:
        return read_long(sheet, reading, vocabulary)
    for columns, read in _BY_COLUMNS.items():
        if sheet.has(*columns):
            return read(sheet, reading)
    if qualtrics.is_export(sheet):
        return qualtrics.read_export(sheet, reading)
    if google_forms.is_responses(sheet):
        return google_forms.read_responses(sheet, reading)
    return read_wide(sheet, reading, vocabulary)


def has_long_header(rows: Sequence[Sequence[str]]) -> bool:
    """Whether one of these rows is the header of a publisher's row-per-rating file."""
    return any(set(columns) <= set(map(folded, row)) for row in rows[:5] for columns in _LONG)


def votes_in(folder: Path) -> Path:
    """The file to read in a folder from Polis, Voteview or HowTheyVote."""
    name = printable(str(folder))
    for pattern in _FILES_OF_VOTES:
        found = sorted(folder.glob(pattern))
        if len(found) > 1:
            files = listed([printable(path.name) for path in found])
            raise InputError(f"{name} holds {files}. Name one of them.")
        if found:
            return found[0]
    raise InputError(f"{name} is a folder with no export of votes in it. Name a file.")
