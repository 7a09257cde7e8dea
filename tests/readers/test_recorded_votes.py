"""What Polis, Voteview and HowTheyVote say beside their votes."""

from pathlib import Path

import pytest

import trisect
from trisect import InputError

FAULTS = Path(__file__).parents[1] / "faults"


def test_polis_importance_is_not_votes():
    with pytest.raises(InputError, match=r"participant-votes\.csv"):
        trisect.read(FAULTS / "polis-importance" / "participant-importance.csv")
    steps = trisect.read(FAULTS / "polis-importance").ratings.steps
    assert ((steps > 0).sum(), (steps < 0).sum()) == (3, 8)


def test_of_two_polis_votes_in_one_second_the_later_row_stands():
    table = trisect.read(FAULTS / "polis-same-second")
    assert table.ratings.rows() == [[1, 1], [-1, 1]]
    assert "later row stands" in " ".join(table.origin.notes)


def test_a_member_who_moved_has_both_chambers():
    table = trisect.read(FAULTS / "voteview-moved")
    assert table.attributes["chamber"] == ("House | Senate", "House", "House")
    assert "MOVER, M" in trisect.Clique(table, where="chamber=House").members
    assert table.attributes["party"][0] == "democrat"
    assert table.issue_attributes["congress"] == ("117", "118")
    assert table.issue_attributes["chamber"] == ("House", "Senate")


def test_a_seat_outside_the_votes_does_not_count(write):
    write((FAULTS / "voteview-moved" / "HS_members.csv").read_bytes(), "HS_members.csv")
    path = write("congress,chamber,rollnumber,icpsr,cast_code\n117,House,1,1,6\n", "HS_votes.csv")
    assert trisect.read(path).attributes["chamber"] == ("House",)


def test_voteview_describes_its_roll_calls(data):
    about = trisect.read(data / "voteview").issue_attributes
    first = [about[name][0] for name in ("date", "session", "result", "question", "bill")]
    assert first == ["2023-01-23", "1", "Nomination Confirmed", "On the Nomination", "PN1"]
    assert len(trisect.read(data / "voteview", issues_where="year=2024").issues) == 339


def test_how_they_vote_describes_its_votes(write):
    write(
        "id,timestamp,display_title,reference,is_main,procedure_type\n"
        "2,2024-01-16 12:00:00,Fish,A9-1/2024,True,COD\n1,2023-05-09 12:30:00,Air,,False,\n",
        "votes.csv",
    )
    path = write("vote_id,member_id,position\n1,7,FOR\n2,7,AGAINST\n", "member_votes.csv")
    about = trisect.read(path).issue_attributes
    assert about["date"] == ("2023-05-09", "2024-01-16")
    assert (about["is_main"], about["procedure_type"]) == (("False", "True"), ("", "COD"))


@pytest.mark.parametrize("saved", ["saved.csv", "saved.xlsx"])
def test_topics_choose_issues_and_survive_saving(run, write, tmp_path, saved):
    write("id,timestamp,display_title\n1,2023-05-09T12:30:00,Air\n2,2024-01-16,Fish\n", "votes.csv")
    write("code,label\n3,Policies\n3.10,Farming\n3.70,Environment\n", "oeil_subjects.csv")
    write("vote_id,oeil_subject_code\n1,3.70\n2,3.10\n2,3.70.01\n", "oeil_subject_votes.csv")
    write("id,label\n52,pollution\n", "eurovoc_concepts.csv")
    write("vote_id,eurovoc_concept_id\n1,52\n", "eurovoc_concept_votes.csv")
    path = write("vote_id,member_id,position\n1,7,FOR\n2,7,AGAINST\n", "member_votes.csv")
    assert run("show", path, "-o", tmp_path / saved).status == 0
    for source in (path, tmp_path / saved):
        for condition, titles in [
            ("year=2024", ["Fish"]),
            ("topic=pollution", ["Air"]),
            ("subject=Farming", ["Fish"]),
            ("subject=Environment", ["Air", "Fish"]),
        ]:
            table = trisect.read(source, issues_where=condition)
            assert list(table.issue_labels.values()) == titles


@pytest.mark.parametrize("option", ["columns", "label_column"])
@pytest.mark.parametrize("name", ["voteview-moved", "polis-same-second/votes.csv"])
def test_a_publishers_rules_leave_no_room_for_columns(name, option):
    with pytest.raises(InputError, match="does not apply"):
        trisect.read(FAULTS / name, **{option: "1"})


def test_columns_choose_among_polis_comments():
    assert trisect.read(FAULTS / "polis-importance", columns="1..2").issues == ("1", "2")
