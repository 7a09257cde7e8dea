import pandas as pd
import pytest

import trisect
from trisect.table.groups import meeting

RATINGS = [[1], [1], [-1]]


@pytest.mark.parametrize("conditions", [["party=A", "Party=B"], {"party": "A", "PARTY": "B"}])
def test_values_of_one_attribute_are_alternatives_however_it_is_spelt(conditions):
    chosen = meeting(conditions, {"party": ["A", "B", "C"]}, 3, "where")
    assert chosen.tolist() == [True, True, False]


@pytest.mark.parametrize("gap", [None, float("nan"), pd.NA])
def test_a_gap_is_no_value_of_an_attribute_and_no_label(gap):
    columns = {"party": ["A", gap, "B"]}
    for attributes in (columns, pd.DataFrame(columns)):
        assert trisect.Situation(RATINGS, attributes=attributes).attributes == {
            "party": ("A", "", "B")
        }
    assert trisect.Situation(RATINGS, agent_labels={"p1": "Ay", "p2": gap}).agent_labels == {
        "p1": "Ay"
    }
