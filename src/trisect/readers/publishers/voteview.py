"""Voteview's roll calls of the US Congress, with the members and roll calls beside them."""

from collections import Counter
from collections.abc import Iterable
from itertools import compress

import numpy as np

from trisect.base.phrases import counted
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

_ROLL_CALL = ("congress", "chamber", "rollnumber")
VOTES = (*_ROLL_CALL, "icpsr", "cast_code")

_CODES = {
    **dict.fromkeys("123", 1),
    **dict.fromkeys("456", -1),
    **dict.fromkeys("78", 0),
    **dict.fromkeys("90"),
}
_ABOUT_ROLL_CALLS = {
    "date": "date",
    "session": "session",
    "result": "vote_result",
    "question": "vote_question",
    "bill": "bill_number",
}
_PARTIES = {"100": "democrat", "200": "republican", "328": "independent"}


def read_votes(sheet: Sheet, reading: Reading) -> ParsedTable:
    """A row per member and roll call. A President's stated position is not a vote."""
    reading.refuse(SHAPE_OPTIONS, "a Voteview file")
    members = sheet_beside(reading, ["votes"], ["members"], "icpsr", "bioname")
    sheet = _without_presidents(sheet, members, reading)
    agents = Keys.of(sheet, sheet.at("icpsr"), tidy=plain_id)
    if members:
        voters = set(agents.names)
        agents = agents.arranged(
            icpsr for icpsr in map(plain_id, members.texts("icpsr")) if icpsr in voters
        )
    issues = _roll_calls(sheet)
    issues = issues.arranged(sorted(issues.names, key=_chronologically))
    vocabulary = Vocabulary.of(reading.options, _CODES)
    parsed = pivot(sheet, agents, issues, sheet.at("cast_code"), vocabulary, reading)
    parsed.layout = "Voteview"
    parsed.set_aside = [key for key in sheet.keys if key not in VOTES]
    _describe_roll_calls(parsed, reading)
    if members:
        _describe_members(parsed, members, {name.rpartition("-")[0] for name in issues.names})
    else:
        reading.notes.append(
            "There is no members file beside the votes, so members go by their ids, and a "
            "President among them cannot be told apart."
        )
    return parsed


def _without_presidents(sheet: Sheet, members: Sheet | None, reading: Reading) -> Sheet:
    presidents: set[str] = set()
    if members:
        seats = list(
            zip(map(plain_id, members.texts("icpsr")), members.texts("chamber"), strict=True)
        )
        presidents = {icpsr for icpsr, chamber in seats if chamber == "President"}
        presidents -= {icpsr for icpsr, chamber in seats if chamber != "President"}
    voters = Keys.of(sheet, sheet.at("icpsr"), tidy=plain_id)
    dropped = np.array([icpsr in presidents for icpsr in voters.names], dtype=bool)
    if dropped.any():
        reading.notes.append(f"Dropped {counted(int(dropped.sum()), 'President')} from the voters.")
    return sheet.with_rows(~dropped[voters.of_row])


def _roll_calls(sheet: Sheet) -> Keys:
    return Keys.of(sheet, *map(sheet.at, _ROLL_CALL), tidy=plain_id)


def _chronologically(roll_call: str) -> list[tuple[int, str]]:
    return [(len(part), part) for part in roll_call.split("-")]


def _describe_roll_calls(parsed: ParsedTable, reading: Reading) -> None:
    """Add the texts and attributes of the roll calls.

    Roll numbers restart in each congress and chamber, so they are names only within one.
    """
    labels: dict[str, str] = {}
    sittings = [issue.rpartition("-")[0].partition("-") for issue in parsed.issues.names]
    parsed.issues.attributes = {
        "congress": [congress for congress, _, _ in sittings],
        "chamber": [chamber for _, _, chamber in sittings],
    }
    if sheet := sheet_beside(reading, ["votes"], ["rollcalls"], *_ROLL_CALL):
        keys = _roll_calls(sheet)
        columns = map(sheet.texts, ("bill_number", "vote_question", "vote_desc", "dtl_desc"))
        for at, (bill, question, short, detailed) in zip(
            keys.of_row, zip(*columns, strict=True), strict=True
        ):
            labels[keys.names[at]] = " – ".join(filter(None, (bill, short or detailed, question)))
        ids = [keys.names[at] for at in keys.of_row]
        about = issue_attributes(sheet, ids, parsed.issues.names, _ABOUT_ROLL_CALLS)
        if "session" in about:
            about["session"] = [plain_id(session) for session in about["session"]]
        parsed.issues.attributes |= about
    if len(set(sittings)) == 1:
        labels = {
            issue.rpartition("-")[2]: text
            for issue in parsed.issues.names
            if (text := labels.get(issue))
        }
        parsed.issues.names = [issue.rpartition("-")[2] for issue in parsed.issues.names]
    parsed.issues.add_labels(labels)


def _describe_members(parsed: ParsedTable, members: Sheet, sittings: set[str]) -> None:
    """Add the members' names and attributes.

    One who changes party gets a second id, which then tells the two rows apart. One who changes
    chamber or state keeps the id, and has each value from the time of the votes.
    """
    ids = list(parsed.agents.names)
    holders = [plain_id(icpsr) for icpsr in members.texts("icpsr")]
    seats = zip(members.texts("congress"), members.texts("chamber"), strict=True)
    voted = [f"{plain_id(congress)}-{chamber}" in sittings for congress, chamber in seats]

    def column(texts: Iterable[str]) -> list[str]:
        pairs = list(zip(holders, texts, strict=True))
        values = several(pairs) | several(compress(pairs, voted))
        return [values.get(icpsr, "") for icpsr in ids]

    latest_names = by_id(members, "icpsr", members.texts("bioname"))
    names = [latest_names.get(icpsr) or icpsr for icpsr in ids]
    shared = Counter(names)
    parsed.agents.names = [
        f"{name} ({icpsr})" if shared[name] > 1 else name
        for name, icpsr in zip(names, ids, strict=True)
    ]
    parties = [plain_id(code) for code in members.texts("party_code")]
    parsed.agents.attributes = {
        "party": column(_PARTIES.get(code, code) for code in parties),
        "party_code": column(parties),
        **{key: column(members.texts(key)) for key in ("state_abbrev", "chamber")},
        "icpsr": ids,
    }


LAYOUTS = [Layout(read_votes, VOTES, long=True, files=("*votes.csv*",))]
