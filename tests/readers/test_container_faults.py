"""Workbooks, SPSS and Stata files and plain text that were misread, and others of their kinds."""

from pathlib import Path

import openpyxl
import pandas as pd
import pyreadstat
import pytest
from odf import opendocument, table, text

import trisect
from trisect.base.errors import options_as_fields

FAULTS = Path(__file__).parents[1] / "faults"
TABLE = [["agent", "Dam", "Road"], ["Ash", 1, -1], ["Birch", -1, 1]]
PRIORITIES = [["agent", "Dam", "Road"], ["Ash", 3, 1], ["Birch", 1, 2]]
ANSWERS = [
    ["Who", "Dam", "Road"],
    ["A", "Handy", "Meh"],
    ["B", "Meh", "Handy"],
    ["C", "Meh", "Meh"],
]


def summary(read):
    ratings = [cell for row in read.ratings.rows(int) for cell in row]
    return len(read.agents), len(read.issues), *map(ratings.count, (1, 0, -1))


def refusal(path, **options):
    with pytest.raises(trisect.InputError) as caught:
        trisect.read(path, **options)
    return caught.value


def workbook(folder, hidden=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


@pytest.mark.parametrize("name", ["under-a-title", "header-in-capitals"])
def test_priorities_give_the_deal_of_the_clean_workbook(name):
    clean, path = FAULTS / "priorities-clean.xlsx", FAULTS / f"priorities-{name}.xlsx"

    def deal(*given, **options):
        return str(list(trisect.deal(*given, **options).tables())).lower()

    assert trisect.read(path).priorities == trisect.read(clean).priorities
    assert deal(path) == deal(clean, priorities=path) == deal(clean)


@pytest.mark.parametrize(
    "rows",
    [
        [["Printed", "today"], [], ["Points out of 4"], *PRIORITIES],
        [["Title"], *([None, *row] for row in PRIORITIES)],
        [["No.", "agent", "Dam", "Road"], [7, "Ash", 3, 1], [8, "Birch", 1, 2]],
    ],
)
def test_priorities_are_found_wherever_they_begin(tmp_path, rows):
    found = trisect.read(workbook(tmp_path, table=TABLE, Priorities=rows)).priorities.to_dict()
    assert (found["Ash"]["Dam"], found["Birch"]["Road"]) == ("3", "2")


@pytest.mark.parametrize(
    "sheets",
    [
        {"priorities": [["agent", "x", "y"], ["P", 3, 4]]},
        {"Priority": PRIORITIES},
        {"priorities": PRIORITIES, "hidden": "priorities"},
    ],
)
def test_priorities_that_are_not_read_get_a_note(tmp_path, sheets):
    read = trisect.read(workbook(tmp_path, table=TABLE, **sheets))
    assert read.priorities is None
    assert any("is not read as priorities" in note for note in read.origin.notes)


def test_a_workbook_given_as_priorities_yields_their_sheet(tmp_path):
    path = workbook(tmp_path, table=TABLE, Priority=PRIORITIES)
    given = trisect.deal(TABLE, priorities={"Ash": [3, 1], "Birch": [1, 2]})
    assert list(trisect.deal(path, priorities=path).tables()) == list(given.tables())


def test_a_helper_sheet_does_not_win():
    path = FAULTS / "helper-sheet-wins.xlsx"
    message = str(refusal(path))
    assert all(part in message for part in ("sheet 'Sheet1'", "'Useless'", "--sheet coded"))
    read = trisect.read(path, codes="Very handy=for,Handy=for,Useless=against")
    assert summary(read) == (4, 2, 6, 0, 2)


@pytest.mark.parametrize(
    "helper", [[["a", "b", "c"], [1, 0, 1], [0, 1, 1]], [["Answer", "Dam"], ["Handy", 1]]]
)
def test_recodings_and_counts_yield_to_the_answers(tmp_path, helper):
    assert "sheet 'raw'" in str(refusal(workbook(tmp_path, raw=ANSWERS, helper=helper)))


def test_a_clear_table_with_names_still_wins(tmp_path):
    assert trisect.read(workbook(tmp_path, raw=ANSWERS, table=TABLE)).agents == ("Ash", "Birch")


def test_hidden_cells_are_offered_to_be_left_out():
    path = FAULTS / "hidden-row-and-column.xlsx"
    assert ["--skip-hidden"] in [doubt.flags for doubt in trisect.read(path).origin.doubts]
    read = trisect.read(path, skip_hidden=True)
    assert (summary(read), read.origin.doubts) == ((3, 2, 4, 1, 1), ())


def test_hidden_cells_count_from_the_corner_of_the_sheet(tmp_path):
    rows = [["agent", "x", "y", "Dam"], ["Old", 1, 1, 1], ["Ash", 1, 1, -1]]
    path = workbook(tmp_path, table=[[], [], *([None, *row] for row in rows)])
    book = openpyxl.load_workbook(path)
    book.active.row_dimensions[4].hidden = True
    book.active.column_dimensions.group("C", "D", hidden=True)
    book.save(path)
    read = trisect.read(path, skip_hidden=True)
    assert (read.agents, read.issues) == (("Ash",), ("Dam",))


def test_hidden_cells_of_an_ods_file(tmp_path):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="table")
    sheet.addElement(table.TableColumn(numbercolumnsrepeated=2))
    sheet.addElement(table.TableColumn(visibility="collapse"))
    for values in TABLE:
        row = table.TableRow(visibility="filter" if values[0] == "Ash" else "visible")
        for value in values:
            row.addElement(cell := table.TableCell(valuetype="string"))
            cell.addElement(text.P(text=str(value)))
        sheet.addElement(row)
    book.spreadsheet.addElement(sheet)
    book.save(tmp_path / "book.ods")
    read = trisect.read(tmp_path / "book.ods", skip_hidden=True)
    assert (read.agents, read.issues) == (("Birch",), ("Dam",))


def test_unlabelled_codes_are_refused_by_name():
    path = FAULTS / "unlabelled-codes.sav"
    assert all(f"'{code} (no label)'" in str(refusal(path)) for code in (0, -1))
    assert summary(trisect.read(path, codes="0=missing,-1=missing")) == (4, 2, 3, 1, 2)


def test_an_unlabelled_code_beside_yes_and_no(tmp_path):
    frame = pd.DataFrame({"name": list("ABC"), "a": [1, 0, -1], "b": [0, 1, 1]})
    labels = {column: {0: "No", 1: "Yes"} for column in "ab"}
    pyreadstat.write_dta(frame, tmp_path / "t.dta", variable_value_labels=labels)
    assert "'-1 (no label)'" in str(refusal(tmp_path / "t.dta"))


@pytest.mark.parametrize("options", [{}, {"weight_column": "weight"}])
def test_weights_with_gaps_can_be_left_out(options):
    path = FAULTS / "survey-weight-with-gaps.dta"
    error = refusal(path, **options)
    assert "Fill it in" not in str(error)
    assert summary(trisect.read(path, **options | error.advice)) == (4, 2, 4, 0, 4)


def test_weights_that_are_left_out_are_no_issue():
    rows = [["agent", "weight", "Dam"], ["Ash", 1, 1], ["Birch", None, -1]]
    assert trisect.read(rows, **refusal(rows).advice).issues == ("Dam",)


@pytest.mark.parametrize(
    "content",
    [
        (FAULTS / "minutes.txt").read_text(),
        'Dear all,\n\nOn May 3, 2031, we spent 1,200 on the\nroof. "No," said Al; so it\nwas.',
        "# Notes\n\n- Ask the chair about the dam\n- Send the agenda to everyone\n",
        "We met at noon, and talked.\nNobody agreed, so we left.\n",
        "One long paragraph, with no line end, that says nothing at all.",
        "会议于三月举行，主席宣布开会。\n财务主管说，资金几乎用完了。\n",
    ],
)
def test_prose_is_not_a_table(tmp_path, content):
    (tmp_path / "t.txt").write_text(content, encoding="utf-8")
    assert "This is not a table" in str(refusal(tmp_path / "t.txt"))


@pytest.mark.parametrize(
    "content",
    [
        "Who, Should we build the dam?, Should we close it?\nThe Party of the Left, yes, no\n",
        "These are the positions, as we heard them in March.\n" * 5 + "agent,a,b\nX,1,-1\n",
    ],
)
def test_a_wordy_table_is_not_prose(tmp_path, content):
    (tmp_path / "t.txt").write_text(content)
    assert len(trisect.read(tmp_path / "t.txt").issues) == 2


@pytest.mark.parametrize("content", ['{"name": "x"}', '{"a": 1}\n{"a": 2}', '["a", "b"]', "[1, 2]"])
def test_other_json_gets_a_message_for_any_front_end(tmp_path, content):
    (tmp_path / "t.json").write_text(content)
    with options_as_fields({}):
        message = str(refusal(tmp_path / "t.json", transpose=True))
    assert message.endswith("not a table that trisect has saved. Export the table as CSV or xlsx.")


def test_totals_among_the_priorities_are_passed_over(tmp_path):
    rows = [["agent", "Dam", "Road", "Total"], ["Ash", 3, 1, 4], ["Birch", 1, 2, 3], ["Sum", 4, 3]]
    found = trisect.deal(workbook(tmp_path, table=TABLE, priorities=rows))
    plain = trisect.deal(workbook(tmp_path, table=TABLE, priorities=PRIORITIES))
    assert list(found.tables()) == list(plain.tables())
