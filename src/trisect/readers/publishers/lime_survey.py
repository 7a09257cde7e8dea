"""LimeSurvey exports, headed by codes, by full texts, or by both as in "id. Response ID"."""

import re

from trisect.readers.options import Reading
from trisect.readers.parsed import ParsedTable
from trisect.readers.publishers.layout import Layout
from trisect.readers.publishers.responses import holds_whole_numbers, read_numbered
from trisect.readers.sheet import Sheet
from trisect.readers.times import holds_times, year_of
from trisect.table.rating_words import known_word, spelling

_ID, _SUBMITTED, _LAST_PAGE, _LANGUAGE = range(4)
_MOST_METADATA = 10
_IDS = {"id", "response id", "antwort id", "id de respuesta"}
_TELLTALES = {
    *("submitdate", "date submitted", "datum abgeschickt"),
    *("lastpage", "last page", "letzte seite", "última página"),
    *("startlanguage", "start language", "start-sprache", "lenguaje inicial"),
}
_OTHER_METADATA = {
    *("seed", "zufallsgeneratorstartwert", "semilla"),
    *("token", "access code", "ipaddr", "ip address", "refurl", "referrer url"),
    *("startdate", "date started", "datestamp", "date last action"),
}
_TOTAL_TIME = {
    "interviewtime",
    "total time",
    "gesamtzeit",
    "totale tijd",
    "temps total",
    "tiempo total",
}
_FREE_TEXT = re.compile(r"\[(other|\w*comment)\]$")
_LANGUAGE_CODE = re.compile(r"[a-z]{2,3}(-[A-Za-z]{2,8}){0,2}")
_SEED_OR_ADDRESS = re.compile(r"[0-9]{5,}|[0-9]+(\.[0-9]+){3}|[0-9a-f]*:[0-9a-f:]+|https?://.*")


def is_export(sheet: Sheet) -> bool:
    """Whether it begins with LimeSurvey's metadata, by their headers or else by their cells."""
    leading = map(_code, sheet.keys[:_MOST_METADATA])
    return len(_TELLTALES.intersection(leading)) > 1 or _begins_as_usual(sheet)


def read_export(sheet: Sheet, reading: Reading) -> ParsedTable:
    """The metadata come first, and the seconds spent on each question come last."""
    codes = [_code(key) for key in sheet.keys]
    headers = _IDS | _TELLTALES | _OTHER_METADATA
    is_usual = _begins_as_usual(sheet)
    first = _LANGUAGE + 1 if is_usual else 0
    while first < len(codes) and (codes[first] in headers or _holds_metadata(sheet, first)):
        first += 1
    timings = next((at for at, code in enumerate(codes) if code in _TOTAL_TIME), len(codes))
    metadata = [
        at
        for at, code in enumerate(codes)
        if not first <= at < timings or code in headers or _FREE_TEXT.search(code)
    ]
    ids = _ID if is_usual or codes[_ID] in _IDS else None
    return read_numbered(sheet, reading, "LimeSurvey", metadata, ids)


def _code(key: str) -> str:
    return key.partition(". ")[0]


def _begins_as_usual(sheet: Sheet) -> bool:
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


def _holds_metadata(sheet: Sheet, column: int) -> bool:
    texts = sheet.filled(column)
    return holds_times(texts) or all(map(_SEED_OR_ADDRESS.fullmatch, texts))


LAYOUTS = [Layout(read_export, test=is_export)]
