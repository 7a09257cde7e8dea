"""An empty priority stays empty, and follows its issue's weight."""

import pytest

import trisect
from trisect.workbench.edits import edited

TABLE = trisect.Situation([[1, 1, 1], [-1, -1, -1]], ["A", "B"], ["a", "b", "c"], None, [2, 5, 3])


def positions(table, **options):
    return trisect.deal(table, **options).to_dict()["positions"]


@pytest.mark.parametrize("row", [{"a": 4}, [4, None, None], [0, None, None]])
def test_a_deal_takes_the_weight_and_counts_the_cells(row):
    typed = row["a"] if isinstance(row, dict) else row[0]
    deal = trisect.deal(TABLE, priorities={"A": row})
    full = trisect.deal(TABLE, priorities={"A": [typed, 5, 3]})
    assert deal.members == full.members
    assert set(deal.notes) - set(full.notes) == {
        "Among the priorities, 2 empty cells take their issues' weights."
    }


def test_one_typed_priority_fills_no_other_cell(tmp_path):
    table = TABLE
    for edit in (
        {"action": "prioritise", "agent": "A", "issue": "b", "value": "9"},
        {"action": "add", "kind": "issue", "value": "d"},
        {"action": "weigh", "kind": "issue", "issue": "a", "value": "50"},
    ):
        table, _ = edited(table, edit)
    trisect.write_table(table, tmp_path / "t.xlsx")
    saved = trisect.read(tmp_path / "t.xlsx")
    assert saved.priorities.to_dict() == {"A": {"a": None, "b": "9", "c": None, "d": None}}
    assert positions(saved) == positions(saved, priorities={"A": [50, 9, 3, 1]})


def test_a_report_counts_them_too(tmp_path):
    table, _ = edited(TABLE, {"action": "prioritise", "agent": "A", "issue": "b", "value": "9"})
    trisect.report(table, tmp_path / "report.html")
    assert "2 empty cells" in (tmp_path / "report.html").read_text(encoding="utf-8")
