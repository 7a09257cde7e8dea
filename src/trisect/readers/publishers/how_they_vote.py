"""HowTheyVote's roll calls of the European Parliament."""

import re
from collections.abc import Iterator
from itertools import accumulate

from trisect.readers.layouts.long import Keys, pivot
from trisect.readers.options import Reading
from trisect.readers.parsed import ParsedTable
from trisect.readers.publishers.layout import (
    SHAPE_OPTIONS,
    Layout,
    by_id,
    issue_attributes,
    plain_id,
    several,
    sheet_beside,
)
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import Vocabulary

MEMBER_VOTES = ("vote_id", "member_id", "position")

_CODES = {"FOR": 1, "ABSTENTION": 0, "AGAINST": -1, "DID_NOT_VOTE": None}
_FILES = ["member_votes"]
_ABOUT_VOTES = {
    "date": "timestamp",
    **{key: key for key in ("reference", "description", "is_main", "result")},
    **{f"procedure_{key}": f"procedure_{key}" for key in ("reference", "title", "type", "stage")},
}
_TAGS = {
    "topic": ("eurovoc_concept", "id"),
    "subject": ("oeil_subject", "code"),
    "area": ("geo_area", "code"),
}


def read_member_votes(sheet: Sheet, reading: Reading) -> ParsedTable:
    """A row per vote and member. Names and titles come from the files beside it, as labels."""
    reading.refuse(SHAPE_OPTIONS, "a HowTheyVote file")
    votes, members = (Keys.of(sheet, sheet.at(key), tidy=plain_id) for key in MEMBER_VOTES[:2])
    vocabulary = Vocabulary.of(reading.options, _CODES)
    parsed = pivot(sheet, members, votes, sheet.at("position"), vocabulary, reading)
    parsed.layout = "HowTheyVote"
    for key in filter(sheet.has, ("country_code", "group_code")):
        parsed.agents.attributes[key] = members.values(sheet, sheet.at(key))
        if not members.determine(sheet.body.cells[:, sheet.at(key)]):
            reading.notes.append(f"Where a member's {key} changes, the last in the file is used.")
    if people := sheet_beside(reading, _FILES, ["members"], "id", "first_name", "last_name"):
        names = map(
            " ".join, zip(people.texts("first_name"), people.texts("last_name"), strict=True)
        )
        parsed.agents.add_labels(by_id(people, "id", list(map(str.strip, names))))
    if titles := sheet_beside(reading, _FILES, ["votes"], "id", "display_title"):
        parsed.issues.add_labels(by_id(titles, "id", titles.texts("display_title")))
        ids = [plain_id(vote) for vote in titles.texts("id")]
        parsed.issues.attributes = issue_attributes(titles, ids, parsed.issues.names, _ABOUT_VOTES)
        if times := parsed.issues.attributes.get("date"):
            parsed.issues.attributes["date"] = [re.split("[ T]", time)[0] for time in times]
    for name, (kind, key) in _TAGS.items():
        tags = several(_tags(kind, key, reading))
        if any(map(tags.get, parsed.issues.names)):
            parsed.issues.attributes[name] = [tags.get(vote, "") for vote in parsed.issues.names]
    return parsed


def _tags(kind: str, key: str, reading: Reading) -> Iterator[tuple[str, str]]:
    """Pairs of a vote and a label. The subject 3.70.03 falls under 3.70 and 3 too."""
    links = sheet_beside(reading, _FILES, [f"{kind}_votes"], "vote_id", f"{kind}_{key}")
    names = links and sheet_beside(reading, _FILES, [f"{kind}s"], key, "label")
    if not links or not names:
        return
    labels = dict(zip(names.texts(key), names.texts("label"), strict=True))
    for vote, code in zip(links.texts("vote_id"), links.texts(f"{kind}_{key}"), strict=True):
        for level in accumulate(code.split("."), "{}.{}".format):
            yield plain_id(vote), labels.get(level, "")


LAYOUTS = [Layout(read_member_votes, MEMBER_VOTES, long=True, files=("member_votes.csv*",))]
