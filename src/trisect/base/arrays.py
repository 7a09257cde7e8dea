"""Telling the arrays of NumPy, pandas and Polars apart, without importing the last two."""

import math
from typing import Any

import numpy as np


def is_pandas_index(value: object) -> bool:
    """Whether this is a pandas index."""
    return hasattr(value, "has_duplicates")


def is_array(value: object) -> bool:
    """Whether this is an array, a Series or an index."""
    return bool(getattr(value, "shape", ())) and not hasattr(type(value), "columns")


def is_keyed_series(value: object) -> bool:
    """Whether this is a pandas Series whose index does more than count its rows."""
    index = getattr(value, "index", None)
    return hasattr(index, "dtype") and type(index).__name__ != "RangeIndex"


def is_gap(value: object) -> bool:
    """Whether a cell is empty: None, NaN or pandas' NA."""
    if isinstance(value, float | np.floating):
        return math.isnan(value)
    return value is None or type(value).__name__ == "NAType"


def array_items(array: Any) -> list[Any]:
    """The items of an array or a Series."""
    # NumPy's own scalars are kept, since a float32 turned into a float prints other digits.
    return list(array.to_numpy() if hasattr(array, "to_numpy") else array)
