"""A form for each party."""

import zipfile
from dataclasses import replace
from fractions import Fraction
from io import BytesIO
from pathlib import Path

import trisect
from trisect import Situation, WalkAway
from trisect.render.export.forms import forms_of

HARBOUR = trisect.example("harbour")


def test_a_form_does_not_depend_on_any_other_partys_figures():
    others = dict.fromkeys(HARBOUR.agents[1:], Fraction(777))
    options = {
        issue: [replace(each, scores={**each.scores, **others}) for each in its]
        for issue, its in HARBOUR.scores.options.items()
    }
    walk_aways = {**HARBOUR.scores.walk_aways, "City": WalkAway(Fraction(1, 2), True)}
    changed = replace(
        HARBOUR, scores=replace(HARBOUR.scores, options=options, walk_aways=walk_aways)
    )
    before, after = forms_of(HARBOUR), forms_of(changed)
    assert [name for name in before if before[name] == after[name]] == ["Dockers.xlsx"]
    with zipfile.ZipFile(BytesIO(before["Dockers.xlsx"])) as archive:
        assert b"Residents" in archive.read("xl/sharedStrings.xml")


def test_the_folder_of_forms_is_the_sheet(run, tmp_path):
    assert "Wrote 4 forms" in run("sheet", "example:harbour", "--forms", tmp_path / "forms").err
    assert trisect.read(tmp_path / "forms") == HARBOUR


def test_a_form_of_format_3_opens():
    form = trisect.read(Path(__file__).parents[1] / "stored" / "3" / "form.xlsx")
    assert (form.agents[0], form.agent_weights[0]) == ("=Union", Fraction(1, 3))
    assert str(form.scores.walk_aways["=Union"]) == "12.125%"
    assert form.scores.options["weight"][0].scores == {"=Union": Fraction(1, 3)}


def test_file_names_are_safe_and_distinct():
    parties = ["../up", "A/B", "a:b", "CON", "nul.txt", "~$x", "...", "工" * 200]
    table = Situation.of_scores(trisect.example("sheet").scores, parties)
    stems = ["up", "A B", "a b (2)", "party CON", "party nul.txt", "x", "party", "工" * 50]
    assert list(forms_of(table)) == [f"{stem}.xlsx" for stem in stems]


def test_a_filled_form_stops_everything(run, tmp_path, write):
    form = write(b"filled in", "forms/City.xlsx")
    refused = run("sheet", "example:harbour", "--forms", form.parent, "-o", tmp_path / "all.csv")
    assert "City.xlsx exists" in refused.refusal
    assert (set(tmp_path.rglob("*.*")), form.read_bytes()) == ({form}, b"filled in")


def test_the_whole_sheet_is_kept_out_of_the_forms(run, tmp_path):
    refused = run("sheet", "example:harbour", "--forms", tmp_path, "-o", tmp_path / "all.csv")
    assert "every party's figures" in refused.refusal
