"""Workbooks with cells that hold no answer, and with sheets that cannot be read."""

import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

import trisect
from reader_helpers import notes
from trisect import InputError
from trisect.readers.containers import stream

FAULTS = Path(__file__).parents[1] / "faults"
STRAY = FAULTS / "stray-cell-on-other-sheet.xlsx"
WITHOUT_B = [[1, -1], [None, -1], [-1, 1]]


def edited(name, tmp_path, edit, part="xl/worksheets/sheet1.xml"):
    path = tmp_path / name
    with zipfile.ZipFile(FAULTS / name) as old, zipfile.ZipFile(path, "w") as new:
        for entry in old.namelist():
            text = old.read(entry).decode()
            new.writestr(entry, edit(text) if entry == part else text)
    return path


def with_prefixes(xml):
    return re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x=")


@pytest.mark.parametrize("edit", [str, with_prefixes])
@pytest.mark.parametrize("chunk_bytes", [200, 2**22])
def test_a_dummy_zero_is_missing(tmp_path, monkeypatch, edit, chunk_bytes):
    monkeypatch.setattr(stream, "CHUNK_BYTES", chunk_bytes)
    table = trisect.read(edited("uncalculated-formulas.xlsx", tmp_path, edit))
    assert table.ratings.rows() == [[1, None], [1, None], [-1, None]]
    assert "in column C were never calculated" in notes(table)


def test_a_calculated_zero_is_neutral(tmp_path):
    def calculated(xml):
        return xml.replace('fullCalcOnLoad="1"', "")

    table = trisect.read(
        edited("uncalculated-formulas.xlsx", tmp_path, calculated, "xl/workbook.xml")
    )
    assert table.ratings.rows() == [[1, 0], [1, 0], [-1, 0]]
    assert not table.origin.notes


def test_saved_results_stand_and_only_the_sheet_that_is_read_is_noted(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        for row, cells in enumerate([["agent", "a", "b"], ["A", 0], ["B", 1]]):
            sheet.write_row(row, 0, cells)
        sheet.write_formula("C2", "=B2", value=0)
        sheet.write_formula("C3", "=B3", value=1)
        book.add_worksheet().write_formula("A1", "=1/0", value="#DIV/0!")
    table = trisect.read(tmp_path / "t.xlsx")
    assert table.ratings.rows() == [[0, 0], [1, 1]]
    assert "may never have been calculated" in notes(table)
    assert "#DIV/0!" not in notes(table)


@pytest.mark.parametrize("empty", ["<v/>", "<v></v>", "<v />", ""])
def test_an_empty_shared_string_is_missing(tmp_path, empty):
    path = edited("empty-shared-string.xlsx", tmp_path, lambda xml: xml.replace("<v/>", empty))
    assert trisect.read(path).ratings.rows() == WITHOUT_B


@pytest.mark.parametrize("error", ["#SPILL!", "#CALC!", "#NULL!", "#NAME?", "#GETTING_DATA"])
def test_every_error_is_noted(tmp_path, error):
    path = edited("error-cell.xlsx", tmp_path, lambda xml: xml.replace("#SPILL!", error))
    table = trisect.read(path)
    assert table.ratings.rows() == WITHOUT_B
    assert error in notes(table)


def test_a_table_off_a1_has_no_short_rows():
    table = trisect.read(FAULTS / "starts-at-B2.xlsx")
    assert table.ratings.rows() == [[1, -1], [1, 1]]
    assert not table.origin.notes


def test_a_stray_cell_on_another_sheet_does_not_stop_the_reading():
    asked, found = trisect.read(STRAY, sheet=1), trisect.read(STRAY)
    assert asked.ratings.rows() == found.ratings.rows() == [[1, -1], [1, 1]]
    assert not asked.origin.notes
    assert "passed over 'Notes'" in notes(found)
    with pytest.raises(InputError, match=r"sheet 'Notes'.*stray cell"):
        trisect.read(STRAY, sheet=2)


def test_after_a_sheet_that_fails_only_a_clear_table_is_taken(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "agent", 1
    other = book.create_sheet("Other")
    other.append([1, "for"])
    book.save(tmp_path / "t.xlsx")
    with pytest.raises(InputError, match=r"stray cell.*--sheet"):
        trisect.read(tmp_path / "t.xlsx")
    other.delete_rows(1)
    for row in (["agent", "a", "b"], ["A", 1, -1], ["B", 0, 1]):
        other.append(row)
    book.save(tmp_path / "t.xlsx")
    assert trisect.read(tmp_path / "t.xlsx").ratings.rows() == [[1, -1], [0, 1]]
