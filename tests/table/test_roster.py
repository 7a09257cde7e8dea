import numpy as np

import trisect
from trisect.table.roster import Roster

TABLE = trisect.Situation(
    [[1, 0], [-1, None], [0, 1]],
    ["A", "B", "C"],
    agent_weights=[1, 2, 3],
    agent_labels={"A": "Ay", "B": "Bee"},
    attributes={"side": "lrl"},
    issue_attributes={"year": ["2020", "2021"]},
)


def test_taking_keeps_each_name_with_all_that_is_said_of_it():
    taken = TABLE.agent_roster.take(np.array([2, 0]))
    assert taken == Roster(["C", "A"], [3, 1], {"A": "Ay"}, {"side": ["l", "l"]})


def test_a_table_is_its_ratings_and_its_two_rosters():
    sides = TABLE.agent_roster, TABLE.issue_roster
    assert trisect.Situation.of(TABLE.ratings, *sides, None, TABLE.origin) == TABLE


def test_changing_a_roster_leaves_its_table_alone():
    TABLE.agent_roster.add_labels({"C": "Sea"})
    assert "C" not in TABLE.agent_labels
