"""CSV and its relatives, with whatever separator and line end.

The fast way through a large file is Polars, for the stretches that follow RFC 4180.
Polars pads short rows without a word and has its own reading of stray quotes. So it gets only
text on which every parser agrees, and the csv module gets the rest.
"""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import IO, TYPE_CHECKING

import numpy as np

from trisect.base.errors import InputError, mention, quote
from trisect.base.rationals import Integers, Mask
from trisect.readers.containers.columnar import add_polars_rows
from trisect.readers.containers.encoding import find_encoding
from trisect.readers.containers.prose import is_prose
from trisect.readers.grid import Grid, GridBuilder, IsLong
from trisect.readers.options import Reading
from trisect.table.marks import GRADED_NAME_HEADER, NAME_HEADER, SEATS, WEIGHT
from trisect.table.rating_words import known_word, spelling

_DELIMITERS = ",;\t|"
_SAVED_STARTS = tuple(
    f"{corner},{weights},"
    for corner in (NAME_HEADER, GRADED_NAME_HEADER)
    for weights in (WEIGHT, SEATS)
)
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
_SCORE_SHEET = re.compile(r'^[,;\t|]*"?issue"? *([,;\t|]) *"?option"? *\1', re.I | re.M)
_NUMBER = re.compile(r"[+-]?[0-9]+([.,/][0-9]+)?%?")
_HEAD_CHARACTERS = 2**16
_CHUNK_CHARACTERS = 2**23
# Pieces this short stay in cache, which suits a pass that only counts.
_CENSUS_CHARACTERS = 2**16
_LONGEST_LINE = 2**26
# Below this, importing Polars takes longer than it saves.
_WORTH_POLARS = 2**22
_END = "\x00end"
if TYPE_CHECKING:
    import polars

_SAMPLE_ROWS = 20
_DIGITS = {None, *map(str, range(-9, 10))}
_QUOTE = ord('"')
# Polars has a cost per column, which a wider table has too few rows to repay.
_WIDEST = 2000


def read_delimited(stream: IO[bytes], reading: Reading, is_long: IsLong) -> Grid:
    """The cells of a text file."""
    encoding = find_encoding(stream, reading)
    text = io.TextIOWrapper(stream, encoding, newline="")
    try:
        return _read(text, reading, is_long)
    except UnicodeError as error:
        raise reading.error(
            f"the text is not valid {encoding}{_context_of(error)}. "
            f"Save it as UTF-8, or give {mention('encoding')}."
        ) from error
    finally:
        text.detach()


def _read(text: io.TextIOWrapper, reading: Reading, is_long: IsLong) -> Grid:
    size, lines = _census(text, reading)
    pieces = _pieces(text, _CHUNK_CHARACTERS, reading)
    head = next(pieces, "").lstrip("\ufeff")
    if head.lstrip()[:1] == "<" and re.search(r"<(\?xml|!doctype|html)\b", head[:500], re.I):
        raise reading.error("this is a web page or XML, not a table. Save the table as CSV.")
    declared = _DECLARED.match(head)
    head = "\n" + head[declared.end() :] if declared else head
    delimiter = declared[1] if declared else _guessed_delimiter(head)
    if delimiter in '"\r ':
        raise reading.error("its first line names a separator that cannot be used.")
    # Whoever says where the table begins, or what its words mean, knows that there is one.
    is_vouched_for = reading.options.get("skip_rows") or reading.options.get("codes")
    if not is_vouched_for and is_prose(head, delimiter, _is_value):
        raise reading.error(
            "This is not a table, but running text. A table has a row for each agent and a "
            "column for each issue."
        )

    long = is_long(_sample(head, delimiter))
    builder = GridBuilder(reading.source, long, expected_rows=lines, transposed=reading.transposed)
    unfinished, done = _add_rows(head, delimiter, builder), len(head)
    for piece in pieces:
        lines_of_text = unfinished + piece
        if size >= _WORTH_POLARS and add_regular_rows(lines_of_text, delimiter, builder):
            unfinished = ""
        else:
            unfinished = _add_rows(lines_of_text, delimiter, builder)
        done += len(piece)
        reading.progress(f"Reading {reading.source}", min(done, size), size)
    if unfinished:
        raise _unclosed(builder.rows_seen + 1, reading.source)
    return builder.build(delimiter, text.encoding)


def _census(text: io.TextIOWrapper, reading: Reading) -> tuple[int, int]:
    """The number of characters, and of rows that are not empty, without keeping any."""
    size = lines = 0
    in_quotes = False
    for piece in _pieces(text, _CENSUS_CHARACTERS, reading):
        size += len(piece)
        data = np.frombuffer(piece.encode(errors="replace"), dtype=np.uint8)
        ends = (data == ord("\n")) | (data == ord("\r"))
        if in_quotes or '"' in piece:
            outside = outside_quotes(data) ^ in_quotes
            ends &= outside
            in_quotes = not outside[-1]
        lines += int(np.count_nonzero(ends[1:] > ends[:-1]))
    return size, lines


def _pieces(text: io.TextIOWrapper, length: int, reading: Reading) -> Iterator[str]:
    """The text from its start, in runs of whole lines of about this length. The first is short."""
    text.seek(0)
    size = _HEAD_CHARACTERS
    while piece := text.read(size):
        rest = text.readline(_LONGEST_LINE)
        if len(rest) == _LONGEST_LINE:
            raise reading.error(f"a line is longer than the limit of {_LONGEST_LINE:,} characters.")
        yield piece + rest
        size = length


def _records(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)


def _sample(head: str, delimiter: str) -> list[list[str]]:
    try:
        return [row[:200] for row in islice(_records(head[:_HEAD_CHARACTERS], delimiter), 100)]
    except csv.Error:
        return []


def _guessed_delimiter(head: str) -> str:
    # The names in a saved table may hold more of another separator than it has commas.
    if head.startswith(_SAVED_STARTS):
        return ","
    # A blank score sheet has no numbers to go by, and its rules have semicolons.
    if header := _SCORE_SHEET.search(head[:_HEAD_CHARACTERS]):
        return header[1]
    return max(_DELIMITERS, key=lambda each: _fit(head, each))


def _fit(head: str, delimiter: str) -> tuple[int, int]:
    """The right separator sets the most ratings and numbers free."""
    cells = [cell.strip() for row in _sample(head, delimiter) if len(row) > 1 for cell in row]
    plain = set(filter(_is_value, set(cells)))
    return sum(cell in plain for cell in cells), len(cells)


def _is_value(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell) or known_word(spelling(cell)))


def _add_rows(text: str, delimiter: str, builder: GridBuilder) -> str:
    """Add the complete rows, and return the text of one that ends inside a quotation."""
    lines = io.StringIO(text, newline="").readlines()
    # The reader would take an open quotation as closed by the end. This line tells the two apart.
    records = csv.reader([*lines, _END], delimiter=delimiter, skipinitialspace=True)
    rows: list[list[str]] = []
    consumed = 0
    try:
        for row in records:
            if records.line_num > len(lines):
                break
            rows.append(row)
            consumed = records.line_num
    except csv.Error:
        raise _unclosed(builder.rows_seen + len(rows) + 1, builder.source) from None
    builder.add_rows(rows)
    return "".join(lines[consumed:])


def _unclosed(row: int, source: str) -> InputError:
    return InputError(
        f"{source}, row {row}: a quotation mark is never closed, or a cell is longer than "
        f"{csv.field_size_limit():,} characters."
    )


def _context_of(error: UnicodeError) -> str:
    if not isinstance(error, UnicodeDecodeError):
        return ""
    before = error.object[max(error.start - 30, 0) : error.start].decode(error.encoding, "ignore")
    return f" after {quote(before.splitlines()[-1])}" if before.strip() else ""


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
