"""A data frame that is read a column at a time has the cells that it has one by one."""

from datetime import date
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pytest

from trisect.readers.containers import columnar
from trisect.readers.options import Reading

FLOATS = [1.0, -0.0, np.nan, 0.1, -128.0, 257.0, np.inf, 1e20]
GAPPY = [1, None, -1, 2**53 + 1, 127, 128, 0, 1]
TEXTS = ["for", None, " for ", "", "1.5", "e\u0301", "a\r\nb", "for"]
PANDAS = [
    *(pd.Series(FLOATS, dtype=kind) for kind in ("float64", "float32", "Float64", "category")),
    *(pd.Series(TEXTS, dtype=kind) for kind in (None, object, "string", "category")),
    pd.Series([1, -1, 0, 300, -129, 2**62, 1, 0]),
    pd.Series([1, 255, 0, 200] * 2, dtype="uint8"),
    pd.Series([1, 2**64 - 1] * 4, dtype="uint64"),
    pd.Series(GAPPY, dtype="Int64"),
    pd.Series([1, None] * 4, dtype="Int8"),
    pd.Series([1, None, 2, 3] * 2, dtype="category"),
    pd.Series([True, False] * 4),
    pd.Series([1, True, 1.0, "1", None, 0, False, 2.5]),
    pd.Series(["a", ["b"]] * 4),
    pd.Series([None] * 8),
    pd.Series(pd.date_range("2020-01-01", periods=8)),
]
POLARS = [
    *(pl.Series(FLOATS, dtype=kind) for kind in (pl.Float64, pl.Float32)),
    *(pl.Series(TEXTS, dtype=kind) for kind in (pl.String, pl.Categorical)),
    *(pl.Series(GAPPY, dtype=kind) for kind in (pl.Int64, pl.Int128)),
    pl.Series(["for", None] * 4, dtype=pl.Enum(["against", "for"])),
    pl.Series([1, None, -128, 127] * 2, dtype=pl.Int8),
    pl.Series([True, None] * 4),
    pl.Series([Decimal("1.50"), None] * 4),
    pl.Series([date(2020, 1, 1), None] * 4),
    pl.Series([None] * 8),
]


def cells(frame):
    grid, _ = columnar.read_frame(frame, Reading("frame", {}), lambda rows: False)
    return [grid.row(row) for row in range(grid.height)], grid.rows.tolist(), grid.numeric


@pytest.mark.parametrize("cells_one_by_one", [0, 3])
@pytest.mark.parametrize(
    "frame",
    [column.to_frame("a") for column in PANDAS + POLARS]
    + [pd.DataFrame({"a": FLOATS, "b": GAPPY}, index=TEXTS)],
)
def test_columns_give_the_same_cells(frame, cells_one_by_one, monkeypatch):
    expected = cells(frame)
    monkeypatch.setattr(columnar, "_CELLS_ONE_BY_ONE", cells_one_by_one)
    assert cells(frame) == expected
