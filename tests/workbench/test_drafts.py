"""A draft stays with its file, belongs to one server at a time, and is never just deleted."""

import os
import shutil
import time

import pytest

import trisect
from tabs import TALKS


@pytest.fixture
def path(tmp_path):
    trisect.write_table(TALKS, tmp_path / "talks.xlsx")
    return tmp_path / "talks.xlsx"


def weigh(tab, value):
    assert tab.do("weigh", agent=tab.table.agents[0], value=value).status == 200
    return tab.workbench.documents.document.draft


def restarted(start, tab, *table):
    tab.workbench.close()
    return start(*table)


def test_a_draft_that_is_continued_is_still_that_of_its_file(start, path):
    tab = start(path)
    draft = weigh(tab, "7")
    tab.do("example", value="nba")
    assert 'data-action="save"' in tab.do("resume", value=draft).html
    weigh(tab, "8")
    tab = restarted(start, tab, path)
    assert tab.table.agent_weights[0] == 8
    assert (tab.do("save").status, trisect.read(path)) == (200, tab.table)


def test_a_draft_that_is_continued_without_its_file_is_found_by_it_later(start, path):
    tab = start(path)
    draft = weigh(tab, "7")
    tab = restarted(start, tab)
    assert 'data-action="save"' not in tab.do("resume", value=draft).html
    weigh(tab, "8")
    tab = restarted(start, tab, path)
    assert (tab.do("save").status, trisect.read(path).agent_weights[0]) == (200, 8)


def test_the_named_file_can_be_opened_again(start, path):
    tab = start(path)
    weigh(tab, "7")
    tab.do("example", value="nba")
    assert "Open talks.xlsx again" in tab.get("/open").text
    tab.do("reopen")
    assert (tab.do("save").status, trisect.read(path).agent_weights[0]) == (200, 7)


def test_the_draft_of_a_folder_is_restored(start, tmp_path):
    folder = tmp_path / "poll"
    folder.mkdir()
    votes = "timestamp,comment-id,voter-id,vote\n1,0,0,1\n2,0,1,-1\n3,1,0,1\n4,1,1,1\n"
    (folder / "votes.csv").write_text(votes)
    tab = start(folder)
    weigh(tab, "7")
    tab = restarted(start, tab, folder)
    assert tab.table.agent_weights[0] == 7
    assert "changed-outside" not in tab.get("/").html


def test_the_choices_of_an_import_outlive_the_server(start):
    tab = start()
    tab.drop(("votes.csv", b"party,a,b\nX,for,oui-ish\nY,against,for\n"))
    tab.choose({"word:oui-ish": "1"})
    tab.do("open")
    table, draft = tab.table, tab.workbench.documents.document.draft
    tab = restarted(start, tab)
    tab.do("resume", value=draft)
    assert tab.table == table


def test_two_servers_on_one_file_keep_their_edits_apart(start, path):
    first = start(path)
    draft = weigh(first, "7")
    second = start(path)
    assert (second.table, second.do("undo").status) == (TALKS, 400)
    assert "Open in another workbench" in second.get("/open").text
    assert [second.do(action, value=draft).status for action in ("resume", "discard")] == [400, 400]
    weigh(second, "8")
    second.workbench.close()
    third = restarted(start, first, path)
    assert "Other unsaved edits of it are listed" in third.get("/").text
    weights = {each.table().agent_weights[0] for each in third.workbench.documents.drafts.live()}
    assert weights == {7, 8}


def test_restored_edits_that_are_undone_are_in_the_bin(start, path):
    tab = start(path)
    weigh(tab, "7")
    tab = restarted(start, tab, path)
    tab.do("undo")
    [draft] = restarted(start, tab).workbench.documents.drafts.discarded()
    assert draft.table().agent_weights[0] == 7


def test_every_draft_is_listed_under_a_title_of_its_own(start):
    tab = start()
    for _ in range(10):
        tab.do("example", value="template")
        weigh(tab, "7")
    listed = restarted(start, tab).get("/open").text_of("section", "drafts")
    assert listed.count("Continue") == 10
    assert all(f"New table {number} " in listed for number in range(2, 11))


def test_the_bin_is_emptied_after_thirty_days(start, drafts):
    tab = start(TALKS)
    draft = weigh(tab, "7")
    tab = restarted(start, tab)
    tab.do("discard", value=draft)
    old = shutil.copy(drafts / f"{draft}.discarded", drafts / f"{'0' * 16}.discarded")
    os.utime(old, (time.time() - 31 * 86400,) * 2)
    assert [each.name for each in start().workbench.documents.drafts.discarded()] == [draft]


def test_half_steps_stay_when_the_last_one_is_edited_away(start):
    tab = start(trisect.Situation([[0.5, 1], [0, -1]]))
    tab.get("/table")
    tab.do("rate", agent="p1", issue="t1", value="1")
    draft = weigh(tab, "7")
    for page in (tab.get("/table"), restarted(start, tab).do("resume", value=draft)):
        [grid] = (each for tag, each in page.elements if each.get("id") == "grid")
        assert '"-0.5"' in grid["data-cycle"]


def test_undoing_a_removal_brings_back_the_members_and_the_demands(start):
    tab = start(TALKS)
    question = {"clique": "Union,Firm", "veto": "Firm", "require": "Wages", "settle": "Wages=for"}
    before = tab.get("/table", **question).state("pairs")
    tab.do("remove", kind="agent", agent="Firm")
    assert tab.do("remove", kind="issue", issue="Wages").state("pairs") == "clique=Union"
    tab.do("undo")
    assert tab.do("undo").state("pairs") == before


def test_undoing_a_removal_keeps_what_was_asked_since(start):
    tab = start(TALKS)
    tab.get("/table", clique="Union,Firm")
    tab.do("remove", kind="agent", agent="Firm")
    tab.get("/table", clique="State")
    assert tab.do("undo").state("pairs") == "clique=State&clique=Firm"
