"""Google Forms responses: a timestamp, then a column per question or per row of a grid."""

from trisect.base.mentions import mention
from trisect.readers.layouts.wide import read_wide
from trisect.readers.options import Reading
from trisect.readers.parsed import ParsedTable
from trisect.readers.publishers.layout import Layout
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import Vocabulary

_TIMESTAMPS = {
    "timestamp",
    "zeitstempel",
    "tijdstempel",
    "horodateur",
    "marca temporal",
    "时间戳记",
    "時間戳記",
}


def is_responses(sheet: Sheet) -> bool:
    """In any other language, the general rules tell the column of times by its cells."""
    return sheet.keys[0] in _TIMESTAMPS


def read_responses(sheet: Sheet, reading: Reading) -> ParsedTable:
    """Two people can answer in one second, so the time is an attribute and not a name."""
    if reading.options.get("name_column") is None:
        reading.notes.append(f"The responses are numbered 1, 2, … (see {mention('name_column')}).")
    reading = reading.assuming({"name_column": "none"})
    parsed = read_wide(sheet, reading, Vocabulary.of(reading.options), attributes=[0])
    parsed.layout = "Google Forms"
    return parsed


LAYOUTS = [Layout(read_responses, test=is_responses)]
