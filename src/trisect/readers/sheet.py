"""A header with the rows below it, and the ways to name its columns."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from functools import cached_property

import numpy as np

from trisect.base.errors import InputError, mention, quote
from trisect.base.names import Directory, NameList, folded, split_line
from trisect.base.option import about, one_or_many
from trisect.base.rationals import Indices, Mask
from trisect.readers.grid import Grid, Place
from trisect.table.marks import NAME_HEADER

_RANGE = ".."
_LONGEST_REFERENCE = 40


@dataclass(frozen=True)
class Sheet:
    """A header and the rows below it. A table without a header has ``header`` all empty.

    ``questions`` has the question above each header, where a survey's header has two rows.
    """

    header: Sequence[str]
    body: Grid
    has_header: bool = True
    questions: Mapping[str, str] | None = None
    _positions: Sequence[int] | None = None
    """Where each column stood in the whole table, if this is a part of it."""

    @cached_property
    def keys(self) -> list[str]:
        """The header, in the form in which names are compared."""
        return [folded(name) for name in self.header]

    @property
    def looks_saved(self) -> bool:
        """Whether the header begins like that of a table that trisect wrote."""
        return self.keys[0].startswith(NAME_HEADER)

    def has(self, *keys: str) -> bool:
        """Whether the header has all of these folded names."""
        return set(keys) <= set(self.keys)

    def at(self, key: str) -> int:
        """The index of a column that is known to be there."""
        return self.keys.index(key)

    def texts(self, key: str) -> list[str]:
        """The cells of a column, or empty ones where there is no such column."""
        return self.body.column(self.at(key)) if self.has(key) else [""] * self.body.height

    def filled(self, column: int) -> list[str]:
        """The distinct texts of a column, without the empty one."""
        return list(filter(None, self.body.distinct_texts(column)))

    def name(self, column: int) -> str:
        """A column's header, or else a name made from its number."""
        return self.header[column] or f"column{self.number(column)}"

    def number(self, column: int) -> int:
        """The number by which a user may name a column."""
        return 1 + (column if self._positions is None else self._positions[column])

    def find(self, names: NameList, keyword: str) -> list[int]:
        """The columns that an option names: by header, number, range or pattern."""
        what = f"{self.body.source}: {mention(keyword)}"
        found: set[int] = set()
        with about(keyword):
            for value in map(str, one_or_many(names)):
                for part in [value] if self._named(value) else split_line(value, what):
                    found.update(self._named(part) or self._spanned(part, what))
        return sorted(found)

    def find_one(self, name: str, keyword: str) -> int:
        """The one column that an option names."""
        found = self.find([name], keyword)
        if len(found) != 1:
            raise InputError(
                f"{self.body.source}: {mention(keyword)} must name one column, not {quote(name)}."
            )
        return found[0]

    def find_one_or_none(self, name: str, keyword: str) -> int | None:
        """``find_one``, for an option that also takes the word "none"."""
        return None if folded(name) == "none" else self.find_one(name, keyword)

    def reference(self, column: int) -> str:
        """A short, plain text that names just this column: its header, or else its number."""
        name, number = self.name(column), str(self.number(column))
        is_plain = len(name) <= _LONGEST_REFERENCE and name.isprintable() and _RANGE not in name
        if is_plain and not {",", '"'} & set(name) and self._named(name) == [column]:
            return name
        return number if self._named(number) == [column] else '"' + name.replace('"', '""') + '"'

    def selection(self, columns: Iterable[int]) -> str:
        """A text that names just these columns, with a range for each long run of them."""
        parts: list[str] = []
        for run in consecutive_runs(sorted(columns)):
            references = [self.reference(column) for column in run]
            ends = references[0] + _RANGE + references[-1]
            parts += [ends] if len(references) > 2 and '"' not in ends else references
        return ",".join(parts)

    @cached_property
    def _columns_by_name(self) -> dict[str, list[int]]:
        columns: dict[str, list[int]] = {}
        for column in range(len(self.header)):
            columns.setdefault(self.name(column), []).append(column)
        return columns

    @cached_property
    def _columns_by_number(self) -> dict[str, list[int]]:
        return {str(self.number(column)): [column] for column in range(len(self.header))}

    @cached_property
    def _directory(self) -> Directory:
        return Directory(list(self._columns_by_name), "column")

    def _named(self, name: str) -> list[int]:
        """All the columns with this header. If there is none, the column with this number."""
        found = self._directory.matches(name)
        if len(found) == 1:
            return self._columns_by_name[self._directory.names[found[0]]]
        return [] if found else self._columns_by_number.get(name.strip(), [])

    def _spanned(self, part: str, what: str) -> Sequence[int]:
        """The columns of a range or a pattern."""
        # A header may end in dots, so each place where the range could part is tried.
        for dots in re.finditer(r"(?=\.\.)", part):
            ends = self._named(part[: dots.start()]), self._named(part[dots.start() + 2 :])
            if all(ends):
                return range(min(map(min, ends)), max(map(max, ends)) + 1)
        # Forms name the rows of a grid as "Question [row]", so a bracket is only a bracket.
        pattern = folded(part).replace("[", "[[]")
        if matching := [at for at, key in enumerate(self.keys) if fnmatchcase(key, pattern)]:
            return matching
        unknown = next((end for end in part.split(_RANGE) if not self._named(end)), part)
        return [self._directory.index(unknown, what)]

    def place(self, row: int, column: int) -> Place:
        """Where a cell of the body is."""
        return self.body.place(row, column, self.header[column])

    def with_columns(self, columns: Iterable[int]) -> "Sheet":
        """The sheet of only these columns, which keep their numbers."""
        kept = np.fromiter(columns, dtype=np.intp)
        return replace(
            self,
            header=[self.header[at] for at in kept],
            body=self.body.with_columns(kept),
            _positions=[self.number(at) - 1 for at in kept.tolist()],
        )

    def with_rows(self, rows: slice | Indices | Mask) -> "Sheet":
        """The sheet with only these rows of its body."""
        return replace(self, body=self.body.with_rows(rows))


def consecutive_runs(columns: Iterable[int]) -> list[list[int]]:
    """The columns in runs of neighbours.

    >>> consecutive_runs([1, 2, 3, 5, 7, 8])
    [[1, 2, 3], [5], [7, 8]]
    """
    runs: list[list[int]] = []
    for column in columns:
        if runs and column == runs[-1][-1] + 1:
            runs[-1].append(column)
        else:
            runs.append([column])
    return runs


def headed(grid: Grid) -> Sheet:
    """A grid whose first row is known to be its header."""
    return Sheet(grid.row(0), grid.with_rows(slice(1, None)))
