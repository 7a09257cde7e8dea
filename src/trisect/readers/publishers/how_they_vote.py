"""HowTheyVote's roll calls of the European Parliament."""

import re
from collections.abc import Iterator
from itertools import accumulate

import numpy as np

from trisect.readers.layouts.long import Keys, pivot
from trisect.readers.layouts.wide import read_wide
from trisect.readers.options import Reading
from trisect.readers.parsed import ParsedTable, kept_apart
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
ONE_VOTE = ("position", "member.id", "member.first_name", "member.last_name")

_POSITIONS = {"FOR": 1, "ABSTENTION": 0, "AGAINST": -1, "DID_NOT_VOTE": None}
# The download of one vote may put the name of the site's own type before each.
_CODES = _POSITIONS | {f"VotePosition.{word}": side for word, side in _POSITIONS.items()}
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
    votes = Keys.of(sheet, sheet.at("vote_id"), tidy=plain_id)
    members = Keys.of(sheet, sheet.at("member_id"), tidy=plain_id)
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


def read_one_vote(sheet: Sheet, reading: Reading) -> ParsedTable:
    """A row per member. Whoever joins several such downloads tells them apart by ``vote_id``."""
    if any(map(reading.options.get, SHAPE_OPTIONS)):
        # With one row per agent it is a plain table too, so the general flags apply.
        return read_wide(sheet, reading, Vocabulary.of(reading.options))
    position, ids, *name = map(sheet.at, ONE_VOTE)
    members = Keys.of(sheet, ids, tidy=plain_id)
    votes = Keys([sheet.name(position)], np.zeros_like(members.of_row))
    if sheet.has("vote_id"):
        votes = Keys.of(sheet, sheet.at("vote_id"), tidy=plain_id)
    parsed = pivot(sheet, members, votes, position, Vocabulary.of(reading.options, _CODES), reading)
    parsed.layout = "HowTheyVote"
    people = zip(members.names, *(members.values(sheet, at) for at in name), strict=True)
    names = [f"{first} {last}".strip() or number for number, first, last in people]
    parsed.agents.names = kept_apart(names, "member", reading)
    about = {key: key for key in sheet.keys if key.startswith("member.")}
    about |= {f"{kind}_code": f"member.{kind}.code" for kind in ("country", "group")}
    parsed.agents.attributes = {
        title: members.values(sheet, sheet.at(key))
        for title, key in about.items()
        if sheet.has(key)
    }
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


LAYOUTS = [
    Layout(read_member_votes, MEMBER_VOTES, long=True, files=("member_votes.csv*",)),
    Layout(read_one_vote, ONE_VOTE),
]
