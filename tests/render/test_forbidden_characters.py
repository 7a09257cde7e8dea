"""Characters that XML forbids, in a name, leave every kind of file well formed."""

import zipfile
from xml.etree.ElementTree import fromstring

import pytest

import trisect

FORBIDDEN = "\ufffe\uffff\x01\x0b\ud800"


def table_with(characters):
    return trisect.Situation(
        [[1, 1, -1], [1, 0, -1], [-1, 1, 1]],
        [f"{name}{characters}x" for name in "ABC"],
        [f"{name}{characters}x" for name in "abc"],
    )


@pytest.mark.parametrize("question", ["show", "solve", "deal", "coalitions", "power"])
def test_charts_and_workbooks_parse(tmp_path, question):
    result = getattr(trisect, question)(table_with(FORBIDDEN))
    trisect.plot.save(result, tmp_path / "chart.svg")
    fromstring((tmp_path / "chart.svg").read_bytes())
    trisect.save(result, tmp_path / "result.xlsx")
    with zipfile.ZipFile(tmp_path / "result.xlsx") as archive:
        for part in archive.namelist():
            fromstring(archive.read(part))


def test_a_report_spells_them_out(tmp_path):
    trisect.report(table_with(FORBIDDEN), tmp_path / "report.html")
    assert not set(FORBIDDEN) & set((tmp_path / "report.html").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", ["t.csv", "t.xlsx"])
@pytest.mark.parametrize("character", FORBIDDEN[:-1])
def test_a_saved_table_reads_back(tmp_path, name, character):
    trisect.write_table(table_with(character), tmp_path / name)
    assert trisect.read(tmp_path / name) == table_with(character)
