"""While private figures are hidden, no reply depends on any of them."""

import re

import pytest

from browsing import SHEET
from tabs import TALKS
from trisect.workbench.answers import PLACES

# The same deal follows from these, with other points, walk-away points and red lines.
OTHER_SHEET = (
    SHEET.replace("3001", "3333").replace("4000,4500", "3900,4400").replace("never", "-7777")
)
FILES = [
    f"/download/{what}.{extension}"
    for what in (*PLACES, "report", "table", "forms", "figures")
    for extension in ("html", "csv", "json", "zip")
]
PAGES = [
    *("/", "/open", "/table", "/priorities", "/part/figures", "/part/deal/brief", "/nowhere"),
    *(f"{start}/{place}" for place in PLACES for start in ("", "/part")),
]


def hidden(start, table, **asked):
    tab = start(table)
    tab.answer("deal", **asked)
    tab.do("hide")
    return tab


def replies(tab, **asked):
    tab.answer("deal")
    for address in PAGES + FILES:
        content = tab.get(address, **asked).content.decode()
        yield address, re.sub("[0-9a-f]{64}", "", content)


@pytest.mark.parametrize("asked", [{}, {"for_": "Union"}, {"walk_away": "Union=bad", "shared": 0}])
def test_no_page_or_download_tells_two_sheets_with_one_deal_apart(start, write, asked):
    one = hidden(start, write(SHEET, "one/talks.csv"), walk_away="Ministry=1234")
    other = hidden(start, write(OTHER_SHEET, "other/talks.csv"), walk_away="Ministry=999")
    assert "the page for all parties" in one.answer("deal").text
    for mine, theirs in zip(replies(one, **asked), replies(other, **asked), strict=True):
        assert mine == theirs


def test_the_private_terms_leave_the_address_still_hold_and_come_back(start, write):
    tab = hidden(start, write(SHEET), walk_away="Union=98765", budget="60")
    assert tab.address == "/deal?budget=60"
    tab.another().do("hide")
    page = tab.answer("deal", budget="60", walk_away="Union=1")
    assert "No deal passes" in page.text
    assert "98765" not in page.html
    assert "No deal passes" in tab.get("/download/deal.html").content.decode()
    assert tab.do("reveal").state("address") == "/deal?walk_away=Union%3D98765&budget=60"


def test_the_terms_of_one_table_do_not_pass_to_the_next(start):
    tab = hidden(start, TALKS, veto="Firm")
    assert "veto=" not in tab.answer("deal").html
    assert tab.do("example", value="harbour").status == 200
    assert "the page for all parties" in tab.answer("deal").text
    assert tab.do("reveal").state("address") == "/deal"


def test_no_edit_upload_or_refusal_shows_a_figure(start, write):
    tab = start(write(SHEET))
    tab.do("weigh", kind="agent", agent="Union", value="3")
    tab.answer("deal", walk_away="Union=4321x")
    before, pages = tab.table, [tab.do("hide"), tab.answer("deal"), tab.get("/download/deal.html")]
    pages += [tab.do("undo"), tab.do("budget", value="1"), tab.do("draft-sheet")]
    assert tab.table is before
    pages += [tab.drop(("form.csv", SHEET.encode())), tab.choose({"cell:5:6": "4321"})]
    screen = tab.address
    pages.append(tab.do("open"))
    tab.get(screen)
    for page in pages:
        assert not re.search("4321|3,?001", page.html.replace(page.state("version"), ""))
    assert "A score sheet of 3" in tab.do("reveal").text
