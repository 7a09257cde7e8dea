"""What a paper needs of a result: its version, and tables with labels and parameters."""

import re
from pathlib import Path

import pytest

import trisect

NBA = {"clique": "p1,p2,p3,p6,p9", "min_consistency": 0.94, "order": 5}


@pytest.fixture
def latex(tmp_path):
    def latex(result):
        trisect.save(result, tmp_path / "Table 7.tex")
        return (tmp_path / "Table 7.tex").read_text(encoding="utf-8")

    return latex


def test_everything_says_which_version_made_it(latex):
    found, version = trisect.report("example:nba"), trisect.__version__
    assert found.to_dict()["version"] == version
    assert f"Made with trisect {version}," in found.html
    assert latex(found).startswith(f"% Made with trisect {version}.")
    assert f"\nversion: {version}\n" in (Path(__file__).parents[2] / "CITATION.cff").read_text()


def test_each_table_has_a_label_of_its_own_and_its_parameters(latex):
    text = latex(trisect.solve("example:nba", **NBA, measure="consistency"))
    labels = re.findall(r"\\label\{(.*?)\}", text)
    assert labels[0].startswith("tab:the-package-")
    assert labels[0] not in latex(trisect.solve("example:nba", **NBA))
    assert len(set(labels)) == text.count(r"\caption") > 1
    stated = (
        r"$\mu = 0.3$; $\nu = -0.3$; $\lambda = 0.94$; $\gamma_P = 0$; $\gamma_T = 0.5$; $L = 5$"
    )
    assert text.count(f"(clique: p1, p2, p3, p6, p9; {stated})") == len(labels)


def test_a_caption_fixes_no_parameter_that_varies(latex):
    text = latex(trisect.sweep("example:nba", "lambda=0.8,0.9"))
    assert r"\mu = 0.3" in text
    assert r"\lambda =" not in text


def test_a_fraction_that_nobody_could_read_is_a_decimal(latex):
    assert r"\frac{847}{900}" in latex(trisect.solve("example:nba", **NBA))
    text = latex(trisect.solve("example:gansu"))
    assert r"\approx 0." in text
    assert not re.search(r"\\frac\{\d+\}\{\d{5,}\}", text)
