"""CSV and its relatives, with whatever separator and line end."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import IO

import numpy as np

from trisect.base.errors import InputError, quote
from trisect.base.mentions import mention
from trisect.readers.containers.encoding import find_encoding
from trisect.readers.containers.regular import add_regular_rows, outside_quotes
from trisect.readers.grid import Grid, GridBuilder, IsLong
from trisect.readers.options import Reading
from trisect.table.marks import GRADED_NAME_HEADER, NAME_HEADER, WEIGHT
from trisect.table.rating_words import known_word, spelling

_DELIMITERS = ",;\t|"
_SAVED_STARTS = tuple(f"{corner},{WEIGHT}," for corner in (NAME_HEADER, GRADED_NAME_HEADER))
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
_NUMBER = re.compile(r"[+-]?[0-9]+([.,/][0-9]+)?%?")
_HEAD_CHARACTERS = 2**16
_CHUNK_CHARACTERS = 2**23
# Pieces this short stay in cache, which suits a pass that only counts.
_CENSUS_CHARACTERS = 2**16
_LONGEST_LINE = 2**26
# Below this, importing Polars takes longer than it saves.
_WORTH_POLARS = 2**22
_END = "\x00end"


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
    return max(_DELIMITERS, key=lambda each: _fit(head, each))


def _fit(head: str, delimiter: str) -> tuple[int, int]:
    """The right separator sets the most ratings and numbers free."""
    cells = [cell.strip() for row in _sample(head, delimiter) if len(row) > 1 for cell in row]
    plain = {cell for cell in set(cells) if _NUMBER.fullmatch(cell) or known_word(spelling(cell))}
    return sum(cell in plain for cell in cells), len(cells)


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
