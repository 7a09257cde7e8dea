"""The direction of imports, and what a small run loads."""

import ast
import subprocess
import sys
from collections import Counter
from pathlib import Path

import trisect
from trisect.base.option import options_of
from trisect.questions import QUESTIONS
from trisect.reporting.page import ReportOptions

SOURCE = Path(trisect.__file__).parent
# Each part may import only those before it.
LAYERS = [
    "base",
    "parameters",
    "table",
    "measures",
    "engine",
    "games",
    "examples",
    "readers",
    "weighting",
    "render",
    "questions",
    "drafting",
    "plot",
    "reporting",
    "workbench",
    "cli",
    "__main__",
]


def imports(path):
    """Also those inside functions."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, path
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_nothing_else_lies_at_the_top():
    parts = {path.relative_to(SOURCE).with_suffix("").parts[0] for path in SOURCE.rglob("*.py")}
    assert parts == {*LAYERS, "__init__"}


def test_imports_point_one_way():
    for path in set(SOURCE.rglob("*.py")) - {SOURCE / "__init__.py"}:
        own = path.relative_to(SOURCE).with_suffix("").parts[0]
        ours = [module.split(".") for module in imports(path) if module.split(".")[0] == "trisect"]
        is_front_end = own in ("cli", "workbench")
        assert is_front_end or ["trisect"] not in ours, f"{path} imports the whole package"
        used = {module[1] for module in ours if len(module) > 1}
        used -= {"__version__", *(trisect.__all__ if is_front_end else ())}
        upward = {(own, part) for part in used if LAYERS.index(part) > LAYERS.index(own)}
        assert not upward, path


def test_the_workbench_computes_through_the_public_functions():
    """It calls them by the list of questions, and has the helpers, the words and the options."""
    shared = ("base", "render", "table", "examples", "workbench", "questions.core.wording")
    options = ("readers.options", "questions.core.options", "reporting.page.ReportOptions")
    calls = ("questions.QUESTIONS", "questions.Question", "questions.core.call")
    names = ("questions.core.results.Interrupted", "reporting.chapters.USUAL")
    allowed = tuple(f"trisect.{part}." for part in (*shared, *options, *calls, *names))
    used = {module for path in SOURCE.glob("workbench/*.py") for module in imports(path)}
    inner = {module for module in used if module.startswith("trisect.")}
    public = {f"trisect.{name}" for name in trisect.__all__}
    assert {module for module in inner - public if not f"{module}.".startswith(allowed)} == set()


def test_each_question_is_asked_through_its_public_function():
    assert all(each.function is getattr(trisect, name) for name, each in QUESTIONS.items())


def test_a_report_takes_the_options_of_every_question():
    for question in QUESTIONS.values():
        assert set(question.takes) <= options_of(ReportOptions).keys(), question.name


def test_no_two_classes_share_a_name():
    trees = (ast.parse(path.read_text(encoding="utf-8")) for path in SOURCE.rglob("*.py"))
    nodes = (node for tree in trees for node in ast.walk(tree))
    names = Counter(node.name for node in nodes if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []


def test_a_small_solve_imports_no_heavy_library():
    program = (
        "import sys, trisect.cli; trisect.cli.main(['solve', 'example:nba']); print(*sys.modules)"
    )
    done = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    )
    loaded = set(done.stdout.splitlines()[-1].split())
    assert "numpy" in loaded
    assert loaded.isdisjoint(
        {"highspy", "scipy", "polars", "matplotlib", "networkx", "jinja2", "narwhals"}
    )


def test_scipy_serves_only_the_tests_and_benchmarks():
    used = {module.split(".")[0] for path in SOURCE.rglob("*.py") for module in imports(path)}
    assert "scipy" not in used
