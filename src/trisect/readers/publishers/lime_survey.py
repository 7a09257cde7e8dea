"""LimeSurvey's exports. The headers are codes, full texts, or both as in "id. Response ID"."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from trisect.base.errors import quote
from trisect.base.phrases import listed
from trisect.readers.options import Likelihood, Reading
from trisect.readers.parsed import ParsedTable
from trisect.readers.profile import holds_times, year_of
from trisect.readers.publishers.layout import Layout
from trisect.readers.publishers.surveys import holds_whole_numbers, read_numbered
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import CellKind, Vocabulary
from trisect.table.origin import Role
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
_TIMING = re.compile(
    "interviewtime|total time|gesamtzeit|totale tijd|temps total|tiempo total"
    "|grouptime[0-9]+|group time:.*"
)
# A part of a question is Q[part]. It is Q_part in the codes of scripts, and Q.part. in R.
_PART = re.compile(r"([^[]*)\[(.*)\]|([a-z0-9]+)[_.]([a-z0-9]+)\.?")
_FREE_TEXT = re.compile(r"other|\w*comment|sonstiges|kommentar|autre|commentaire|otro|comentario")
# The middle of the array of yes, uncertain and no, which has another box for no answer.
_UNCERTAIN = {"uncertain", "u", "unsicher", "onzeker", "incertain", "dudoso", "不确定", "不確定"}
_LANGUAGE_CODE = re.compile(r"[a-z]{2,3}(-[A-Za-z]{2,8}){0,2}")
_SEED_OR_ADDRESS = re.compile(r"[0-9]{5,}|[0-9]+(\.[0-9]+){3}|[0-9a-f]*:[0-9a-f:]+|https?://.*")


def is_lime_survey(sheet: Sheet) -> bool:
    """Whether it begins with LimeSurvey's metadata, by their headers or else by their cells."""
    leading = map(_code, sheet.keys[:_MOST_METADATA])
    return len(_TELLTALES.intersection(leading)) > 1 or _begins_as_lime(sheet)


def read_lime_survey(sheet: Sheet, reading: Reading) -> ParsedTable:
    """The responses, between the metadata in front and the timings at the end."""
    codes = [_code(key) for key in sheet.keys]
    headers = _IDS | _TELLTALES | _OTHER_METADATA
    is_usual = _begins_as_lime(sheet)
    first = _LANGUAGE + 1 if is_usual else 0
    while first < len(codes) and (codes[first] in headers or _is_metadata(sheet, first)):
        first += 1
    timings = next((at for at, code in enumerate(codes) if _TIMING.fullmatch(code)), len(codes))
    keys = set(sheet.keys)
    metadata = [
        at
        for at, code in enumerate(codes)
        if not first <= at < timings or code in headers or _is_free_text(sheet.keys[at], keys)
    ]
    ids = _ID if is_usual or codes[_ID] in _IDS else None
    vocabulary = _knowing_uncertain(sheet, sorted(set(range(len(codes))) - set(metadata)), reading)
    parsed = read_numbered(sheet, reading, "LimeSurvey", metadata, ids, vocabulary)
    if not reading.options.get("columns"):
        _doubt_tick_boxes(sheet, parsed, reading)
    return parsed


def _code(key: str) -> str:
    """The code in a header, with spaces for the underscores of an export and the dots of R."""
    return re.sub("[_.]", " ", re.split(r"\.[ _]", key)[0])


class _Header(NamedTuple):
    question: str
    part: str


def _parts(key: str) -> _Header:
    """The question of a column, and which part of it this is. Both are empty for a whole one."""
    found = _PART.fullmatch(key.partition(". ")[0]) or _PART.fullmatch(key)
    if found is None:
        return _Header("", "")
    question, part = (group for group in found.groups() if group is not None)
    return _Header(question, part)


def _is_free_text(key: str, keys: Collection[str]) -> bool:
    """Whether it is a comment or an "other". Only those are parts of a question with a column."""
    question, part = _parts(key)
    is_beside_its_question = bool(part) and key.endswith("]") and question.strip() in keys
    return is_beside_its_question or bool(_FREE_TEXT.fullmatch(part))


def _knowing_uncertain(sheet: Sheet, questions: Sequence[int], reading: Reading) -> Vocabulary:
    """The vocabulary, with "Uncertain" as neutral if it is the only unknown word of a column.

    Elsewhere a U may be the code of any other answer.
    """
    vocabulary = Vocabulary.of(reading.options)
    middle, codes = vocabulary.meaning("neutral"), dict(vocabulary.codes)
    for column in questions if middle.kind & CellKind.RATING else ():
        texts = sheet.filled(column)
        unknown = (text for text in texts if vocabulary.meaning(text).kind is CellKind.OTHER)
        word = spelling(next(unknown, ""))
        if word in _UNCERTAIN and not any(unknown):
            codes[word] = middle
    return replace(vocabulary, codes=codes)


def _doubt_tick_boxes(sheet: Sheet, parsed: ParsedTable, reading: Reading) -> None:
    """Doubt the issues that may be boxes to tick, since an empty box is exported as No."""
    issues = [each.number - 1 for each in parsed.columns if each.role is Role.ISSUE]
    boxes = list(_tick_boxes(sheet, issues, Vocabulary.of(reading.options)))
    names = listed([quote(sheet.name(at)) for at in boxes], 3)
    about = f"{names} may be boxes to tick, where an empty box does not mean against."
    if 0 < len(boxes) < len(issues):
        reading.doubt(Likelihood.EVEN, about, {"ignore": sheet.selection(boxes)})
    elif boxes and not reading.options.get("codes"):
        words = {text for at in boxes for text in sheet.filled(at)}
        no = min(text for text in words if _side(text, Vocabulary()) == -1)
        reading.doubt(Likelihood.POSSIBLE, about, {"codes": f"{no}=neutral"})


def _tick_boxes(sheet: Sheet, issues: Sequence[int], vocabulary: Vocabulary) -> Iterator[int]:
    """The parts of a question that hold yes and no, and that nobody has answered only in part."""
    for question, run in groupby(issues, lambda at: _parts(sheet.keys[at]).question):
        columns = list(run)
        sides = {_side(text, vocabulary) for at in columns for text in sheet.filled(at)}
        if question and len(columns) > 1 and sides - {None, 1} == {-1}:
            gaps = [
                sheet.body.rows_where(at, lambda text: _side(text, vocabulary) is None)
                for at in columns
            ]
            if all(np.array_equal(each, gaps[0]) for each in gaps):
                yield from columns


def _side(text: str, vocabulary: Vocabulary) -> int | None:
    """1 for yes, -1 for no, None for a gap, and 0 for any other answer."""
    meaning = vocabulary.meaning(text)
    if meaning.kind is CellKind.MISSING:
        return None
    word = known_word(spelling(text))
    is_plain = word and word.degree is None and word.side == meaning.rating
    return int(meaning.rating or 0) if is_plain else 0


def _begins_as_lime(sheet: Sheet) -> bool:
    """Whether the first columns are an id, a time of submission, a page and a language."""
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


def _is_metadata(sheet: Sheet, column: int) -> bool:
    texts = sheet.filled(column)
    return holds_times(texts) or all(map(_SEED_OR_ADDRESS.fullmatch, texts))


LAYOUTS = [Layout(read_lime_survey, test=is_lime_survey)]
