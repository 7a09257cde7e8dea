"""Publishers' layouts: small made-up files, then the real ones."""

import csv
import gzip

import openpyxl
import pytest

import trisect
from trisect import InputError

UN = {"transpose": True, "codes": "1=for,2=neutral,3=against,8=missing,9=missing"}
CONVERSATIONS = ["15-per-hour-seattle", "brexit-consensus", "london.youth.policing"]


@pytest.mark.parametrize("named", ["", "participant-votes.csv", "votes.csv", "comments.csv"])
def test_polis(write, tmp_path, named):
    write(
        "participant,xid,group-id,n-comments,n-votes,n-agree,n-disagree,0,1,2,10\n"
        "0,,0,1,1,1,0,1,1,1,0\n1,,,0,1,0,1,-1,,1,\n2,,1,0,0,0,0,,,,\n",
        "participant-votes.csv",
    )
    write(
        "timestamp,datetime,comment-id,voter-id,vote\n"
        "30,,0,1,-1\n4,,0,1,1\n5,,10,0,0\n6,,0,0,1\n7,,1,0,1\n8,,2,0,1\n9,,2,1,1\n",
        "votes.csv",
    )
    write(
        "timestamp,comment-id,moderated,is-meta,comment-body\n"
        "1,0,1,0,Trees\n1,1,-1,0,Spam\n1,2,1,true,I live here\n1,10,0,0,Buses\n",
        "comments.csv",
    )
    table = trisect.read(tmp_path / named)
    assert table == trisect.Situation(
        [[1, 0], [-1, None], [None, None]],
        "012",
        ["0", "10"],
        issue_labels={"0": "Trees", "10": "Buses"},
        attributes={"group-id": ["0", "", "1"]},
    )
    assert trisect.Clique(table, where="group-id=0").members == ("0",)


def test_a_raw_polis_dump_needs_its_signs_stated(write):
    path = write("pid,tid,vote\n0,0,-1\n1,0,1\n")
    for options in ({}, {"long": "pid,tid,vote"}):
        with pytest.raises(InputError, match="--codes"):
            trisect.read(path, **options)
    table = trisect.read(path, long="pid,tid,vote", codes="-1=for,0=neutral,1=against")
    assert table.ratings.rows() == [[1], [-1]]


def test_voteview(write):
    write(
        "congress,chamber,icpsr,party_code,bioname\n"
        '7,President,99900,100,"TOP, A"\n7,Senate,2,200,"DOE, J"\n7,Senate,1,100,"ROE, R"\n'
        '8,Senate,90001,328,"ROE, R"\n',
        "Sall_members.csv",
    )
    path = write(
        "congress,chamber,rollnumber,icpsr,cast_code,prob\n8,Senate,1,90001.0,7,1\n8,Senate,1,2,9,1\n"
        "7,Senate,1,1.0,2,99\n7,Senate,1,2.0,5.0,50\n7,Senate,1,99900.0,1,50\n",
        "Sall_votes.csv",
    )
    table = trisect.read(path)
    assert table.agents == ("DOE, J", "ROE, R (1)", "ROE, R (90001)")
    assert table.issues == ("7-Senate-1", "8-Senate-1")
    assert table.ratings.rows() == [[-1, None], [1, None], [None, 0]]
    assert table.attributes["party"] == ("republican", "democrat", "independent")
    with pytest.raises(InputError, match="--transpose does not apply"):
        trisect.read(path, transpose=True)


def test_wahl_o_mat(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Hinweis: nur für wissenschaftliche Zwecke"])
    sheet = book.create_sheet("Datensatz")
    sheet.append(
        [
            "Partei: Nr.",
            "Partei: Kurzbezeichnung",
            "These: Nr.",
            "These: Titel",
            "These: These",
            "Position: Position",
        ]
    )
    sheet.append([1, "ABC", 1, "Tempo", "Langsamer fahren.", "stimme zu"])
    sheet.append([1, "ABC", 2, "Wald", "Mehr Bäume.", "neutral"])
    sheet.append([2, "XYZ", 1, "Tempo", "Langsamer fahren.", "stimme nicht zu"])
    book.save(tmp_path / "wahl.xlsx")
    assert trisect.read(tmp_path / "wahl.xlsx") == trisect.Situation(
        [[1, 0], [-1, None]],
        ["ABC", "XYZ"],
        ["Tempo", "Wald"],
        issue_labels={"Tempo": "Langsamer fahren.", "Wald": "Mehr Bäume."},
    )


def test_how_they_vote(write):
    write("id,first_name,last_name\n7,Ada,NORD\n", "members.csv")
    votes = (
        b"vote_id,member_id,position,country_code,group_code\n"
        b"1,7,FOR,SWE,NI\n1,8,AGAINST,ITA,EPP\n2,7,ABSTENTION,SWE,SD\n2,8,DID_NOT_VOTE,ITA,EPP\n"
    )
    assert trisect.read(write(gzip.compress(votes), "member_votes.csv.gz")) == trisect.Situation(
        [[1, 0], [-1, None]],
        "78",
        "12",
        agent_labels={"7": "Ada NORD"},
        attributes={"country_code": ["SWE", "ITA"], "group_code": ["SD", "EPP"]},
    )


@pytest.mark.parametrize(("yes", "no"), [("Strongly agree", "Somewhat disagree"), ("Yes", "No")])
def test_qualtrics(write, yes, no):
    ids = ["startDate", "status", "finished", "_recordId", "QID1", "QID2_1"]
    path = write(
        "StartDate,Status,Finished,ResponseId,Q1,Q2_1\n"
        'Start Date,Response Type,Finished,Response ID,Pay,"Work, at home"\n'
        + ",".join(f'"{{""ImportId"":""{each}""}}"' for each in ids)
        + f"\n2025-01-01,0,1,R_a,{yes},{no}\n2025-01-01,4,0,R_A,{no},\n"
    )
    table = trisect.read(path)
    assert (table.agents, table.ratings.rows()) == (("R_a", "R_A"), [[1, -1], [-1, None]])
    assert table.issue_labels == {"Q1": "Pay", "Q2_1": "Work, at home"}
    assert trisect.Clique(table, where="Finished=1").members == ("R_a",)


def test_google_forms(write):
    path = write(
        "Timestamp,Team,Views [Pay],Views [Hours],Remarks\n"
        "1/2/2025 10:00:00,A,Strongly agree,Disagree,No\n1/2/2025 10:00:00,B,Neutral,Agree,Thanks\n"
    )
    table = trisect.read(path)
    assert (table.agents, table.issues) == (("1", "2"), ("Views [Pay]", "Views [Hours]"))
    assert table.ratings.rows() == [[1, -1], [0, 1]]


@pytest.mark.parametrize(
    ("name", "options", "shape"),
    [
        ("polis/15-per-hour-seattle", {}, (339, 31)),
        ("polis/american-assembly.bowling-green", {}, (2031, 607)),
        ("polis/brexit-consensus", {}, (204, 50)),
        ("polis/london.youth.policing", {}, (26, 36)),
        ("voteview", {"where": "party=democrat"}, (105, 691)),
        ("ungaVoting_003.csv", UN, (194, 6551)),
        ("house-votes-84.data", {}, (435, 16)),
        ("carpentries-survey.csv", {"graded": 5}, (176, 7)),
    ],
)
def test_solve_runs_on_real_files(data, name, options, shape):
    result = trisect.solve(data / name, **options)
    assert result.table.ratings.shape == shape
    assert all(found.optimal or found.nearest for found in result.findings)


@pytest.mark.parametrize("name", CONVERSATIONS)
def test_the_polis_history_gives_the_matrix(data, name):
    assert trisect.read(data / "polis" / name / "votes.csv") == trisect.read(data / "polis" / name)


def test_voteview_gives_the_senate_table_and_its_totals(data):
    table, clean = trisect.read(data / "voteview"), trisect.read(data / "senate-118.csv")
    assert (table.agents, table.issues, table.ratings) == (
        clean.agents,
        clean.issues,
        clean.ratings,
    )
    with (data / "voteview" / "S118_rollcalls.csv").open(encoding="utf-8", newline="") as file:
        totals = [(int(row["yea_count"]), int(row["nay_count"])) for row in csv.DictReader(file)]
    assert totals == [((votes > 0).sum(), (votes < 0).sum()) for votes in table.ratings.steps.T]
