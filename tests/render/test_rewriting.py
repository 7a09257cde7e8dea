"""A file that is written over keeps its style, and what it cannot keep is told beforehand."""

import json
import random
import shutil
import zipfile
from pathlib import Path

import openpyxl
import pytest
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.worksheet.datavalidation import DataValidation

import trisect
from trisect.render.export.rewriting import casualties, loss_on_rewriting, rewrite
from trisect.render.export.workbook_extras import sheet_names
from trisect.workbench.edits import edited

STORED = Path(__file__).parents[1] / "stored"
GERMAN = (
    "\ufeffPartei;Seats;Lohn;Bahn\r\nGrüne;2,5;Ja;Nein\r\nSPD;7;Enthaltung;\r\nWeight;;0,5;2\r\n"
)
TEXTS = [
    GERMAN.encode(),
    GERMAN.encode("utf-16-le"),
    GERMAN.encode("utf-16-be"),
    b"party,seats,a,b\nX,20,1,-1\nY,3,0,\n",
    b"Party,a,b\rX,For,Against\rY,Against,For\r",
    b",a,b,seats\nX,yes,no,4\nY,no,no,9\n",
    b"name\tweight\ta\tb\nweight\t\t2\t1.5\nX\t1\t1\t0\nY\t2\t-1\t1\n",
    b"sep=;\r\nparty;weight;a;b\r\nX;1.5;1;0\r\nY;2;-1;1\r\n",
    b'party,weight,a,b\nX,"1,5",1,0\nY,2,-1,1\n',
    b"agent (graded);a;b\nX;0,5;-1\nY;0;-0,25\n",
]


def changed(table, action, **edit):
    return edited(table, {"action": action, **edit})[0]


def file_of(folder, content):
    (folder / "t.csv").write_bytes(content)
    return folder / "t.csv"


def workbook_of(folder, change=lambda _: None):
    book = openpyxl.Workbook()
    book.active.title = "Runde 2 & 3"
    for row in (["Party", "Seats", "a", "b"], ["X", 20, 1, -1], ["Y", 3, 0, 1]):
        book.active.append(row)
    change(book.active)
    book.save(folder / "t.xlsx")
    return folder / "t.xlsx"


@pytest.mark.parametrize("content", TEXTS)
def test_an_unchanged_table_gives_the_same_bytes(tmp_path, content):
    path = file_of(tmp_path, content)
    table = trisect.read(path)
    assert (loss_on_rewriting(path, table), casualties(path)) == ("", [])
    rewrite(path, table)
    assert path.read_bytes() == content


def test_edits_are_written_in_the_files_style(tmp_path):
    path = file_of(tmp_path, GERMAN.encode())
    table = changed(trisect.read(path), "weigh", agent="Grüne", value="1.125")
    table = changed(table, "add", value="A; B")
    rewrite(path, changed(table, "rate", agent="A; B", issue="Bahn", value="1"))
    wanted = GERMAN.replace("2,5", "1,1250").replace("Weight", '"A; B";1;;Ja\r\nWeight')
    assert path.read_bytes() == wanted.encode()


@pytest.mark.parametrize(
    "content",
    [
        b"party,seats,senate,a,b\nX,34,9,yes,no\nY,26,13,no,yes\n",
        b"party;seats;senate;states (attribute);a\nX;34;1;4;1\nY;26;0;5;-1\n",
    ],
)
def test_a_chamber_keeps_the_header_that_it_has(tmp_path, content):
    path = file_of(tmp_path, content)
    table = trisect.read(path, chamber=["senate", "states"] if b"states" in content else "senate")
    assert loss_on_rewriting(path, table) == ""
    rewrite(path, changed(table, "weigh", agent="X", value="35"))
    assert path.read_bytes() == content.replace(b"34", b"35")


def test_a_workbook_that_would_lose_a_chambers_header_is_left_alone(tmp_path):
    path = workbook_of(tmp_path, lambda sheet: setattr(sheet["D2"], "value", 7))
    assert "own format" in loss_on_rewriting(path, trisect.read(path, chamber="b"))


def test_a_header_gives_way_only_where_it_would_be_misread(tmp_path):
    path = file_of(tmp_path, b"party;seats;a;b\nX;2;1;-1\nY;1;0;1\n")
    rewrite(path, changed(trisect.read(path), "weigh", agent="X", value="1"))
    assert path.read_text() == "party;weight;a;b\nX;1;1;-1\nY;1;0;1\n"
    rewrite(path, changed(trisect.read(path), "rate", agent="X", issue="a", value="0.5"))
    assert path.read_text() == "agent (graded);weight;a;b\nX;1;0,5;-1\nY;1;0;1\n"


@pytest.mark.parametrize("seed", range(30))
def test_any_edits_read_back_and_keep_the_separator(tmp_path, seed):
    chance, content = random.Random(seed), TEXTS[seed % len(TEXTS)]
    path = file_of(tmp_path, content)
    table = trisect.read(path)
    names = ["a;b", "1,1,1,1,1,1,1,1", "1;0;1;0;1;0", "yes", "no", "7", "weight", '"', "=1", "a\nb"]
    values = {"weigh": ["1", "1.125", "1/3", "1000"], "rate": ["", "1", "0", "-1", "-1", "0.125"]}
    for _ in range(15):
        action = chance.choice(["rate", "rate", "weigh", "add", "rename", "remove"])
        edit = {"agent": chance.choice(table.agents), "issue": chance.choice(table.issues)}
        edit |= {"kind": chance.choice(["agent", "issue"])}
        try:
            table = changed(table, action, value=chance.choice(values.get(action, names)), **edit)
        except trisect.InputError:
            continue
        rewrite(path, table)
        assert trisect.read(path) == table
        assert loss_on_rewriting(path, trisect.read(path)) == ""
        assert b";" in path.read_bytes() or b";" not in content


def test_a_workbook_keeps_its_sheets_headers_and_numbers(tmp_path):
    def with_priorities(sheet):
        other = sheet.parent.create_sheet("Priorities")
        for row in (["Who", "a", "b"], ["X", 4, None]):
            other.append(row)

    path = workbook_of(tmp_path, with_priorities)
    table = trisect.read(path)
    assert (loss_on_rewriting(path, table), casualties(path)) == ("", [])
    table = changed(table, "weigh", agent="Y", value="2.5")
    rewrite(path, table)
    assert {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)} == {
        "Runde 2 & 3": [("Party", "Seats", "a", "b"), ("X", 20, 1, -1), ("Y", 2.5, 0, 1)],
        "Priorities": [("Who", "a", "b"), ("X", 4, None)],
    }
    assert (trisect.read(path), casualties(path)) == (table, [])


def test_a_sheet_called_priorities_makes_room_for_them(tmp_path):
    path = workbook_of(tmp_path, lambda sheet: setattr(sheet, "title", "Priorities"))
    table = changed(trisect.read(path), "prioritise", agent="X", issue="b", value="3")
    rewrite(path, table)
    assert trisect.read(path) == table


def test_a_file_that_is_gone_is_written_in_the_own_format(tmp_path):
    table = trisect.example("middle-east")
    rewrite(tmp_path / "t.csv", table)
    assert trisect.read(tmp_path / "t.csv") == table


EXTRAS = {
    "hidden rows": lambda sheet: setattr(sheet.row_dimensions[2], "hidden", True),
    "hidden columns": lambda sheet: setattr(sheet.column_dimensions["C"], "hidden", True),
    "row heights": lambda sheet: setattr(sheet.row_dimensions[2], "height", 40),
    "column widths": lambda sheet: setattr(sheet.column_dimensions["A"], "width", 50),
    "the sheet's protection": lambda sheet: sheet.protection.enable(),
    "fonts and borders": lambda sheet: setattr(sheet["A2"], "font", Font(italic=True)),
    "fonts and borders ": lambda sheet: setattr(sheet["A2"], "border", Border(top=Side("thin"))),
    "number formats": lambda sheet: setattr(sheet["B2"], "number_format", "0.00"),
    "the alignment of text": lambda sheet: setattr(sheet["B2"], "alignment", Alignment("center")),
    "filters": lambda sheet: setattr(sheet.auto_filter, "ref", "A1:D3"),
    "print settings": lambda sheet: setattr(sheet, "print_area", "A1:D3"),
    "the document's properties": lambda sheet: setattr(sheet.parent.properties, "title", "May"),
    "drop-down lists and rules for input": lambda sheet: sheet.add_data_validation(
        DataValidation("whole", sqref="B2")
    ),
}


@pytest.mark.parametrize("phrase", EXTRAS)
def test_what_would_go_is_named(tmp_path, phrase):
    assert casualties(workbook_of(tmp_path, EXTRAS[phrase])) == [phrase.strip()]


@pytest.mark.parametrize("name", ["1/table.xlsx", "2/table.xlsx", "2/priorities.xlsx", "template"])
def test_trisects_own_workbooks_lose_nothing(tmp_path, name):
    path = tmp_path / "t.xlsx"
    if name == "template":
        trisect.write_table(trisect.example(name), path)
    else:
        shutil.copy(STORED / name, path)
    assert casualties(path) == []
    book = openpyxl.load_workbook(path)
    book.worksheets[0]["C3"] = "for"
    book.save(path)
    assert casualties(path) == []


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx", "out.json"])
def test_seats_stay_seats(tmp_path, name):
    table = trisect.read(file_of(tmp_path, b"party,seats,a,b\nX,20,1,-1\nY,3,0,\n"))
    table = changed(table, "rename", agent="X", value=";".join("1" * 20))
    trisect.save(trisect.show(table), tmp_path / name)
    again = trisect.read(tmp_path / name)
    assert (again, again.origin.weighs_seats) == (table, True)
    assert "weighs_seats" not in json.dumps(trisect.show(table, agent_weights="equal").to_dict())


def test_seats_that_look_like_ratings_still_read_back(tmp_path):
    table = trisect.read(file_of(tmp_path, b"party,seats,a,b\nX,2,1,-1\nY,1,0,\n"))
    table = changed(table, "weigh", agent="X", value="1")
    trisect.write_table(table, tmp_path / "out.csv")
    assert trisect.read(tmp_path / "out.csv") == table


@pytest.mark.parametrize(("code", "said"), [(32, "Excel"), (5, "Excel"), (None, "denied")])
def test_a_locked_file_is_left_whole_and_explained(tmp_path, monkeypatch, code, said):
    def refuse(*_):
        error = PermissionError(13, "Access is denied")
        error.winerror = code
        raise error

    path = file_of(tmp_path, TEXTS[0])
    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(trisect.InputError, match=said):
        rewrite(path, trisect.example("middle-east"))
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [TEXTS[0]]


def test_entities_in_a_workbook_are_not_expanded(tmp_path):
    path = tmp_path / "table.xlsx"
    with zipfile.ZipFile(path, "w") as archive:
        book = '<!DOCTYPE w [<!ENTITY e "Votes">]><workbook><sheet name="&e;"/></workbook>'
        archive.writestr("xl/workbook.xml", book)
    assert sheet_names(path) == []
