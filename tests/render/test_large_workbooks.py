"""A workbook that is written a row at a time holds the same as one made in memory."""

import tempfile

import openpyxl
import pytest

import trisect
from trisect import InputError, Situation
from trisect.render.export import workbook

NAMES = ["=1+1", "<r>a & b</r>", "a\x01b", "_x0041_", "two\nlines", "工会", "007"]
TABLE = Situation([[1, None, -1]] * len(NAMES), NAMES, NAMES[:3])


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "_MOST_CELLS_IN_MEMORY", 0)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "scratch"))
    return tmp_path / "scratch"


def test_it_reads_back_repeats_its_bytes_and_leaves_nothing(tmp_path, scratch):
    scratch.mkdir()
    first, second = tmp_path / "1.xlsx", tmp_path / "2.xlsx"
    trisect.write_table(TABLE, first)
    trisect.write_table(TABLE, second)
    assert not list(scratch.iterdir())
    assert first.read_bytes() == second.read_bytes()
    assert trisect.read(first) == TABLE
    sheet = openpyxl.load_workbook(first).active
    assert sheet.freeze_panes == "B2"
    assert sheet.data_validations.count == 1


@pytest.mark.usefixtures("scratch")
def test_no_place_for_temporary_files_is_a_clear_error(tmp_path):
    with pytest.raises(InputError, match="temporary files cannot be written"):
        trisect.write_table(TABLE, tmp_path / "t.xlsx")
    assert not list(tmp_path.iterdir())
