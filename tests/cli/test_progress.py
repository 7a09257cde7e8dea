"""Long work shows on a terminal, whether or not it reports, and never in the output."""

import io
import sys
import threading

import pytest

from trisect.cli import progress
from trisect.cli.output import emit


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self._written = threading.Condition()

    def isatty(self):
        return True

    def write(self, text):
        with self._written:
            self._written.notify_all()
            return super().write(text)

    def comes_to_show(self, text):
        with self._written:
            return self._written.wait_for(lambda: text in self.getvalue(), timeout=60)


@pytest.fixture
def open_terminal(monkeypatch):
    """Called within the test, since pytest replaces the streams after the fixtures."""

    def opened():
        monkeypatch.setattr(sys, "stderr", Terminal())
        return sys.stderr

    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    return opened


def test_silent_work_shows_and_a_task_has_its_share(open_terminal):
    terminal = open_terminal()
    with progress.progress_bar() as bar:
        assert terminal.comes_to_show("Working")
        bar("Reading [b]\x1b[31m.csv", 1, 4)
        assert terminal.comes_to_show("25%")
    assert "Reading [b]" in terminal.getvalue()
    assert "\x1b[31m.csv" not in terminal.getvalue()


def test_slow_output_shows_and_stays_whole(capsys, open_terminal):
    terminal = open_terminal()

    def pieces():
        yield "first\n"
        assert terminal.comes_to_show("Preparing the output")
        yield "second\n"

    emit(pieces())
    assert capsys.readouterr().out == "first\nsecond\n"
