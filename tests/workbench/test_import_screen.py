"""The import screen in a real browser, with a user who does not scroll or wait."""

import pytest
from playwright.sync_api import expect

from browsing import PARTIES, asked, click, drop, settled, slow_server, watched

expect.set_options(timeout=20_000)


@pytest.fixture
def page(browser, launch):
    with watched(browser) as context:
        page = context.new_page()
        page.goto(launch().stdout.readline().strip().replace("/?", "/open?"))
        yield page


def in_sight(page, selector):
    found = settled(page).locator(selector)
    expect(found).to_be_in_viewport(ratio=1)
    assert page.evaluate("scrollY") == 0
    return found


def test_the_votes_of_the_united_nations_are_read_without_scrolling(page, data):
    page.set_input_files("#files", data / "ungaVoting_003.csv")
    in_sight(page, "#doubts a:has-text('The rows are issues')").click()
    meanings = {1: "for", 2: "neutral", 3: "against", 8: "no answer", 9: "no answer"}
    for code, meaning in meanings.items():
        in_sight(page, f".unknown [name='word:{code}']").select_option(label=meaning)
    expect(in_sight(page, ".answer")).to_contain_text("194 participants on 6,551 issues")
    in_sight(page, "text=Use this table").click()
    expect(page.locator("#tabs")).to_be_visible()


def test_a_paste_is_corrected_in_place_and_back_finds_it(page):
    pasted = PARTIES.replace(",", "\t").replace("30", "3o").replace("Blue", "")
    page.fill("#cells", pasted)
    click(page, "text=Read these cells")
    for wrong, right in (("", "Blue"), ("3o", "30")):
        cell = in_sight(page, ".refused input")
        expect(cell).to_have_value(wrong)
        cell.fill(right)
        cell.press("Enter")
    expect(in_sight(page, ".answer")).to_contain_text("Red; Green; Blue")
    assert asked(page) == {"cell:4:1": ["Blue"], "cell:2:2": ["30"]}
    for _ in range(3):
        settled(page).go_back()
    expect(page.locator("#cells")).to_have_value(pasted)
    page.reload()
    expect(page.locator("#cells")).to_have_value(pasted)
    page.go_forward()
    click(page, "text=Bring another table")
    expect(page.locator("#cells")).to_have_value("")


def test_a_button_keeps_a_correction_that_is_on_its_way(page):
    drop(page, PARTIES.replace("Blue", "Red"), "talks.csv")
    expect(page.locator(".refused input")).to_have_value("Red")
    with slow_server(page):
        page.fill("#cell-4-3", "")
        page.click("#doubts a:has-text('Column of names')")
    assert "cell%3A4%3A3=&" in page.url
    assert asked(page)["name_column"] == ["none"]


def test_a_folder_is_dropped(page, data, tmp_path):
    session = page.context.new_cdp_session(page)

    def drop_folder(folder):
        dragged = {"items": [], "files": [str(folder.resolve())], "dragOperationsMask": 1}
        for kind in ("dragEnter", "dragOver", "drop"):
            session.send(
                "Input.dispatchDragEvent", {"type": kind, "x": 300, "y": 300, "data": dragged}
            )

    (tmp_path / "empty").mkdir()
    (tmp_path / "empty/.DS_Store").touch()
    drop_folder(tmp_path / "empty")
    expect(page.locator("#alert")).to_contain_text("no files")
    drop_folder(data / "polis/15-per-hour-seattle")
    expect(page.locator(".answer")).to_contain_text("339 participants on 31 issues")
