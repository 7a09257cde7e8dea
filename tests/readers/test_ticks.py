"""Votes with a column per answer, the Bundestag's among them."""

from pathlib import Path

import openpyxl
import pytest
import xlwt

import trisect
from reader_helpers import notes
from trisect import InputError

FAULTS = Path(__file__).parents[1] / "faults"
HEADER = [
    *["Wahlperiode", "Sitzungnr", "Abstimmnr", "Fraktion/Gruppe", "Name", "Vorname", "Titel"],
    *["ja", "nein", "Enthaltung", "ungültig", "nichtabgegeben", "Bezeichnung"],
]


def counts(table):
    cells = [cell for row in table.ratings.rows() for cell in row]
    return cells.count(1), cells.count(0), cells.count(-1)


def test_one_hot_votes():
    table = trisect.read(FAULTS / "one-hot-votes.csv")
    assert table.ratings.rows() == [[1], [1], [None], [-1], [-1], [0], [1]]
    assert (table.agents[:2], table.issues) == (("Amsel", "Birke"), ("7-12-1",))
    assert table.attributes["Fraktion"][2:4] == ("Blau", "Gelb")
    assert table.issue_attributes["Sitzung"] == ("12",)


@pytest.mark.parametrize(
    "answers",
    [
        "Yes,No,Abstain,Absent",
        "Ayes,Noes,Abstentions,Excused",
        "pour,contre,abstention,non-votant",
        "voor,tegen,onthouding,afwezig",
        "赞成,反对,弃权,缺席",
    ],
)
@pytest.mark.parametrize(
    ("tick", "gap"), [("1", "0"), ("x", ""), ("1.0", "n/a"), ("1E+00", "0E+00"), ("TRUE", "FALSE")]
)
def test_ticks_in_any_language(write, answers, tick, gap):
    rows = [
        f"{name},{party}," + ",".join(tick if at == chosen else gap for at in range(4))
        for chosen, (name, party) in enumerate(zip("ABCDE", "PPQQQ", strict=True))
    ]
    table = trisect.read(write("\n".join([f"who,party,{answers}", *rows])))
    assert (table.agents, table.ratings.rows()) == (
        tuple("ABCDE"),
        [[1], [-1], [0], [None], [None]],
    )
    assert table.attributes["party"] == tuple("PPQQQ")


@pytest.mark.parametrize("header", ["motion,member", "onderwerp,member", "motion,who"])
def test_an_issue_per_vote(write, header):
    rows = "Tax,A,P,x,\nTax,B,Q,,x\nRail,A,P,,x\nRail,B,Q,,x\nPark,B,Q,x,\n"
    table = trisect.read(write(f"{header},party,for,against\n{rows}"))
    assert (table.agents, table.issues) == (("A", "B"), ("Tax", "Rail", "Park"))
    assert table.ratings.rows() == [[1, -1, None], [-1, -1, 1]]
    assert table.attributes["party"] == ("P", "Q")


def test_ticks_keep_weights_given_names_and_codes(write):
    path = write(
        "No.,First name,Surname,seats,yes,no,abstain\n"
        "1,Ann,Lee,30,1,0,0\n2,Bo,Lee,10,0,0,1\n3,Cy,Wu,10,0,1,0\n"
    )
    table = trisect.read(path, codes="abstain=missing")
    assert table.agents == ("Ann Lee", "Bo Lee", "Cy Wu")
    assert table.ratings.rows() == [[1], [None], [-1]]
    assert table.agent_weights[0] == 3 * table.agent_weights[1]


def test_one_number_is_one_vote(write):
    table = trisect.read(write("motion,member,yes,no\n7,A,x,\n７,B,,x\n7.0,C,x,\n"))
    assert table.issues == ("7",)


def test_voters_without_names_are_numbered(write):
    table = trisect.read(write("party,yes,no,abstain\nP,1,0,0\nP,1,0,0\nQ,0,1,0\nQ,0,0,1\n"))
    assert (table.agents, table.attributes["party"]) == (tuple("1234"), tuple("PPQQ"))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("name,yes,no\nA,1,1\nB,0,1\n", {}),
        ("name,yes,no\nA,1,0\nB,-1,0\n", {}),
        ("name,yes,no,tax\nA,1,0,1\nB,0,1,0\n", {}),
        ("name,yes,no,abstain\nA,1,0,1\nB,0,1,0\n", {}),
        ("name,yes,no,abstain,tax\nA,1,0,0,1\nB,0,1,0,-1\n", {}),
        ("agent,weight,yes,no\nA,1,1,0\nB,1,0,1\n", {}),
        ("agent,weight,Tax yes,Tax no\nA,1,1,0\nB,1,0,1\n", {}),
        ("name,Tax yes,Tax no\nA,1,1\nB,0,1\n", {}),
        ("name,Tax yes,Tax no\nA,1,0\nB,0,1\n", {"codes": "1=for,0=against"}),
        ("name,yes,no\nA,1,0\nB,0,1\n", {"columns": "yes,no"}),
        ("name,yes,no\nA,1,0\nB,0,1\n", {"codes": "1=for,0=against"}),
    ],
)
def test_issues_may_be_called_yes_and_no(write, text, options):
    table = trisect.read(write(text), **options)
    assert table.issues == tuple(text.partition("\n")[0].replace(",weight", "").split(",")[1:])


@pytest.mark.parametrize("corner", ["Member", "agent"])
@pytest.mark.parametrize("totals", ["", "Total,2,1,\n", ",2,1,0\n"])
def test_answers_alone_make_a_header(write, corner, totals):
    table = trisect.read(write(f"{corner},Yes,No,Abstain\nA,1,0,0\nB,0,1,0\nC,1,0,0\n{totals}"))
    assert (table.agents, table.ratings.rows()) == (tuple("ABC"), [[1], [-1], [1]])
    assert ("totals" in notes(table)) == bool(totals)


def test_a_voter_without_a_name_is_refused(write):
    with pytest.raises(InputError, match=r"row 3.*name is missing"):
        trisect.read(write("Name,party,yes,no\nA,P,1,0\n,P,0,1\n"))


def test_show_explains_each_column_of_ticks():
    columns = trisect.read(FAULTS / "one-hot-votes.csv").origin.columns
    roles = ["issue attribute"] * 3 + ["attribute", "names"] + ["ratings"] * 5
    assert [(each.number, each.role) for each in columns] == list(enumerate(roles, 1))


def test_a_heading_may_be_given_another_meaning():
    table = trisect.read(FAULTS / "one-hot-votes.csv", codes="nichtabgegeben=against")
    assert counts(table) == (3, 1, 3)


def test_ticks_take_a_column_of_texts(write):
    path = write("motion,title,member,yes,no\n1,Tax,A,x,\n1,Tax,B,,x\n2,Rail,A,,x\n2,Rail,B,x,\n")
    assert trisect.read(path, label_column="title").issue_labels == {"1": "Tax", "2": "Rail"}


@pytest.mark.parametrize("form", ["{}_{}", "{} [{}]", "{}: {}", "{} - {}"])
def test_a_column_for_each_answer_to_each_question(write, form):
    answers = ["agree", "strongly disagree", "not voted"]
    header = [form.format(issue, answer) for issue in ("Q_1", "Q_2") for answer in answers]
    path = write(f"who,{','.join(header)},Park\nA,1,0,0,0,1,0,no\nB,0,0,1,1,0,0,yes\n")
    table = trisect.read(path)
    assert table.issues == ("Q_1", "Q_2")
    assert table.ratings.rows() == [[1, -1], [None, 1]]
    assert trisect.read(path, columns="Q_2,Park").ratings.rows() == [[-1, -1], [1, 1]]


def test_an_unknown_answer_among_ticks_is_not_guessed(write):
    path = write("who,Tax_maybe,Tax_no,Tax_yes\nA,True,False,False\nB,False,False,True\n")
    with pytest.raises(InputError, match="'maybe'"):
        trisect.read(path)
    assert trisect.read(path, codes="maybe=neutral").ratings.rows() == [[0], [1]]


def save_vote(path, number, members, width=13):
    rows = [HEADER]
    for party, given, surname, answer in members:
        ticks = [int(at == answer) for at in range(5)]
        rows.append([17, 9, number, party, surname, given, "", *ticks, f"{given} {surname}"])
    if path.suffix == ".xls":
        book = xlwt.Workbook()
        sheet = book.add_sheet("Export")
        for at, row in enumerate(rows):
            for column, cell in enumerate(row[:width]):
                sheet.write(at, column, cell)
    else:
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row[:width])
    book.save(path)


def test_a_folder_of_old_and_new_workbooks(tmp_path, write):
    first = [
        ("P", "Jo", "Alt", 0),
        ("Q", "Jo", "Alt", 1),
        ("P", "Ida Eva", "Neu", 2),
        ("P", "Udo", "Weg", 3),
    ]
    save_vote(tmp_path / "20121018_1_xls.xls", 1, first, width=12)
    save_vote(tmp_path / "20121018_1_xls.xlsx", 1, first)
    second = [("Q", "Jo", "Alt", 0), ("P", "Ida", "Neu", 4), ("Q", "Udo", "Weg", 1)]
    save_vote(tmp_path / "20130101_2_xls.xlsx", 2, second)
    save_vote(tmp_path / "0 members.xlsx", 1, first, width=6)
    write(b"locked", "~$20130101_2_xls.xlsx")
    table = trisect.read(tmp_path)
    assert table.agents == ("Jo Alt (P)", "Jo Alt (Q)", "Ida Eva Neu", "Udo Weg", "Ida Neu")
    assert table.issues == ("17-9-1", "17-9-2")
    assert table.ratings.rows() == [[1, None], [-1, 1], [0, None], [None, -1], [None, None]]
    assert table.attributes["Fraktion/Gruppe"][3] == "P | Q"
    assert table.issue_attributes["date"] == ("2012-10-18", "2013-01-01")
    assert "Skipped 0 members.xlsx" in notes(table)
    assert "counts once" in notes(table)
    assert "Ida Eva Neu" in notes(table)
    assert "Jo Alt" not in notes(table)


@pytest.mark.parametrize(
    ("ticks", "message"),
    [("1,1", "row 2.*more than one"), ("2,0", "row 2.*neither 1"), ("0,0", "no answer")],
)
def test_a_damaged_bundestag_vote(write, ticks, message):
    path = write(",".join(HEADER) + f"\n20,1,1,P,Alt,Jo,,{ticks},0,0,0,Jo Alt\n")
    with pytest.raises(InputError, match=message):
        trisect.read(path)


def test_a_damaged_number_does_not_split_a_vote(write):
    rows = "\n20,1,1,P,Alt,Jo,,1,0,0,0,0,Jo Alt\n,1,1,P,Neu,Ida,,1,0,0,0,0,Ida Neu\n"
    with pytest.raises(InputError, match="row 3, column 'Wahlperiode'"):
        trisect.read(write(",".join(HEADER) + rows))


def test_a_folder_of_other_workbooks_is_refused(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["agent", "Tax"])
    book.active.append(["A", "yes"])
    book.save(tmp_path / "talks.xlsx")
    with pytest.raises(InputError, match="Name a file"):
        trisect.read(tmp_path)


def test_the_real_bundestag(data):
    table = trisect.read(data / "bundestag")
    assert (table.ratings.shape, counts(table)) == ((738, 4), (1182, 142, 1418))
    assert "Tilman Moritz Kuban" in notes(table)
    assert "Johannes Vogel (Olpe)" in notes(table)
    first = trisect.read(data / "bundestag" / "20211118_1_xls.xlsx")
    assert (first.ratings.shape, counts(first)) == ((736, 1), (398, 36, 254))


def test_answers_in_a_second_header_row(write):
    path = write("who,Tax,,Rail,\n,yes,no,yes,no\nA,x,,,x\nB,,x,,x\n")
    table = trisect.read(path, header_rows=2)
    assert (table.issues, table.ratings.rows()) == (("Tax", "Rail"), [[1, -1], [-1, -1]])
