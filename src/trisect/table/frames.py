"""Taking a pandas, Polars or other data frame apart."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from trisect.base.errors import InputError, printable
from trisect.table.marks import NAME_HEADER, WEIGHT
from trisect.table.rating_words import known_word, spelling

_SAMPLE_ROWS = 1000


@dataclass(frozen=True)
class FrameParts:
    """The arguments of a Situation, as found in a data frame."""

    cells: NDArray[Any]
    agents: list[str] | None = None
    issues: list[str] | None = None
    agent_weights: list[Any] | None = None
    issue_weights: list[Any] | None = None
    index: list[Any] | None = None


@dataclass(frozen=True)
class FrameColumns:
    """A frame's columns, each a Narwhals series.

    ``index`` has the labels of a pandas frame's rows, by which a user may choose some of them.
    Where they are names, ``names`` has them as text, and ``corner`` is their header.
    """

    header: list[str]
    columns: list[Any]
    index: list[Any] | None = None
    names: list[str] | None = None
    corner: str = NAME_HEADER


def is_frame(value: object) -> bool:
    """Whether this looks like a data frame, without importing any library of them."""
    return hasattr(type(value), "columns")


def frame_outline(frame: Any) -> tuple[list[str], int]:
    """The column names and the number of rows, without copying a cell."""
    import narwhals

    table = _wrapped(frame)
    with _reported():
        labels = frame.columns if _is_like_pandas(frame) else table.collect_schema().names()
        is_lazy = isinstance(table, narwhals.LazyFrame)
        height = table.select(narwhals.len()).collect().item() if is_lazy else len(table)
    return [_name(label) for label in labels], height


def frame_columns(frame: Any) -> FrameColumns:
    """Take any frame apart. Both ``read`` and ``Situation`` start from this."""
    import narwhals

    header, _ = frame_outline(frame)
    table = _wrapped(frame)
    if isinstance(table, narwhals.LazyFrame):
        with _reported():
            table = table.collect()
    columns = list(table.iter_columns())
    index = narwhals.maybe_get_index(table)
    if index is None or _counts_rows(index, columns):
        return FrameColumns(header, columns, None if index is None else index.tolist())
    flat = index.to_flat_index()
    labels, gaps = flat.tolist(), flat.isna().tolist()
    names = ["" if gap else _name(label) for label, gap in zip(labels, gaps, strict=True)]
    corner = NAME_HEADER if index.name is None else str(index.name)
    return FrameColumns(header, columns, labels, names, corner)


def column_values(column: Any) -> list[Any]:
    """The values of a Narwhals series, with None for the gaps."""
    import narwhals

    # NumPy scalars print as they were typed; a float32 turned into a float does not.
    values = column.to_numpy() if column.dtype == narwhals.Float32 else column.to_list()
    gaps = column.is_null().to_list()
    return [None if gap else value for value, gap in zip(values, gaps, strict=True)]


@contextmanager
def _reported() -> Iterator[None]:
    """Turn any error of a frame's library, such as a lazy query's, into an ``InputError``."""
    try:
        yield
    except Exception as error:
        reason = printable(str(error).partition("\n")[0])
        raise InputError(f"This data frame cannot be read: {reason}") from error


def _wrapped(frame: Any) -> Any:
    import narwhals

    # Narwhals refuses repeated column names, which pandas allows.
    if _is_like_pandas(frame):
        frame = frame.copy(deep=False)
        frame.columns = range(len(frame.columns))
    with _reported():
        return narwhals.from_native(frame)


def _is_like_pandas(frame: Any) -> bool:
    return hasattr(type(frame), "iloc") and hasattr(type(frame), "shape")


def _name(label: object) -> str:
    """A label as a person would write it. A gap in a column of ids makes floats of them all."""
    if type(label) is str:
        return label
    if isinstance(label, tuple):
        return "-".join(filter(None, map(_name, label)))
    return str(label).removesuffix(".0") if isinstance(label, float | np.floating) else str(label)


def _counts_rows(index: Any, columns: list[Any]) -> bool:
    """Whether an index is only pandas' own numbering, perhaps left over from a filter."""
    if index.name is not None:
        return False
    if type(index).__name__ == "RangeIndex":
        return True
    return index.dtype.kind == "i" and _holds_names(column_values(columns[0]) if columns else [])


def frame_parts(frame: Any) -> FrameParts:
    """Split a frame in the table format: names, a ``weight`` column and row, and ratings."""
    found = frame_columns(frame)
    issues, columns, agents = found.header, list(map(column_values, found.columns)), found.names
    if agents is None and columns and _holds_names(columns[0]):
        agents = columns.pop(0)
        del issues[0]
    agent_weights = None
    weight_column = next((at for at, name in enumerate(issues) if _is_weight(name)), None)
    if weight_column is not None:
        agent_weights = columns.pop(weight_column)
        del issues[weight_column]
    weight_row = next((at for at, name in enumerate(agents or ()) if _is_weight(name)), None)
    issue_weights = None
    if weight_row is not None:
        issue_weights = [values.pop(weight_row) for values in columns]
        for values in (agents, agent_weights, found.index):
            if values is not None:
                del values[weight_row]
    cells = np.array(columns, dtype=object).T
    return FrameParts(cells, agents, issues, agent_weights, issue_weights, found.index)


def _is_weight(name: str) -> bool:
    return name.strip().casefold() == WEIGHT


def _holds_names(values: Sequence[Any]) -> bool:
    """Whether these are texts, and not ratings with perhaps a slip among them."""
    if not all(isinstance(value, str) for value in values):
        return False
    words = [known_word(spelt) for spelt in map(spelling, values[:_SAMPLE_ROWS]) if spelt != "-"]
    ratings = sum(word is not None and word.side is not None for word in words)
    return not all(words) and 2 * ratings <= len(words)
