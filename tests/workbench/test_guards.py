"""Only the user who started the workbench gets in, and the browser names no file."""

import pytest
from werkzeug.test import Client

from tabs import ORIGIN, PORT, TALKS
from trisect.workbench.app import application
from trisect.workbench.guards import Guard

PATHS = [
    "/",
    "/table",
    "/part/deal",
    "/download/table.csv",
    "/static/workbench.js",
    "/workbench.css",
    "/nowhere",
]


class Visitor(Client):
    def open(self, address, **more):
        return super().open(address.removeprefix(ORIGIN) or "/", **more, base_url=ORIGIN)


def stranger(tab):
    return Visitor(application(tab.workbench, tab.guard))


@pytest.mark.parametrize("query", ["", "?token=", "?token=wrong", "?token=é"])
def test_nothing_is_served_without_the_token(start, query):
    client = stranger(start(TALKS))
    for path in PATHS:
        reply = client.get(path + query)
        assert (reply.status_code, reply.headers.get("Set-Cookie")) == (403, None)
        assert "Union" not in reply.text
    assert client.post("/" + query, data={"action": "add"}).status_code == 403


def test_the_token_is_traded_for_a_cookie_of_this_port(start):
    tab = start(TALKS)
    client, token = stranger(tab), tab.guard.address().partition("=")[2]
    reply = client.get(tab.guard.address())
    cookie = client.get_cookie(f"trisect-{PORT}", "127.0.0.1")
    assert (reply.status_code, cookie.http_only, cookie.same_site) == (200, True, "Strict")
    assert token not in reply.text + cookie.value
    assert client.get(ORIGIN + "/table").status_code == 200
    client.set_cookie(cookie.key, cookie.value[::-1], domain="127.0.0.1")
    assert client.get(ORIGIN + "/table").status_code == 403


def test_the_token_of_another_server_is_refused(start):
    assert stranger(start()).get(Guard(PORT).address()).status_code == 403


def test_the_address_that_opens_the_browser_works_once(start):
    tab = start()
    address, first = tab.guard.address_for_one_visit(), stranger(tab)
    assert first.get(address).status_code == 200
    assert stranger(tab).get(address).status_code == 403
    assert first.get(address).status_code == 200


@pytest.mark.parametrize("host", [f"other.test:{PORT}", f"127.0.0.1:{PORT + 1}", "127.0.0.1"])
def test_a_foreign_host_is_refused_even_with_the_token(start, host):
    tab = start()
    reply = stranger(tab).get(tab.guard.address(), headers={"Host": host})
    assert "answers only at 127.0.0.1" in reply.text
    assert (reply.status_code, reply.headers.get("Set-Cookie")) == (403, None)


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": ORIGIN, "Sec-Fetch-Site": "same-origin"}, 200),
        ({"Origin": "http://other.test"}, 403),
        ({"Origin": f"http://127.0.0.1:{PORT + 1}"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "same-site"}, 403),
    ],
)
def test_a_change_must_come_from_the_page(start, headers, status):
    tab = start(TALKS)
    page = tab.send("POST", "/", data={"action": "add", "version": tab.version}, headers=headers)
    assert (page.status, len(tab.table.agents)) == (status, 4 if status == 200 else 3)


def test_every_reply_holds_the_browser_to_this_server(start):
    tab = start(TALKS)
    for reply in [*map(tab.get, PATHS), stranger(tab).get(ORIGIN)]:
        policy = reply.headers["Content-Security-Policy"].split("; ")
        assert {"default-src 'self'", "frame-ancestors 'none'"} <= set(policy)
        assert reply.headers["X-Content-Type-Options"] == "nosniff"
        assert reply.headers["Cache-Control"] == "no-store"


def test_only_the_static_folder_is_served(start):
    tab = start()
    assert tab.get("/static/workbench.js").status == 200
    assert {tab.get(path).status for path in ("/static/../app.py", "/static/", "/app.py")} == {404}


def test_a_get_changes_nothing(start):
    tab = start(TALKS)
    assert tab.get("/", action="add", version=tab.version).status == 400
    assert tab.table == TALKS


@pytest.mark.parametrize(
    "keyword",
    [
        "agent_weights",
        "issue_weights",
        "priorities",
        "scheduler",
        "workers",
        "output",
        "table",
        "progress",
    ],
)
def test_the_browser_names_no_file_or_scheduler(start, write, keyword):
    tab, path = start(TALKS), write("agent,weight\nUnion,1\nFirm,1\nState,1\n")
    tab.drop(path)
    for place in [tab.address, "/", "/deal", "/part/coalitions", "/download/report.html"]:
        page = tab.get(place, **{keyword: path})
        assert page.status == 400
        assert f"'{keyword}', which the workbench does not take" in page.text


def test_an_example_or_a_draft_is_never_a_path(start, write, drafts):
    tab, path = start(), write("agent,a\nA,1\n", "mine.draft")
    drafts.mkdir()
    for action in ("example", "resume", "discard"):
        for value in (str(path), "../mine"):
            assert tab.do(action, value=value).status == 400
    assert path.exists()
    assert tab.workbench.documents.document is None
