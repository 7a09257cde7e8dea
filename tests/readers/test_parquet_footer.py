"""The index that pandas names in a Parquet footer, read without Polars' experimental call."""

import json

import polars
import pytest

import trisect


@pytest.mark.parametrize("padding", [0, 200, 40_000])
def test_a_named_index_is_found_whatever_the_length_of_the_metadata(tmp_path, monkeypatch, padding):
    monkeypatch.delattr(polars, "read_parquet_metadata", raising=False)
    frame = polars.DataFrame({"pandas": [1, 0], "b": [-1, 1], "état": ["A", "B"]})
    about = json.dumps({"note": "x" * padding, "index_columns": ["état"]}, ensure_ascii=False)
    frame.write_parquet(tmp_path / "t.parquet", metadata={"first": "pandas", "pandas": about})
    table = trisect.read(tmp_path / "t.parquet")
    assert (table.agents, table.issues) == (("A", "B"), ("pandas", "b"))


@pytest.mark.parametrize("about", ["", "{", "{}", '{"index_columns": 1}'])
def test_broken_metadata_is_passed_over(tmp_path, about):
    frame = polars.DataFrame({"agent": ["A", "B"], "a": [1, 0]})
    frame.write_parquet(tmp_path / "t.parquet", metadata={"pandas": about})
    assert trisect.read(tmp_path / "t.parquet").agents == ("A", "B")
