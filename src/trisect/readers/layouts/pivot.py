"""Turning a row per rating into a table."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from trisect.base.errors import InputError, quote
from trisect.base.phrases import counted
from trisect.base.rationals import Floats, Indices, Integers
from trisect.readers.cells import RatingCells
from trisect.readers.limits import check_table
from trisect.readers.options import Reading
from trisect.readers.parsed import ParsedTable
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import Vocabulary
from trisect.table.ratings import Ratings
from trisect.table.roster import Roster


@dataclass(frozen=True)
class Keys:
    """The agents or the issues of a long table, and which of them each row is about."""

    names: list[str]
    of_row: Indices

    @classmethod
    def of(cls, sheet: Sheet, *columns: int, tidy: Callable[[str], str] = str) -> "Keys":
        """The distinct values of some columns, joined by dashes, in order of first appearance."""
        body = sheet.body
        combined = np.zeros(body.height, dtype=np.intp)
        for column in columns:
            if not body.cells[:, column].all():
                row = int(body.cells[:, column].argmin())
                raise InputError(f"{sheet.place(row, column)}: the name is missing.")
            joined = combined * len(body.texts) + body.cells[:, column]
            _, first, combined = np.unique(joined, return_index=True, return_inverse=True)
        parts = zip(*(body.decoded(body.cells[first, column]) for column in columns), strict=True)
        names = ["-".join(map(tidy, part)) for part in parts]
        return cls(names, combined).arranged(names[at] for at in np.argsort(first))

    def arranged(self, order: Iterable[str]) -> "Keys":
        """The keys in this order, then any others. Equal names become one, and new ones join."""
        names = list(dict.fromkeys([*order, *self.names]))
        position = {name: at for at, name in enumerate(names)}
        moved = np.array([position[name] for name in self.names], dtype=np.intp)
        return Keys(names, moved[self.of_row])

    def last_rows(self) -> Indices:
        """For each key, the last row that is about it."""
        rows = np.zeros(len(self.names), dtype=np.intp)
        np.maximum.at(rows, self.of_row, np.arange(len(self.of_row)))
        return rows

    def values(self, sheet: Sheet, column: int) -> list[str]:
        """For each key, the column's value in its last row."""
        return sheet.body.decoded(sheet.body.cells[self.last_rows(), column])

    def determine(self, cells: Integers) -> bool:
        """Whether all the rows about one key have the same cell."""
        return bool((cells[self.last_rows()][self.of_row] == cells).all())


def pivot(
    sheet: Sheet,
    agents: Keys,
    issues: Keys,
    column: int,
    vocabulary: Vocabulary,
    reading: Reading,
    times: Floats | None = None,
) -> ParsedTable:
    """The ratings in ``column``. Two for one cell must agree, unless there are ``times``.

    Then the later one stands, and of two at the same time, the one in the later row.
    """
    if not sheet.body.height:
        raise reading.error("no row of ratings is left.")
    shape = len(agents.names), len(issues.names)
    check_table(*shape, reading.source)
    block = sheet.with_columns([column])
    listed, words = RatingCells.of(block, vocabulary, reading).ratings()
    steps = listed.steps[:, 0]
    cells = agents.of_row * shape[1] + issues.of_row

    rows = np.flatnonzero(listed.mask[:, 0])
    rows = rows[np.lexsort((cells[rows],) if times is None else (times[rows], cells[rows]))]
    final = np.append(cells[rows[1:]] != cells[rows[:-1]], True)[: len(rows)]
    winners = rows[final][np.cumsum(final) - final]
    clash = steps[rows] != steps[winners]
    if times is not None:
        _note_ties(block, np.unique(winners[clash & (times[rows] == times[winners])]), reading)
    elif clash.any():
        first, second = int(rows[clash.argmax()]), int(winners[clash.argmax()])
        who = quote(agents.names[agents.of_row[first]]), quote(issues.names[issues.of_row[first]])
        raise InputError(
            f"{block.place(second, 0)}: {who[0]} rates {who[1]} as "
            f"{quote(block.body.text(second, 0))} here, and as {quote(block.body.text(first, 0))} "
            f"in row {block.body.rows[first]}. Keep one."
        )

    table, rated = np.zeros(shape, dtype=steps.dtype), np.zeros(shape, dtype=bool)
    table.flat[cells[rows[final]]] = steps[rows[final]]
    rated.flat[cells[rows[final]]] = True
    ratings = Ratings(table, listed.scale, rated)
    return ParsedTable(
        "one row per rating", ratings, Roster(agents.names), Roster(issues.names), words
    )


def _note_ties(sheet: Sheet, winners: Indices, reading: Reading) -> None:
    if len(winners):
        reading.notes.append(
            f"In {counted(len(winners), 'case')}, as in row {sheet.body.rows[winners[0]]}, a vote "
            "has the same time as the one that it changes. The later row stands."
        )


def numerically(names: Sequence[str]) -> list[str]:
    """Ids in the order of their numbers."""
    return sorted(names, key=lambda name: (len(name), name))
