"""A poll's groups, and a parliament's chambers and refusals, in a real browser."""

import threading

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from browsing import (
    TWO_CHAMBERS,
    asked,
    box,
    click,
    drop,
    labelled,
    settled,
    slow_server,
    view,
    watched,
)
from tabs import WAITING
from trisect.base.progress import stop_if_asked
from trisect.readers import finding_groups


def poll():
    """Three camps, and no column that tells them."""
    random = np.random.default_rng(1)
    lines = random.choice([-1, 1], (3, 20))[np.arange(150) % 3]
    votes = np.where(random.random(lines.shape) < 0.1, -lines, lines)
    rows = [["agent", *(f"Statement {at}" for at in range(20))]]
    rows += [[f"r{at}", *map(str, row)] for at, row in enumerate(votes)]
    return "\n".join(map(",".join, rows))


@pytest.fixture
def page(browser, launch):
    with watched(browser) as context:
        page = context.new_page()
        page.goto(launch().stdout.readline().strip())
        yield page


@pytest.fixture
def parliament(page):
    drop(page, TWO_CHAMBERS, "parliament.csv")
    click(page, "#doubts li:has-text('further chamber') a")
    click(page, "text=Use this table")
    return page


def test_a_crowds_groups_are_found_changed_and_taken_to_the_other_views(page):
    drop(page, poll(), "poll.csv")
    click(page, "text=Use this table")
    click(page, "#to-groups")
    page.wait_for_url("**/groups?find_groups=auto")
    expect(page.locator(".answer")).to_contain_text("3 groups")
    expect(page.locator("#ask-min_coverage, #standing")).to_have_count(0)
    assert not Axe().run(page).violations_count
    page.select_option("#ask-find_groups", "2")
    expect(page.locator(".answer")).to_contain_text("2 groups")
    expect(page.locator("#command")).to_contain_text("--find-groups 2")
    settled(page).click("#downloads summary")
    with page.expect_download() as download:
        page.click("text=The chart (.svg)")
    assert b"<svg" in download.value.path().read_bytes()
    page.go_back()
    expect(page.locator("#ask-find_groups")).to_have_value("auto")
    view(page, "Package")
    page.select_option("#ask-by", "opinion-group")
    expect(page.locator("#clique input")).to_have_count(3)
    page.goto(page.url.partition("?")[0] + "groups?find_groups=99")
    expect(page.locator(".refusal")).to_contain_text("from 1 to 15")
    click(page, ".refusal a")
    expect(page.locator(".answer")).to_contain_text("3 groups")


def test_the_example_poll_leads_to_its_groups(page):
    click(page, "[data-action=example][value=poll]")
    click(page, "#to-groups")
    page.wait_for_url("**/groups?find_groups=auto")
    expect(page.locator(".answer")).to_contain_text("3 groups")


@pytest.mark.parametrize("place", ["/", "/groups"])
def test_a_slow_search_for_groups_leaves_the_page_free(start, write, monkeypatch, place):
    ended, search = threading.Event(), finding_groups._search

    def slowly(*arguments):
        while not ended.wait(0.01):
            stop_if_asked()
        return search(*arguments)

    monkeypatch.setattr(finding_groups, "_search", slowly)
    monkeypatch.setattr(finding_groups, "_RECENT", {})
    tab, name = start(write(poll())), place[1:] or "package"
    assert WAITING in tab.get(place, find_groups=3).html
    tab.do("stop", view=name)
    assert "Stopped before" in tab.answer(name, find_groups=3).text
    ended.set()
    tab.do("restart", view=name)
    assert "opinion-group: 3" in tab.answer(name, find_groups=3).text


def test_a_chamber_has_a_bar_a_quota_and_seats_to_edit(parliament):
    page = parliament
    box(page, "Red").uncheck()
    expect(page.locator("#standing-2")).to_contain_text("36 of 46")
    page.uncheck("#chambers [type=checkbox]")
    expect(page.locator("svg.quota")).to_have_count(1)
    labelled(page, "Quota of senate").fill("37")
    view(page, "Package")
    expect(page.locator("#standing-2")).to_contain_text("1 short of the quota of 37")
    view(page, "The table")
    click(page, "text=Add a party")
    labelled(page, "Seats of Party 5").fill("4")
    view(page, "Package")
    expect(page.locator("#standing-2")).to_contain_text("36 of 50")


def test_refusals_are_ticked_in_a_hurry_and_dropped_as_chips(parliament):
    page = parliament
    view(page, "Coalitions")
    with slow_server(page):
        page.select_option("#refuser", "Red")
        page.check("#refused [data-party='Blue, Jo']")
        page.check("#refused [data-party='E=mc']")
        page.select_option("#refuser", "E=mc")
        page.check("#refused [data-party='Green']")
    chips = page.locator("#demands button")
    expect(chips).to_have_text(
        ["Red rules out Blue, Jo", "Red rules out E=mc", "E=mc rules out Green"]
    )
    expect(page.locator("#refused :checked")).to_have_count(1)
    assert not Axe().run(settled(page)).violations_count
    chips.last.dblclick()
    assert len(asked(page)["rules_out"]) == 2
    expect(page.locator("#refused :checked")).to_have_count(0)
    page.go_back()
    expect(page.locator("#refused [data-party='Green']")).to_be_checked()
