"""The fast way through a large CSV file: Polars, for the stretches that follow RFC 4180.

Polars pads short rows without a word and has its own reading of stray quotes. So it gets only
text on which every parser agrees, and the csv module gets the rest.
"""

from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from trisect.base.rationals import Integers, Mask
from trisect.readers.containers.columnar import add_polars_rows
from trisect.readers.grid import GridBuilder

if TYPE_CHECKING:
    import polars

_SAMPLE_ROWS = 20
_DIGITS = {None, *map(str, range(-9, 10))}
_QUOTE = ord('"')
# Polars has a cost per column, which a wider table has too few rows to repay.
_WIDEST = 2000


def outside_quotes(data: Integers) -> Mask:
    """Whether an even number of quotation marks stand at or before each byte."""
    return np.asarray(~np.logical_xor.accumulate(data == _QUOTE))


def add_regular_rows(text: str, delimiter: str, builder: GridBuilder) -> bool:
    """Add the rows if they are all well formed and as wide as those before. Else add nothing."""
    if not (1 < builder.width <= _WIDEST and delimiter.isascii()):
        return False
    if "\r" in text:
        text = text.replace("\r\n", "\n")
    encoded = (text if text.endswith("\n") else text + "\n").encode(errors="replace")
    if b"\r" in encoded or not _is_regular(encoded, ord(delimiter), builder.width):
        return False

    frame = _parsed(encoded, delimiter, builder.width)
    if frame is not None:
        add_polars_rows(frame, builder)
    return frame is not None


def _parsed(encoded: bytes, delimiter: str, width: int) -> "polars.DataFrame | None":
    """The rows as text. Columns of single digits come as Int8, which is twice as fast."""
    import polars

    read = partial(polars.read_csv, encoded, has_header=False, separator=delimiter)
    as_text = dict.fromkeys(map(str, range(width)), polars.String)
    with suppress(polars.exceptions.PolarsError):
        sample = read(schema=as_text, n_rows=_SAMPLE_ROWS).to_dict(as_series=False)
        digits = {name: polars.Int8 for name, cells in sample.items() if _DIGITS.issuperset(cells)}
        frame = read(schema={**as_text, **digits})
        # Any other spelling of a number, such as 07 or +1, is longer, and would not add up.
        quotes = encoded.count(b'"') if b'"' in encoded else 0
        if _written_length(frame) == len(encoded) - quotes:
            return frame
    with suppress(polars.exceptions.PolarsError):
        return read(schema=as_text)
    return None


def _written_length(frame: "polars.DataFrame") -> int:
    """The bytes that the rows take, apart from quotation marks, if each number is one digit."""
    import polars

    text, digit = polars.col(polars.String), polars.col(polars.Int8)
    letters = frame.select((text.str.len_bytes() - text.str.count_matches('"')).sum())
    signs = frame.select(digit.count() + (digit < 0).sum())
    sums = [*letters.to_numpy().ravel().tolist(), *signs.to_numpy().ravel().tolist()]
    return int(sum(sums)) + frame.height * frame.width


def _is_regular(encoded: bytes, delimiter: int, width: int) -> bool:
    """Whether quotes only enclose whole cells, and the rows have ``width`` cells on average."""
    data = np.frombuffer(encoded, dtype=np.uint8)
    separators, ends = data == delimiter, data == ord("\n")
    if b'"' in encoded:
        quotes = np.flatnonzero(data == _QUOTE)
        edges = [delimiter, ord("\n"), _QUOTE]
        # The text ends with a line end, so a quote at its very start passes too.
        beside = np.concatenate([data[quotes[::2] - 1], data[quotes[1::2] + 1]])
        if len(quotes) % 2 or not np.isin(beside, edges).all():
            return False
        outside = outside_quotes(data)
        separators &= outside
        ends &= outside
    # A short row can hide from this count only behind a long one, which Polars refuses.
    return bool(np.count_nonzero(separators) == np.count_nonzero(ends) * (width - 1))
