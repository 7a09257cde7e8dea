"""CSV and its relatives, with whatever separator and line end."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import IO

import numpy as np

from trisect.base.errors import InputError, mention, quote
from trisect.readers.containers.encoding import find_encoding
from trisect.readers.containers.regular_rows import add_regular_rows, outside_quotes
from trisect.readers.evidence import is_sentence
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
_PROSE_SAMPLE_LINES = 100
_WORD = re.compile(r"[^\W\d_]\S*")
_FULL_STOPS = tuple(".!?。！？")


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
    if declared:
        head = "\n" + head[declared.end() :]  # An empty line in its place keeps the rows' numbers.
    delimiter = declared[1] if declared else _guessed_delimiter(head)
    if delimiter in '"\r ':
        raise reading.error("its first line names a separator that cannot be used.")
    # Whoever says where the table begins, or what its words mean, knows that there is one.
    is_vouched_for = reading.options.get("skip_rows") or reading.options.get("codes")
    if not is_vouched_for and _is_prose(head, delimiter):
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
        # Only the first of successive line ends counts.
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
    """How many ratings and numbers a separator yields, and, to break ties, how many cells."""
    cells = [cell.strip() for row in _sample(head, delimiter) if len(row) > 1 for cell in row]
    plain = set(filter(_is_value, set(cells)))
    return sum(cell in plain for cell in cells), len(cells)


def _is_value(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell) or known_word(spelling(cell)))


def _is_prose(head: str, delimiter: str) -> bool:
    """Whether the text is mostly sentences, and no two successive lines are rows of cells."""
    lines = list(filter(None, map(str.strip, head.splitlines())))[:_PROSE_SAMPLE_LINES]
    # Punctuation has a space after it, or stands within a number or before a closing quote.
    tight = re.compile(r"\t" if delimiter == "\t" else rf"(?<!\d){re.escape(delimiter)}[^\s\"”’]")

    def is_row(line: str) -> bool:
        cells = [cell.strip(' "') for cell in line.split(delimiter, _PROSE_SAMPLE_LINES)]
        has_cells = tight.search(line) or f'"{delimiter}"' in line or line.endswith(delimiter * 2)
        return bool(has_cells) or 2 * sum(map(_is_value, cells)) >= len(cells)

    if any(map(all, pairwise(map(is_row, lines)))):
        return False
    widths = {line.count(delimiter) for line in lines}
    is_rectangle = len(lines) > 1 and len(widths) == 1 and widths != {0}
    if is_rectangle and not lines[0].endswith(_FULL_STOPS):
        return False
    # Answers repeat, and so count once. A space between numbers makes no sentence.
    worded = {line for line in lines if 2 * len(_WORD.findall(line)) > len(line.split())}
    sentences = (line for line in worded if is_sentence(line) and not is_row(line))
    return 3 * sum(map(len, sentences)) > 2 * sum(map(len, lines))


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
