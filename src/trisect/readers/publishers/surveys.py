"""Responses from LimeSurvey, Microsoft Forms and Google Forms: metadata, then the questions.

LimeSurvey's headers are codes, full texts, or both as in "id. Response ID". Microsoft Forms begins
with an id, two times, an address and a name, and Google Forms with a timestamp.
"""

import re
from collections.abc import Collection

from trisect.base.errors import mention
from trisect.readers.layouts.wide import read_wide
from trisect.readers.options import Reading
from trisect.readers.parsed import ParsedTable
from trisect.readers.profile import holds_times, year_of
from trisect.readers.publishers.layout import Layout, plain_id
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import Vocabulary
from trisect.table.rating_words import known_word, spelling

_ID, _SUBMITTED, _LAST_PAGE, _LANGUAGE = range(4)
_LIME_MOST_METADATA = 10
_LIME_IDS = {"id", "response id", "antwort id", "id de respuesta"}
_LIME_TELLTALES = {
    *("submitdate", "date submitted", "datum abgeschickt"),
    *("lastpage", "last page", "letzte seite", "última página"),
    *("startlanguage", "start language", "start-sprache", "lenguaje inicial"),
}
_LIME_OTHER_METADATA = {
    *("seed", "zufallsgeneratorstartwert", "semilla"),
    *("token", "access code", "ipaddr", "ip address", "refurl", "referrer url"),
    *("startdate", "date started", "datestamp", "date last action"),
}
_LIME_TOTAL_TIME = {
    "interviewtime",
    "total time",
    "gesamtzeit",
    "totale tijd",
    "temps total",
    "tiempo total",
}
_LIME_FREE_TEXT = re.compile(r"\[(other|\w*comment)\]$")
_LANGUAGE_CODE = re.compile(r"[a-z]{2,3}(-[A-Za-z]{2,8}){0,2}")
_SEED_OR_ADDRESS = re.compile(r"[0-9]{5,}|[0-9]+(\.[0-9]+){3}|[0-9a-f]*:[0-9a-f:]+|https?://.*")
_START, _END, _ADDRESS, _NAME = range(1, 5)
_QUIZ_FEEDBACK = 6
_DAY_COUNT = re.compile(r"[45][0-9]{4}[.,][0-9]+")
_FORMS_START = ["id", "start time", "completion time"]
_FORMS_OWN = {"email", "name", "total points", "quiz feedback", "last modified time", "language"}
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


def is_lime_survey(sheet: Sheet) -> bool:
    """Whether it begins with LimeSurvey's metadata, by their headers or else by their cells."""
    leading = map(_lime_code, sheet.keys[:_LIME_MOST_METADATA])
    return len(_LIME_TELLTALES.intersection(leading)) > 1 or _begins_as_lime(sheet)


def read_lime_survey(sheet: Sheet, reading: Reading) -> ParsedTable:
    """The metadata come first, and the seconds spent on each question come last."""
    codes = [_lime_code(key) for key in sheet.keys]
    headers = _LIME_IDS | _LIME_TELLTALES | _LIME_OTHER_METADATA
    is_usual = _begins_as_lime(sheet)
    first = _LANGUAGE + 1 if is_usual else 0
    while first < len(codes) and (codes[first] in headers or _is_lime_metadata(sheet, first)):
        first += 1
    timings = next((at for at, code in enumerate(codes) if code in _LIME_TOTAL_TIME), len(codes))
    metadata = [
        at
        for at, code in enumerate(codes)
        if not first <= at < timings or code in headers or _LIME_FREE_TEXT.search(code)
    ]
    ids = _ID if is_usual or codes[_ID] in _LIME_IDS else None
    return read_numbered(sheet, reading, "LimeSurvey", metadata, ids)


def _lime_code(key: str) -> str:
    return key.partition(". ")[0]


def _begins_as_lime(sheet: Sheet) -> bool:
    """An id, the time of submission, the last page and the code of a language."""
    body = sheet.body
    if body.width <= _LANGUAGE + 1 or not _LANGUAGE_CODE.fullmatch(body.text(0, _LANGUAGE)):
        return False
    # A workbook stores the fixed midnight of an anonymous survey as a date alone.
    submitted = sheet.filled(_SUBMITTED)
    are_times = bool(submitted) and all(year_of(text) or holds_times([text]) for text in submitted)
    languages = sheet.filled(_LANGUAGE)
    return (
        sheet.has_header
        and are_times
        and all(holds_whole_numbers(sheet, column) for column in (_ID, _LAST_PAGE))
        and all(map(_LANGUAGE_CODE.fullmatch, languages))
        # Norwegian is "nb" or "nn", so a column of yes and no is not one of languages.
        and not any(known_word(spelling(language)) for language in languages)
    )


def _is_lime_metadata(sheet: Sheet, column: int) -> bool:
    texts = sheet.filled(column)
    return holds_times(texts) or all(map(_SEED_OR_ADDRESS.fullmatch, texts))


def is_microsoft_forms(sheet: Sheet) -> bool:
    """The headers are in the language of the form's owner, so the cells have to tell."""
    if sheet.keys[:_ADDRESS] == _FORMS_START:
        return True
    body = sheet.body
    if not sheet.has_header or body.width <= _NAME or not _are_times([body.text(0, _START)]):
        return False
    times = (_are_times(sheet.filled(column)) for column in (_START, _END))
    is_numbered = holds_whole_numbers(sheet, _ID)
    return is_numbered and all(times) and (sheet.keys[_ID] == "id" or _has_addresses(sheet))


def read_microsoft_forms(sheet: Sheet, reading: Reading) -> ParsedTable:
    """A column per question, or per statement of a Likert question."""
    scores = _scores(sheet)
    first = _QUIZ_FEEDBACK + 1 if scores and scores[0] > _QUIZ_FEEDBACK + 1 else _ADDRESS
    while first < sheet.body.width and _is_forms_metadata(sheet, first):
        first += 1
    return read_numbered(sheet, reading, "Microsoft Forms", [*range(first), *scores], _ID)


def _has_addresses(sheet: Sheet) -> bool:
    """Without an address, the cell has the owner's word for anonymous."""
    others = {spelling(text) for text in sheet.filled(_ADDRESS) if "@" not in text}
    return len(others) <= 1 and not any(map(known_word, others))


def _are_times(texts: list[str]) -> bool:
    """A workbook's time that has lost its format is a count of days since 1900."""
    return holds_times(texts) or (bool(texts) and all(map(_DAY_COUNT.fullmatch, texts)))


def _is_forms_metadata(sheet: Sheet, column: int) -> bool:
    texts = sheet.filled(column)
    if sheet.keys[column] in _FORMS_OWN or not texts or _are_times(texts):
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


def is_google_forms(sheet: Sheet) -> bool:
    """In any other language, the general rules tell the column of times by its cells."""
    return sheet.keys[0] in _GOOGLE_TIMESTAMPS


def read_google_forms(sheet: Sheet, reading: Reading) -> ParsedTable:
    """Two people can answer in one second, so the time is an attribute and not a name."""
    if reading.options.get("name_column") is None:
        reading.notes.append(f"The responses are numbered 1, 2, … (see {mention('name_column')}).")
    reading = reading.assuming({"name_column": "none"})
    parsed = read_wide(sheet, reading, Vocabulary.of(reading.options), attributes=[0])
    parsed.layout = "Google Forms"
    return parsed


LAYOUTS = [
    Layout(read_lime_survey, test=is_lime_survey),
    Layout(read_microsoft_forms, test=is_microsoft_forms),
    Layout(read_google_forms, test=is_google_forms),
]
