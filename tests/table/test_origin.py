import pytest

import trisect
from trisect.workbench.edits import edited

PARTIES = "party,{},side,Tax,Rail\nA,30,left,yes,no\nB,20,left,yes,yes\nC,25,right,no,\n"


@pytest.mark.parametrize(
    ("header", "options", "expected"),
    [
        ("seats", {}, True),
        ("SEATS", {}, True),
        ("Seats", {"weight_column": "seats"}, True),
        ("weight", {}, False),
        ("votes", {"weight_column": "votes"}, False),
        ("seats", {"weight_column": "none", "ignore": "seats"}, False),
        ("seats", {"where": "side=left"}, True),
        ("seats", {"min_rated": 2}, True),
        ("seats", {"by": "side"}, True),
        ("seats", {"coarse": True}, True),
    ],
)
def test_weights_are_seats_where_their_column_says_so(write, header, options, expected):
    assert trisect.read(write(PARTIES.format(header)), **options).origin.weighs_seats is expected


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("p,t,r,Seats\nA,Tax,yes,30\nB,Tax,no,20\n", {"long": "p,t,r"}, True),
        ("p,t,r,weight\nA,Tax,yes,30\nB,Tax,no,20\n", {"long": "p,t,r"}, False),
        ("issue,A,B\nSeats,30,20\nTax,yes,no\n", {"transpose": True}, True),
        ("issue,A,B\nweight,30,20\nTax,yes,no\n", {"transpose": True}, False),
        ("issue,seats,A,B\nTax,30,yes,no\nRail,20,no,no\n", {"transpose": True}, False),
    ],
)
def test_seats_are_found_in_the_other_layouts(write, text, options, expected):
    assert trisect.read(write(text), **options).origin.weighs_seats is expected


def test_only_other_agent_weights_end_the_seats(write):
    table = trisect.read(write(PARTIES.format("seats")))
    assert table.with_weights(issue_weights=[1, 2]).origin.weighs_seats
    assert trisect.solve(table, issue_weights="equal").table.origin.weighs_seats
    assert not table.with_weights([1, 1, 1]).origin.weighs_seats
    assert not trisect.solve(table, agent_weights="equal").table.origin.weighs_seats
    changed, _ = edited(table, {"action": "weigh", "agent": "A", "value": "31"})
    assert changed.origin.weighs_seats
