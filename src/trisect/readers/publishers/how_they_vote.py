"""HowTheyVote's roll calls of the European Parliament."""

from trisect.readers.draft import Draft
from trisect.readers.layouts.beside import SHAPE_OPTIONS, by_id, known, plain_id, sheet_beside
from trisect.readers.layouts.pivot import Keys, pivot
from trisect.readers.options import Reading
from trisect.readers.publishers.layout import Layout
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import Vocabulary

MEMBER_VOTES = ("vote_id", "member_id", "position")

_CODES = {"FOR": 1, "ABSTENTION": 0, "AGAINST": -1, "DID_NOT_VOTE": None}
_FILES = ["member_votes"]


def read_member_votes(sheet: Sheet, reading: Reading) -> Draft:
    """A row per vote and member. Names and titles come from the files beside it, as labels."""
    reading.refuse(SHAPE_OPTIONS, "a HowTheyVote file")
    votes, members = (Keys.of(sheet, sheet.at(key), tidy=plain_id) for key in MEMBER_VOTES[:2])
    vocabulary = Vocabulary.of(reading.options, _CODES)
    draft = pivot(sheet, members, votes, sheet.at("position"), vocabulary, reading)
    draft.layout = "HowTheyVote"
    for key in filter(sheet.has, ("country_code", "group_code")):
        draft.attributes[key] = members.values(sheet, sheet.at(key))
        if not members.determine(sheet.body.cells[:, sheet.at(key)]):
            reading.notes.append(f"Where a member's {key} changes, the last in the file is used.")
    if people := sheet_beside(reading, _FILES, ["members"], "id", "first_name", "last_name"):
        names = map(
            " ".join, zip(people.texts("first_name"), people.texts("last_name"), strict=True)
        )
        draft.agent_labels = known(draft.agents, by_id(people, "id", list(map(str.strip, names))))
    if titles := sheet_beside(reading, _FILES, ["votes"], "id", "display_title"):
        draft.issue_labels = known(draft.issues, by_id(titles, "id", titles.texts("display_title")))
    return draft


LAYOUTS = [Layout(read_member_votes, MEMBER_VOTES, long=True, files=("member_votes.csv*",))]
