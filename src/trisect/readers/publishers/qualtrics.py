"""Qualtrics exports: a row of codes, a row of questions and, in CSV, a row of import ids."""

import re

from trisect.base.phrases import counted
from trisect.readers.draft import Draft
from trisect.readers.layouts.beside import known
from trisect.readers.layouts.wide import read_wide
from trisect.readers.options import Reading
from trisect.readers.publishers.layout import Layout
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import Vocabulary

_METADATA = re.compile(
    r"(start|end|recorded)date|status|ipaddress|progress|duration \(in seconds\)|finished"
    r"|responseid|recipient\w+|external\w*reference|location\w+itude|distributionchannel"
    r"|userlanguage|q_\w+|\w+_text"
)
_IMPORT_ID = re.compile(r'\{\s*"ImportId"\s*:\s*"([^"]*)"')


def is_export(sheet: Sheet) -> bool:
    """Whether the rows below the header are those that Qualtrics writes."""
    return bool(_import_ids(sheet)) or (
        sheet.has("startdate", "responseid") and sheet.texts("responseid")[0] == "Response ID"
    )


def read_export(sheet: Sheet, reading: Reading) -> Draft:
    """Issues are named by their codes, and labelled with their questions."""
    reading.refuse(["transpose"], "a Qualtrics export")
    import_ids = _import_ids(sheet)
    questions = dict(zip(sheet.header, sheet.body.row(0), strict=True))
    answers = sheet.with_rows(slice(2 if import_ids else 1, None))
    if not answers.body.height:
        raise reading.error("there is a header, but no response below it.")
    metadata = [
        at
        for at, key in enumerate(sheet.keys)
        if _METADATA.fullmatch(key)
        and not (import_ids and re.fullmatch(r"QID[\d_#]+", import_ids[at]))
    ]
    names = "responseid" if sheet.has("responseid") else "none"
    reading = reading.assuming({"name_column": names})
    draft = read_wide(answers, reading, Vocabulary.of(reading.options), metadata)
    draft.layout, draft.issue_labels = "Qualtrics", known(draft.issues, questions)
    if previews := answers.texts("status").count("Survey Preview"):
        reading.notes.append(f"The agents include {counted(previews, 'survey preview')}.")
    return draft


def _import_ids(sheet: Sheet) -> list[str]:
    if sheet.body.height < 2 or not _IMPORT_ID.match(sheet.body.text(1, 0)):
        return []
    return [match[1] if (match := _IMPORT_ID.match(cell)) else "" for cell in sheet.body.row(1)]


LAYOUTS = [Layout(read_export, test=is_export)]
