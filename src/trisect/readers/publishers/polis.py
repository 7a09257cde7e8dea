"""Polis exports: the vote matrix or the vote history, with the comments beside them."""

from dataclasses import replace

import numpy as np

from trisect.base.errors import InputError, mention, quote
from trisect.base.phrases import counted
from trisect.base.rationals import Floats
from trisect.readers.layouts.long import Keys, numerically, pivot
from trisect.readers.layouts.wide import read_wide
from trisect.readers.options import Reading
from trisect.readers.parsed import ParsedTable
from trisect.readers.publishers.layout import SHAPE_OPTIONS, Layout, by_id, plain_id, sheet_beside
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import Vocabulary

MATRIX = ("participant", "group-id", "n-votes")
HISTORY = ("timestamp", "comment-id", "voter-id", "vote")
COMMENTS = ("comment-id", "comment-body")
IMPORTANCE = ("participant", "n-important")
GROUP_TOTALS = ("comment-id", "total-votes", "total-agrees")
STATISTICS = ("n-votes", "n-comments", "n-visitors")
RAW_DUMP = ("pid", "tid", "vote")
MATRIX_FILES = ("participants-votes", "participant-votes")

_FILES = (*MATRIX_FILES, "votes", "comments")
_CHOOSERS = ("columns", "ignore")
_CODES = {"1": 1, "0": 0, "-1": -1}


def read_matrix(sheet: Sheet, reading: Reading) -> ParsedTable:
    """A row per participant, and a column per comment id."""
    reading.refuse([name for name in SHAPE_OPTIONS if name not in _CHOOSERS], "a Polis export")
    texts, dropped = _comments(reading)
    sheet = replace(sheet, header=[plain_id(name) for name in sheet.header])
    comments = [at for at, name in enumerate(sheet.header) if name.isdigit()]
    kept = [at for at in comments if sheet.header[at] not in dropped]
    votes = sheet.with_columns([sheet.at("participant"), *kept])
    parsed = read_wide(
        votes,
        reading.assuming({"name_column": "participant"}),
        Vocabulary.of(reading.options, _CODES),
    )
    if parsed.agents.attributes and not any(map(reading.options.get, _CHOOSERS)):
        raise reading.error(f"comment {next(iter(parsed.agents.attributes))} has no valid vote.")
    parsed.agents.names = [plain_id(agent) for agent in parsed.agents.names]
    parsed.agents.attributes = {"group-id": [plain_id(group) for group in sheet.texts("group-id")]}
    parsed.set_aside = [
        key for key in sheet.keys if not key.isdigit() and key not in ("participant", "group-id")
    ]
    return _finished(parsed, "Polis vote matrix", texts, len(comments) - len(kept), reading)


def read_history(sheet: Sheet, reading: Reading) -> ParsedTable:
    """A row per vote, in no order. A participant's latest vote on a comment stands."""
    reading.refuse(SHAPE_OPTIONS, "a Polis export")
    texts, dropped = _comments(reading)
    matrix = sheet_beside(reading, _FILES, MATRIX_FILES, *MATRIX)
    groups = by_id(matrix, "participant", matrix.texts("group-id")) if matrix else {}
    agents = Keys.of(sheet, sheet.at("voter-id"), tidy=plain_id)
    agents = agents.arranged([*groups, *numerically(agents.names)])
    ids = [plain_id(comment) for comment in sheet.texts("comment-id")]
    kept = np.array([comment not in dropped for comment in ids], dtype=bool)
    sheet, agents = sheet.with_rows(kept), replace(agents, of_row=agents.of_row[kept])
    issues = Keys.of(sheet, sheet.at("comment-id"), tidy=plain_id)
    columns = set(filter(str.isdigit, map(plain_id, matrix.header))) if matrix else set()
    issues = issues.arranged(numerically([*(columns - dropped), *issues.names]))
    vocabulary = Vocabulary.of(reading.options, _CODES)
    parsed = pivot(sheet, agents, issues, sheet.at("vote"), vocabulary, reading, _times(sheet))
    if matrix:
        parsed.agents.attributes["group-id"] = [
            plain_id(groups.get(agent, "")) for agent in agents.names
        ]
    return _finished(parsed, "Polis vote history", texts, len(dropped & {*ids, *columns}), reading)


def read_from_comments(_sheet: Sheet, reading: Reading) -> ParsedTable:
    """The comments were named, so read the votes beside them."""
    if matrix := sheet_beside(reading, _FILES, MATRIX_FILES, *MATRIX):
        return read_matrix(matrix, reading)
    if history := sheet_beside(reading, _FILES, ["votes"], *HISTORY):
        return read_history(history, reading)
    raise reading.error("these are Polis comments, and no file of votes lies beside them.")


def refuse_raw_dump(_sheet: Sheet, reading: Reading) -> ParsedTable:
    """Refuse a dump of Polis's database, whose signs may be the opposite of an export's."""
    raise reading.error(
        "this looks like a raw Polis dump, in which -1 may mean agree. State the signs, as in "
        f"{mention('long', 'pid,tid,vote')} {mention('codes', '-1=for,0=neutral,1=against')}"
    )


def refuse_importance(_sheet: Sheet, reading: Reading) -> ParsedTable:
    """Refuse the file of importance, which would otherwise read as a vote matrix."""
    raise _not_the_votes("which comments each participant marked as important", reading)


def refuse_totals(_sheet: Sheet, reading: Reading) -> ParsedTable:
    """Refuse a file of totals, whose small counts would read as ratings."""
    raise _not_the_votes("totals", reading)


def _not_the_votes(content: str, reading: Reading) -> InputError:
    return reading.error(
        f"this Polis file holds {content}, not votes. "
        "Name participant-votes.csv (participants-votes.csv in older exports), or its folder."
    )


def _comments(reading: Reading) -> tuple[dict[str, str], set[str]]:
    """Each comment's text, and the ids of those that were moderated out or are not opinions."""
    sheet = sheet_beside(reading, _FILES, ["comments"], *COMMENTS)
    if sheet is None:
        reading.notes.append(
            "There is no comments.csv beside the votes, so comments have no text, and those that "
            "were moderated out are still in."
        )
        return {}, set()
    marks = zip(*map(sheet.texts, ("comment-id", "moderated", "is-meta", "is_meta")), strict=True)
    dropped = {
        plain_id(comment)
        for comment, moderated, *meta in marks
        if plain_id(moderated) == "-1" or {"1", "t", "true"} & {plain_id(m).lower() for m in meta}
    }
    return by_id(sheet, "comment-id", sheet.texts("comment-body")), dropped


def _times(sheet: Sheet) -> Floats:
    times = []
    for row, text in enumerate(sheet.texts("timestamp")):
        if not (text.isascii() and plain_id(text).isdigit()):
            place = sheet.place(row, sheet.at("timestamp"))
            raise InputError(f"{place}: {quote(text)} is not a time in whole (milli)seconds.")
        times.append(float(text))
    return np.array(times)


def _finished(
    parsed: ParsedTable, layout: str, texts: dict[str, str], dropped: int, reading: Reading
) -> ParsedTable:
    parsed.layout = layout
    parsed.issues.add_labels(texts)
    if dropped:
        parsed.set_aside.append(f"{counted(dropped, 'comment')} moderated out or marked as meta")
        reading.notes.append(f"Dropped {parsed.set_aside[-1]}.")
    return parsed


LAYOUTS = [
    Layout(read_history, HISTORY, long=True),
    Layout(refuse_raw_dump, RAW_DUMP, long=True),
    Layout(refuse_importance, IMPORTANCE),
    Layout(refuse_totals, GROUP_TOTALS),
    Layout(refuse_totals, STATISTICS),
    Layout(read_matrix, MATRIX, files=tuple(f"*{name}.csv*" for name in MATRIX_FILES)),
    Layout(read_from_comments, COMMENTS),
]
