"""What survey tools share: a column of response numbers, and metadata before the questions."""

from collections.abc import Collection

from trisect.readers.layouts.wide import read_wide
from trisect.readers.options import Reading
from trisect.readers.parsed import ParsedTable
from trisect.readers.publishers.beside import plain_id
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import Vocabulary


def holds_whole_numbers(sheet: Sheet, column: int) -> bool:
    """Whether each filled cell of a column is a whole number."""
    return all(plain_id(text).removeprefix("-").isdecimal() for text in sheet.filled(column))


def read_numbered(
    sheet: Sheet, reading: Reading, tool: str, metadata: Collection[int], ids: int | None
) -> ParsedTable:
    """Responses go by the column ``ids`` if it tells them apart. ``metadata`` are never issues."""
    vocabulary = Vocabulary.of(reading.options)
    if reading.transposed:
        return read_wide(sheet, reading, vocabulary)
    if ids is not None and len(sheet.filled(ids)) == sheet.body.height:
        reading = reading.assuming({"name_column": sheet.name(ids)})
    parsed = read_wide(sheet, reading.assuming({"name_column": "none"}), vocabulary, metadata)
    parsed.layout = tool
    return parsed
