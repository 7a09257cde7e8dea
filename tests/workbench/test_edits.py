"""Each edit gives the table that the library would, and can be taken back."""

import json
from fractions import Fraction
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest

import trisect
from tabs import TALKS
from trisect.workbench.edits import MOST_CELLS

PARTS = {
    "ratings": [[1, -1], [0, None]],
    "agents": ["A", "B"],
    "issues": ["x", "y"],
    "agent_weights": [3, 2],
    "issue_weights": [1, 4],
    "agent_labels": {"A": "The first"},
    "issue_labels": {"x": "About x"},
    "attributes": {"side": ["left", "right"]},
    "issue_attributes": {"topic": ["pay", "time"]},
    "priorities": {"A": {"x": 5, "y": 6}},
}
TABLE = trisect.Situation(**PARTS)
EDITS = [
    (
        {"action": "rate", "agent": "B", "issue": "y", "value": "-0.5"},
        {"ratings": [[1, -1], [0, -0.5]]},
    ),
    (
        {"action": "rate", "agent": "A", "issue": "x", "value": ""},
        {"ratings": [[None, -1], [0, None]]},
    ),
    ({"action": "weigh", "agent": "B", "value": "1/3"}, {"agent_weights": [3, Fraction(1, 3)]}),
    ({"action": "weigh", "kind": "issue", "issue": "x", "value": "0"}, {"issue_weights": [0, 4]}),
    (
        {"action": "prioritise", "agent": "B", "issue": "x", "value": "9"},
        {"priorities": {"A": [5, 6], "B": [9, None]}},
    ),
    (
        {"action": "prioritise", "agent": "A", "issue": "y", "value": ""},
        {"priorities": {"A": [5, None]}},
    ),
    (
        {"action": "rename", "agent": "A", "value": ' <b>"C", D '},
        {
            "agents": ['<b>"C", D', "B"],
            "agent_labels": {'<b>"C", D': "The first"},
            "priorities": {'<b>"C", D': [5, 6]},
        },
    ),
    (
        {"action": "rename", "kind": "issue", "issue": "x", "value": "=z"},
        {"issues": ["=z", "y"], "issue_labels": {"=z": "About x"}, "priorities": {"A": [5, 6]}},
    ),
    (
        {"action": "add"},
        {
            "ratings": [[1, -1], [0, None], [None, None]],
            "agents": ["A", "B", "Party 3"],
            "agent_weights": [3, 2, 1],
            "attributes": {"side": ["left", "right", ""]},
        },
    ),
    (
        {"action": "add", "kind": "issue", "value": "z"},
        {
            "ratings": [[1, -1, None], [0, None, None]],
            "issues": ["x", "y", "z"],
            "issue_weights": [1, 4, 1],
            "issue_attributes": {"topic": ["pay", "time", ""]},
            "priorities": {"A": [5, 6, None]},
        },
    ),
    (
        {"action": "remove", "agent": "A"},
        {
            "ratings": [[0, None]],
            "agents": ["B"],
            "agent_weights": [2],
            "agent_labels": {},
            "attributes": {"side": ["right"]},
            "priorities": None,
        },
    ),
    (
        {"action": "remove", "kind": "issue", "issue": "x"},
        {
            "ratings": [[-1], [None]],
            "issues": ["y"],
            "issue_weights": [4],
            "issue_labels": {},
            "issue_attributes": {"topic": ["time"]},
            "priorities": {"A": [6]},
        },
    ),
]


def make(tab, edit):
    return tab.do(edit["action"], **edit)


@pytest.mark.parametrize(("edit", "changed"), EDITS)
def test_an_edit_with_its_undo_and_redo(start, edit, changed):
    tab, expected = start(TABLE), trisect.Situation(**PARTS | changed)
    assert (make(tab, edit).status, tab.table) == (200, expected)
    assert (tab.do("undo").status, tab.table) == (200, TABLE)
    assert (tab.do("redo").status, tab.table) == (200, expected)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ({"action": "rate", "agent": "A", "issue": "x", "value": "2"}, "A rating"),
        ({"action": "rate", "agent": "Z", "issue": "x", "value": "1"}, "no agent 'Z'"),
        *(
            ({"action": "weigh", "agent": "A", "value": value}, "weight of 'A'")
            for value in ("-1", "", "much", "nan", "1/0")
        ),
        ({"action": "prioritise", "agent": "A", "issue": "x", "value": "high"}, "priority of 'A'"),
        ({"action": "rename", "agent": "A", "value": "B"}, "Two agents are called 'B'"),
        ({"action": "rename", "agent": "A", "value": " "}, "has no name"),
        ({"action": "add", "kind": "issue", "value": "x"}, "Two issues are called 'x'"),
        ({"action": "add", "kind": "row"}, "no such edit"),
        ({"action": "shuffle"}, "no such edit"),
        ({"action": "undo"}, "nothing to undo"),
        ({"action": "redo"}, "nothing to redo"),
        ({"action": "stop", "view": "all"}, "no such search"),
    ],
)
def test_a_bad_edit_gives_a_message_and_loses_nothing(start, edit, message):
    tab = start(TABLE)
    version, page = tab.version, make(tab, edit)
    assert (page.status, tab.table, tab.version) == (400, TABLE, version)
    assert message in page.text


def test_the_last_agent_stays(start):
    tab = start(TABLE)
    assert [tab.do("remove", agent=agent).status for agent in "AB"] == [200, 400]


def test_a_new_edit_ends_the_redoing(start):
    tab = start(TABLE)
    assert [tab.do(each).status for each in ("add", "undo", "add", "redo")] == [200, 200, 200, 400]


def test_priorities_typed_into_the_template_reach_the_deal(start):
    tab = start()
    tab.do("example", value="template")
    for issue in tab.table.issues[:2]:
        tab.do("rate", agent="Party A", issue=issue, value="1")
        tab.do("rate", agent="Party B", issue=issue, value="-1")
    tab.do("prioritise", agent="Party A", issue="Issue 2", value="9")
    tab.do("add", kind="issue")
    tab.do("rename", agent="Party A", value="Union")
    deal = json.loads(tab.get("/download/deal.json", clique="Union,Party B").content)
    assert [each["rating"] for each in deal["positions"][:2]] == [-1, 1]


def test_a_large_table_is_read_only_and_says_so(start):
    tab = start(trisect.Situation(np.ones((MOST_CELLS // 10 + 1, 10), dtype=int)))
    assert "read-only" in tab.get("/table").text
    assert tab.do("rate", agent="p1", issue="t1", value="0").status == 400


def asked(tab):
    return parse_qs(urlsplit(tab.address).query, keep_blank_values=True)


def test_the_question_follows_a_rename_and_its_undoing(start):
    tab = start(TALKS)
    tab.get("/table", clique="union,Firm", apart="Union,State", require="Wages", settle="Wages=for")
    tab.do("rename", agent="Union", value="Us, all")
    tab.do("rename", kind="issue", issue="Wages", value="a=b")
    assert asked(tab) == {
        "clique": ['"Us, all",Firm'],
        "apart": ['"Us, all",State'],
        "require": ["a=b"],
        "settle": ["a=b=for"],
    }
    tab.do("undo")
    assert asked(tab)["require"] == ["Wages"]


def test_the_question_forgets_what_is_removed_but_never_ticks_everyone(start):
    tab = start(TALKS)
    tab.get("/table", clique="Union", veto="Union", apart="Union,State", settle="Wages=for")
    tab.do("remove", agent="Union")
    tab.do("remove", kind="issue", issue="Wages")
    assert asked(tab) == {"clique": [""]}


@pytest.mark.parametrize("action", ["remove", "undo", "save", "example"])
def test_a_tab_that_has_not_seen_an_edit_cannot_undo_it(start, action):
    first = start(TALKS)
    second = first.another()
    first.do("add", value="Press")
    page = second.do(action, agent="Firm", value="nba")
    assert (page.status, first.table.agents) == (409, (*TALKS.agents, "Press"))
    assert "changed in another tab" in page.text
    assert second.do("remove", agent="Firm").status == 200
