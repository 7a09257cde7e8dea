"""Microsoft Forms responses: an id, two times, an address and a name, then the questions."""

import re

from trisect.readers.options import Reading
from trisect.readers.parsed import ParsedTable
from trisect.readers.publishers.layout import Layout
from trisect.readers.publishers.responses import holds_whole_numbers, read_numbered
from trisect.readers.sheet import Sheet
from trisect.readers.times import holds_times
from trisect.table.rating_words import known_word, spelling

_ID, _START, _END, _ADDRESS, _NAME = range(5)
_QUIZ_FEEDBACK = 6
_DAY_COUNT = re.compile(r"[45][0-9]{4}[.,][0-9]+")
_ENGLISH = ["id", "start time", "completion time"]
_METADATA = {"email", "name", "total points", "quiz feedback", "last modified time", "language"}


def is_responses(sheet: Sheet) -> bool:
    """The headers are in the language of the form's owner, so the cells have to tell."""
    if sheet.keys[:_ADDRESS] == _ENGLISH:
        return True
    body = sheet.body
    if not sheet.has_header or body.width <= _NAME or not _are_times([body.text(0, _START)]):
        return False
    times = (_are_times(sheet.filled(column)) for column in (_START, _END))
    is_numbered = holds_whole_numbers(sheet, _ID)
    return is_numbered and all(times) and (sheet.keys[_ID] == "id" or _has_addresses(sheet))


def read_responses(sheet: Sheet, reading: Reading) -> ParsedTable:
    """A column per question, or per statement of a Likert question."""
    scores = _scores(sheet)
    first = _QUIZ_FEEDBACK + 1 if scores and scores[0] > _QUIZ_FEEDBACK + 1 else _ADDRESS
    while first < sheet.body.width and _is_metadata(sheet, first):
        first += 1
    return read_numbered(sheet, reading, "Microsoft Forms", [*range(first), *scores], _ID)


def _has_addresses(sheet: Sheet) -> bool:
    """Without an address, the cell has the owner's word for anonymous."""
    others = {spelling(text) for text in sheet.filled(_ADDRESS) if "@" not in text}
    return len(others) <= 1 and not any(map(known_word, others))


def _are_times(texts: list[str]) -> bool:
    """A workbook's time that has lost its format is a count of days since 1900."""
    return holds_times(texts) or (bool(texts) and all(map(_DAY_COUNT.fullmatch, texts)))


def _is_metadata(sheet: Sheet, column: int) -> bool:
    texts = sheet.filled(column)
    if sheet.keys[column] in _METADATA or not texts or _are_times(texts):
        return True
    if column == _NAME:
        return any("@" in address for address in sheet.filled(_ADDRESS))
    return column == _ADDRESS and _has_addresses(sheet)


def _scores(sheet: Sheet) -> list[int]:
    """A quiz follows each question with "Points - question" and "Feedback - question"."""
    keys = sheet.keys
    following = [
        [at for at in range(asked + 1, min(asked + 3, len(keys))) if _repeats(keys[at], question)]
        for asked, question in enumerate(keys)
    ]
    is_quiz = sheet.has("total points") or any(len(columns) == 2 for columns in following)
    return [at for columns in following for at in columns] if is_quiz else []


def _repeats(key: str, question: str) -> bool:
    return key.endswith((f"- {question}", f"– {question}"))


LAYOUTS = [Layout(read_responses, test=is_responses)]
