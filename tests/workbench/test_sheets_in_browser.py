"""A mediator's work on a score sheet, in a real browser."""

import io
import re
import zipfile

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from browsing import (
    DEMANDS,
    SHEET,
    asked,
    click,
    drop,
    labelled,
    settled,
    slow_server,
    view,
    watched,
)

POINTS = {
    "Tenants": {"frozen": 7101, "indexed": 4102, "free": "never", "now": 2903, "later": 0},
    "Owners": {"frozen": 0, "indexed": 5204, "free": 8205, "now": 0, "later": 1206},
    "Council": {"frozen": 1307, "indexed": 3308, "free": 0, "now": 6309, "later": 0},
}
PRIVATE = re.compile(r"\b(3,?001|4,?000|4,?500|1,?234|never|4o4o)\b")


@pytest.fixture
def page(browser, launch):
    address = launch().stdout.readline().strip()
    with watched(browser, base_url=address.partition("/?")[0]) as context:
        page = context.new_page()
        page.goto(address)
        yield page


def downloaded(page, text):
    settled(page).click("#downloads summary")
    with page.expect_download() as download:
        page.click(f"#downloads >> text={text}")
    return download.value.path().read_bytes()


def open_sheet(page):
    drop(page, SHEET, "talks.csv")
    click(page, "text=Use this sheet")


def test_from_demands_to_each_partys_page(page):
    page.fill("#cells", DEMANDS)
    click(page, "text=Read these cells")
    page.dblclick("text=Draft a score sheet")
    settled(page)
    for party, points in POINTS.items():
        for option, score in points.items():
            issue = "Repairs" if option in ("now", "later") else "Rent"
            labelled(page, f"Score of {party} for {issue}: {option}").fill(str(score))
    labelled(page, "Walk-away point of Owners").fill("5111")
    page.dblclick("#add-issue button")
    settled(page).keyboard.type("Lease")
    click(page, "[aria-label^='Add an option to'] >> nth=-1")
    page.keyboard.type("open-ended\n")
    expect(labelled(page, "Name of Lease: ")).to_have_count(3)
    assert Axe().run(settled(page)).violations_count == 0

    with zipfile.ZipFile(io.BytesIO(downloaded(page, "A form for each party"))) as forms:
        files = [
            {"name": name, "mimeType": "application/octet-stream", "buffer": forms.read(name)}
            for name in forms.namelist()
        ]
    click(page, "text=Open…")
    page.set_input_files("#files", files)
    click(page, "text=Use this sheet")
    expect(page.locator("#terms")).to_contain_text("indexed")

    labelled(page, "Settle Repairs: later").dblclick()
    assert asked(page) == {"settle": ["Repairs=later"]}
    labelled(page, "Settle Repairs: later").click()
    assert asked(page) == {}
    page.click("text=Enter an offer")
    labelled(page, "Offer on Rent").select_option(label="frozen")
    expect(page.locator("#offer")).to_be_in_viewport()
    assert len(asked(page)["offer"]) == 3
    labelled(page, "Walk-away point of Council").fill("99999")
    labelled(page, "Tenants is essential").click()
    expect(page.locator(".headline")).to_contain_text("No deal passes")
    assert Axe().run(settled(page)).violations_count == 0
    page.go_back()
    settled(page).fill("#ask-holdouts", "1")
    page.keyboard.press("Enter")
    expect(page.locator(".headline")).to_contain_text("A fair deal")
    labelled(page, "Walk-away point of Council").fill("")
    page.click(".headline")
    assert "walk_away" not in asked(page)

    own = {"Tenants": {"7005"}, "Owners": {"5204", "5111"}, "Council": {"9617"}, "": set()}
    for reader, figures in own.items():
        html = downloaded(page, f"The page for {reader}" if reader else "all may see").decode()
        shown = set(re.findall(r"\d+", html.replace(",", "")))
        assert shown & set().union(*own.values()) == figures


def test_a_refused_value_stays_marked_while_the_next_ones_are_kept(page):
    open_sheet(page)
    view(page, "The sheet")
    bad, good = (labelled(page, f"Score of {who} for Term: 1") for who in ("Union", "Employers"))
    with slow_server(page):
        labelled(page, "Name of Term: 1 year").fill("1 yr")
        labelled(page, "Cost of Term: 1").fill("2")
        page.keyboard.press("Tab")
    expect(labelled(page, "Cost of Term: 1 yr")).to_have_value("2")
    bad.fill("4o")
    page.keyboard.press("Tab")
    expect(page.locator("#alert")).to_contain_text("4o")
    page.keyboard.type("17\n")
    settled(page)
    expect(page.locator(".unkept")).to_have_value("4o")
    expect(page.locator("#state")).to_have_text("some edits are not kept")
    bad.press("Escape")
    expect(settled(page).locator(".unkept")).to_have_count(0)
    expect(bad).to_have_value("4505")
    bad.press("ArrowUp")
    expect(labelled(page, "Score of Union for Wage rise: 4%")).to_be_focused()
    page.reload()
    expect(good).to_have_value("17")


def test_figures_stay_hidden_after_back_a_reload_and_in_other_tabs(page):
    def check(tab):
        expect(settled(tab).locator("#privacy")).to_be_checked()
        values = tab.evaluate("[...document.querySelectorAll('input, textarea')].map(e => e.value)")
        assert not PRIVATE.search(f"{tab.content()} {tab.url} {values}")

    page.fill("#cells", SHEET)
    click(page, "text=Read these cells")
    click(page, "text=Use this sheet")
    labelled(page, "Walk-away point of Ministry").fill("1234")
    view(page, "How it was read")
    view(page, "The sheet")
    other = page.context.new_page()
    other.goto("/deal")
    with slow_server(page):
        labelled(page, "Name of Union").fill("")
        labelled(page, "Score of Employers for Term: 1").fill("4o4o")
        page.dblclick("#privacy")
    check(page)
    check(other)
    page.reload()
    check(page)
    while not page.url.endswith("/open"):
        page.go_back()
        check(page)
    page.goto("/deal")
    click(page, "[aria-label='Settle Term: 2 years']")
    check(page)
    click(page, "#privacy")
    assert asked(page) == {"settle": ["Term=2 years"], "walk_away": ["Ministry=1234"]}
    expect(other.locator("#privacy")).not_to_be_checked()
