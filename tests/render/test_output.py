"""Saved tables, data frames and notebook displays."""

import csv
import io
import json
import re
from fractions import Fraction
from html.parser import HTMLParser

import openpyxl
import pytest
from markdown_it import MarkdownIt

import trisect
from cases import AWKWARD_TABLE
from trisect.base.data_table import DataTable
from trisect.render.export import table_file

NAMES = AWKWARD_TABLE.issues
COMMANDS = [
    "solve --joint -L 2",
    "strategies",
    "evaluate --strategy t1,t2",
    "coalitions",
    "power",
    "relations",
    "sweep --jitter 10% --trials 3",
    "sweep --vary mu=0,1",
    "sweep --vary mu=0,1 --vary order=1,2 --issues t1",
    "compare -L 3",
    "show",
]


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts, self.attributes = set(), [], {}
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes[tag] = dict(attributes)

    def handle_data(self, data):
        self.texts.append(data)


@pytest.mark.parametrize("command", COMMANDS)
def test_every_analysis_saves_in_every_format(run, tmp_path, command):
    name, *flags = command.split()
    for extension in ("csv", "xlsx", "md", "tex", "json"):
        first, second = (tmp_path / f"{stem}.{extension}" for stem in ("first", "second"))
        printed = [
            run(name, "example:nba", *flags, "--json", "-o", path) for path in (first, second)
        ]
        assert first.read_bytes() == second.read_bytes()
    assert json.loads(first.read_text()) == printed[0].json
    rows = list(csv.reader(io.StringIO((tmp_path / "first.csv").read_text())))
    assert len(rows) > 1
    assert len(set(map(len, rows))) == 1
    assert openpyxl.load_workbook(tmp_path / "first.xlsx").active.max_row == len(rows)


def test_latex_has_rules_and_exact_fractions(tmp_path):
    result = trisect.relations("example:middle-east", issues="t1", distance="weighted")
    trisect.save(result, tmp_path / "table.tex")
    text = (tmp_path / "table.tex").read_text()
    assert r"p1 & $0$ & $\frac{36}{43}$ & $\frac{4}{7}$" in text
    assert text.count(r"\toprule") == text.count(r"\bottomrule") == 2


def test_names_stay_text_in_saved_tables(tmp_path):
    result = trisect.solve(AWKWARD_TABLE)
    for extension in ("csv", "xlsx", "md", "tex"):
        trisect.save(result, tmp_path / f"out.{extension}")
    with (tmp_path / "out.csv").open(encoding="utf-8", newline="") as file:
        assert [row[0] for row in csv.reader(file)][1:] == [re.sub("^=", "'=", n) for n in NAMES]
    cells = openpyxl.load_workbook(tmp_path / "out.xlsx").active["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in NAMES]
    markdown = (tmp_path / "out.md").read_text(encoding="utf-8")
    page = Page(MarkdownIt().enable("table").render(markdown))
    assert set(NAMES) <= set(page.texts)
    assert page.tags.isdisjoint({"b", "script", "em", "a"})
    latex = (tmp_path / "out.tex").read_text(encoding="utf-8")
    for escaped in (
        r"50\% R\&D\_\{x\}",
        r"a\textbar{}b",
        r"\textless{}/script",
        r"\$x\textasciicircum{}\$",
    ):
        assert escaped in latex


def test_what_is_not_exact_is_labelled_in_files(run, tmp_path):
    run("coalitions", "example:nba", "--local", "-o", tmp_path / "ranking.csv")
    assert (tmp_path / "ranking.csv").read_text().count(",heuristic") == 10
    weights = [Fraction(10**9 + number**3, 10**9) for number in range(40)]
    table = trisect.Situation([[1], [-1]] * 20, agent_weights=weights)
    assert trisect.solve(table).to_frame()["NM (exact)"].to_list() == ["floating point"]


def test_frames_and_notebook_display():
    result = trisect.solve(AWKWARD_TABLE)
    assert (
        result.to_frame()["issue"].to_list()
        == list(result.to_frame("pandas")["issue"])
        == list(NAMES)
    )
    assert trisect.read(AWKWARD_TABLE.to_frame(whole=True)) == AWKWARD_TABLE
    for shown in (result, AWKWARD_TABLE, trisect.relations(AWKWARD_TABLE)):
        page = Page(shown._repr_html_())
        assert set(NAMES) <= set(page.texts)
        assert page.tags.isdisjoint({"b", "script"})


def test_an_endless_listing_displays_its_start():
    html = trisect.strategies(trisect.Situation([[1] * 60]), limit=0)._repr_html_()
    assert html.count("<tr>") == 32


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        ("solve -o out.docx", ".csv, .xlsx, .md, .json or .tex"),
        ("solve --plot out.gif", ".svg, .png or .pdf"),
        ("solve -o nowhere/out.csv", "no such folder"),
        ("solve -o table.csv", "is an input"),
        ("solve --agent-weights w.csv -o ./w.csv", "is an input"),
        ("report -o table.csv", ".html"),
    ],
)
def test_a_bad_target_is_refused(run, write, tmp_path, monkeypatch, flags, named):
    monkeypatch.chdir(tmp_path)
    before = {
        path: path.read_bytes() for path in (write("agent,x\nA,1\n"), write("A,2\n", "w.csv"))
    }
    name, *rest = flags.split()
    assert named in run(name, "table.csv", *rest).refusal
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_latex_takes_no_name_for_a_symbol_or_a_sign(tmp_path):
    table = trisect.Situation(
        [[1, -1, 0]] * 2, agents=["mu", "nu / tau"], issues=["a (-)", "b", "c"]
    )
    path = tmp_path / "out.tex"
    trisect.save(trisect.relations(table), path)
    assert " & mu & nu / tau \\\\" in path.read_text()
    trisect.save(trisect.evaluate(table, table.issues), path)
    assert r"\{a (-)$^{+}$, b$^{-}$, c$^{0}$\}" in path.read_text()
    trisect.save(trisect.sweep(table, ["mu=0,0.5", "nu=0,-0.5"]), path)
    assert r"$\mu \backslash \nu$ & $0$ & $-0.5$" in path.read_text()


def test_a_sweep_with_jitter_keeps_its_grid_and_tells_of_the_rest(run, tmp_path):
    sweep = "sweep", "example:nba", "--vary", "mu=0,0.5"
    jitter = "--jitter", "10%", "--trials", "3"
    assert "Note" not in run(*sweep, "-o", tmp_path / "plain.csv").err
    assert "For the jitter too" in run(*sweep, *jitter, "-o", tmp_path / "both.csv").err
    assert (tmp_path / "both.csv").read_text() == (tmp_path / "plain.csv").read_text()
    result = trisect.sweep("example:nba", "mu=0,0.5", jitter="10%", trials=3)
    with pytest.warns(UserWarning, match="For the jitter too"):
        assert result.to_frame()["mu"].to_list() == [0, 0.5]
    with pytest.warns(UserWarning, match="For the jitter too"):
        trisect.save(result, tmp_path / "both.csv")
    trisect.save(result, tmp_path / "both.xlsx")
    sheets = openpyxl.load_workbook(tmp_path / "both.xlsx").sheetnames
    assert sheets[:3] == ["Sweep", "Jitter", "Survival"]


@pytest.mark.parametrize(
    "too_long",
    [
        lambda: trisect.strategies(trisect.Situation([[1] * 21]), limit=0),
        lambda: trisect.strategies(trisect.Situation([[1] * 60]), limit=2**20),
        lambda: trisect.relations(trisect.Situation([[1], [-1]] * 725), max_alliances=1),
    ],
)
def test_too_many_rows_for_a_workbook_are_refused_unread(too_long, tmp_path, monkeypatch):
    monkeypatch.delattr(DataTable, "flat")
    with pytest.raises(trisect.InputError, match="at most 1,048,576 rows"):
        trisect.save(too_long(), tmp_path / "out.xlsx")
    assert not list(tmp_path.iterdir())


def test_a_listing_that_just_fits_a_workbook_is_not_refused():
    for issues, limit in ((20, 0), (60, 2**20 - 1)):
        [table] = trisect.strategies(trisect.Situation([[1] * issues]), limit=limit).tables()
        assert table.outgrows(2**20 - 2)
        assert not table.outgrows(2**20 - 1)


def test_a_table_too_long_for_a_workbook_is_refused_unread(tmp_path, monkeypatch):
    monkeypatch.setattr(table_file, "MAX_ROWS", 5)
    trisect.write_table(trisect.Situation([[1]] * 3), tmp_path / "out.xlsx")
    with pytest.raises(trisect.InputError, match="Use CSV"):
        trisect.write_table(trisect.Situation([[1]] * 4), tmp_path / "out.xlsx")


def test_saving_refuses_the_wrong_kind_of_thing(write):
    table, path = trisect.example("nba"), write("kept")
    for function, given, target in (
        (trisect.save, table, path),
        (trisect.save, trisect.show(table), None),
        (trisect.write_table, trisect.show(table), path),
        (trisect.write_table, "example:nba", path),
        (trisect.write_table, table, io.BytesIO()),
    ):
        with pytest.raises(trisect.InputError, match="This takes"):
            function(given, target)
    with pytest.raises(trisect.InputError, match="`overwrite` must be True or False"):
        trisect.write_table(table, path, overwrite="no")
    assert path.read_text() == "kept"


def test_a_report_displays_as_its_page():
    report = trisect.report(AWKWARD_TABLE)
    page = Page(report._repr_html_())
    assert page.tags == {"iframe"}
    assert page.attributes["iframe"]["srcdoc"] == report.html
    assert page.attributes["iframe"]["sandbox"] == "allow-scripts"


@pytest.mark.parametrize("keyword", ["min_agent_share", "min_issue_share"])
def test_a_reason_names_its_option_as_the_reader_types_it(run, tmp_path, keyword):
    path, flag = tmp_path / "out.tex", "--" + keyword.replace("_", "-")
    result = trisect.solve("example:nba", clique="p1", order=1, **{keyword: 1})
    assert f"`{keyword}` asks" in result._repr_html_()
    run("solve", "example:nba", "--clique", "p1", "-L", 1, flag, 1, "-o", path)
    assert f"{flag[1:]} asks" in path.read_text()
