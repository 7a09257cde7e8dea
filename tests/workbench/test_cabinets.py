"""Further chambers and refusals on the page, in edits and drafts, and in the shown command."""

import json
import shlex

import pytest

import trisect
from browsing import TWO_CHAMBERS


@pytest.fixture
def path(write):
    return write(TWO_CHAMBERS)


def agrees_with_its_command(tab, run, view, **query):
    by_command = run(*shlex.split(tab.answer(view, **query).command)[1:], "--json").json
    downloaded = json.loads(tab.get(f"/download/{view}.json", **query).content)
    return by_command | {"notes": 0} == downloaded | {"notes": 0}


def test_a_lone_column_of_numbers_beside_seats_is_advised_as_a_chamber(path, run, write):
    assert "Try: --chamber senate" in run("show", path).err
    for other in (TWO_CHAMBERS.replace("seats", "weight"), TWO_CHAMBERS.replace(",12,", ",-12,")):
        assert "Try: --ignore senate" in run("show", write(other)).err


def test_a_column_can_be_made_a_chamber_and_background_again(start):
    tab = start()
    tab.drop(("parliament.csv", TWO_CHAMBERS.encode()))
    tab.choose({"column:3": "chamber"})
    tab.do("open")
    assert dict(tab.table.origin.chambers) == {"senate": None}
    tab.drop(("parliament.csv", TWO_CHAMBERS.encode()))
    assert '"chamber" selected' in tab.choose({"chamber": "senate"}).html
    tab.choose({"column:3": "attribute"})
    tab.do("open")
    assert (list(tab.table.attributes), dict(tab.table.origin.chambers)) == (["senate"], {})


@pytest.mark.parametrize("query", [{}, {"chamber": "senate=30"}, {"chamber": ""}], ids=str)
@pytest.mark.parametrize("view", ["package", "coalitions", "power"])
def test_the_command_reads_the_file_whichever_chambers_are_ticked(path, start, run, view, query):
    tab = start(path, chamber=("senate",))
    assert agrees_with_its_command(tab, run, view, **query)
    assert ("--chamber" in tab.answer(view, **query).command) == (query != {"chamber": ""})


def test_each_chamber_has_a_bar_and_is_no_grouping(path, start):
    page = start(path, chamber=("senate",)).answer("package", clique="Red,Green")
    assert page.text_of("p", "standing") == "seats 55 of 100 (55%): that meets the quota of 51."
    assert page.text_of("p", "standing-2") == "senate 10 of 46 (22%): 14 short of the quota of 24."
    assert "senate: 10" not in page.text


def test_edits_drafts_and_downloads_keep_the_seats(path, start):
    tab = start(path, chamber=("senate=30",))
    tab.do("add", kind="agent", value="Pink")
    assert tab.table.attributes["senate"][-1] == "0"
    assert tab.do("seat", agent="Pink", chamber="senate", value="-1").status == 400
    tab.do("seat", agent="Pink", chamber="senate", value="3")
    tab.workbench.documents.close()
    tab = start(path, chamber=("senate=30",))
    assert tab.answer("coalitions").command.endswith("TABLE --chamber senate=30")
    path.write_bytes(tab.get("/download/table.csv").content)
    assert trisect.read(path, chamber="senate").attributes["senate"][-2:] == ("12", "3")


def test_a_bad_quota_or_an_empty_cell_has_a_way_out(write, start):
    tab = start(write(TWO_CHAMBERS.replace("senate", "senate (attribute)")))
    page = tab.answer("coalitions", chamber="senate=most")
    assert "The quota of 'senate'" in page.text
    assert "Reset “Further chamber”" in page.text
    tab.get("/table")
    tab.do("add", kind="agent", value="Pink")
    assert "Fill in the seats" in tab.answer("coalitions", chamber="senate").text
    assert "Seats of Pink in senate" in tab.get("/table", chamber="senate").html


def test_an_impossible_quota_has_a_way_out_wherever_it_was_set(path, start):
    page = start(path, chamber=("senate",)).answer("package", quota=500)
    assert "can reach the quota of 500" in page.text
    assert 'href="/">Reset “Quota”' in page.html
    tab = start(path, chamber=("senate=99",))
    assert 'href="/?chamber=senate">Ask for a majority instead' in tab.answer("package").html
    assert 'class="refusal"' not in tab.answer("package", chamber="senate").html


def test_save_keeps_the_seats(path, start):
    path.write_text(TWO_CHAMBERS.replace("senate", "senate (attribute)"))
    tab = start(path, chamber=("senate",))
    tab.do("seat", agent="Red", chamber="senate", value="7")
    assert tab.do("save").status == 200
    assert trisect.read(path).attributes["senate"][0] == "7"


@pytest.mark.parametrize("chamber", ["senate", "Senate=30"])
def test_save_keeps_a_chambers_plain_header(path, start, chamber):
    tab = start(path, chamber=(chamber,))
    tab.do("seat", agent="Red", chamber="senate", value="7")
    assert tab.do("save").status == 200
    assert path.read_text() == TWO_CHAMBERS.replace("Red,30,10", "Red,30,7")
    tab.do("rate", agent="Green", issue="Wages", value="0")
    tab.workbench.close()
    tab = start(path, chamber=(chamber,))
    assert tab.do("save").status == 200
    assert path.read_text().startswith("party,seats,senate,Wages")
    assert trisect.read(path, chamber=chamber) == tab.table


def test_refusals_follow_renames_and_removals(path, start, run):
    tab, query = (
        start(path, chamber=("senate",)),
        {"rules_out": ['red="Blue, Jo",E=mc', "E=mc=Green"]},
    )
    assert agrees_with_its_command(tab, run, "coalitions", **query, quota=45)
    assert "Red rules out E=mc" in tab.answer("coalitions", **query).text_of("ul", "demands")
    tab.do("rename", agent="E=mc", value="Gold")
    tab.do("remove", agent="Blue, Jo")
    assert tab.address == "/coalitions?rules_out=Red%3DGold&rules_out=Gold%3DGreen"
    assert "Red rules out Blue, Jo" in tab.do("undo").text_of("ul", "demands")
