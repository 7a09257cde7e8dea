"""The JSON that ``trisect show --json`` writes."""

import json
import re
from typing import IO, Any

from trisect.base.errors import InputError, quote
from trisect.base.names import normal_forms
from trisect.readers.containers.encoding import find_encoding
from trisect.readers.containers.stream import chunks, start_of
from trisect.readers.limits import MAX_AGENTS, MAX_CELLS, MAX_ISSUES, check_table
from trisect.readers.options import TABLE_OPTIONS, Reading
from trisect.readers.score_sheets.contents import refuse_options
from trisect.table.marks import SCHEMA
from trisect.table.origin import Origin
from trisect.table.scores_json import scores_from
from trisect.table.situation import Situation

_START = re.compile(r'\s*(\{\s*("[^"]*"\s*:|\})|\[\s*([\[{]|"[^"]*"\s*[,\]]|[-+.,\d\s]*\]\s*$))')
_FOREIGN = "this is JSON, but not a table that trisect has saved. Export the table as CSV or xlsx."
_KINDS = {
    **dict.fromkeys(["agents", "issues", "ratings", "agent_weights", "issue_weights"], list),
    **dict.fromkeys(["agent_labels", "issue_labels", "attributes", "issue_attributes"], dict),
    **dict.fromkeys(["priorities", "scores"], dict),
}


def is_json(stream: IO[bytes]) -> bool:
    """Whether the text begins as a JSON document does, in any of its encodings."""
    return bool(_START.match(start_of(stream, 1024).replace(b"\0", b"").decode("ascii", "ignore")))


def read_saved(stream: IO[bytes], reading: Reading) -> Situation:
    """The table in the JSON. Keys that it does not need are ignored."""
    encoding = find_encoding(stream, reading)
    _check_size(stream, reading)
    stream.seek(0)
    try:
        document = json.loads(stream.read().decode(encoding).lstrip("\ufeff"))
    except (ValueError, RecursionError) as error:
        # JSON Lines has a document on each line.
        is_lines = isinstance(error, json.JSONDecodeError) and error.msg == "Extra data"
        raise reading.error(
            _FOREIGN if is_lines else f"the JSON cannot be read ({error})."
        ) from error
    _check(document, reading)
    reading.refuse(TABLE_OPTIONS, "trisect's own JSON")
    check_table(len(document["agents"]), len(document["issues"]), reading.source)
    if (scores := document.get("scores")) is not None:
        refuse_options(reading)
    try:
        if scores is not None:
            scores = scores_from(scores, normal_forms(map(str, document["agents"])))
        return Situation(
            document.get("rating_fractions") or document["ratings"],
            **{key: document.get(key) for key in _KINDS if key not in ("ratings", "scores")},
            scores=scores,
            origin=Origin(
                reading.source,
                "trisect JSON",
                encoding,
                notes=tuple(reading.notes),
                files=tuple(reading.files),
                weighs_seats=document.get("weighs_seats") is True,
            ),
        )
    except InputError as error:
        raise reading.error(str(error)) from error


def _check_size(stream: IO[bytes], reading: Reading) -> None:
    """Refuse too large a table by its commas, since parsing takes many times its size."""
    values = lists = 0
    for chunk in chunks(stream, reading):
        values += chunk.count(b",")
        lists += chunk.count(b"],")
    if values > MAX_CELLS:
        raise reading.error(f"it has more than the limit of {MAX_CELLS:,} cells.")
    # An agent has a list of ratings, and may have another of the same as fractions.
    if lists > 2 * MAX_AGENTS + MAX_ISSUES:
        raise reading.error(f"it has more than the limit of {MAX_AGENTS:,} agents.")


def _check(document: Any, reading: Reading) -> None:
    if not isinstance(document, dict) or not all(
        document.get(key) for key in ("agents", "issues", "ratings")
    ):
        raise reading.error(_FOREIGN)
    if document.get("schema", SCHEMA) != SCHEMA:
        raise reading.error(
            f"its schema {quote(document['schema'])} is not {SCHEMA}. It may need a later trisect."
        )
    for key, kind in _KINDS.items():
        if not isinstance(document.get(key), kind | None):
            raise reading.error(
                f"{quote(key)} must be {'a list' if kind is list else 'an object'}."
            )
    for key in ("attributes", "issue_attributes"):
        if not all(isinstance(values, list) for values in (document.get(key) or {}).values()):
            raise reading.error(f"each of the {quote(key)} must be a list.")
