"""A reading that never raises: the table, or else its refusal with all that could mend it."""

import os
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, Unpack

from trisect.base.errors import InputError
from trisect.base.option import checked, documented
from trisect.readers.header import find_sheet
from trisect.readers.layouts.margins import find_margins, marked_attributes
from trisect.readers.options import Reading, ReadOptions
from trisect.readers.profile import Content, Profile, profiles_of
from trisect.readers.reading import grid_in, read, reading_of
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import CellKind, Vocabulary
from trisect.table.origin import Column, Role
from trisect.table.situation import Situation

_MOST_WORDS = 60
_MOST_WORDS_IN_A_COLUMN = 12
_ROWS_AROUND, _COLUMNS_AROUND = 2, 2
_RATED = (Content.RATINGS, Content.WORDING, Content.MIXED)


class Excerpt(NamedTuple):
    """The cells around a refused one. ``rows`` goes by the file's numbers, and so does ``row``."""

    header: tuple[str, ...]
    rows: Mapping[int, tuple[str, ...]]
    row: int
    column: int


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
    sheet = find_sheet(grid_in(reading), reading, vocabulary)
    profiles = profiles_of(sheet, vocabulary)
    cell = _position_of(refusal.cell, sheet)
    suspects = {*sheet.find(options.get("columns") or [], "columns"), *(cell[1:] if cell else ())}
    roles = _other_roles(sheet, reading, vocabulary)
    rated = [
        each
        for each in profiles
        if each.column not in roles and (each.content in _RATED or each.column in suspects)
    ]
    roles |= {each.column: Role.ISSUE for each in rated}
    columns = (each.described(roles.get(each.column, Role.ATTRIBUTE)) for each in profiles)
    words = {
        text: meaning.rating
        for each in rated
        for text, meaning in zip(each.texts, each.meanings, strict=True)
        if not meaning.kind & (CellKind.OTHER | CellKind.INVALID)
    }
    candidates = [each for each in profiles if roles.get(each.column, Role.ISSUE) is Role.ISSUE]
    excerpt = None if cell is None else _excerpt(sheet, *cell)
    return Preview(None, refusal, tuple(columns), words, _unknown(candidates, rated), excerpt)


def _other_roles(sheet: Sheet, reading: Reading, vocabulary: Vocabulary) -> dict[int, Role]:
    """The names, the weights and the columns to ignore, unless the refusal is about those."""
    try:
        ignored = marked_attributes(sheet, reading)
        margins = find_margins(sheet, reading, vocabulary, ignored, ())
    except InputError:
        return {}
    found = {margins.names: Role.NAMES, margins.weights: Role.WEIGHTS, margins.labels: Role.LABELS}
    roles = dict.fromkeys(ignored, Role.ATTRIBUTE)
    return roles | {column: role for column, role in found.items() if column is not None}


def _position_of(cell: tuple[int, int] | None, sheet: Sheet) -> tuple[int, int] | None:
    """Where a cell of the file is in the body of its sheet."""
    rows, columns = sheet.body.rows.tolist(), sheet.body.columns.tolist()
    if cell is None or cell[0] not in rows or cell[1] not in columns:
        return None
    return rows.index(cell[0]), columns.index(cell[1])


def _unknown(profiles: Sequence[Profile], rated: Sequence[Profile]) -> tuple[str, ...]:
    """The strays among ratings, and the words that several columns of few values share."""
    few = [each for each in profiles if len(each.sample) <= _MOST_WORDS_IN_A_COLUMN]
    counts = Counter(text for each in few for text in each.having(CellKind.OTHER))
    shared = [text for text, count in counts.most_common() if count > 1]
    strays = [text for each in rated for text in each.having(CellKind.OTHER)]
    return tuple(dict.fromkeys([*shared, *strays]))[:_MOST_WORDS]


def _excerpt(sheet: Sheet, row: int, column: int) -> Excerpt:
    near = range(max(column - _COLUMNS_AROUND, 0), column + _COLUMNS_AROUND + 1)
    columns = sorted({0, *(at for at in near if at < sheet.body.width)})
    rows = range(max(row - _ROWS_AROUND, 0), row + 1)
    return Excerpt(
        tuple(map(sheet.name, columns)),
        {int(sheet.body.rows[at]): tuple(sheet.body.text(at, c) for c in columns) for at in rows},
        int(sheet.body.rows[row]),
        columns.index(column),
    )
