"""What each chart draws, and how it is saved."""

import io
import math
import warnings
import xml.etree.ElementTree as ET
from concurrent.futures import ThreadPoolExecutor

import matplotlib as mpl
import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager, pyplot
from matplotlib.figure import Figure

import trisect
from cases import AWKWARD_TABLE
from trisect import plot

NAMES = AWKWARD_TABLE.issues
NBA = {"table": "example:nba", "clique": "p1,p2,p3,p6,p9"}
# Ann and Bob differ only on roads, and Cy opposes Ann wherever both rated.
TRIO = trisect.Situation(
    [[1, 1, -1], [1, 0, -1], [-1, -1, None]],
    agents=["Ann", "Bob", "Cy"],
    issues=["tax", "roads", "rail"],
    agent_weights=[2, 1, 1],
)
CHARTS = [getattr(plot, name) for name in plot.__all__ if name != "save"]


def drawn(chart, result, **options):
    return chart(result, Figure().add_subplot(), **options)


def words(texts):
    return [text.get_text() for text in texts]


def lines(ax):
    return {line.get_label(): line.get_xydata().tolist() for line in ax.lines}


def cells(ax):
    """The value and the text of each cell, by the labels of its row and column."""
    rows, columns = words(ax.get_yticklabels()), words(ax.get_xticklabels())
    values = ax.collections[0].get_array().filled(np.nan)
    found = {}
    for text in ax.texts:
        column, row = text.get_position()
        value = None if np.isnan(values[row, column]) else values[row, column]
        found[rows[row], columns[column]] = value, text.get_text()
    return found


def test_positions_has_a_colour_and_a_sign_for_each_rating():
    ax = drawn(plot.positions, TRIO)
    assert ax.get_title("left").startswith("Positions: + for")
    signs = {1: "+", 0: "0", -1: "−", None: ""}
    assert cells(ax) == {
        (issue, agent): (TRIO.rating(agent, issue), signs[TRIO.rating(agent, issue)])
        for issue in TRIO.issues
        for agent in TRIO.agents
    }


def test_issue_bars_stack_the_weight_on_each_side():
    ax = drawn(plot.issue_bars, trisect.solve(TRIO, missing="skip", order=1))
    assert ax.get_title("left") == "Positions of Ann, Bob and Cy\n● in the package, by consistency"
    assert words(ax.get_yticklabels()) == ["● rail", "tax", "roads"]
    assert words(ax.texts) == ["against", "for", "left open"]
    spans = {
        bars.get_label(): [(bar.get_x(), bar.get_width()) for bar in bars] for bars in ax.containers
    }
    assert spans == {
        "for": [(0, 0), (0, 75), (0, 50)],
        "neutral": [(0, 0), (75, 0), (50, 25)],
        "against": [(0, 75), (75, 25), (75, 25)],
        "missing": [(75, 25), (100, 0), (100, 0)],
    }


def test_the_conflict_matrix_has_each_degree_under_its_pair():
    result = trisect.relations(TRIO, missing="skip")
    ax = drawn(plot.conflict_matrix, result)
    assert ax.get_title("left") == "Conflict degrees, by the plain distance"
    expected = {(agent, agent): (0, "0.00") for agent in TRIO.agents}
    for pair in result.pairs:
        degree = float(pair.degree)
        expected[pair.agents] = expected[pair.agents[::-1]] = degree, f"{degree:.2f}"
    assert cells(ax) == expected
    assert expected["Ann", "Cy"] == (1, "1.00")


def test_the_alliance_graph_joins_allies_and_enemies():
    ax = drawn(plot.alliance_graph, trisect.relations(TRIO, missing="skip"))
    assert ax.get_title("left") == "Who is allied with whom"

    def name_at(point):
        return min(ax.texts, key=lambda text: math.dist(text.get_position(), point)).get_text()

    joined = {
        group.get_label(): [[name_at(end) for end in line] for line in group.get_segments()]
        for group in ax.collections
    }
    assert joined == {"allied": [["Ann", "Bob"]], "in conflict": [["Ann", "Cy"], ["Bob", "Cy"]]}


def test_the_frontier_marks_which_sizes_pass():
    result = trisect.frontier(**NBA, min_consistency=0.94)
    ax = drawn(plot.frontier, result)
    assert ax.get_title("left") == "Size against agreement"
    points = [[point.order, float(point.best.degree)] for point in result.points]
    assert points[4] == [5, 847 / 900]
    assert lines(ax)["passes"] == points[:5]
    assert lines(ax)["does not pass"] == points[5:]
    assert lines(ax)["threshold 0.94"] == [[0, 0.94], [1, 0.94]]


def test_coalitions_have_a_dot_each_at_their_degree():
    result = trisect.coalitions("example:middle-east", top=2, min_consistency="567/605")
    ax = drawn(plot.coalitions, result)
    assert ax.get_title("left") == "The best coalitions (exhaustive search)"
    assert words(ax.get_yticklabels())[0].startswith("1. Egypt, ")
    assert words(ax.texts)[0].startswith("0.937, weight ")
    assert lines(ax)["passes"] == [[567 / 605, 0]]
    assert lines(ax)["does not pass"] == [[float(result.coalitions[1].best.degree), 1]]
    assert lines(ax)["threshold 567/605"] == [[567 / 605, 0], [567 / 605, 1]]


def test_counts_follow_the_varied_threshold():
    result = trisect.sweep(**NBA, vary="lambda=0.85:0.95:0.05", order=2)
    ax = drawn(plot.counts, result)
    assert ax.get_title("left") == "Packages that pass by consistency"
    assert ax.get_xlabel() == "Agreement needed (λ)"
    assert lines(ax) == {
        "of any size": [[0.85, 110], [0.9, 45], [0.95, 12]],
        "of 2 issues": [
            [float(point.parameters.min_consistency), point.consistency.feasible_of_order.low]
            for point in result.points
        ],
    }


def test_counts_run_from_left_to_right_however_the_values_are_listed():
    ax = drawn(plot.counts, trisect.sweep(**NBA, vary="lambda=0.9,0.95,0.85", order=1))
    assert lines(ax)["of any size"] == [[0.85, 110], [0.9, 45], [0.95, 12]]
    assert "of 1 issue" in lines(ax)


def test_counts_have_whole_ticks_for_the_size():
    ax = drawn(plot.counts, trisect.sweep(**NBA, vary="order=1:4"))
    assert all(tick == round(tick) for tick in ax.get_xticks())


def test_counts_in_powers_of_ten_show_where_nothing_passes():
    table = trisect.Situation([[1] * 20] * 3 + [[-1] * 20])
    ax = drawn(plot.counts, trisect.sweep(table, "lambda=0.6,0.7,0.9"))
    assert ax.get_ylabel() == "Packages (power of ten)"
    assert lines(ax)["none passes"] == [[0.9, 0]]
    assert ax.get_xlim()[1] > 0.9


@pytest.mark.parametrize("chart", [plot.positions, plot.conflict_matrix])
@pytest.mark.parametrize(("agents", "rotation"), [(["p6", "p9"], 0), (["p6", "Labour"], 90)])
def test_only_long_names_of_columns_are_turned(chart, agents, rotation):
    ax = drawn(chart, trisect.relations(trisect.Situation([[1], [-1]], agents)))
    assert {name.get_rotation() for name in ax.get_xticklabels()} == {rotation}


def test_the_grid_has_each_count_under_its_thresholds():
    result = trisect.sweep(**NBA, vary=["lambda=0.85,0.9,0.95", "order=1,5"])
    ax = drawn(plot.grid, result)
    assert ax.get_ylabel() == "Agreement needed (λ)"
    assert ax.get_xlabel() == "Issues in a package (L)"
    found = cells(ax)
    assert [found[row, "5"] for row in ("0.85", "0.9", "0.95")] == [
        (math.log10(111), "110 ★"),
        (math.log10(46), "45 ★"),
        (math.log10(13), "12"),
    ]


def test_stability_has_a_bar_for_each_interval():
    result = trisect.sweep(**NBA, min_consistency=0.94)
    ax = drawn(plot.stability, result)
    assert ax.get_title("left") == "Where the answer stays the same"
    assert "Agreement needed (λ), by CM" in words(ax.get_yticklabels())
    bars = [line.get_xydata().tolist() for line in ax.lines if line.get_linewidth() == 3]
    hollow = [
        point
        for line in ax.lines
        if line.get_markerfacecolor() == "white"
        for point in line.get_xydata().tolist()
    ]
    rows = list(enumerate(result.package_stability))
    assert bars == [[[float(at.low), row], [float(at.high), row]] for row, at in rows]
    assert hollow == [
        [float(end), row]
        for row, at in rows
        for end, closed in ((at.low, at.low_closed), (at.high, at.high_closed))
        if not closed
    ]
    assert hollow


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


@pytest.mark.parametrize(
    ("command", "title"),
    [
        ("solve", "● in the package, by consistency"),
        ("relations", "Conflict degrees, by the plain distance"),
        ("coalitions", "The best coalitions (exhaustive search)"),
        ("power", "Power when a majority must also agree"),
        ("sweep", "Where the answer stays the same"),
        ("sweep --vary tau=0,0.2", "Packages that pass by non-consistency"),
        ("sweep --vary mu=0,1 --vary nu=0,-1", "(★ a best package exists)"),
    ],
)
def test_plot_draws_the_chart_that_fits(run, tmp_path, command, title):
    name, *flags = command.split()
    starts = {"a.svg": b"<?xml", "b.svg": b"<?xml", "a.png": b"\x89PNG", "a.pdf": b"%PDF"}
    for file, start in starts.items():
        assert run(name, "example:nba", *flags, "--plot", tmp_path / file).status == 0
        assert (tmp_path / file).read_bytes().startswith(start)
    assert (tmp_path / "a.svg").read_bytes() == (tmp_path / "b.svg").read_bytes()
    assert title in "".join(ET.parse(tmp_path / "a.svg").getroot().itertext())


def test_saving_tells_of_a_character_that_no_font_has(tmp_path):
    result = trisect.show(
        trisect.Situation([[1]], issues=["\u0378"])
    )  # Unicode leaves it unassigned.
    [note] = plot.save(result, tmp_path / "chart.png")
    assert note.startswith("No installed font")
    assert plot.save(result, tmp_path / "chart.svg") == []
    assert plot.save(trisect.solve(**NBA), tmp_path / "chart.png") == []


def tiny_font(path, characters):
    """A font that draws each of these characters as a triangle."""
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((300, 700))
    pen.lineTo((600, 0))
    pen.closePath()
    glyphs = dict.fromkeys([".notdef", "triangle"], pen.glyph())
    font = FontBuilder(1000)
    font.setupGlyphOrder(list(glyphs))
    # Older versions of Matplotlib measure each line of text by the letters "lp".
    font.setupCharacterMap(dict.fromkeys(map(ord, [*characters, *"lp"]), "triangle"))
    font.setupGlyf(glyphs)
    font.setupHorizontalMetrics(dict.fromkeys(glyphs, (600, 0)))
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": path.stem, "styleName": "Regular", "psName": path.stem})
    font.setupOS2()
    font.setupPost()
    font.save(path)
    return str(path)


@pytest.mark.parametrize("listed", [True, False])
@pytest.mark.parametrize("chart", [plot.positions, plot.conflict_matrix, plot.alliance_graph])
def test_any_installed_font_that_has_the_characters_is_used(tmp_path, monkeypatch, chart, listed):
    names = ["\u0378", "\u0379"]
    manager = font_manager.fontManager
    monkeypatch.setattr(manager, "ttflist", list(manager.ttflist))
    if listed:
        for number, name in enumerate(names):
            manager.addfont(tiny_font(tmp_path / f"Tiny{chart.__name__}{number}.ttf", name))
    else:
        files = [tiny_font(tmp_path / "Tiny.ttf", names)]
        monkeypatch.setattr(font_manager, "findSystemFonts", lambda: files)
    before = list(manager.ttflist), list(mpl.rcParams["font.family"])
    result = trisect.relations(trisect.Situation([[1, 0], [1, -1]], names, names))
    with warnings.catch_warnings():
        warnings.filterwarnings("error", "Glyph")
        drawn(chart, result).figure.savefig(io.BytesIO(), format="png")
    assert plot.save(result, tmp_path / "chart.pdf") == []
    assert (manager.ttflist, mpl.rcParams["font.family"]) == before


@pytest.mark.parametrize("chart", CHARTS)
def test_a_chart_refuses_the_wrong_kind_of_thing(chart):
    other_result = [] if chart is plot.positions else [TRIO, trisect.show(TRIO)]
    for wrong in ["example:nba", None, *other_result]:
        with pytest.raises(trisect.InputError, match="This takes"):
            chart(wrong)


def test_a_wrong_axes_or_thing_to_save_is_refused(tmp_path):
    with pytest.raises(trisect.InputError, match="Axes to draw on, not a value of type Figure"):
        plot.positions(TRIO, Figure())
    with pytest.raises(trisect.InputError, match="the result of an analysis"):
        plot.save(TRIO, tmp_path / "chart.svg")


def test_threads_draw_the_same_chart_and_leave_no_trace(tmp_path):
    def global_state():
        settings = {key: mpl.rcParams[key] for key in mpl.rcParams if key != "backend"}
        return settings, list(warnings.filters), pyplot.get_fignums()

    def saved(number):
        plot.positions(TRIO)
        plot.save(result, tmp_path / f"{number}.svg")
        return (tmp_path / f"{number}.svg").read_bytes()

    result = trisect.show(TRIO)
    plot.save(result, tmp_path / "alone.svg")
    before = global_state()
    with ThreadPoolExecutor(3) as pool:
        assert set(pool.map(saved, range(6))) == {(tmp_path / "alone.svg").read_bytes()}
    assert global_state() == before
