import csv
from fractions import Fraction

import openpyxl
import pandas as pd
import pytest
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

import trisect
from trisect import InputError

SHEET = """\
issue,option,cost,needs,excludes,Union,Employers
weight,,,,,3,2
walk-away,,,,,40,60%
budget,,35,,,,
Wage,2%,20,,,0,60
,3%,30,Term=2 years,,30.5,35
,4%,40,,,55,never
Term,1 year,0,,,45,-5
,2 years,5,,Wage=2%,10,40
"""
EVERYONE = [["party", "weight"], ["Union", 3], ["Employers", 2]]


def rows_of(text):
    return list(csv.reader(text.splitlines()))


def content(table):
    return table.agents, list(table.agent_weights), table.issues, table.scores


@pytest.fixture
def expected(write):
    return content(trisect.read(write(SHEET, "expected.csv")))


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    return book


@pytest.fixture
def form(tmp_path):
    """Save one party's column of a sheet as its form, and give the folder."""

    def form(party, text=SHEET, everyone=EVERYONE, name=None):
        rows, folder = rows_of(text), tmp_path / "forms"
        own = [[*row[:5], row[rows[0].index(party)]] for row in rows]
        folder.mkdir(exist_ok=True)
        book = workbook(Scores=own, Parties=everyone, Instructions=[["Give points."]])
        book.save(folder / f"{name or party}.xlsx")
        return folder

    return form


def test_every_part_is_read(expected):
    parties, weights, issues, scores = expected
    assert (parties, weights, issues) == (("Union", "Employers"), [3, 2], ("Wage", "Term"))
    assert dict(scores.walk_aways) == {"Union": (40, False), "Employers": (Fraction(3, 5), True)}
    _, three, four = scores.options["Wage"]
    assert (scores.budget, three.cost, three.needs) == (35, 30, (("Term", "2 years"),))
    assert (three.scores["Union"], four.scores["Employers"]) == (Fraction(61, 2), "never")
    assert scores.options["Term"][0].scores["Employers"] == -5
    assert scores.options["Term"][1].excludes == (("Wage", "2%"),)


@pytest.mark.parametrize(
    "text",
    [
        SHEET.replace("issue,option,cost", "ISSUE, Option ,Cost").replace("never", "Never"),
        SHEET.replace("Term=2 years", "term = 2 YEARS;"),
        f"Pay round\nDraft of May,,\n\n{SHEET}",
        SHEET.replace(",", ";").replace("30.5", "30,5"),
        SHEET.replace("30.5", '"30,5"'),
        SHEET.replace("walk-away", "Walk away"),
        SHEET.replace("walk-away", "BATNA"),
        SHEET.replace("walk-away", "Walk-away point:"),
        SHEET.replace("-5", "−5"),
        SHEET.replace("\n,3%", "\nwage,3%"),
        SHEET.replace("Term,", "\nTerm,,,,,,\n,"),
        SHEET.replace("budget,,35,,,,\n", "") + "Budget,,35\n",
    ],
)
def test_ways_of_typing_agree(write, expected, text):
    assert content(trisect.read(write(text))) == expected


def test_a_column_of_words_is_no_party(write, expected):
    text = SHEET.replace("Employers", "Employers,Remarks").replace("never", "never,see page 2")
    assert content(trisect.read(write(text))) == expected
    path = write(text.replace("Remarks", "Why"))
    with pytest.raises(InputError, match=r"row 7, column 'Why'.*--ignore Why"):
        trisect.read(path)
    assert content(trisect.read(path, ignore="Why")) == expected


def test_misplaced_headers_get_a_hint():
    with pytest.raises(InputError, match="first two columns must be 'issue' and 'option'"):
        trisect.read([row[::-1] for row in rows_of(SHEET)])


@pytest.mark.parametrize("headers", ["Issues,Options", "Issue:,Option:"])
def test_the_hint_leads_where_the_headers_are_nearly_right(write, headers):
    with pytest.raises(InputError, match=r"^If this is a score sheet"):
        trisect.read(write(SHEET.replace("issue,option", headers)))


def test_rows_and_frames_are_read(write, expected):
    assert content(trisect.read(rows_of(SHEET))) == expected
    assert content(trisect.read(pd.read_csv(write(SHEET)))) == expected


@pytest.mark.parametrize("shown", ["0%", "0.00%", "0.0 %"])
def test_a_workbook_with_merged_cells_and_percentages(tmp_path, expected, shown):
    book = workbook(Notes=[["Please fill in"]], Scores=[["Pay round"], *rows_of(SHEET)])
    sheet = book["Scores"]
    for cell, value in {"G4": 0.6, "B6": 0.02, "B7": 0.1 - 0.07, "B8": 0.04}.items():
        sheet[cell], sheet[cell].number_format = value, shown
    sheet["F4"], sheet["F4"].number_format = 40, '0"%"'
    sheet["F7"] = 30.5
    sheet.merge_cells("A6:A8")
    sheet.merge_cells("A1:G1")
    book.save(tmp_path / "sheet.xlsx")
    assert content(trisect.read(tmp_path / "sheet.xlsx")) == expected


def test_percentages_of_opendocument(tmp_path, expected):
    book, table = OpenDocumentSpreadsheet(), Table(name="Scores")
    for texts in rows_of(SHEET):
        table.addElement(row := TableRow())
        for text in texts:
            if text[:-1].isdigit() and text.endswith("%"):
                cell = TableCell(valuetype="percentage", value=int(text[:-1]) / 100)
            else:
                cell = TableCell(valuetype="string")
            cell.addElement(P(text=text))
            row.addElement(cell)
    book.spreadsheet.addElement(table)
    book.save(tmp_path / "sheet.ods")
    assert content(trisect.read(tmp_path / "sheet.ods")) == expected


def test_old_workbooks_warn_of_percentages(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Scores")
    for row, cells in enumerate([["issue", "option", "A"], ["Wage", 0.02, 1]]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    book.save(tmp_path / "sheet.xls")
    assert "save it as xlsx" in trisect.read(tmp_path / "sheet.xls").origin.notes[0]


def test_names_that_look_like_marks(write):
    text = (
        "issue,option,cost,'cost,'=B\nbudget,,9,,\nBudget,'+1,1,1,2\n,'-1,2,3,4\n'weight,a,,1,2\n"
    )
    table = trisect.read(write(text))
    assert (table.agents, table.issues) == (("cost", "=B"), ("Budget", "weight"))
    assert [option.name for option in table.scores.options["Budget"]] == ["+1", "-1"]
    assert table.scores.budget == 9


@pytest.mark.parametrize(
    ("old", "new", "cell", "message"),
    [
        ("30.5", "lots", (6, 6), "row 6, column 'Union': 'lots' is no score"),
        ("30.5", "3o", (6, 6), "row 6, column 'Union': '3o' is not"),
        ("3%,30", "3%,dear", (6, 3), "row 6, column 'cost': 'dear'"),
        ("Term=2", "Trem=2", (6, 4), "row 6, column 'needs': there is no issue 'Trem'"),
        ("Wage=2%", "Wage=9%", (9, 5), "row 9, column 'excludes': there is no option '9%'"),
        ("Wage=2%", "Wage", (9, 5), "row 9, column 'excludes'.*ISSUE=OPTION"),
        (",4%", ",2%", (7, 2), "row 7, column 'option': .* '2%' already, in row 5"),
        (",4%", ",", (7, 2), "row 7, column 'option': the option has no name"),
        ("Wage,", ",", (5, 1), "row 5, column 'issue'"),
        ("60%", "160%", (3, 7), "row 3, column 'Employers'.*0% to 100%"),
        (",3,2", ",-3,2", (2, 6), "row 2, column 'Union'.*negative"),
        ("35,,,,", ",,,35,", (4, 6), "row 4, column 'Union': the budget row"),
        ("Employers", "union", (1, 7), "row 1, column 7: 'union' has a column already"),
    ],
)
def test_a_refusal_names_the_cell(write, old, new, cell, message):
    path = write(SHEET.replace(old, new))
    with pytest.raises(InputError, match=message) as refusal:
        trisect.read(path)
    assert refusal.value.cell == cell


@pytest.mark.parametrize(
    "options", [{"by": "a"}, {"where": "a=b"}, {"coarse": True}, {"min_rated": 1}, {"scale": "1:5"}]
)
def test_options_for_ratings_are_refused(write, form, options):
    for source in write(SHEET), form("Union"):
        with pytest.raises(InputError, match="does not apply to a score sheet"):
            trisect.read(source, **options)


@pytest.mark.parametrize(
    ("parties", "options", "message"), [(51, 1, "50 parties"), (1, 2001, "2,000 options")]
)
def test_limits(parties, options, message):
    def sheet(parties, options):
        header = ["issue", "option", *(f"P{at}" for at in range(parties))]
        return [header, *(["A", at, *[1] * parties] for at in range(options))]

    assert trisect.read(sheet(min(parties, 50), min(options, 2000))).scores
    with pytest.raises(InputError, match=f"more than {message}"):
        trisect.read(sheet(parties, options))


@pytest.mark.parametrize(
    "text",
    [
        "issue,option,A,B\nTax,raise,yes,no\nRail,build,no,yes\n",
        "issue,option,weight,A,B\nTax,raise,2,yes,no\nRail,build,3,no,yes\n",
        "agent,option,issue\nA,1,0\nB,-1,1\n",
    ],
)
def test_ratings_stay_ratings(write, text):
    assert trisect.read(write(text)).scores is None


def test_forms_make_one_sheet_in_the_order_of_their_list(form, write, expected):
    form("Union")
    folder = form("Employers", SHEET.replace("Term", "TERM"), name="Zed")
    write(b"\0", "forms/~$Union.xlsx")
    write(b"\0", "forms/._Union.xlsx")
    write("Thank you", "forms/mail.txt")
    table = trisect.read(folder)
    assert (content(table), table.origin.notes, len(table.origin.files)) == (expected, (), 2)
    (folder / "Zed.xlsx").unlink()
    assert content(trisect.read(form("Employers"))) == expected


def test_sheets_need_no_list_and_no_common_order(write):
    write("issue,option,B,C\nX,a,1,2\n,b,3,4\n", "all/1.csv")
    write("agent,X\nA,yes\n", "all/positions.csv")
    table = trisect.read(write("issue,option,A\nX,b,5\n,a,6\n", "all/2.csv").parent)
    assert table.agents == ("B", "C", "A")
    assert dict(table.scores.options["X"][0].scores) == {"B": 1, "C": 2, "A": 6}
    assert table.origin.notes == ("Passed over, as no score sheet: 'positions.csv'.",)


def test_a_form_is_read_alone(form):
    assert trisect.read(form("Union") / "Union.xlsx").agents == ("Union",)


@pytest.mark.parametrize("is_returned", [False, True])
@pytest.mark.parametrize("flags", [[], ["--sheet", "Scores"]])
def test_who_has_not_answered_stays_in_the_sheet(form, run, is_returned, flags):
    folder = form("Union")
    if is_returned:
        header, weights, *rows = SHEET.splitlines()
        form("Employers", "\n".join([header, weights, *(r.rpartition(",")[0] + "," for r in rows)]))
    shown = run("show", folder, *flags)
    assert "Employers" in shown.prose
    assert "Not answered" in shown.err
    assert "'Employers' has not answered" in run("deal", folder, *flags).refusal


def test_an_empty_score_names_its_own_form(form, run):
    form("Employers")
    refusal = run("deal", form("Union", SHEET.replace("30.5", ""))).refusal
    assert "Union.xlsx, sheet 'Scores', row 6, column 'Union'" in refusal


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Term", "Span", "only 'Employers.xlsx' has the issue 'Term'"),
        ("10,40\n", "10,40\n,3 years,,,,1,1\n", "only 'Union.xlsx' has the option 'Term=3 years'"),
        ("3%,30", "3%,31", "the cost of 'Wage=3%' is 30 in the first, and 31 in the second"),
        ("Term=2 years", "", "'Wage=3%' needs 'Term=2 years' in the first, and nothing"),
        ("Wage=2%", "Wage=4%", "'Term=2 years' excludes 'Wage=2%' in the first, and 'Wage=4%'"),
        ("budget,,35", "budget,,", "the budget is 35 in the first, and empty"),
    ],
)
def test_agendas_must_agree(form, old, new, message):
    form("Employers")
    with pytest.raises(InputError, match=f"'Employers.xlsx' and 'Union.xlsx' differ: {message}"):
        trisect.read(form("Union", SHEET.replace(old, new)))


def test_no_party_raises_its_own_weight(form):
    form("Employers")
    table = trisect.read(form("Union", SHEET.replace(",3,2", ",9,2")))
    assert list(table.agent_weights) == [3, 2]
    assert "and not 9" in table.origin.notes[0]
    with pytest.raises(InputError, match="the weight of 'Union' is 3 in the first, and 9"):
        trisect.read(form("Union", everyone=[EVERYONE[0], ["Union", 9], EVERYONE[2]]))


def test_forms_that_do_not_belong_are_refused(form, write):
    folder = form("Union")
    with pytest.raises(InputError, match=r"'Union\.xlsx' and 'x\.xlsx' both have .* 'Union'"):
        trisect.read(form("Union", name="x"))
    with pytest.raises(InputError, match="'Firms', which is not in the list of parties"):
        trisect.read(form("Firms", SHEET.replace("Employers", "Firms"), name="x"))
    with pytest.raises(InputError, match=r"x\.xlsx, sheet 'Scores', row 7, column 'Employers'"):
        trisect.read(form("Employers", SHEET.replace("never", "?"), name="x"))
    write((folder / "Union.xlsx").read_bytes()[:900], "forms/x.xlsx")
    with pytest.raises(InputError, match=r"x\.xlsx: the archive is damaged"):
        trisect.read(folder)


TERMS = {"essential": "SportCo,Department of Tourism", "holdouts": 1}


@pytest.mark.parametrize(
    ("name", "counts", "fair", "nash"),
    [
        ("six", (720, 55, 12, 51), "A3 B2 C3 D2 E4", "A2 B3 C3 D2 E3"),
        ("seven", (2880, 204, 52, 135), "A2 B3 C4 D1 E3 F2", "A2 B3 C3 D1 E3 F2"),
    ],
)
def test_known_answers(data, name, counts, fair, nash):
    found = trisect.deal(data / "scorable" / f"{name}-parties.csv", **TERMS)
    deals = found.alternatives.deals
    assert (deals.all, deals.passing, deals.unanimous, deals.efficient) == counts
    assert ([each.option for each in found.positions], found.proven) == (fair.split(), True)
    assert list(found.alternatives.nash.options.values()) == nash.split()


def test_the_known_offer_and_its_improvement(data):
    offer = "A=A3,B=B2,C=C2,D=D3,E=E5"
    found = trisect.deal(data / "scorable" / "six-parties.csv", offer=offer, **TERMS).to_dict()
    refusing = [each["agent"] for each in found["offer"]["members"] if not each["accepts"]]
    assert refusing == ["Local Labour Union"]
    assert " ".join(found["improvement"]["options"].values()) == "A2 B3 C2 D2 E4"
    assert all(each["accepts"] for each in found["improvement"]["members"])


@pytest.mark.parametrize("backend", ["polars", "pandas"])
def test_a_red_line_reads_back_from_a_plain_frame(backend):
    with pytest.warns(UserWarning, match="frame lacks"):
        frame = trisect.example("harbour").to_frame(backend)
    all_night = trisect.read(frame).scores.options["Night work"][2]
    assert all_night.scores["Residents"] is trisect.RedLine.NEVER


@pytest.mark.parametrize(
    ("old", "new", "cell"),
    [("walk-away,,", "BATNA,strike,", (3, 2)), ("weight,,", "Weight,-,", (2, 2))],
)
def test_a_remark_does_not_make_an_issue_of_an_optional_row(write, old, new, cell):
    with pytest.raises(InputError, match="row has no option") as refused:
        trisect.read(write(SHEET.replace(old, new).replace("60%", "60")))
    assert refused.value.cell == cell


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (f"{SHEET},Total,,,,100,100\n", "Row 10 is read as the option 'Total' of 'Term'."),
        (f"{SHEET}Total,points,,,,100,100\n", "Row 10 is read as the option 'points' of 'Total'."),
        (f"{SHEET},Walk-away,,,,40,60\n", "Row 10 is read as the option 'Walk-away' of 'Term'."),
        ("issue,option,Cost (€),A\nx,a,1,2\n,b,2,1\n", "The column 'Cost (€)' is read as a party."),
        ("issue,option,A,Total\nx,a,1,1\n,b,2,2\n", "The column 'Total' is read as a party."),
    ],
)
def test_what_is_seldom_meant_as_points_gets_a_note(run, write, text, note):
    [told] = run("show", write(text), "--json").json["notes"]
    assert told.startswith(note)


@pytest.mark.parametrize("mark", ['""""', "〃", "Ditto"])
def test_a_ditto_mark_continues_the_issue_above(write, expected, mark):
    assert content(trisect.read(write(SHEET.replace("\n,", f"\n{mark},")))) == expected


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("issue", ["BATNA", "'BATNA", "Weights", "weight", "ditto", '"', "Budget"])
def test_an_issue_with_a_reserved_name_reads_back(tmp_path, issue, suffix):
    only = (trisect.SheetOption("kept", {"Union": Fraction(2)}),)
    sheet = trisect.Situation.of_scores(trisect.Scores({"Wage": only, issue: only}), ["Union"])
    trisect.write_table(sheet, tmp_path / f"sheet.{suffix}")
    assert content(trisect.read(tmp_path / f"sheet.{suffix}")) == content(sheet)


def test_a_percentage_among_plain_points_is_refused_in_its_cell(write):
    with pytest.raises(InputError, match="some scores with % and some without") as refused:
        trisect.read(write(SHEET.replace("30.5,35", "30.5,35%")))
    assert refused.value.cell == (6, 7)
    all_shares = trisect.read(write("issue,option,Union\nWage,2%,0\n,3%,35%\n"))
    assert all_shares.scores.options["Wage"][1].scores["Union"] == Fraction(35, 100)
