"""Data frames, a column at a time, so that only distinct values pass through Python."""

from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from trisect.base.rationals import FLOAT_ROOM, Integers
from trisect.readers.containers.columnar import encoded_polars_texts
from trisect.readers.grid import BLANK, Grid, GridBuilder, IsLong
from trisect.readers.limits import check_grid
from trisect.readers.options import Reading
from trisect.table.frames import FrameColumns, column_values, frame_columns, frame_outline

_CELLS_ONE_BY_ONE = 2**13


def read_frame(frame: Any, reading: Reading, is_long: IsLong) -> tuple[Grid, FrameColumns]:
    """The column names, then the rows; and the frame's columns from which they came."""
    header, height = frame_outline(frame)
    long = is_long([header])
    check_grid(height, len(header), reading.source, long=long, transposed=reading.transposed)
    found = frame_columns(frame)
    if found.names is not None:
        header = [found.corner, *header]
    builder = GridBuilder(reading.source, long, height, reading.transposed)
    builder.add_rows([header])
    # Values are listed as they are met, so the top of the frame goes row by row, like a file.
    top = min(height, _CELLS_ONE_BY_ONE // max(len(header), 1))
    names = [] if found.names is None else [found.names]
    if top:
        heads = (column_values(column.head(top)) for column in found.columns)
        builder.add_values(zip(*(texts[:top] for texts in names), *heads, strict=True))
    if top < height:
        cells = builder.add_block(height - top, len(header))
        columns = chain(
            map(builder.encoded, names), (_encoded(column, builder) for column in found.columns)
        )
        for at, codes in enumerate(columns):
            cells[:, at] = codes[top:]
    return builder.build(), found


def _encoded(column: Any, builder: GridBuilder) -> Integers:
    """The number of each cell's text. A column with no faster way goes cell by cell."""
    import narwhals

    dtype, codes = column.dtype, None
    is_integer = dtype.is_integer() and dtype not in (narwhals.Int128, narwhals.UInt128)
    if is_integer or dtype in (narwhals.Float32, narwhals.Float64):
        values = np.ascontiguousarray(column.to_numpy())
        # Integers with gaps come as floats, which round the large ones.
        has_gaps = is_integer and values.dtype.kind == "f"
        if not (has_gaps and (np.abs(values) >= FLOAT_ROOM).any()):
            codes = _encoded_numbers(values, builder)
    elif column.implementation.is_pandas():
        codes = _encoded_pandas_texts(column.to_native(), builder)
    elif column.implementation.is_polars() and dtype in (
        narwhals.String,
        narwhals.Categorical,
        narwhals.Enum,
    ):
        codes = encoded_polars_texts(column.cast(narwhals.String).to_native(), builder)
    return builder.encoded_values(column_values(column)) if codes is None else codes


def _encoded_numbers(values: NDArray[Any], builder: GridBuilder) -> Integers:
    """Small whole numbers, which most ratings are, are looked up. The others are sorted."""
    with np.errstate(invalid="ignore"):
        small = values.astype(np.int8)
    low, high = int(small.min()), int(small.max())
    codes = builder.encoded_values(range(low, high + 1)).take(small.astype(np.intp) - low)
    others = np.flatnonzero(small != values)
    distinct, places = np.unique(values[others], return_inverse=True)
    codes[others] = builder.encoded_values(distinct).take(places)
    if values.dtype.kind == "f" and (negative_zeros := np.signbit(values) & (values == 0)).any():
        codes[negative_zeros] = builder.codes["-0"]
    return codes


def _encoded_pandas_texts(column: Any, builder: GridBuilder) -> Integers | None:
    """None unless it holds texts or categories: among other objects, pandas equates 1 and True."""
    import pandas

    # Python's own strings are numbered twice as fast in a bare array, with a small hash table.
    is_bare = column.dtype == object or getattr(column.dtype, "storage", "") == "python"
    try:
        places, found = pandas.factorize(np.asarray(column) if is_bare else column, size_hint=64)
    except (TypeError, UnicodeError, NotImplementedError):
        return None
    distinct = found.tolist()
    if set(map(type, distinct)) <= {str}:
        codes = builder.encoded_distinct(distinct)
    elif column.dtype == "category":
        codes = builder.encoded_values(distinct)
    else:
        return None
    # A gap has the place -1.
    return np.asarray(np.append(codes, BLANK).take(places))
