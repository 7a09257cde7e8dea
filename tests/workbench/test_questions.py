"""The address holds the question: good ones get the library's answer, and bad ones a message."""

import io
import json
from itertools import cycle

import openpyxl
import pytest

import trisect
from tabs import ORIGIN, TALKS
from trisect.workbench import pages
from trisect.workbench.answers import PLACES
from trisect.workbench.fields import OF_A_QUESTION
from trisect.workbench.query import Query

NAMES = ["DOE, Jane", 'The "Ayes"', "<i>x</i> & y", "=1+1", "a=b", "שלום", "50% + #1?"]
AWKWARD = trisect.Situation(
    [[(agent * issue + 2) % 3 - 1 for issue in range(7)] for agent in range(7)], NAMES, NAMES
)
ODD = ["-1", "0", "1/0", "1e999", "9" * 30, '="\0', "side"]
# What some views cannot do without.
NEEDED = {"evaluate": {"strategy": "Wages"}, "compare": {"order": 1}}


@pytest.mark.parametrize("field", OF_A_QUESTION)
def test_nonsense_gets_400_and_is_named_in_each_view_that_takes_it(start, field):
    tab = start(TALKS)
    views = [view.place for view in PLACES.values() if field in view.takes]
    assert views
    for view in views:
        page = tab.answer(view, **NEEDED.get(view, {}) | {field: "nonsense"})
        assert page.status == 400, view
        assert "'nonsense'" in page.text or f"“{OF_A_QUESTION[field]}”" in page.text, view


@pytest.mark.parametrize("field", OF_A_QUESTION)
def test_no_odd_value_is_a_fault(start, field):
    tab = start(TALKS)
    views = [view.place for view in PLACES.values() if field in view.takes]
    for view, value in zip(cycle(views), ODD * 2):
        page = tab.answer(view, **NEEDED.get(view, {}) | {field: value})
        assert page.status in (200, 400), value


@pytest.mark.parametrize("place", ["/", "/table", "/priorities", "/alliances", "/open"])
def test_a_bad_value_is_refused_where_it_has_no_bearing_too(start, place):
    page = start(TALKS).get(place, max_members="few")
    assert page.status == 400
    assert "'few'" in page.text


@pytest.mark.parametrize("place", ["/", "/table", "/priorities"])
def test_an_unknown_member_is_refused(start, place):
    tab = start(TALKS)
    tab.get("/", clique="Union,Frim")
    page = tab.get(place, clique="Union,Frim")
    assert page.status == 400
    assert "Closest: 'Firm'" in page.text


def test_a_message_names_the_field_and_not_the_flag(start):
    page = start(TALKS).get("/", min_consistency=7)
    assert page.status == 400
    assert OF_A_QUESTION["min_consistency"] + "”" in page.text


def test_a_table_with_no_answer_yet_is_no_bad_request(start):
    tab = start()
    tab.do("example", value="template")
    assert {tab.answer(place).status for place in PLACES} == {200}


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("/part/nothing", 404),
        ("/part/nothing/brief", 404),
        ("/import/gone", 400),
        ("/download/table.exe", 400),
        ("/download/x.csv", 400),
    ],
)
def test_an_address_that_leads_nowhere(start, path, status):
    assert start(TALKS).get(path).status == status
    assert start().get(path).status == status


def test_a_fold_that_the_view_lacks_is_not_found(start):
    tab = start(TALKS)
    tab.answer("deal")
    assert tab.get("/part/deal/nothing").status == 404


def test_every_released_address_leads_somewhere(start):
    tab = start(TALKS)
    views = ("package", "deal", "coalitions", "power", "alliances", "stability", "figures")
    paths = ["/", "/table", "/priorities", "/open", "/workbench.css", "/part/package/brief"]
    paths += [f"/{view}" for view in views[1:-1]] + [f"/part/{view}" for view in views]
    paths += [
        f"/download/{what}.{kind}" for what in (*views, "table") for kind in ("xlsx", "csv", "json")
    ]
    for path in (*paths, "/download/report.html"):
        assert tab.get(path, clique="Union,Firm").status == 200, path


def test_a_fault_shows_no_traceback_and_keeps_the_table(start, monkeypatch):
    tab = start(TALKS)
    monkeypatch.setattr(pages.Page, "view", lambda *_, **__: {}["a private detail"])
    reply = tab.client.get("/", base_url=ORIGIN)
    assert reply.status_code == 500
    assert "Your table is unchanged" in reply.text
    assert "private detail" not in reply.text
    assert tab.table == TALKS


@pytest.mark.parametrize(
    ("view", "question"),
    [
        ("package", {"clique": "Union,Firm", "min_consistency": "0.8", "exclude": "Leave"}),
        ("package", {"by": "side", "order": "1"}),
        ("deal", {"settle": ["Wages=for", "Hours=against"]}),
        ("coalitions", {"quota": "4", "rank_by": "members"}),
        ("power", {}),
    ],
)
def test_the_results_are_those_of_the_library(start, tmp_path, view, question):
    tab = start(TALKS)
    assert tab.answer(view, **question).status == 200
    trisect.save(getattr(trisect, PLACES[view].name)(TALKS, **question), tmp_path / "own.json")
    download = tab.get(f"/download/{view}.json", **question)
    assert json.loads(download.content) == json.loads((tmp_path / "own.json").read_text())


@pytest.mark.parametrize("view", PLACES)
def test_names_stay_text_in_each_view_and_its_downloads(start, view):
    tab = start(AWKWARD)
    question = {"evaluate": {"strategy": NAMES[2]}, "compare": {"order": 7}}.get(view, {})
    page = tab.answer(view, **question)
    assert page.status == 200
    assert NAMES[2] in page.text
    assert "<i>x" not in page.html
    assert "<i>x" not in tab.get(f"/download/{view}.html", **question).html
    assert tab.get(f"/download/{view}.csv", **question).status == 200
    content = tab.get(f"/download/{view}.xlsx", **question).content
    workbook = openpyxl.load_workbook(io.BytesIO(content))
    assert all(cell.data_type != "f" for sheet in workbook for row in sheet for cell in row)


def test_names_stay_text_in_the_editors_the_report_and_the_table(start):
    tab = start(AWKWARD)
    for path in ("/table", "/priorities", "/download/report.html"):
        page = tab.get(path)
        assert NAMES[2] in page.text
        assert "<i>x" not in page.html
    for extension in ("csv", "xlsx", "json"):
        content = tab.get(f"/download/table.{extension}").content
        assert trisect.read(io.BytesIO(content)) == AWKWARD


@pytest.mark.parametrize("name", NAMES)
def test_a_name_survives_the_address_and_an_edit(start, name):
    tab, other = start(AWKWARD), NAMES[NAMES.index(name) - 1]
    question = Query().having(clique=[name, other], exclude=[other], settle=[f"{name}=against"])
    assert tab.get(f"/deal?{question.text}").status == 200
    assert tab.do("rate", agent=name, issue=name, value="0.5").status == 200
    assert tab.table.rating(name, name) == 0.5
    assert tab.address == f"/deal?{question.text}"
    deal = json.loads(tab.get(f"/download/deal.json?{question.text}").content)
    assert {member["agent"] for member in deal["members"]} == {name, other}
    ratings = {each["issue"]: each["rating"] for each in deal["positions"]}
    assert (ratings[name], other in ratings) == (-1, False)
