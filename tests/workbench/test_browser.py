"""The workbench, in a real browser."""

import os
import random
import re
import subprocess
import sys

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import trisect
from browsing import (
    PARTIES,
    asked,
    box,
    bring,
    click,
    column,
    drop,
    labelled,
    settled,
    slow_server,
    tab_to,
    view,
    visit,
    watched,
)
from trisect.base import figures
from trisect.questions.solve import summary
from trisect.workbench.answers import PLACES, path_of

SURVEY = """Respondent,Team,More pay,Less travel,New office
r1,North,Agree,Strongly agree,Disagree
r2,North,Agree,Agree,Disagree
r3,South,Strongly agree,Agree,Agree
r4,South,Agree,Agre,Strongly disagree
r5,South,Neutral,Disagree,Disagree
"""
expect.set_options(timeout=20_000)
VIEWS = (*map(path_of, PLACES.values()), "/table", "/priorities")


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    """That of one server for all the tests, each of which opens a table of its own."""
    command = [sys.executable, "-m", "trisect", "serve", "--no-browser"]
    environment = os.environ | {"TRISECT_DRAFTS": str(tmp_path_factory.mktemp("drafts"))}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as server:
        try:
            yield server.stdout.readline().strip()
        finally:
            server.terminate()


@pytest.fixture
def page(browser, address):
    """The first screen."""
    with watched(browser, base_url=address.partition("/?")[0]) as context:
        page = context.new_page()
        page.goto(address.replace("/?", "/open?"))
        yield page


def test_from_a_dropped_survey_with_a_typo_to_a_downloaded_report(page, write):
    drop(page, SURVEY, "staff.csv")
    expect(page.locator("td.refused input")).to_have_value("Agre")
    word = page.locator("select[name='word:Agre']")
    word.focus()
    word.select_option(label="for")
    expect(page.locator(".answer")).to_contain_text("5 participants on 3 issues")
    expect(word).to_be_focused()
    click(page, "text=Use this table")
    page.select_option("#ask-where", "Team=South")
    page.click("#downloads summary")
    with page.expect_download() as download:
        page.click("text=The report")
    result = trisect.solve(write(SURVEY.replace("Agre,", "Agree,")), where="Team=South")
    assert download.value.suggested_filename == "staff-report.html"
    for sentence in filter(None, summary.paragraphs(result)):
        assert sentence in download.value.path().read_text()
        expect(page.locator(".answer")).to_contain_text(sentence)
    expect(page.locator("#downloads summary")).to_be_focused()


def check_deal(page):
    """Union and Party B disagree on two issues, and Union cares most for the second."""
    table = trisect.Situation([[1, 1], [-1, -1]], ["Union", "Party B"], ["Issue 1", "Issue 2"])
    priorities = {"Union": {"Issue 1": 1, "Issue 2": 5}}
    for settle, positions in ((None, ["against", "for"]), ("Issue 2=against", ["for", "against"])):
        deal = trisect.deal(table, priorities=priorities, settle=settle)
        assert column(page, "#deal-issues", 2) == positions
        shares = [figures.percent(member.degree) for member in deal.members]
        assert column(page, "#satisfaction", 2)[:2] == shares
        yield


def test_from_a_blank_table_to_a_deal(page):
    click(page, "text=Start a blank table")
    labelled(page, "Name of Party A").fill("Union")
    page.keyboard.press("Enter")
    for issue in ("Issue 1", "Issue 2"):
        labelled(page, f"Union on {issue}").click()
        labelled(page, f"Party B on {issue}").click(click_count=3)
    click(page, ".modes >> text=Priorities")
    labelled(page, "Priority of Union on Issue 2").fill("5")
    view(page, "Fair deal")
    steps = check_deal(page)
    next(steps)
    button = labelled(page, "Settle Issue 2: against")
    button.click()
    next(steps)
    expect(button).to_have_attribute("aria-pressed", "true")
    expect(page.locator("#change")).to_contain_text(
        "Settling “Issue 2” as “against” changes the deal on 2 issues"
    )
    expect(page.locator("#change")).to_contain_text("Union falls from 83% to 17%.")


def test_from_a_blank_table_to_a_deal_by_keyboard_alone(page):
    def press(*keys):
        for key in keys:
            page.keyboard.press(key)
        settled(page)

    tab_to(page, "[value=template]")
    press("Enter")
    tab_to(page, ".name")
    page.keyboard.type("Union")
    press("Enter")
    tab_to(page, "[data-rating]")
    press("f", "ArrowDown", "f", "ArrowRight", "a", "ArrowUp", "a", "n", "Control+z")
    expect(labelled(page, "Party B on Issue 1: against")).to_be_focused()
    tab_to(page, ".modes a:last-of-type", "Shift+Tab")
    press("Enter")
    tab_to(page, "input.cell")
    # The first priority fills the party's other cells, and typing must replace what came.
    press("1", "ArrowDown")
    press("5", "Enter")
    tab_to(page, "#tabs [href^='/deal']", "Shift+Tab")
    press("Enter")
    steps = check_deal(page)
    next(steps)
    tab_to(page, "[value='Issue 2=against']")
    press("Space")
    next(steps)
    expect(labelled(page, "Settle Issue 2: against")).to_be_focused()


def test_every_view_passes_axe_and_fits_a_phone(page):
    def check():
        if not page.evaluate("'axe' in window"):
            page.evaluate(Axe().axe_script)
        settled(page).evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
        found = settled(page).evaluate(
            "axe.run({resultTypes: ['violations']}).then(r => r.violations)"
        )
        serious = [each for each in found if each["impact"] in ("serious", "critical")]
        assert [(page.url, each["id"], each["nodes"][0]["html"]) for each in serious] == []
        page.set_viewport_size({"width": 390, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, page.url
        page.set_viewport_size({"width": 1280, "height": 800})

    check()
    drop(page, SURVEY, "staff.csv")
    check()
    bring(page)
    labelled(page, "Require Hours").click()
    visit(page, "/evaluate")
    check()
    page.goto(f"{page.url}&strategy=Hours&order=2")
    for path in VIEWS:
        visit(page, path)
        check()


def test_the_numbers_on_the_page_are_the_librarys(page, write):
    bring(page)
    table = write(PARTIES)
    box(page, "Gold").uncheck()
    page.fill("#ask-threshold", "0.7")
    result = trisect.solve(table, clique="Red,Green,Blue", min_consistency="0.7")
    for sentence in summary.paragraphs(result):
        expect(page.locator(".answer")).to_contain_text(sentence)
    page.click("#figures summary")
    expect(page.locator("#figures")).to_contain_text(
        figures.decimal(result.findings[0].answer.degree)
    )
    expect(page.locator("#standing")).to_have_text("80 of 100 (80%): that meets the quota of 51.")
    view(page, "Power")
    agents = trisect.power(table, min_consistency="0.7").heaviest_first()
    assert column(page, "#indices", 4) == [f"{float(each.shapley):.1%}" for each in agents]
    view(page, "Coalitions")
    ranked = trisect.coalitions(table, min_consistency="0.7").coalitions
    assert column(page, "#ranking", 4) == [figures.decimal(each.best.degree, 4) for each in ranked]
    page.locator("#ranking >> text=Adopt").first.click()
    assert asked(page) == {"clique": [",".join(ranked[0].members)], "min_consistency": ["0.7"]}
    expect(page.locator("#clique :checked")).to_have_count(len(ranked[0].members))


def test_the_last_change_is_told_and_back_and_reload_keep_the_question(page):
    bring(page)
    top = page.locator(".answer").bounding_box()["y"]
    box(page, "Blue").uncheck()
    expect(page.locator("#change")).to_contain_text("Dropping Blue ")
    expect(page.locator("#change")).to_be_in_viewport()
    assert page.locator(".answer").bounding_box()["y"] == top
    labelled(page, "Require Wages").click()
    expect(page.locator("#change")).to_contain_text("Requiring “Wages” loses 1 issue: “Canteen”.")
    expect(labelled(page, "Require Wages")).to_be_focused()
    labelled(page, "Exclude Wages").click()
    assert asked(page) == {"clique": ["Red,Green,Gold"], "exclude": ["Wages"]}
    page.go_back()
    expect(page.locator("#demands")).to_have_text("Required: Wages")
    answer = page.inner_text(".answer")
    page.reload()
    assert page.inner_text(".answer") == answer
    expect(box(page, "Blue")).not_to_be_checked()
    page.go_back()
    page.go_back()
    expect(box(page, "Blue")).to_be_checked()


def test_a_refused_question_offers_a_way_back(page):
    bring(page)
    page.click("#more summary")
    page.fill("#ask-support_margin", "lots")
    page.keyboard.press("Enter")
    expect(page.locator(".refusal")).to_contain_text("Lead needed for")
    page.click(".refusal a")
    expect(page.locator(".answer")).to_be_visible()
    assert asked(page) == {}


def test_no_click_is_lost_while_a_reply_is_on_its_way(page):
    bring(page)
    with slow_server(page):
        box(page, "Blue").uncheck()
        box(page, "Gold").uncheck()
        page.click("#tabs >> text=The table")
    assert asked(page) == {"clique": ["Red,Green"]}
    with slow_server(page):
        labelled(page, "Weight of Blue").fill("heavy")
        labelled(page, "Name of Red").fill("Rose")
        labelled(page, "Red on Wages").click(click_count=2)
    assert asked(page) == {"clique": ["Rose,Green"]}
    expect(page.locator("#alert")).to_contain_text("heavy")
    page.click("#dismiss")
    expect(page.locator("main")).to_be_focused()
    page.reload()
    expect(labelled(page, "Rose on Wages")).to_have_text("against")
    expect(labelled(page, "Weight of Blue")).to_have_value("25")


def test_a_slow_answer_still_tells_the_change_and_gives_the_focus_back(page):
    def as_if_slow(route):
        progress = (
            '<div id="part-package" class="waiting" data-later="/part/package?require=Wages">'
        )
        head, _, _ = route.fetch().text().partition('<div id="part-package"')
        route.fulfill(body=head + progress, content_type="text/html")

    bring(page)
    page.route(re.compile(r"\d/\?require"), as_if_slow)
    labelled(page, "Require Wages").click()
    expect(page.locator("#change")).to_contain_text("Requiring “Wages”")
    expect(labelled(page, "Require Wages")).to_be_focused()


def test_a_click_on_a_graded_table_steps_through_the_degrees(page):
    drop(page, SURVEY.replace("Agre,", "Agree,"), "staff.csv")
    click(page, "#more summary")
    page.select_option("#ask-graded", "5")
    click(page, "text=Use this table")
    view(page, "The table")
    cell = labelled(page, "r3 on More pay")
    for word in ("partly for", "neutral", "partly against"):
        cell.click()
        assert settled(page).inner_text(":focus") == word


def test_two_tabs_never_undo_each_other(page):
    bring(page)
    view(page, "The table")
    other = page.context.new_page()
    other.goto("/table")
    labelled(page, "Red on Wages").click()
    settled(page)
    labelled(other, "Red on Hours").click()
    expect(other.locator("#alert")).to_contain_text("another tab")
    expect(labelled(other, "Red on Wages")).to_have_text("neutral")
    expect(labelled(other, "Red on Hours")).to_have_text("for")
    labelled(other, "Red on Hours").click()
    expect(other.locator("#change")).to_contain_text("Setting Red to neutral")
    view(page, "Package")
    expect(page.locator("#alert")).to_contain_text("another tab")
    expect(page.locator("#change")).to_be_empty()


def test_a_long_list_stays_whole_and_searched_after_a_click(page, data):
    page.set_input_files("input[type=file]", sorted((data / "voteview").iterdir()))
    click(page, "text=Use this table")
    page.select_option("#ask-across", "party")
    rows = settled(page).locator("#common-issues tbody tr:visible")
    expect(page.locator("#common h3")).to_have_text("Backed by every party (142)")
    assert rows.count() < 20
    click(page, "text=Show all 142")
    expect(rows).to_have_count(142)
    rows.last.get_by_text("Require").click()
    assert "require" in asked(page)
    expect(rows).to_have_count(142)
    found = sum("cloture" in text.lower() for text in rows.all_inner_texts())
    assert 20 < found < 142
    page.fill("#common-issues input", "cloture")
    expect(rows).to_have_count(found)
    rows.nth(15).get_by_text("Require").click()
    expect(settled(page).locator("#demands li")).to_have_count(2)
    expect(rows).to_have_count(found)
    expect(page.locator("#common-issues input")).to_have_value("cloture")
    expect(page.locator("#common-issues output")).to_have_text(f"{found} found")
    expect(page.locator("#common-issues :focus")).to_have_attribute("aria-pressed", "true")
    expect(page.locator(":focus")).to_be_in_viewport()


def test_a_search_reaches_the_rows_that_were_not_sent(page):
    issues = [f"q{at}" for at in range(100, 180)]
    bring(page, "\n".join(map(",".join, [["party", *issues], *([p, *["for"] * 80] for p in "AB")])))
    assert page.locator("#common-issues tbody tr").count() < 80
    page.locator("#common-issues input").press_sequentially("q179")
    expect(settled(page).locator("#common-issues tbody tr:visible")).to_contain_text(["q179"])
    expect(page.locator("#common-issues output")).to_have_text("1 found")
    expect(page.locator("#common-issues input")).to_be_focused()


def test_the_figures_load_when_opened_and_follow_the_question(page, write):
    bring(page)
    assert page.locator("#figures section").count() == 0
    click(page, "#figures summary")
    for clique in ("Red,Green,Blue,Gold", "Red,Green,Blue"):
        box(page, "Gold").set_checked("Gold" in clique)
        best = trisect.solve(write(PARTIES), clique=clique).package
        expect(page.locator("#by-consistency")).to_contain_text(figures.degree(best.degree))
        expect(page.locator("#by-consistency")).to_be_visible()


def test_the_views_under_more(page):
    def choose(title):
        page.click("#other-views summary")
        expect(page.locator("#other-views ul")).to_be_in_viewport(ratio=1)
        view(page, title)
        expect(page.locator("#tabs [aria-current]")).to_have_text(title)
        assert page.locator(".refusal").count() == 0
        assert page.evaluate("document.activeElement !== document.body")

    page.set_viewport_size({"width": 390, "height": 800})
    bring(page)
    box(page, "Gold").uncheck()
    choose("All packages that pass")
    page.fill("#ask-limit", "2")
    page.keyboard.press("Enter")
    expect(page.locator(".entries dt")).to_have_count(2)
    choose("A package of your own")
    expect(page.locator(".answer")).to_contain_text("Choose “The issues in it”")
    for issue in ("Wages", "Hours"):
        page.check(f"[name=strategy][value={issue}]")
    expect(page.locator(".headline")).to_have_text("A package of 2 issues for Red, Green and Blue")
    box(page, "Blue").uncheck()
    assert asked(page) == {"clique": ["Red,Green"], "strategy": ["Wages,Hours"], "limit": ["2"]}
    choose("Earlier models")
    expect(page.locator(".answer")).to_contain_text("Choose “Size of the package”")
    page.fill("#ask-order", "2")
    expect(page.locator("main")).to_contain_text("Xu 2022")
    choose("How it was read")
    expect(page.locator(".headline")).to_have_text("talks.csv: 4 agents × 6 issues")


def test_a_long_search_leaves_the_page_free_and_can_be_stopped(page):
    choose = random.Random(1).choices
    rows = [["party", *(f"q{at}" for at in range(60))]]
    rows += [[f"p{at}", *choose(["for", "neutral", "against"], k=60)] for at in range(600)]
    bring(page, "\n".join(map(",".join, rows)))
    page.click("#tabs >> text=Coalitions")
    expect(page.locator("progress")).to_be_visible()
    page.click("#more summary")
    page.fill("#ask-with_", "p3")
    page.keyboard.press("Tab")
    expect(page.locator("#demands")).to_have_text("Must be in: p3")
    page.get_by_role("button", name="Stop").click()
    expect(settled(page).locator("main")).to_contain_text("Stopped")
    expect(page.get_by_role("button", name="Start again")).to_be_visible()
    assert page.evaluate("document.activeElement !== document.body")


def test_names_with_markup_stay_text(page):
    agent, issue = "<img src=x onerror=alert(1)>, Jr", '</textarea><i>"Pay" & co=1'
    quoted = issue.replace('"', '""')
    page.fill("#cells", PARTIES.replace("Red", f'"{agent}"').replace("Wages", f'"{quoted}"'))
    page.click("text=Read these cells")
    click(page, "text=Use this table")
    page.get_by_label(f"Require {issue}").click()
    expect(page.locator("#demands")).to_have_text(f"Required: {issue}")
    box(page, "Gold").uncheck()
    expect(page.locator("h2.headline")).to_contain_text(agent)
    page.goto(f"{settled(page).url}&order=2")
    visit(page, "/evaluate")
    page.get_by_role("checkbox", name=issue).check()
    for path in VIEWS:
        visit(page, path)
        if "/groups" in settled(page).url:  # They are too few for the number to be found.
            page.select_option("#ask-find_groups", "2")
        assert settled(page).locator("img[src=x], i:not([class]), .refusal").count() == 0
    expect(page.get_by_label(f"Name of {issue}")).to_have_value(issue)
