"""A reading that never raises: the table, or else its refusal with all that could mend it."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, Unpack

from trisect.base.corrected import corrections_of
from trisect.base.errors import InputError
from trisect.base.option import checked, documented
from trisect.readers.grid import Grid
from trisect.readers.header import find_sheet
from trisect.readers.likely import checked_by_trial, likely_roles, likely_words
from trisect.readers.options import ReadOptions
from trisect.readers.publishers import bundestag
from trisect.readers.reading import grid_in, read, reading_of
from trisect.readers.score_sheets.columns import sheet_from
from trisect.readers.score_sheets.recognise import header_at
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import Vocabulary
from trisect.table.origin import Column
from trisect.table.situation import Situation

_MOST_WORDS = 60
_ROWS_ABOVE, _ROWS_BELOW, _COLUMNS_AROUND = 2, 1, 2
_LOWEST_HEADER = 40


class Excerpt(NamedTuple):
    """The cells around a refused one. ``rows`` goes by the file's numbers, and so does ``row``.

    ``column`` is a position in ``header``. ``numbers`` has the file's number for each of those,
    and ``header_row`` that of the header, if it is one row of the file.
    """

    header: tuple[str, ...]
    rows: Mapping[int, tuple[str, ...]]
    row: int
    column: int
    numbers: tuple[int, ...] = ()
    header_row: int | None = None


@dataclass(frozen=True)
class Preview:
    """The answer of ``preview``: a ``table`` or a ``refusal``.

    ``words`` has the rating that each word was given, and ``unknown`` the words that have none.
    After a refusal, the roles in ``columns`` are only what each looks like.
    """

    table: Situation | None = None
    refusal: InputError | None = None
    columns: tuple[Column, ...] = ()
    words: Mapping[str, Fraction | None] = field(default_factory=dict)
    unknown: tuple[str, ...] = ()
    excerpt: Excerpt | None = None


@documented
def preview(path: str | os.PathLike[str], **options: Unpack[ReadOptions]) -> Preview:
    """Try to read a file or a folder, and tell how its columns and words were understood.

    Where ``read`` would raise an ``InputError``, this returns it, with the cells around it.
    """
    try:
        table = read(path, **options)
    except InputError as refusal:
        try:
            return _explained(refusal, path, checked(options, ReadOptions).among(ReadOptions))
        except InputError:  # It has no cells to show.
            return Preview(refusal=refusal)
    return Preview(table, None, table.origin.columns, table.origin.words)


def _explained(refusal: InputError, path: str | os.PathLike[str], options: ReadOptions) -> Preview:
    reading, vocabulary = reading_of(path, options), Vocabulary.of(options)
    grid = grid_in(reading).corrected(corrections_of(path))
    if (top := header_at(grid, reading)) is not None:
        sheet = sheet_from(grid, top, reading)
        return Preview(None, refusal, excerpt=refusal.cell and _excerpt(grid, sheet, *refusal.cell))
    sheet = find_sheet(grid, reading, vocabulary)
    roles = likely_roles(sheet, reading, vocabulary, refusal.cell)
    roles = checked_by_trial(roles, grid, reading)
    words, unknown = likely_words(roles)
    columns = tuple(each.described(role) for each, role in roles.items())
    if refusal.cell is None:
        return Preview(None, refusal, columns, words)
    # Each of these votes has a file of its own, and the cell may be in any of them.
    is_elsewhere = reading.folder and bundestag.is_recorded_vote(sheet)
    excerpt = None if is_elsewhere else _excerpt(grid, sheet, *refusal.cell)
    return Preview(None, refusal, columns, words, unknown[:_MOST_WORDS], excerpt)


def _excerpt(grid: Grid, sheet: Sheet, row: int, column: int) -> Excerpt | None:
    numbers = sheet.body.columns.tolist()
    if column not in numbers:
        return None
    grid = grid.with_columns(grid.columns.searchsorted(numbers))
    tops = range(min(grid.height, _LOWEST_HEADER) if sheet.has_header else 0)
    top = next((at for at in tops if grid.row(at) == list(sheet.header)), None)
    # An empty row is not on the grid. A refusal names one only for the header above it.
    refused = max(int((grid.rows <= row).sum()) - 1, 0)
    around = range(max(refused - _ROWS_ABOVE, 0), min(refused + _ROWS_BELOW + 1, grid.height))
    rows = {refused, *(at for at in around if grid.rows[at] in sheet.body.rows)}
    middle = numbers.index(column)
    near = range(max(middle - _COLUMNS_AROUND, 0), min(middle + _COLUMNS_AROUND + 1, grid.width))
    columns = sorted({0, *near})
    return Excerpt(
        tuple(sheet.name(at) if top is None else sheet.header[at] for at in columns),
        {int(grid.rows[at]): tuple(grid.text(at, c) for c in columns) for at in sorted(rows)},
        int(grid.rows[refused]),
        columns.index(middle),
        tuple(numbers[at] for at in columns),
        None if top is None else int(grid.rows[top]),
    )
