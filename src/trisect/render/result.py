"""What every result offers to those who save or show it, and its JSON document."""

import json
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, ClassVar, TypeAlias

from trisect import __version__
from trisect.base.data_table import DataTable, notebook_html
from trisect.table.marks import SCHEMA
from trisect.table.situation import Situation

Json: TypeAlias = dict[str, Any]
Settings: TypeAlias = dict[str, Fraction | int | str | None]


@dataclass(frozen=True, kw_only=True)
class Result(ABC):
    """An answer about ``table``. ``notes`` has a sentence for each thing that was assumed."""

    is_its_table: ClassVar[bool] = False
    """Whether a spreadsheet of it is the table itself, in the form that reads back."""

    table: Situation = field(compare=False)
    notes: tuple[str, ...]

    @property
    def saved_notes(self) -> tuple[str, ...]:
        """The notes for a saved file, with any cautions that a view gives in its text."""
        return self.notes

    @property
    def settings(self) -> Settings:
        """The parameters that a table's caption states, by their symbols. None is not in force."""
        return {}

    def to_dict(self) -> Json:
        """What ``--json`` prints."""
        return {
            key: list(value) if isinstance(value, Iterator) else value
            for key, value in self.to_lazy_dict().items()
        }

    def to_lazy_dict(self) -> Json:
        """``to_dict``, with an iterator in place of a list that may not fit in memory."""
        return {
            "schema": SCHEMA,
            "version": __version__,
            "notes": list(self.saved_notes),
            **self._content(),
        }

    @abstractmethod
    def tables(self) -> Iterator[DataTable]:
        """Tables with a row per record. The first is the one for a CSV file or a data frame."""

    def printed_tables(self) -> Iterator[DataTable]:
        """The tables for a page, where a matrix or a grid reads better than a list of records."""
        return self.tables()

    def to_frame(self, backend: str = "polars") -> Any:
        """The main table, as a ``"polars"`` or a ``"pandas"`` data frame."""
        return next(self.tables()).to_frame(backend)

    def _repr_html_(self) -> str:
        return notebook_html(self.printed_tables(), self.saved_notes)

    @abstractmethod
    def _content(self) -> Json: ...


def json_pieces(result: Result) -> Iterator[str]:
    """The document in ASCII, with a line per key and per item of a stream."""
    for number, (key, value) in enumerate(result.to_lazy_dict().items()):
        opening = "," if number else "{"
        yield f"{opening}\n  {_dumped(key)}: "
        if isinstance(value, Iterator):
            yield "["
            for index, item in enumerate(value):
                yield f"{',' if index else ''}\n    {_dumped(item)}"
            yield "\n  ]"
        else:
            yield _dumped(value)
    yield "\n}\n"


def _dumped(value: object) -> str:
    return json.dumps(value, allow_nan=False)
