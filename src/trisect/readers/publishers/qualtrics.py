"""Qualtrics exports: a row of codes, a row of questions and, in CSV, a row of import ids."""

import re
from dataclasses import replace

import numpy as np

from trisect.base.names import folded
from trisect.base.phrases import counted, numbered_rows
from trisect.readers.layouts.wide import read_wide
from trisect.readers.options import Reading
from trisect.readers.parsed import ParsedTable
from trisect.readers.publishers.layout import Layout, plain_id
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import Vocabulary

_METADATA = re.compile(
    r"(start|end|recorded)date|status|ipaddress|progress|duration \(in seconds\)|finished"
    r"|responseid|recipient\w+|external\w*reference|location.?(\w+itude|accuracy)"
    r"|distributionchannel|userlanguage|responseset|emailaddress|q_\w+|\w+_text|sc[0-9]+(_[0-9])?"
)
# What is recorded beside a question: the order of display, and the clicks on its page.
_CLICKS = r"(?i:(first|last).?click|page.?submit|click.?count)$"
_RECORDED = re.compile(rf"_DO(_|$)|^DO-|_{_CLICKS}")
_RECORDED_IN_WORDS = re.compile(rf"^Display Order:| - Display Order( - |$)|Timing\W*{_CLICKS}")
# The legacy format numbers its metadata, and names them in the row of questions.
_LEGACY = re.compile("[Vv][0-9]{1,2}")
# A numeric status is a sum: 1 preview, 2 test, 4 imported, 8 spam, 16 offline, 32 employee project.
_PREVIEW_TEST_OR_SPAM = 1 | 2 | 8
_NOT_REAL = re.compile(
    "spam|test|preview|vorschau|voorbeeld|aperçu|prévisualisation|vista previa|prueba"
    "|预览|預覽|测试|測試|垃圾"
)
_IMPORT_ID = re.compile(r"""\{\s*["']ImportId["']\s*:\s*["']([^"']*)""")


def is_export(sheet: Sheet) -> bool:
    """Whether the rows below the header, or its metadata, are those that Qualtrics writes."""
    sheet = _with_legacy_names(sheet)
    return (
        bool(_import_ids(sheet))
        or sheet.has("startdate", "enddate", "status", "responseid")
        or (sheet.has("startdate", "responseid") and sheet.texts("responseid")[0] == "Response ID")
    )


def read_export(sheet: Sheet, reading: Reading) -> ParsedTable:
    """Issues are named by their codes, and labelled with their questions."""
    reading.refuse(["transpose"], "a Qualtrics export")
    codes, sheet = sheet.header, _with_legacy_names(sheet)
    import_ids = _import_ids(sheet)
    # SPSS files and data frames have no row of questions, and every start date has a digit.
    has_questions = import_ids or not re.search("[0-9]", sheet.texts("startdate")[0])
    questions = dict(zip(sheet.header, sheet.body.row(0), strict=True)) if has_questions else {}
    answers = sheet.with_rows(slice(2 if import_ids else 1, None)) if has_questions else sheet
    if not answers.body.height:
        raise reading.error("there is a header, but no response below it.")
    # Embedded data, such as a panel's id or the arm of an experiment, has its name as import id.
    has_question_ids = any("QID" in each for each in import_ids)
    metadata = [
        at
        for at, name in enumerate(sheet.header)
        if name != codes[at]
        or (has_question_ids and "QID" not in import_ids[at])
        or _RECORDED_IN_WORDS.search(questions.get(name) or sheet.body.labels.get(name, ""))
        or _is_metadata(name, import_ids[at] if import_ids else "")
    ]
    answers = _real_responses(answers, metadata, reading)
    answers = replace(answers, body=replace(answers.body, labels=answers.body.labels or questions))
    names = "responseid" if sheet.has("responseid") else "none"
    reading = reading.assuming({"name_column": names})
    parsed = read_wide(answers, reading, Vocabulary.of(reading.options), metadata)
    parsed.layout = "Qualtrics"
    parsed.issues.add_labels(questions)
    return parsed


def _with_legacy_names(sheet: Sheet) -> Sheet:
    """The sheet with names for the legacy headers V1, V2, …, from its labels or first row."""
    if not sheet.body.height or not sheet.has("v1"):
        return sheet
    below = sheet.body.labels or dict(zip(sheet.header, sheet.body.row(0), strict=True))
    names = [(_LEGACY.fullmatch(code) and below.get(code)) or code for code in sheet.header]
    return replace(sheet, header=names) if "responseid" in map(folded, names) else sheet


def _is_metadata(name: str, import_id: str) -> bool:
    """Whether a column is Qualtrics's own. An author can choose any code, but no import id."""
    if re.fullmatch(r"QID[\d_#-]+", import_id):
        return False
    return bool(_METADATA.fullmatch(folded(name)) or any(map(_RECORDED.search, (name, import_id))))


def _real_responses(answers: Sheet, metadata: list[int], reading: Reading) -> Sheet:
    """The responses without spam, tests and previews, by their status or their channel."""
    body = answers.body
    dropped = np.zeros(body.height, dtype=bool)
    for column in metadata:
        if answers.keys[column] == "status":
            dropped |= body.rows_where(column, _is_not_real)
        elif answers.keys[column] == "distributionchannel":
            dropped |= body.rows_where(column, lambda channel: channel in ("preview", "test"))
    if dropped.all():
        reading.notes.append("Every response is marked as spam, a test or a preview. All are kept.")
        return answers
    if not dropped.any():
        return answers
    rows = body.rows[dropped].tolist()
    reading.notes.append(
        f"Dropped {counted(len(rows), 'response')} marked as spam, a test or a preview: "
        f"{numbered_rows(rows)}."
    )
    return answers.with_rows(~dropped)


def _is_not_real(status: str) -> bool:
    if re.fullmatch("[0-9]{1,4}", code := plain_id(status)):
        return bool(int(code) & _PREVIEW_TEST_OR_SPAM)
    return bool(_NOT_REAL.search(status.casefold()))


def _import_ids(sheet: Sheet) -> list[str]:
    if sheet.body.height < 2 or not _IMPORT_ID.match(sheet.body.text(1, 0)):
        return []
    return [match[1] if (match := _IMPORT_ID.match(cell)) else "" for cell in sheet.body.row(1)]


LAYOUTS = [Layout(read_export, test=is_export)]
