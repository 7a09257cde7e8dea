"""The command line where Click believes that it runs on Windows."""

import json
import os
import sys
from types import SimpleNamespace

import click.core

from trisect.cli import main


def test_a_wildcard_is_for_the_columns_and_not_for_files(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "Quiz.csv").write_text("agent,Q1,Q2,other\nA,1,0,1\nB,1,-1,1\n")
    monkeypatch.setattr(click.core, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr(
        sys, "argv", ["trisect", "relations", "Quiz.csv", "--columns", "Q*", "--json"]
    )
    assert main() == 0
    assert json.loads(capsys.readouterr().out)["issues"] == ["Q1", "Q2"]
