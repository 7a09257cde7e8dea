"""A file is written whole or not at all, and only where that is allowed."""

import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

TERMINATED_WHILE_WRITING = """
import shutil, signal, sys, trisect.cli
shutil.copymode = lambda *_: signal.raise_signal(signal.SIGTERM)
sys.exit(trisect.cli.main(["solve", "example:nba", "-o", "out.csv"]))
"""


@pytest.mark.parametrize(
    ("command", "flag", "name"),
    [("solve", "-o", "out.csv"), ("solve", "--plot", "out.svg"), ("report", "-o", "out.html")],
)
def test_a_read_only_file_is_refused(run, write, command, flag, name):
    path = write("kept", name)
    path.chmod(0o444)
    assert "it is read-only" in run(command, "example:nba", flag, path).refusal
    assert path.read_text() == "kept"


def test_sigterm_leaves_the_old_file_and_no_part(write, tmp_path):
    path = write("kept", "out.csv")
    command = [sys.executable, "-c", TERMINATED_WHILE_WRITING]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True)
    assert (done.returncode, done.stderr) == (143, b"")
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "kept")


def test_the_command_leaves_sigterm_as_it_was_and_runs_on_any_thread(run):
    before = signal.getsignal(signal.SIGTERM)
    assert run("--version").status == 0
    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(run, "--version").result().status == 0
    assert signal.getsignal(signal.SIGTERM) == before
