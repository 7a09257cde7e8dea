"""The workbench without a browser: a tab that sends what the page's script would, and a server."""

import html
import io
import os
import re
import subprocess
import sys
from contextlib import ExitStack, closing
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import urlencode

import numpy as np
import pytest
from werkzeug.datastructures import FileStorage, MultiDict
from werkzeug.test import Client, encode_multipart

import trisect
from trisect.workbench.app import application
from trisect.workbench.guards import Guard
from trisect.workbench.state import Workbench

PORT = 8123
ORIGIN = f"http://127.0.0.1:{PORT}"
WAITING = 'data-action="stop"'
TALKS = trisect.Situation(
    [[1, 1, -1], [1, 0, 1], [-1, None, 1]],
    ["Union", "Firm", "State"],
    ["Wages", "Hours", "Leave"],
    [3, 2, 1],
    attributes={"side": ["labour", "capital", "capital"]},
)


def hard_table():
    """Neither its coalitions nor its deal are proven within minutes."""
    return trisect.Situation(np.random.default_rng(1).integers(-1, 2, (44, 100)))


class Page:
    """A reply."""

    def __init__(self, response):
        self.status, self.headers = response.status_code, response.headers
        self.content = response.data
        self.html = self.content.decode() if "html" in response.mimetype else ""
        response.close()

    @property
    def text(self):
        return " ".join(html.unescape(re.sub("<[^>]*>", "", self.html)).split())

    @property
    def elements(self):
        """Each tag, with its attributes."""
        found, parser = [], HTMLParser()
        parser.handle_starttag = lambda tag, attributes: found.append((tag, dict(attributes)))
        parser.feed(self.html)
        return found

    def text_of(self, tag, name):
        """The text of the element with this id, which has none of its own kind within it."""
        inner = re.search(rf'<{tag} id="{name}"[^>]*>(.*?)</{tag}>', self.html, re.DOTALL)[1]
        return " ".join(html.unescape(re.sub("<[^>]*>", "", inner)).split())

    @property
    def command(self):
        """The one that the page shows, if it does."""
        shown = re.search(r'id="command".*?<pre[^>]*>(.*?)</pre>', self.html, re.DOTALL)
        return shown and html.unescape(shown[1])

    def state(self, name):
        """What the page tells its script: its address, path or version."""
        return html.unescape(re.search(rf'id="page"[^>]* data-{name}="([^"]*)"', self.html)[1])


class Tab:
    """It remembers the version and the address of the last whole page that it showed."""

    def __init__(self, workbench, guard, client=None):
        self.workbench, self.guard = workbench, guard
        self.client = client or Client(application(workbench, guard))
        self.version, self.address = "", "/"
        self.get("/open" + guard.address().removeprefix(ORIGIN + "/"))
        self.address = "/"

    @property
    def table(self):
        return self.workbench.documents.document.table

    def another(self):
        return Tab(self.workbench, self.guard, self.client)

    def get(self, path, /, **question):
        query = f"?{urlencode(question, doseq=True)}" if question else ""
        return self.send("GET", path + query)

    def answer(self, view, **question):
        """A view's page, once its analysis has ended."""
        while True:
            page = self.get(f"/{view}".removesuffix("package"), **question)
            if WAITING not in page.html:
                return page

    def after(self, view, before, **changed):
        """A view's page after a click, which the script sends with the question before it."""
        self.answer(view, **before | changed)
        self.answer(view, **before)
        seen = {"X-Seen-Version": self.version, "X-Seen-Question": urlencode(before, doseq=True)}
        path = f"/{view}".removesuffix("package")
        return self.send("GET", f"{path}?{urlencode(before | changed, doseq=True)}", headers=seen)

    def do(self, action, /, **fields):
        form = {"action": action, "version": self.version, **fields}
        return self.send("POST", self.address, data=form)

    def drop(self, *files):
        """Each file is a path, or a name with its bytes."""
        named = [
            (each.name, each.read_bytes()) if isinstance(each, Path) else each for each in files
        ]
        parts = [("files", FileStorage(io.BytesIO(content), name)) for name, content in named]
        boundary, body = encode_multipart(MultiDict([("action", "upload"), *parts]))
        kind = f"multipart/form-data; boundary={boundary}"
        return self.send("POST", "/open", data=body, content_type=kind)

    def choose(self, choices):
        """Set some drop-downs or fields of the import screen."""
        return self.send(
            "GET", f"{self.address}{'&' if '?' in self.address else '?'}{urlencode(choices)}"
        )

    def send(self, method, address, **more):
        page = Page(self.client.open(address, method=method, base_url=ORIGIN, **more))
        assert page.status != 500, address
        if 'id="page"' in page.html:
            self.version, self.address = page.state("version"), page.state("address")
        return page


@pytest.fixture
def drafts(tmp_path, monkeypatch):
    folder = tmp_path / "drafts"
    monkeypatch.setenv("TRISECT_DRAFTS", str(folder))
    return folder


@pytest.fixture
def start(drafts):
    """Start a workbench in this process, and give a tab that has been let in."""
    with ExitStack() as stack:

        def start(table=None, **options):
            workbench = stack.enter_context(closing(Workbench()))
            if table is not None:
                workbench.documents.open_given(table, options)
            return Tab(workbench, Guard(PORT))

        yield start


@pytest.fixture
def launch(drafts, tmp_path):
    """Start ``trisect serve``, whose temporary files go to tmp_path/temporary."""
    temporary = tmp_path / "temporary"
    temporary.mkdir()
    with ExitStack() as stack:

        def launch(*arguments):
            # A shell's background job ignores Ctrl-C, and its children inherit that.
            program = (
                "import signal, sys; signal.signal(signal.SIGINT, signal.default_int_handler);"
                "from trisect.cli import main; sys.exit(main())"
            )
            process = subprocess.Popen(
                [sys.executable, "-c", program, "serve", "--no-browser", *map(str, arguments)],
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                text=True,
                env=os.environ | {"TMPDIR": str(temporary)},
            )
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        yield launch
