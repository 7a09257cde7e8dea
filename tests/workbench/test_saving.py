"""Save writes only the named file and loses nothing of it. Drafts hold what is not saved."""

import shutil
from pathlib import Path

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.styles import PatternFill

import trisect
from cases import AWKWARD_TABLE
from tabs import TALKS

STORED = Path(__file__).parents[1] / "stored"


def written(folder, name="talks.csv", table=TALKS):
    trisect.write_table(table, folder / name)
    return folder / name


def filled_template(folder, change=lambda _: None):
    path = written(folder, "filled.xlsx", trisect.example("template"))
    workbook = openpyxl.load_workbook(path)
    sheet = workbook.worksheets[0]
    sheet["C3"], sheet["D3"], sheet["C4"], sheet["B4"] = "for", "Against", "neutral", 2.5
    change(workbook)
    workbook.save(path)
    return path


def edit(tab, value="7"):
    assert tab.do("weigh", agent=tab.table.agents[0], value=value).status == 200


def edit_and_stop(tab):
    edit(tab)
    tab.workbench.close()


def assert_is_saved(tab, path):
    edit(tab)
    page = tab.do("save")
    assert page.status == 200, page.text[:400]
    assert trisect.read(path) == tab.table


def assert_is_left_alone(tab, path):
    before = path.read_bytes()
    edit(tab)
    page = tab.do("save")
    assert (page.status, path.read_bytes()) == (400, before)
    assert "Download the table" in page.text
    assert tab.table.agent_weights[0] == 7


@pytest.mark.parametrize("name", ["t.csv", "t.xlsx"])
@pytest.mark.parametrize("table", [TALKS, AWKWARD_TABLE, trisect.Situation([[1, 0], [0, 1]])])
def test_what_trisect_wrote_is_saved_and_only_when_asked(start, tmp_path, drafts, name, table):
    path = written(tmp_path, name, table)
    tab, before = start(path), path.read_bytes()
    edit(tab, "5")
    assert path.read_bytes() == before
    assert_is_saved(tab, path)
    assert not list(drafts.iterdir())
    tab.do("undo")
    assert tab.do("save").status == 200
    assert trisect.read(path).agent_weights[0] == 5


@pytest.mark.parametrize(
    "name", ["1/table.csv", "2/table.csv", "2/table.xlsx", "2/priorities.xlsx"]
)
def test_the_files_of_a_release_are_saved(start, tmp_path, name):
    path = Path(shutil.copy(STORED / name, tmp_path))
    assert_is_saved(start(path), path)


@pytest.mark.parametrize(
    "text", ["party,weight,a,b\nX,2,1,-1\nY,1,0,\n", "agent;a;b\r\nX;for;against\r\nY;;\r\n"]
)
def test_a_table_typed_in_the_own_format_is_saved(start, write, text):
    path = write(text)
    assert_is_saved(start(path), path)


def test_the_filled_template_is_saved_with_its_priorities(start, tmp_path):
    path = filled_template(tmp_path)
    tab = start(path)
    tab.do("prioritise", agent="Party B", issue="Issue 1", value="3")
    assert_is_saved(tab, path)
    assert trisect.read(path).priorities.to_dict()["Party B"]["Issue 1"] == "3"


def setting(sheet, **cells):
    def change(workbook):
        for cell, value in cells.items():
            workbook.worksheets[sheet][cell] = value

    return change


def marking(**marks):
    def change(workbook):
        for name, value in marks.items():
            setattr(workbook.worksheets[0]["C3"], name, value)

    return change


def hidden_sheet(workbook):
    sheet = workbook.create_sheet("Private")
    sheet["A1"], sheet.sheet_state = "Our limit is 4%", "hidden"


@pytest.mark.parametrize(
    "change",
    [
        lambda workbook: workbook.create_sheet("Notes").append(["Call Jo"]),
        hidden_sheet,
        setting(0, I1="Remarks", I3="Wants to talk first"),
        setting(0, E3="=1-1"),
        setting(1, J2="ask Jo", K3="ask Al"),
        setting(1, A8="Party A", B8="as of May"),
        marking(comment=Comment("Not sure", "Jo")),
        marking(hyperlink="#Positions!A1"),
        marking(fill=PatternFill("solid", fgColor="FFFF00")),
    ],
)
def test_a_workbook_with_more_than_the_table_is_left_alone(start, tmp_path, change):
    path = filled_template(tmp_path, change)
    assert_is_left_alone(start(path), path)


def test_a_remark_among_the_priorities_is_kept(start, tmp_path):
    path = filled_template(tmp_path, setting(1, B2="ask Jo"))
    assert_is_saved(start(path), path)
    assert openpyxl.load_workbook(path).worksheets[1]["B2"].value == "ask Jo"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("t.csv", "agent,a,b,Remarks\nX,1,-1,late again\nY,0,1,sent a deputy\n"),
        ("t.csv", "Talks of May\n\nagent,a,b\nX,1,-1\nY,0,1\n"),
        ("t.csv", "agent,a,b\nX,Strongly agree,Disagree\nY,Agree,Agree\n"),
        ("t.csv", "agent,a,b\nX,1,absent\nY,0,1\n"),
        ("t.csv", "agent,a,b\nGrüne,1,-1\nY,0,1\n".encode("cp1252")),
        ("t.tsv", "agent\ta\tb\nX\t1\t-1\nY\t0\t1\n"),
    ],
)
def test_text_with_more_than_the_table_is_left_alone(start, write, name, text):
    path = write(text, name)
    assert_is_left_alone(start(path), path)


def test_a_change_outside_is_never_overwritten(start, tmp_path):
    path = written(tmp_path)
    tab = start(path)
    path.write_text(path.read_text().replace("Firm", "Firms"))
    assert_is_left_alone(tab, path)
    path.unlink()
    assert (tab.do("save").status, path.exists()) == (400, False)


def test_a_csv_file_has_no_room_for_priorities(start, tmp_path):
    path = written(tmp_path)
    tab = start(path)
    tab.do("prioritise", agent="Firm", issue="Wages", value="3")
    assert_is_left_alone(tab, path)
    assert tab.get("/download/table.csv").status == 400


def test_a_table_read_with_options_is_not_saved_then_or_later(start, tmp_path):
    path = written(tmp_path)
    tab = start(path, columns="Wages")
    assert_is_left_alone(tab, path)
    tab.workbench.close()
    assert start(path).table == TALKS
    assert start(path, columns="Wages").table.agent_weights[0] == 7


def test_no_other_table_is_saved_to_the_named_file(start, tmp_path):
    path = written(tmp_path)
    tab = start(path)
    tab.do("example", value="nba")
    assert_is_left_alone(tab, path)
    tab.drop(path)
    tab.do("open")
    assert_is_left_alone(tab, path)


def test_restored_edits_can_be_saved_or_undone(start, tmp_path):
    path = written(tmp_path)
    edit_and_stop(start(path))
    tab = start(path)
    assert tab.table.agent_weights[0] == 7
    assert "are restored" in tab.get("/").text
    assert (tab.do("save").status, trisect.read(path)) == (200, tab.table)
    assert (tab.do("undo").status, tab.do("save").status, trisect.read(path)) == (200, 200, TALKS)


def test_edits_of_an_older_file_are_not_saved_but_the_newer_one_can_be_edited(start, tmp_path):
    path = written(tmp_path)
    edit_and_stop(start(path))
    path.write_text(path.read_text().replace("Firm", "Firms"))
    tab = start(path)
    assert_is_left_alone(tab, path)
    tab.workbench.close()
    tab = start(path)
    assert tab.do("save").status == 400
    tab.do("undo")
    assert_is_saved(tab, path)
    assert "Firms" in trisect.read(path).agents


def test_a_draft_of_a_release_opens_and_can_be_discarded(start, drafts):
    drafts.mkdir()
    draft = Path(shutil.copy(STORED / "2" / "0123456789abcdef.draft", drafts))
    tab = start()
    assert "Talks of May" in tab.get("/").text
    assert tab.do("resume", value=draft.stem).status == 200
    assert tab.table == trisect.read(STORED / "2" / "priorities.json")
    assert tab.do("discard", value=draft.stem).status == 400
    tab.do("example", value="nba")
    assert (tab.do("discard", value=draft.stem).status, draft.exists()) == (200, False)


def test_a_damaged_draft_does_not_lock_its_file_away(start, tmp_path, drafts):
    path = written(tmp_path)
    edit_and_stop(start(path))
    [draft] = drafts.glob("*.draft")
    draft.write_bytes(draft.read_bytes()[:-40])
    (drafts / "other.draft").write_text("[]")
    tab = start(path)
    assert tab.table == TALKS
    assert tab.do("resume", value=draft.stem).status == 400


def test_editing_goes_on_with_a_warning_where_no_draft_can_be_kept(start, drafts):
    drafts.write_text("not a folder")
    page = start(TALKS).do("add")
    assert page.status == 200
    assert "no safety copy" in page.text


def changed_outside(start, folder):
    path = written(folder)
    tab = start(path)
    edit(tab)
    path.write_text(path.read_text().replace("Firm", "Firms"))
    return tab, path


def brought_back(tab):
    [draft] = tab.workbench.documents.drafts.discarded()
    assert tab.do("bring-back", value=draft.name).status == 200
    assert tab.do("resume", value=draft.name).status == 200
    return tab.table


def test_the_warning_of_a_change_outside_stays_until_a_choice_is_made(start, tmp_path):
    tab, _ = changed_outside(start, tmp_path)
    for page in (tab.get("/"), tab.do("add"), tab.do("undo")):
        assert "Keep mine, and save it Load theirs" in page.text_of("p", "changed-outside")
    assert "changed-outside" not in tab.do("load-theirs").html


def test_keeping_mine_saves_it_and_theirs_can_be_brought_back(start, tmp_path):
    tab, path = changed_outside(start, tmp_path)
    assert tab.do("keep-mine").text_of("span", "state") == "saved"
    assert trisect.read(path) == tab.table
    assert ("Firm" in tab.table.agents, tab.table.agent_weights[0]) == (True, 7)
    assert "Firms" in brought_back(tab).agents


def test_keeping_mine_never_drops_what_they_added_beside_the_table(start, tmp_path):
    tab, path = changed_outside(start, tmp_path)
    path.write_text(theirs := "Talks of May\n\n" + path.read_text())
    assert (tab.do("keep-mine").status, path.read_text()) == (400, theirs)


def test_keeping_mine_writes_a_deleted_file_anew(start, tmp_path):
    tab, path = changed_outside(start, tmp_path)
    path.unlink()
    assert "Load theirs" not in tab.get("/").text
    assert (tab.do("keep-mine").status, trisect.read(path)) == (200, tab.table)


def test_loading_theirs_can_be_undone_and_mine_can_be_brought_back(start, tmp_path):
    tab, path = changed_outside(start, tmp_path)
    mine = tab.table
    tab.do("load-theirs")
    assert tab.table == trisect.read(path)
    assert "changed-outside" in tab.do("undo").html
    assert (tab.table, tab.do("save").status) == (mine, 400)
    tab.do("redo")
    assert brought_back(tab) == mine


def test_save_says_what_would_go_before_it_goes(start, tmp_path):
    def hide_a_row(workbook):
        workbook.worksheets[0].row_dimensions[4].hidden = True

    path = filled_template(tmp_path, hide_a_row)
    tab, before = start(path), path.read_bytes()
    edit(tab)
    for _ in range(2):
        assert "hidden rows" in tab.do("save").text_of("p", "at-risk")
    assert "at-risk" not in tab.do("cancel").html
    assert path.read_bytes() == before
    assert tab.do("save", value="anyway").text_of("span", "state") == "saved"
    assert trisect.read(path) == tab.table


def test_save_keeps_the_dialect_and_the_headers(start, write):
    path = write("\ufeffparty;seats;a;b\r\nX;2,5;for;against\r\nY;1;neutral;\r\n".encode())
    tab = start(path)
    edit(tab, "7.5")
    tab.do("save")
    assert path.read_bytes().decode().startswith("\ufeffparty;seats;a;b\r\nX;7,5;for;against\r\n")
