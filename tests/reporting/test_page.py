"""The report, in a real browser."""

import os
import shlex
import subprocess
import sys

import pytest

import cases
import trisect
from cases import AWKWARD_TABLE
from trisect.reporting import briefing

NBA = ("example:nba", "--clique", "p1,p2,p3,p6,p9", "--lambda", 0.94, "--tau", 0.06)


@pytest.fixture
def open_report(browser, run, tmp_path):
    """Make a report and open it. No test may see a console message or a request."""
    path, page, events = tmp_path / "report.html", browser.new_page(), []
    page.on("console", lambda message: events.append(message.text))
    page.on("pageerror", lambda error: events.append(error.message))
    page.on("request", lambda request: request.url == path.as_uri() or events.append(request.url))

    def opened(*arguments):
        assert run("report", *arguments, "-o", path).status == 0
        assert path.stat().st_size < 5_000_000
        page.goto(path.as_uri())
        return page

    yield opened
    page.close()
    assert events == []


def column(page, table, number):
    return page.locator(f"#{table} tbody tr:visible td:nth-child({number})")


def test_the_numbers_are_those_of_solve(open_report, run):
    page, solved = open_report(*NBA), run("solve", *NBA, "--json").json
    best = solved["consistency"]["optimal"]
    assert best["fraction"] in page.inner_text("#figures")
    sides = {each["issue"]: each["rating"] for each in solved["consistency"]["issues"]}
    settled = [text.split()[0] for text in column(page, "unopposed", 2).all_inner_texts()]
    assert sorted(settled) == [issue for issue in best["issues"] if sides[issue]]
    left_open = [text.split()[0] for text in column(page, "open", 2).all_inner_texts()]
    assert sorted(left_open) == [issue for issue, side in sides.items() if not side]
    names = [text.lstrip("≠ ").split()[0] for text in column(page, "states", 1).all_inner_texts()]
    for number, key, count in ((3, "consistency", "#count"), (4, "non_consistency", "#other")):
        cells = column(page, "states", number).all()
        shown = {
            name: (float(cell.get_attribute("data-sort")), cell.inner_text())
            for name, cell in zip(names, cells, strict=True)
        }
        assert shown == {
            each["issue"]: (each["degree"], f"{each['degree']:.3f} {each['state']}")
            for each in solved[key]["issues"]
        }
        assert f"pass: {solved[key]['feasible']['low']}," in page.inner_text(count)
    assert sorted(column(page, "agreement", 2).all_inner_texts()) == sorted(
        str(len(each["gives_way"])) for each in solved["consistency"]["members"]
    )


def test_the_sections_come_in_order_each_with_its_caption(open_report):
    page = open_report(*NBA, "--mu", 0.4)
    assert page.eval_on_selector_all("section:has(h2 + .caption)", "all => all.map(s => s.id)") == [
        *("members", "deal", "figures", "positions", "frontier", "issues", "alliances"),
        *("coalitions", "power", "stability", "method"),
    ]
    assert "more than 40 points" in page.inner_text("#figures .caption")


def test_the_slider_works_by_keyboard(open_report):
    page = open_report(*NBA)
    points = trisect.frontier("example:nba", clique=NBA[2]).points
    page.focus("#frontier input")
    for key, order in (("ArrowRight", 6), ("End", 9), ("Home", 1), ("ArrowRight", 2)):
        page.keyboard.press(key)
        held = [text.split()[0] for text in page.locator("#held li:visible").all_inner_texts()]
        assert tuple(sorted(held)) == points[order - 1].best.issues
        assert page.inner_text("#size").startswith(f"{order} issue")
        assert ("does not pass" in page.inner_text("#size")) == (order > 5)


def test_sorting_and_searching_work_by_keyboard(open_report, data):
    page = open_report(data / "netherlands-2025.csv")
    page.focus("#states th:nth-child(3) button")
    for key, descending in (("Enter", False), ("Space", True)):
        page.keyboard.press(key)
        degrees = [float(text.split()[0]) for text in column(page, "states", 3).all_inner_texts()]
        assert degrees == sorted(degrees, reverse=descending) != degrees[::-1]
    page.focus("#states input")
    page.keyboard.type("WOLVES")
    assert column(page, "states", 1).count() == 1


def test_names_stay_text(open_report, tmp_path):
    trisect.write_table(AWKWARD_TABLE, tmp_path / "awkward.csv")
    page = open_report(
        tmp_path / "awkward.csv", "--title", "</title><i>x", "--require", "</script><b>"
    )
    assert page.title() == "</title><i>x"
    for section in ("#positions", "#issues", "#alliances"):
        assert [name for name in AWKWARD_TABLE.issues if name not in page.inner_text(section)] == []
    assert page.locator("script").count() == 2
    assert page.locator("b:not([class]), i:not([class])").count() == 0


def test_the_deal_is_that_of_the_command(open_report):
    page = open_report(*NBA)
    members = trisect.deal("example:nba", clique=NBA[2]).members
    shown = [
        float(cell.get_attribute("data-sort")) for cell in column(page, "satisfaction", 2).all()
    ]
    assert shown == [float(member.degree) for member in members]


def test_the_contents_lead_to_sections(open_report):
    page = open_report(*NBA)
    targets = page.eval_on_selector_all("nav a", "all => all.map(each => each.hash)")
    assert [page.locator(target).count() for target in targets] == [1] * 11


def test_right_to_left_names_keep_their_order_in_a_sentence(open_report, write):
    names = "העבודה", "הליכוד (2022)", "الوفد"
    page = open_report(write("party,a,b\n" + "".join(f"{name},1,-1\n" for name in names)))
    isolated = page.locator("h1 bdi").all()
    assert tuple(each.inner_text() for each in isolated) == names
    places = [each.bounding_box()["x"] for each in isolated]
    assert places == sorted(places)


def test_a_large_table_is_summarised_and_fits_a_phone(open_report, data):
    page = open_report(data / "polis" / "american-assembly.bowling-green")
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    overflowing = "all => all.filter(each => each.scrollWidth > each.clientWidth + 1).length"
    assert page.eval_on_selector_all(".scroll", overflowing) == 0
    assert page.locator("#positions tbody td").count() == 30 * 40


def test_the_command_on_the_page_remakes_it_byte_for_byte(open_report, tmp_path):
    trisect.write_table(trisect.example("gansu"), tmp_path / "my table.csv")
    flags = "--clique", "p1,p3", "--clique", "p9", "--nu", "-0.1", "--veto", "p1", "--joint"
    page = open_report(tmp_path / "my table.csv", *flags)
    first, command = (tmp_path / "report.html").read_bytes(), page.inner_text("#command")
    (tmp_path / "report.html").unlink()
    environment = os.environ | {"PYTHONHASHSEED": "1"}
    subprocess.run(
        [sys.executable, "-m", *shlex.split(command)], cwd=tmp_path, env=environment, check=True
    )
    assert (tmp_path / "report.html").read_bytes() == first
    assert str(tmp_path).encode() not in first


@pytest.mark.parametrize("seed", range(40))
def test_any_case_makes_a_page(seed, monkeypatch):
    monkeypatch.setattr(briefing, "_TRIALS", 2)
    case = cases.case(seed)
    options = case.options | {"veto": "p1" if seed % 2 else None, "joint": seed % 3 == 0}
    made = trisect.report(case.situation, **options)
    assert made.to_dict() == trisect.solve(case.situation, **options).to_dict()
    assert made.html.endswith("</html>")
    assert "None" not in made.html.replace("None was", "")
