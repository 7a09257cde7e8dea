"""Parquet files, data frames, arrays and nested lists.

Frames go a column at a time, so that only distinct values pass through Python.
"""

import json
import re
from collections import Counter
from itertools import chain
from typing import IO, TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from trisect.base.rationals import FLOAT_ROOM, Integers
from trisect.readers.containers.stream import chunks
from trisect.readers.grid import BLANK, Grid, GridBuilder, IsLong
from trisect.readers.limits import check_bytes, check_grid, check_table
from trisect.readers.options import Reading
from trisect.table.frames import FrameColumns, column_values, frame_columns, frame_outline
from trisect.table.marks import NAME_HEADER

if TYPE_CHECKING:
    import polars

_DIGITS = [str(digit) for digit in range(-9, 10)]
_COMMON_TEXTS = 100
_SAMPLE_ROWS = 50
_CELLS_PER_BLOCK = 2**22
_CELLS_ONE_BY_ONE = 2**13
# A key and its value in Thrift's compact protocol: a text of 6 bytes, then one of any length.
_PANDAS_KEY = re.compile(rb"\x18\x06pandas\x18[\x80-\xff]{0,4}[\x00-\x7f](?=\s*\{)")


def add_polars_rows(frame: "polars.DataFrame", builder: GridBuilder) -> None:
    """Add a frame whose columns are text, or Int8 from -9 to 9."""
    import polars

    cells = builder.add_block(*frame.shape)
    common = _common_texts(frame.select(polars.col(polars.String)))
    # One pass turns every digit, and every common text, into an index into ``lookup``.
    lookup = builder.encoded(["", *_DIGITS, *common])
    index_of_zero, first_text = 1 + _DIGITS.index("0"), 1 + len(_DIGITS)
    texts = polars.col(polars.String).cast(polars.Enum(common), strict=False).to_physical()
    indices = frame.with_columns(
        (polars.col(polars.Int8) + index_of_zero).fill_null(0), (texts + first_text).fill_null(0)
    )
    for at, (column, series) in enumerate(zip(frame, indices, strict=True)):
        index = series.to_numpy()
        # A rare text has the index 0 too, and sends its column the slow way.
        if len(index) - np.count_nonzero(index) == column.null_count():
            lookup.take(index, out=cells[:, at], mode="clip")
        else:
            cells[:, at] = _encoded_polars_texts(column, builder)


def _common_texts(frame: "polars.DataFrame") -> list[str]:
    sample = frame.head(_SAMPLE_ROWS).to_dict(as_series=False)
    counts = Counter(filter(None, chain.from_iterable(sample.values())))
    return [text for text, count in counts.most_common(_COMMON_TEXTS) if count > 1]


def _encoded_polars_texts(column: "polars.Series", builder: GridBuilder) -> Integers:
    """The number of each text in a column."""
    import polars

    column = column.fill_null("")
    distinct = column.unique(maintain_order=True)
    if len(distinct) == len(column):
        return builder.encoded_distinct(distinct.to_list())
    codes = builder.encoded(distinct.to_list())
    return codes.take(column.cast(polars.Enum(distinct)).to_physical().to_numpy())


def read_parquet(stream: IO[bytes], reading: Reading, is_long: IsLong) -> Grid:
    """The column names, then the rows. An index that pandas stored comes first."""
    import polars

    data = b"".join(chunks(stream, reading))
    try:
        scan = polars.scan_parquet(data)
        schema = scan.collect_schema()
        index = _pandas_index(data)
        names = sorted(schema, key=lambda name: name not in index)
        rows = scan.select(polars.len()).collect().item()
        header = [NAME_HEADER if name.startswith("__index_level_") else name for name in names]
        builder = GridBuilder(reading.source, is_long([header]), rows, reading.transposed)
        builder.add_rows([header])
        step = max(_CELLS_PER_BLOCK // len(names), 1)
        unpacked = 0
        for start in range(0, rows, step):
            block = scan.slice(start, step).collect()
            unpacked += _text_bytes(block)
            check_bytes(unpacked, reading.source)
            add_polars_rows(
                polars.DataFrame([_as_text(block[name], builder) for name in names]), builder
            )
            reading.progress(f"Reading {reading.source}", min(start + step, rows), rows)
    except (polars.exceptions.PolarsError, polars.exceptions.PanicException) as error:
        reason = str(error).partition("\n")[0]
        raise reading.error(f"the Parquet file cannot be read ({reason}).") from error
    return builder.build()


def _text_bytes(block: "polars.DataFrame") -> int:
    """The size of the texts once written out. Parquet stores a repeated one only once."""
    from polars import Int64, selectors

    lengths = (
        selectors.string().str.len_bytes(),
        (selectors.categorical() | selectors.enum()).cat.len_bytes(),
        selectors.binary().bin.size(),
    )
    return int(block.select(each.cast(Int64).sum() for each in lengths).to_numpy().sum())


def _pandas_index(data: bytes) -> list[Any]:
    """The columns that pandas stored as its index.

    They come from the file's footer, since Polars marks its reader of metadata as experimental.
    """
    footer = data[-8 - int.from_bytes(data[-8:-4], "little") : -8]
    if (key := _PANDAS_KEY.search(footer)) is None:
        return []
    try:
        text = footer[key.end() :].decode(errors="replace").lstrip()
        return list(json.JSONDecoder().raw_decode(text)[0]["index_columns"])
    except (ValueError, KeyError, TypeError, RecursionError):
        return []


def _as_text(column: "polars.Series", builder: GridBuilder) -> "polars.Series":
    import polars

    text = (column.fill_nan(None) if column.dtype.is_float() else column).cast(polars.String)
    if column.dtype.is_float() or column.dtype.is_decimal():
        text = text.str.strip_suffix(".0")
        builder.mark_numeric(text.drop_nulls().unique())
    return text


def read_array(array: NDArray[Any], reading: Reading) -> Grid:
    """The cells of an array of numbers. Rows and columns go by position, so empty ones stay."""
    if array.ndim != 2:
        raise reading.error(f"expected an array of two dimensions, not {array.ndim}.")
    if reading.options.get("long") is None:
        shape = array.shape[::-1] if reading.transposed else array.shape
        check_table(shape[0], shape[1], reading.source)
    builder = GridBuilder(
        reading.source, long=True, expected_rows=len(array), transposed=reading.transposed
    )
    step = _CELLS_PER_BLOCK // max(array.shape[1], 1) + 1
    for start in range(0, len(array), step):
        block = array[start : start + step]
        values, codes = np.unique(np.asarray(block), return_inverse=True)
        texts = [str(value).removesuffix(".0") for value in values]
        builder.mark_numeric(texts)
        cells = builder.add_block(*block.shape)
        cells[:] = builder.encoded(texts)[codes].reshape(block.shape)
        cells[np.ma.getmaskarray(block)] = builder.codes["nan"]
    return builder.build()


def read_rows(rows: Any, reading: Reading, is_long: IsLong) -> Grid:
    """The cells of nested lists, or of an array that is not all numbers."""
    if isinstance(rows, np.ndarray):
        if rows.ndim == 2:
            height, width = rows.shape
            long = is_long([list(map(str, row)) for row in rows[:1]])
            check_grid(height, width, reading.source, long=long, transposed=reading.transposed)
        rows = rows.tolist()
    if not isinstance(rows, list | tuple) or not all(isinstance(r, list | tuple) for r in rows):
        raise reading.error(
            "expected a path, an open file, a data frame, or a list or array of rows."
        )
    top = [[cell for cell in row if isinstance(cell, str)] for row in rows[:_SAMPLE_ROWS]]
    height, width = len(rows), max(map(len, rows), default=0)
    check_grid(height, width, reading.source, long=is_long(top), transposed=reading.transposed)
    builder = GridBuilder(reading.source, long=True, transposed=reading.transposed)
    builder.add_values(rows)
    return builder.build()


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
        codes = _encoded_polars_texts(column.cast(narwhals.String).to_native(), builder)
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
    """The numbers of a column of texts or categories.

    Any other gives None, since among mixed objects pandas equates 1 and True.
    """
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
