"""In a real browser, with a hurried user and a server that dies: no work is lost unmarked."""

from random import Random
from urllib.parse import urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect

import trisect
from browsing import (
    PARTIES,
    SHEET,
    asked,
    box,
    bring,
    click,
    drop,
    labelled,
    settled,
    slow_server,
    watched,
)

expect.set_options(timeout=20_000)


@pytest.fixture
def path(tmp_path):
    (tmp_path / "talks.csv").write_text(PARTIES)
    return tmp_path / "talks.csv"


@pytest.fixture
def page(browser, request):
    statuses = getattr(request, "param", "400|409")
    with watched(browser, f"status of ({statuses})|ERR_CONNECTION|ERR_EMPTY_RESPONSE") as context:
        page = context.new_page()
        page.on("dialog", lambda dialog: dialog.accept())
        yield page


@pytest.fixture
def serve(launch, page):
    """Start a server, and show one of its places."""

    def serve(*table, place="table"):
        server = launch(*table)
        page.goto(server.stdout.readline().strip().replace("/?", f"/{place}?"))
        settled(page)
        return server

    return serve


def kill(server):
    server.kill()
    server.wait()


def type_into(page, label, text):
    labelled(page, label).click()
    page.keyboard.type(text)


def state(page):
    return settled(page).inner_text("#state")


def hurried_double_click(page, selector):
    """The second half comes when the page has already changed."""
    place = settled(page).locator(selector).first
    place.hover()
    for count in (1, 2):
        page.mouse.down(click_count=count)
        page.mouse.up(click_count=count)
        settled(page)


@pytest.mark.parametrize("how", ["click", "keys"])
def test_save_takes_what_is_being_typed(page, serve, path, how):
    serve(path)
    for weight in (7, 8):
        type_into(page, "Weight of Red", str(weight))
        assert state(page) == "not saved"
        if how == "keys":
            page.keyboard.press("Control+s")
        else:
            button = page.locator("[data-action=save]").bounding_box()
            page.mouse.click(button["x"] + 5, button["y"] + 5)
        assert (state(page), trisect.read(path).agent_weights[0]) == ("saved", weight)
        page.click("h1")


def test_escape_cancels_typing(page, serve, path):
    serve(path)
    for label, kept in (("Weight of Red", "30"), ("Name of Wages", "Wages")):
        type_into(page, label, "77")
        page.keyboard.press("Escape")
        page.click("h1")
        assert (state(page), labelled(page, label).input_value()) == ("", kept)
    assert page.get_attribute("[data-action=undo]", "aria-disabled") == "true"


def test_edits_that_a_dead_server_did_not_get_are_marked(page, serve, path):
    server = serve(path)
    type_into(page, "Weight of Red", "7\n")
    settled(page)
    kill(server)
    type_into(page, "Weight of Blue", "9\n")
    labelled(page, "Gold on Wages").click()
    assert state(page) == "some edits are not kept"
    assert "struck through are not kept" in page.inner_text("#alert")
    marked = page.eval_on_selector_all(".unkept", "all => all.map(each => each.ariaLabel)")
    assert marked == ["Weight of Blue", "Gold on Wages: empty"]


@pytest.mark.parametrize("page", ["403"], indirect=True)
def test_edits_that_a_restarted_server_turns_away_are_marked(page, serve, launch, path):
    kill(serve(path))
    assert launch(path, "--port", urlsplit(page.url).port).stdout.readline()
    type_into(page, "Weight of Blue", "9\n")
    assert state(page) == "some edits are not kept"
    assert "with its token. The edits that are struck" in page.inner_text("#alert")
    assert page.get_attribute(".unkept", "aria-label") == "Weight of Blue"


def test_a_reply_does_not_move_a_button_that_is_held_down(page, serve, path):
    server = serve(path)
    type_into(page, "Weight of Red", "7\n")
    settled(page)
    kill(server)
    serve(path)
    type_into(page, "Weight of Red", "8")  # Its reply takes away the banner above the grid.
    labelled(page, "Gold on Hours").hover()
    with page.expect_response(lambda reply: reply.request.method == "POST") as sent:
        page.mouse.down()
    sent.value.finished()
    page.wait_for_timeout(300)
    page.mouse.up()
    assert labelled(settled(page), "Gold on Hours").inner_text() == ""
    assert labelled(page, "Weight of Red").input_value() == "8"


@pytest.mark.parametrize(
    ("text", "removed", "typed"),
    [
        (PARTIES, "Wages", "Weight of Pension"),
        (PARTIES, "Red", "Weight of Green"),
        (SHEET, "Union", "Weight of Employers"),
    ],
    ids=["issue", "party", "sheet"],
)
def test_typing_stays_with_its_name_when_another_is_removed(
    page, serve, write, text, removed, typed
):
    serve(write(text))
    with slow_server(page):
        labelled(page, f"Remove {removed}").click()
        type_into(page, typed, "4")
    page.keyboard.type("5\n")
    settled(page).reload()
    assert labelled(page, typed).input_value() == "45"


def test_a_double_click_discards_one_draft_which_can_be_brought_back(page, serve):
    serve(place="open")
    for weight in "789":
        click(page, "text=Start a blank table")
        type_into(page, "Weight of Party A", f"{weight}\n")
        click(page, "text=Open…")
    hurried_double_click(page, "[data-action=discard]")
    assert page.locator("#drafts strong").all_inner_texts() == ["New table"]
    click(page, "text=Bring back")
    click(page, "[aria-label^='Continue New table 2']")
    assert labelled(page, "Weight of Party A").input_value() == "8"


def test_a_double_click_is_one_action(page, serve, path):
    serve(path)
    hurried_double_click(page, "tbody .remove")
    page.dblclick("tbody .remove")
    assert settled(page).locator("#grid tbody tr").count() == 4
    click(page, "#tabs >> text=Package")
    hurried_double_click(page, "[name=exclude]")
    assert len(asked(page)["exclude"][0].split(",")) == 1


def test_using_a_table_twice_in_a_hurry_gives_no_error(page, serve):
    serve(place="open")
    drop(page, PARTIES, "talks.csv")
    settled(page)
    with slow_server(page):
        page.dblclick("text=Use this table")
        page.keyboard.press("Enter")
    assert settled(page).inner_text("#alert") == ""
    assert "can agree on" in page.inner_text("main")


def test_a_second_file_never_opens_the_first(page, serve, path):
    serve(path)
    with slow_server(page):
        drop(page, PARTIES, "first.csv")
        expect(page.locator("#reading")).to_have_text("Reading first.csv…")
        drop(page, PARTIES, "second.csv")
    assert settled(page).inner_text("h1").startswith("second.csv")
    assert (page.inner_text("#reading"), page.inner_text("#top a")) == ("", "Back to talks.csv")


@pytest.mark.parametrize("end", ["\n", ""])
def test_an_edit_made_while_a_file_is_read_is_kept_and_opens_nothing(page, serve, path, end):
    serve(path)
    with slow_server(page):
        drop(page, PARTIES, "other.csv")
        type_into(page, "Weight of Red", f"7{end}")
    assert settled(page).inner_text("h1").startswith("other.csv: is it")
    page.go_back()
    expect(labelled(page, "Weight of Red")).to_have_value("7")
    assert page.inner_text("h1") == "talks.csv not saved"


def test_back_to_the_import_screen_keeps_the_edits_on_their_way(page, serve):
    serve(place="open")
    bring(page)
    click(page, "#tabs >> text=The table")
    with slow_server(page):
        type_into(page, "Weight of Red", "7\n")
        type_into(page, "Weight of Blue", "9\n")
        page.go_back()
        page.go_back()
    assert page.inner_text("h1").startswith("talks.csv: is it")
    click(page, "#top a")
    click(page, "#tabs >> text=The table")
    assert labelled(page, "Weight of Blue").input_value() == "9"


def test_a_click_while_a_second_file_is_read_is_about_the_first(page, serve):
    serve(place="open")
    drop(page, PARTIES, "first.csv")
    with slow_server(settled(page)):
        drop(page, PARTIES, "second.csv")
        page.select_option("[name='column:3']", "attribute")
        page.click("text=Use this table")
    assert page.inner_text("h1").startswith("second.csv: is it")
    assert (page.inner_text("#top a"), asked(page)) == ("Back to first.csv", {})


def test_a_question_asked_while_a_file_is_read_is_no_choice_for_it(page, serve, path):
    serve(path, place="")
    with slow_server(page):
        drop(page, PARTIES, "other.csv")
        box(page, "Gold").click()
    assert page.inner_text("h1").startswith("other.csv: is it")


def test_a_tab_that_is_behind_downloads_nothing_until_it_shows_the_table(page, serve, path):
    serve(path)
    other = page.context.new_page()
    other.goto(page.url)
    type_into(other, "Weight of Red", "7\n")
    settled(other)
    page.on("download", lambda _: pytest.fail("It downloaded a table that it does not show."))
    page.click("#downloads summary")
    page.click("text=The table (.csv)")
    expect(page.locator("#alert")).to_contain_text("changed in another tab")
    assert labelled(page, "Weight of Red").input_value() == "7"


def test_a_change_outside_offers_both_ways(page, serve, path):
    serve(path)
    path.write_text(PARTIES.replace("Gold", "Silver"))
    for weight in "78":
        type_into(page, "Weight of Red", f"{weight}\n")
        assert settled(page).locator("#changed-outside button").count() == 2
    click(page, "text=Load theirs")
    assert (state(page), labelled(page, "Name of Silver").count()) == ("saved", 1)
    click(page, "[data-action=undo]")
    click(page, "text=Keep mine")
    assert (state(page), "Gold" in path.read_text()) == ("saved", True)


def test_a_key_shows_before_the_reply_and_the_grid_is_not_sent_again(page, serve, tmp_path):
    path = tmp_path / "large.csv"
    trisect.write_table(trisect.Situation(np.zeros((48, 100), dtype=int)), path)
    serve(path)
    cells = []
    page.on("response", lambda reply: cells.append(reply.text().count("data-rating")))
    page.focus("[data-rating]")
    with slow_server(page):
        for key in ("f", "ArrowRight", "a"):
            page.keyboard.press(key)
        assert page.locator("#grid tbody tr").first.inner_text().split()[-48:-46] == [
            "for",
            "against",
        ]
    assert (state(page), set(cells)) == ("not saved", {0})
    shown = grid(page)
    page.reload()
    assert grid(page) == shown


def test_an_edit_on_its_way_does_not_restyle_the_grid(page, serve, path):
    serve(path)
    with slow_server(page):
        labelled(page, "Gold on Wages").click()
        expect(page.locator(".brief")).to_have_css("opacity", "0.6")
        expect(page.locator("main")).to_have_css("opacity", "1")
        expect(page.locator("#grid")).to_have_css("cursor", "auto")


def test_a_priority_that_is_taken_does_not_bring_the_grid_again(page, serve, path):
    serve(path, place="priorities")
    with page.expect_response(lambda reply: reply.request.method == "POST") as sent:
        type_into(page, "Priority of Red on Wages", "5\n")
    assert "prioritise" not in sent.value.text()
    field = labelled(settled(page), "Priority of Red on Wages")
    for key in ("Escape", "Enter"):
        field.fill("x")
        field.press(key)
        expect(field).to_have_value("5")


def test_an_empty_priority_stays_empty(page, serve, path):
    serve(path, place="priorities")
    type_into(page, "Priority of Red on Wages", "5\n")
    assert labelled(settled(page), "Priority of Red on Hours").input_value() == ""


def test_a_long_name_is_not_broken_within_a_word(page, serve, write):
    serve(write("party,a\nGovernment,1\nBundesarbeitgeber,-1\nX,0\n"))
    heights = page.eval_on_selector_all("thead .name", "all => all.map(each => each.offsetHeight)")
    assert len(set(heights)) == 1


def test_a_phone_shows_the_answer_beside_the_ticks(page, serve, path):
    page.set_viewport_size({"width": 390, "height": 600})
    serve(path, place="")
    before = page.inner_text(".glance")
    box(page, "Gold").click()
    expect(settled(page).locator(".glance")).to_be_in_viewport()
    assert page.inner_text(".glance") != before
    page.click(".glance")
    expect(page.locator(".glance")).to_be_hidden()


def grid(page):
    controls = "all => all.map(each => [each.ariaLabel, each.className, each.value])"
    return settled(page).eval_on_selector_all("#grid :is(.cell, .name, .amount)", controls)


@pytest.mark.parametrize("seed", range(2))
def test_a_random_walk_never_loses_an_edit_that_was_shown_as_kept(page, serve, path, seed):
    random, server = Random(seed), serve(path)

    def pick(selector):
        return random.choice(settled(page).locator(selector).all())

    def type_a(selector, text):
        pick(selector).click()
        page.keyboard.press("Control+a")
        page.keyboard.type(text)
        page.keyboard.press(random.choice(["Enter", "Tab", "Control+s", "Escape"]))

    edits = [
        lambda: pick("[data-rating]").click(),
        lambda: pick("[data-rating]").press(random.choice("fna")),
        lambda: type_a(".amount", str(random.randint(1, 99))),
        lambda: type_a(".name", f"Name {random.randrange(10**6)}"),
        lambda: pick(random.choice(["[data-action=add]", ".remove"])).click(),
        lambda: page.click(f"[data-action={random.choice(['undo', 'redo'])}]", force=True),
        lambda: page.click("[data-action=save]", force=True),
    ]
    for step in range(1, 49):
        random.choice(edits)()
        kept = grid(page)
        if state(page) == "saved":
            names = [value for _, kind, value in kept if kind == "name"]
            assert names == [*trisect.read(path).agents, *trisect.read(path).issues]
        if step % 8 == 0:
            kill(server)
            pick("[data-rating]").click()
            assert state(page) == "some edits are not kept"
            server = serve(path)
        elif random.random() < 0.2:
            page.reload()
        assert grid(page) == kept, step
