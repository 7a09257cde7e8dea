"""Every view gives a shared stem once, and each issue's own part."""

import xml.etree.ElementTree as ET
from pathlib import Path

import pytest

import trisect
from trisect.render import blocks
from trisect.render.naming import Naming
from trisect.render.terminal import drawn

FAULTS = Path(__file__).parents[1] / "faults"
pytestmark = pytest.mark.parametrize(
    ("file", "stem", "parts"),
    [
        (
            "labels-share-a-stem.csv",
            "Please tell us how far you agree",
            ["Dogs should be kept", "The gates should close", "The pond should be"],
        ),
        (
            "labels-differ-in-the-middle.csv",
            "Your view of the village plan",
            ["I would gladly pay", "I would never pay"],
        ),
    ],
)


def check(text, stem, parts):
    assert text.count(stem) == 1
    assert f" {stem}" in text
    assert all(f"[A] {part}" in text for part in parts)


def test_in_text(run, file, stem, parts):
    check(run("solve", FAULTS / file, "-L", len(parts)).prose, stem, parts)


@pytest.mark.parametrize("analysis", [trisect.solve, trisect.show])
def test_in_charts(tmp_path, analysis, file, stem, parts):
    trisect.plot.save(analysis(FAULTS / file), tmp_path / "chart.svg")
    check(" ".join(ET.parse(tmp_path / "chart.svg").getroot().itertext()), stem, parts)


def test_in_the_report(file, stem, parts):
    check(trisect.report(FAULTS / file).html, stem, parts)


def test_the_legend_leaves_out_issues_that_a_list_has_no_room_for(file, stem, parts):
    read = trisect.show(FAULTS / file).table
    issues, labels = read.issues, read.issue_labels
    plain = [f"{word} on every house and shop in the village" for word in ("Tax", "Fee")]
    names = [*plain, *issues]
    table = trisect.Situation([[1] * len(names)], issues=names, issue_labels=labels)
    printed = "".join(drawn([blocks.Entry("For:", blocks.issues(*names))], Naming(table)))
    assert f"{'; '.join(plain)} and {len(parts)} more" in " ".join(printed.split())
    assert "[A]" not in printed
    assert stem not in " ".join(printed.split())
