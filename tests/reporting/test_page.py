"""The report, in a real browser."""

import os
import re
import shlex
import subprocess
import sys

import pytest
from axe_playwright_python.sync_playwright import Axe

import cases
import trisect
from cases import AWKWARD_TABLE
from trisect.questions import QUESTIONS

NBA = ("example:nba", "--clique", "p1,p2,p3,p6,p9", "--lambda", 0.94, "--tau", 0.06)
EVERYTHING = ("--sections", ",".join(QUESTIONS), "--order", 2, "--stability", "--trials", 2)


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


def unfolded(page):
    page.eval_on_selector_all("details", "all => all.forEach(each => each.open = true)")
    return page


def issues_in(page, table, number=2):
    return [text.split()[0] for text in column(page, table, number).all_inner_texts()]


def column(page, table, number):
    return page.locator(f"#{table} tbody tr:visible td:nth-child({number})")


def test_the_numbers_are_those_of_solve(open_report, run):
    page, solved = unfolded(open_report(*NBA)), run("solve", *NBA, "--json").json
    assert solved["package"]["fraction"] in page.inner_text("#figures")
    assert sorted(page.locator("#package b").all_inner_texts()) == solved["package"]["issues"]
    for standing, issues in solved["standing"].items():
        assert sorted(issues_in(page, f"{standing}-issues")) == issues
    names = issues_in(page, "issue-degrees", 1)
    for number, key in ((3, "consistency"), (4, "non_consistency")):
        cells = column(page, "issue-degrees", number).all()
        shown = {
            name: (float(cell.get_attribute("data-sort")), cell.text_content())
            for name, cell in zip(names, cells, strict=True)
        }
        assert shown == {
            each["issue"]: (each["degree"], f"{each['degree']:.4f} {each['state']}")
            for each in solved[key]["issues"]
        }
        counted = page.inner_text(f"#by-{key.replace('_', '-')}")
        assert f"pass: {solved[key]['feasible']['low']}," in counted


def test_who_gives_way_is_as_in_solve(open_report):
    page, members = open_report("example:nba"), trisect.solve("example:nba").consistency.members
    shown = (column(page, "costs", number).all_inner_texts() for number in (1, 2))
    assert dict(zip(*shown, strict=True)) == {
        each.agent: str(len(each.gives_way)) for each in members if each.gives_way
    }


def test_the_sections_come_in_order_each_with_its_answer(open_report):
    page = open_report(*NBA, *EVERYTHING, "--strategy", "t1,t2", "--mu", 0.4)
    ids = "all => all.map(each => each.id)"
    assert page.eval_on_selector_all("article:has(.view > *)", ids) == list(QUESTIONS)
    assert "more than 40 points" in page.inner_text("#solve .answer")
    every_id = page.eval_on_selector_all("[id]", ids)
    assert len(every_id) == len(set(every_id))


def test_every_section_passes_axe_and_fits_a_phone(open_report):
    page = unfolded(open_report(*NBA, *EVERYTHING, "--strategy", "t1,t2"))
    page.evaluate(Axe().axe_script)
    found = page.evaluate("axe.run({preload: false}).then(r => r.violations)")
    serious = [each for each in found if each["impact"] in ("serious", "critical")]
    assert [(each["id"], each["nodes"][0]["html"]) for each in serious] == []
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    lines = """all => all.map(cell => {
        const range = document.createRange();
        range.selectNodeContents(cell);
        return range.getClientRects().length;
    })"""
    assert page.eval_on_selector_all("#intervals td.of-figure", lines) == [1, 1, 1]


def test_the_demo_prints_on_three_pages(open_report):
    printed = open_report(*NBA).pdf(format="A4")
    assert 1 <= len(re.findall(rb"/Type /Page\b", printed)) <= 3


def test_every_vote_that_all_parties_back_can_be_read_and_found(open_report, data):
    page, common = open_report(data / "voteview"), trisect.solve(data / "voteview").standing.common
    page.click("#common-issues .show-all")
    assert sorted(issues_in(page, "common-issues")) == sorted(f"{each}:" for each in common)
    assert len(common) == 142
    page.fill("#common-issues input", "Zakheim")
    assert column(page, "common-issues", 2).count() == 1
    page.emulate_media(media="print")
    assert "All 142 are in the table “Issues”" in page.inner_text("#common-issues")


def test_the_slider_works_by_keyboard(open_report):
    page = unfolded(open_report(*NBA))
    points = trisect.frontier("example:nba", clique=NBA[2]).points
    page.focus("#frontier input")
    for key, order in (("ArrowRight", 6), ("End", 9), ("Home", 1), ("ArrowRight", 2)):
        page.keyboard.press(key)
        held = [text.split()[0] for text in page.locator("#held li:visible").all_inner_texts()]
        assert tuple(sorted(held)) == points[order - 1].best.issues
        assert page.inner_text("#size").startswith(f"{order} issue")
        assert ("does not pass" in page.inner_text("#size")) == (order > 5)


def test_sorting_and_searching_work_by_keyboard(open_report, data):
    page = unfolded(open_report(data / "netherlands-2025.csv"))
    page.focus("#issue-degrees th:nth-child(3) button")
    for key, descending in (("Enter", False), ("Space", True)):
        page.keyboard.press(key)
        degrees = [
            float(text.split()[0]) for text in column(page, "issue-degrees", 3).all_inner_texts()
        ]
        assert degrees == sorted(degrees, reverse=descending) != degrees[::-1]
    page.focus("#issue-degrees input")
    page.keyboard.type("WOLVES")
    assert column(page, "issue-degrees", 1).count() == 1


def test_names_stay_text(open_report, tmp_path):
    trisect.write_table(AWKWARD_TABLE, tmp_path / "awkward.csv")
    flags = "--title", "</title><i>x", "--require", "</script><b>", "--strategy", "</script><b>"
    page = unfolded(open_report(tmp_path / "awkward.csv", *EVERYTHING, *flags))
    assert page.title() == "</title><i>x"
    for section in ("#positions", "#degrees", "#relations", "#deal", "#power", "#show"):
        assert [name for name in AWKWARD_TABLE.issues if name not in page.inner_text(section)] == []
    assert page.locator("script").count() == 2
    assert page.locator("b:not([class]), i:not([class])").count() == 0


def test_the_deal_is_that_of_the_command(open_report):
    page = open_report(*NBA)
    members = trisect.deal("example:nba", clique=NBA[2]).members
    shown = [
        float(cell.get_attribute("data-sort")) for cell in column(page, "members-of-deal", 2).all()
    ]
    assert shown == [float(member.degree) for member in members]


def test_the_contents_lead_to_sections(open_report):
    page = open_report(*NBA)
    targets = page.eval_on_selector_all("nav a", "all => all.map(each => each.hash)")
    assert [page.locator(target).count() for target in targets] == [1] * 4


def test_right_to_left_names_keep_their_order_in_a_sentence(open_report, write):
    names = "העבודה", "הליכוד (2022)", "الوفد"
    page = open_report(write("party,a,b\n" + "".join(f"{name},1,-1\n" for name in names)))
    isolated = page.locator("h1 bdi").all()
    assert tuple(each.inner_text() for each in isolated) == names
    places = [each.bounding_box()["x"] for each in isolated]
    assert places == sorted(places)


def test_a_large_table_is_summarised_and_fits_a_phone(open_report, data):
    page = unfolded(open_report(data / "polis" / "american-assembly.bowling-green"))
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
def test_any_case_makes_a_page(seed):
    case = cases.case(seed)
    options = case.options | {"veto": "p1" if seed % 2 else None, "joint": seed % 3 == 0}
    made = trisect.report(case.situation, **options, trials=2)
    assert made.to_dict() == trisect.solve(case.situation, **options).to_dict()
    assert made.html.endswith("</html>")
    assert "None" not in made.html.replace("None was", "")
    others = "coalitions,power,relations,strategies,show"
    assert "None" not in trisect.report(case.situation, **options, sections=others).html
