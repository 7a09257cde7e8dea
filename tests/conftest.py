import json
import os
import shlex
import shutil
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from trisect.cli import main
from trisect.measures import non_consistency

pytest_plugins = ["tabs"]
pytest.register_assert_rewrite("checks")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

SHARED = Path(__file__).parents[2] / "shared"
DATA = SHARED / "data"
NO_DATA = "the real data files are not in ../shared/data"
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Only a clone with no ../shared beside it may skip, and only the tests on its files."""
    report = yield
    excused = NO_DATA in str(report.longrepr) and not SHARED.is_dir()
    if report.skipped and os.environ.get("CI") and not excused:
        report.outcome = "failed"
        report.longrepr = f"In CI a skip is a failure: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def data():
    """The folder of other people's real files, which is not part of this project."""
    if not DATA.is_dir():
        pytest.skip(NO_DATA)
    return DATA


@pytest.fixture(scope="module")
def browser():
    executable = shutil.which("chromium") or shutil.which("chromium-browser")
    if executable is None:
        pytest.skip("Chromium is not on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable, args=QUIET)


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    @property
    def prose(self):
        """The output without its line breaks."""
        assert self.status == 0, self.err
        return " ".join(self.out.split())

    @property
    def refusal(self):
        """The one message of a run that was refused as bad input."""
        assert (self.status, self.out) == (2, "")
        message, *advice = self.err.splitlines()
        assert [line[:5] for line in advice] in ([], ["Try: "])
        return message

    @property
    def advice(self):
        """The arguments in the last line of a refusal."""
        assert self.refusal
        return shlex.split(self.err.splitlines()[1].removeprefix("Try: "))


@pytest.fixture
def run(capsys, monkeypatch):
    """Run the command in this process, at 80 columns."""
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.delenv("FORCE_COLOR", raising=False)

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Run(status, *capsys.readouterr())

    return run


@pytest.fixture
def write(tmp_path):
    """Save text or bytes under a name, and give the path."""

    def write(content, name="table.csv"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def always_exact(monkeypatch):
    """1e-300 beside 1e300 would send NM to floating point, which test_measures covers."""
    monkeypatch.setattr(non_consistency, "MAX_EXACT_BITS", 2**16)
