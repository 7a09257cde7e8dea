"""``trisect serve`` as a process."""

import re
import signal
import socket
import subprocess
import threading
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlencode

import pytest

import trisect
from tabs import TALKS, WAITING, hard_table
from trisect.workbench import server


def address_of(process):
    line = process.stdout.readline()
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[\w-]{40,}\n", line), line
    return line.strip()


def fetch(address, path="/", **form):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    body = urlencode(form).encode() or None
    with opener.open(address.replace("/?", f"{path}?"), body, timeout=30) as reply:
        return reply.read().decode()


def act(address, action, **fields):
    version = re.search(r'data-version="(\w+)"', fetch(address))[1]
    return fetch(address, action=action, version=version, **fields)


def test_unsaved_edits_outlive_a_killed_server(launch, start, tmp_path):
    path = tmp_path / "talks.csv"
    trisect.write_table(TALKS, path)
    killed = launch(path)
    act(address_of(killed), "add", value="Press")
    killed.kill()
    killed.wait()  # It holds the lock on its draft until it is gone.
    assert trisect.read(path) == TALKS
    assert start(path).do("save").status == 200
    assert trisect.read(path).agents == (*TALKS.agents, "Press")


@pytest.mark.parametrize(
    ("stop", "view", "status"), [(signal.SIGINT, "deal", 0), (signal.SIGTERM, "coalitions", 143)]
)
def test_a_signal_ends_it_during_a_search_and_nothing_is_left(launch, tmp_path, stop, view, status):
    trisect.write_table(hard_table(), tmp_path / "hard.csv")
    process = launch(tmp_path / "hard.csv")
    address = address_of(process)
    fetch(address, action="paste", cells="who,a\nX,yes\n")
    with ThreadPoolExecutor() as pool:
        pool.submit(fetch, address, f"/download/{view}.json")
        assert WAITING in fetch(address, f"/{view}")
        process.send_signal(stop)
        try:
            _, complaints = process.communicate(timeout=30)
        except subprocess.TimeoutExpired:
            process.kill()
            raise
    assert (process.returncode, complaints.splitlines()[1:]) == (status, [])
    assert not list((tmp_path / "temporary").iterdir())


def test_it_listens_on_the_loopback_address_alone():
    with closing(server._listening(0)) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


def test_a_port_in_use_gets_a_clear_message(run, drafts):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        refused = run("serve", "--no-browser", "--port", port)
    assert refused.status == 2
    assert f"Port {port} cannot be used: address already in use" in refused.err


@pytest.mark.parametrize("arguments", [["--port", "70000"], ["--port", "-1"], ["absent.csv"]])
def test_bad_arguments_start_nothing(run, drafts, arguments):
    refused = run("serve", "--no-browser", *arguments)
    assert (refused.status, refused.out) == (2, "")


def test_the_types_of_the_static_files_do_not_come_from_the_machine(launch, tmp_path, monkeypatch):
    types = {"workbench.js": "text/javascript", "icon.svg": "image/svg+xml"}
    (tmp_path / "mime.types").write_text("text/plain js css svg\n")
    poison = f"import mimetypes; mimetypes.knownfiles.append({str(tmp_path / 'mime.types')!r})"
    (tmp_path / "sitecustomize.py").write_text(poison)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    address = address_of(launch())
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for name, expected in types.items():
        with opener.open(address.replace("/?", f"/static/{name}?"), timeout=30) as reply:
            assert reply.headers.get_content_type() == expected


def test_stopping_leaves_no_thread_and_no_open_connection():
    def application(_, start_response):
        start_response("200 OK", [("Content-Length", "2")])
        return [b"ok"]

    before = set(threading.enumerate())
    with server._listening(0) as listener, server._answering(application, listener):
        browser = HTTPConnection(*listener.getsockname(), timeout=30)
        browser.request("GET", "/")
        assert browser.getresponse().read() == b"ok"
    for thread in set(threading.enumerate()) - before:
        thread.join(30)
        assert not thread.is_alive()
    with closing(browser):
        assert browser.sock.recv(1) == b""
