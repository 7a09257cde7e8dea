"""Saved tables, data frames and charts."""

import csv
import io
import json
import re
import xml.etree.ElementTree as ET
from fractions import Fraction
from html.parser import HTMLParser

import openpyxl
import pytest
from markdown_it import MarkdownIt
from matplotlib.figure import Figure

import trisect
from cases import AWKWARD_TABLE
from trisect import plot

NAMES = AWKWARD_TABLE.issues
COMMANDS = [
    "solve --joint -L 2",
    "strategies",
    "evaluate --strategy t1,t2",
    "coalitions",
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
        self.tags, self.texts = set(), []
        self.feed(html)

    def handle_starttag(self, tag, _attributes):
        self.tags.add(tag)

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
    assert trisect.read(AWKWARD_TABLE.to_frame()) == AWKWARD_TABLE
    for shown in (result, AWKWARD_TABLE, trisect.relations(AWKWARD_TABLE)):
        page = Page(shown._repr_html_())
        assert set(NAMES) <= set(page.texts)
        assert page.tags.isdisjoint({"b", "script"})


def test_an_endless_listing_displays_its_start():
    html = trisect.strategies(trisect.Situation([[1] * 60]), limit=0)._repr_html_()
    assert html.count("<tr>") == 32


@pytest.mark.parametrize(
    "command",
    [
        "solve",
        "relations",
        "coalitions",
        "sweep",
        "sweep --vary tau=0,0.2",
        "sweep --vary mu=0,1 --vary nu=0,-1",
    ],
)
def test_plot_draws_the_chart_that_fits(run, tmp_path, command):
    name, *flags = command.split()
    for extension, start in (("svg", b"<?xml"), ("png", b"\x89PNG"), ("pdf", b"%PDF")):
        assert (
            run(name, "example:nba", *flags, "--plot", tmp_path / f"chart.{extension}").status == 0
        )
        assert (tmp_path / f"chart.{extension}").read_bytes().startswith(start)
    run(name, "example:nba", *flags, "--plot", tmp_path / "again.svg")
    assert (tmp_path / "again.svg").read_bytes() == (tmp_path / "chart.svg").read_bytes()


@pytest.mark.filterwarnings("ignore:Glyph")
@pytest.mark.parametrize(
    ("chart", "analysis"),
    [
        (plot.positions, trisect.show),
        (plot.issue_bars, trisect.solve),
        (plot.conflict_matrix, trisect.relations),
        (plot.alliance_graph, trisect.relations),
    ],
)
def test_charts_take_an_axes_and_keep_names_as_text(chart, analysis):
    from matplotlib import rc_context

    ax, svg = Figure().add_subplot(), io.StringIO()
    assert chart(analysis(AWKWARD_TABLE), ax) is ax
    with rc_context({"svg.fonttype": "none"}):
        ax.figure.savefig(svg, format="svg")
    texts = {(text or "").lstrip("●○ ") for text in ET.fromstring(svg.getvalue()).itertext()}
    assert set(NAMES) <= texts


def test_charts_show_the_results_numbers():
    clique = {"clique": "p1,p2,p3,p6,p9"}
    ax = plot.counts(
        trisect.sweep("example:nba", "lambda=0.85:0.95:0.05", **clique), Figure().add_subplot()
    )
    assert list(ax.lines[0].get_ydata()) == [110, 45, 12]
    ax = plot.frontier(trisect.frontier("example:nba", **clique), Figure().add_subplot())
    assert ax.lines[0].get_xydata()[4].tolist() == [5, 847 / 900]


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
