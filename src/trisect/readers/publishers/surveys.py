"""Responses from Microsoft Forms, Google Forms and Typeform: questions, beside metadata.

Microsoft Forms begins with an id, two times, an address and a name, and Google Forms with a
timestamp. Typeform begins with an id, and ends with its metadata.
"""

import re
from collections.abc import Collection

from trisect.base.errors import mention
from trisect.readers.layouts.wide import read_wide
from trisect.readers.options import Reading
from trisect.readers.parsed import ParsedTable
from trisect.readers.profile import holds_times
from trisect.readers.publishers.layout import Layout, plain_id
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import Vocabulary
from trisect.table.rating_words import known_word, spelling

_ID = 0
_START, _END, _ADDRESS, _NAME = range(1, 5)
_QUIZ_FEEDBACK = 6
_DAY_COUNT = re.compile(r"[45][0-9]{4}[.,][0-9]+")
_FORMS_START = ["id", "start time", "completion time"]
_FORMS_OWN = {"email", "name", "total points", "quiz feedback", "last modified time", "language"}
_TYPEFORM_OWN = re.compile(
    r"#|response type|(start|stage|submit) date \(utc\)|network id|tags|ending|score"
)
_GOOGLE_TIMESTAMPS = {
    "timestamp",
    "zeitstempel",
    "tijdstempel",
    "horodateur",
    "marca temporal",
    "时间戳记",
    "時間戳記",
}


def holds_whole_numbers(sheet: Sheet, column: int) -> bool:
    """Whether each filled cell of a column is a whole number."""
    return all(plain_id(text).removeprefix("-").isdecimal() for text in sheet.filled(column))


def read_numbered(
    sheet: Sheet,
    reading: Reading,
    tool: str,
    metadata: Collection[int],
    ids: int | None,
    vocabulary: Vocabulary | None = None,
) -> ParsedTable:
    """A survey whose responses go by the column ``ids``, if unique. ``metadata`` are no issues."""
    vocabulary = vocabulary or Vocabulary.of(reading.options)
    if reading.transposed:
        return read_wide(sheet, reading, vocabulary)
    if ids is not None and len(sheet.filled(ids)) == sheet.body.height:
        reading = reading.assuming({"name_column": sheet.name(ids)})
    parsed = read_wide(sheet, reading.assuming({"name_column": "none"}), vocabulary, metadata)
    parsed.layout = tool
    return parsed


def is_microsoft_forms(sheet: Sheet) -> bool:
    """Whether it begins with an id and two times. Headers are in the owner's language."""
    if sheet.keys[: len(_FORMS_START)] == _FORMS_START:
        return True
    body = sheet.body
    if not sheet.has_header or body.width <= _NAME or not _are_times([body.text(0, _START)]):
        return False
    times = (_are_times(sheet.filled(column)) for column in (_START, _END))
    is_numbered = holds_whole_numbers(sheet, _ID)
    return is_numbered and all(times) and (sheet.keys[_ID] == "id" or _has_addresses(sheet))


def read_microsoft_forms(sheet: Sheet, reading: Reading) -> ParsedTable:
    """The responses, with a column per question or per statement of a Likert question."""
    quiz = _quiz_columns(sheet)
    first = _QUIZ_FEEDBACK + 1 if quiz and quiz[0] > _QUIZ_FEEDBACK + 1 else _ADDRESS
    while first < sheet.body.width and _is_forms_metadata(sheet, first):
        first += 1
    return read_numbered(sheet, reading, "Microsoft Forms", [*range(first), *quiz], _ID)


def _has_addresses(sheet: Sheet) -> bool:
    """Whether the column of addresses holds only those, and one word for anonymous."""
    others = {spelling(text) for text in sheet.filled(_ADDRESS) if "@" not in text}
    return len(others) <= 1 and not any(map(known_word, others))


def _are_times(texts: list[str]) -> bool:
    """Whether these are times. One that has lost its format is a count of days since 1900."""
    return holds_times(texts) or (bool(texts) and all(map(_DAY_COUNT.fullmatch, texts)))


def _is_forms_metadata(sheet: Sheet, column: int) -> bool:
    texts = sheet.filled(column)
    if sheet.keys[column] in _FORMS_OWN or not texts or _are_times(texts):
        return True
    if column == _NAME:
        return any("@" in address for address in sheet.filled(_ADDRESS))
    return column == _ADDRESS and _has_addresses(sheet)


def _quiz_columns(sheet: Sheet) -> list[int]:
    """The columns "Points - question" and "Feedback - question" after each question of a quiz."""
    keys = sheet.keys
    following = [
        [at for at in range(asked + 1, min(asked + 3, len(keys))) if _repeats(keys[at], question)]
        for asked, question in enumerate(keys)
    ]
    is_quiz = sheet.has("total points") or any(len(columns) == 2 for columns in following)
    return [at for columns in following for at in columns] if is_quiz else []


def _repeats(key: str, question: str) -> bool:
    return key.endswith((f"- {question}", f"– {question}"))


def is_google_forms(sheet: Sheet) -> bool:
    """Whether the first header is a known word for timestamp. The general rules find others."""
    return sheet.keys[0] in _GOOGLE_TIMESTAMPS


def read_google_forms(sheet: Sheet, reading: Reading) -> ParsedTable:
    """The responses, numbered: two can share a second, so the time is no name."""
    if reading.options.get("name_column") is None:
        reading.notes.append(f"The responses are numbered 1, 2, … (see {mention('name_column')}).")
    reading = reading.assuming({"name_column": "none"})
    parsed = read_wide(sheet, reading, Vocabulary.of(reading.options), attributes=[0])
    parsed.layout = "Google Forms"
    return parsed


def read_typeform(sheet: Sheet, reading: Reading) -> ParsedTable:
    """The responses. Empty columns count as metadata, since hidden fields can have any name."""
    metadata = [
        at
        for at, key in enumerate(sheet.keys)
        if _TYPEFORM_OWN.fullmatch(key) or not sheet.filled(at)
    ]
    return read_numbered(sheet, reading, "Typeform", metadata, sheet.at("#"))


LAYOUTS = [
    Layout(read_typeform, ("#", "submit date (utc)")),
    Layout(read_microsoft_forms, test=is_microsoft_forms),
    Layout(read_google_forms, test=is_google_forms),
]
