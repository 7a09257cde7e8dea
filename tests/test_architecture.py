"""The direction of imports, and what a small run loads."""

import ast
import subprocess
import sys
from pathlib import Path

import trisect

SOURCE = Path(trisect.__file__).parent
# Each part may import the modules at the top of the package, itself, and these.
ALLOWED = {
    "": set(),
    "measures": set(),
    "engine": set(),
    "examples": set(),
    "readers": {"examples"},
    "weighting": {"readers", "measures"},
    "analyses": {"weighting", "readers", "measures", "engine"},
    "views": {"analyses", "weighting", "examples", "measures", "engine"},
    "plot": {"views"},
    "cli": {"views", "analyses", "examples"},
    "__main__": {"cli"},
}


def part_of(module):
    name = module.split(".")[1] if "." in module else ""
    return name if name in ALLOWED or ((SOURCE / name).is_dir() and name) else ""


def imports(path):
    """Also those inside functions."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, path
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_imports_point_one_way():
    used = {part: set() for part in ALLOWED}
    for path in SOURCE.rglob("*.py"):
        own = part_of(".".join(path.relative_to(SOURCE.parent).with_suffix("").parts))
        ours = [module for module in imports(path) if module.split(".")[0] == "trisect"]
        assert own == "cli" or "trisect" not in ours, f"{path} imports the whole package"
        used[own] |= set(map(part_of, ours)) - {own, ""}
    assert used == ALLOWED


def test_a_small_solve_imports_no_heavy_library():
    program = (
        "import sys, trisect.cli; trisect.cli.main(['solve', 'example:nba']); print(*sys.modules)"
    )
    done = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    )
    loaded = set(done.stdout.splitlines()[-1].split())
    assert "numpy" in loaded
    assert loaded.isdisjoint({"scipy", "polars", "matplotlib", "networkx", "jinja2", "narwhals"})
