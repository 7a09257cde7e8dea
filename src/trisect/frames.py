"""Taking a pandas, Polars or other data frame apart."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from trisect.errors import InputError
from trisect.table_format import WEIGHT
from trisect.words import known_word, spelling


@dataclass(frozen=True)
class FrameParts:
    """The arguments of a Situation, as found in a data frame."""

    cells: NDArray[Any]
    agents: list[str] | None = None
    issues: list[str] | None = None
    agent_weights: list[Any] | None = None
    issue_weights: list[Any] | None = None


def is_frame(value: object) -> bool:
    """Whether this looks like a data frame, without importing any library of them."""
    return hasattr(type(value), "columns")


def frame_columns(frame: Any) -> tuple[list[str] | None, dict[str, list[Any]]]:
    """The names in a pandas index, if any, and each column's values with None for the gaps."""
    import narwhals

    try:
        table = narwhals.from_native(frame)
    except (TypeError, ValueError) as error:
        raise InputError(f"This data frame cannot be read: {error}") from error
    if isinstance(table, narwhals.LazyFrame):
        table = table.collect()
    index = narwhals.maybe_get_index(table)
    columns = {}
    for column in table.iter_columns():
        # NumPy scalars print as they were typed; a float32 turned into a float does not.
        values = column.to_numpy() if column.dtype == narwhals.Float32 else column.to_list()
        gaps = column.is_null().to_list()
        columns[str(column.name)] = [
            None if gap else value for value, gap in zip(values, gaps, strict=True)
        ]
    if index is None or _counts_rows(index, next(iter(columns.values()), [])):
        return None, columns
    return [str(name) for name in index], columns


def _counts_rows(index: Any, first_column: list[Any]) -> bool:
    """Whether an index is only pandas' own numbering, perhaps left over from a filter."""
    if index.name is not None:
        return False
    is_range = type(index).__name__ == "RangeIndex"
    return is_range or (index.dtype.kind == "i" and _holds_names(first_column))


def frame_parts(frame: Any) -> FrameParts:
    """Split a frame in the table format: names, a ``weight`` column and row, and ratings."""
    agents, columns = frame_columns(frame)
    first = next(iter(columns), None)
    if agents is None and first is not None and _holds_names(columns[first]):
        agents = [str(name) for name in columns.pop(first)]
    weight_column = next((name for name in columns if _is_weight(name)), None)
    agent_weights = None if weight_column is None else columns.pop(weight_column)
    weight_row = next((at for at, name in enumerate(agents or ()) if _is_weight(name)), None)
    issue_weights = None
    if weight_row is not None:
        issue_weights = [values.pop(weight_row) for values in columns.values()]
        for values in (agents, agent_weights):
            if values is not None:
                del values[weight_row]
    cells = np.array(list(columns.values()), dtype=object).T
    return FrameParts(cells, agents, list(columns), agent_weights, issue_weights)


def _is_weight(name: str) -> bool:
    return name.strip().casefold() == WEIGHT


def _holds_names(values: list[Any]) -> bool:
    return all(isinstance(value, str) for value in values) and not all(
        known_word(spelling(value)) for value in values
    )
