"""Runs the manual.

In a ``console`` block each ``$`` line is run, and what follows it must match its output, where
``...`` stands for anything. A block after ``<!-- file: NAME -->`` is saved under that name first.
A ``pycon`` block is a doctest. An ``sh`` block sets up a machine, and is not run here.
"""

import doctest
import re
import runpy
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?:<!-- file: (\S+) -->\n)?```(\w*)\n(.*?)```", re.DOTALL)
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def check_commands(block, run):
    for entry in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
        command, _, expected = entry.partition("\n")
        program, *arguments = shlex.split(command)
        assert program == "trisect"
        printed = run(*arguments)
        assert printed.status == (2 if expected.startswith("Error:") else 0), printed.err
        actual = printed.out or printed.err
        if expected and not doctest.OutputChecker().check_output(expected, actual, LOOSELY):
            assert actual == expected, command


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if re.search("```(console|pycon)", page.read_text(encoding="utf-8"))],
    ids=lambda page: page.name,
)
def test_examples_run_as_printed(page, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for file, language, block in BLOCK.findall(page.read_text(encoding="utf-8")):
        assert language in {"console", "pycon", "sh", "csv", "text"}
        if file:
            Path(file).write_text(block, encoding="utf-8")
        elif language == "console":
            check_commands(block, run)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            report = []
            runner = doctest.DocTestRunner(optionflags=LOOSELY)
            assert not runner.run(test, out=report.append, clear_globs=False).failed, report
            names = test.globs


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_api_reference_is_that_of_the_docstrings():
    script = runpy.run_path(str(ROOT / "docs" / "api.py"))
    assert script["PAGE"].read_text(encoding="utf-8") == script["page"](), "Run make api."
