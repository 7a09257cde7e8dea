"""A program that prints the variables of an SPSS or Stata file, as pickles.

ReadStat is C, and takes memory by the sizes that a file claims. So it runs here, apart from the
caller and under limits. This file imports nothing of trisect, in order to start fast.
"""

import os
import pickle
import sys
from array import array
from collections.abc import Callable
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

# Each block skips over those before it, so they are few and large.
_CELLS_PER_BLOCK = 2**23
_BASE_MEMORY = 1_000_000_000
_MEMORY_PER_BYTE = 4
_BASE_SECONDS = 30
_CELLS_PER_SECOND = 100_000


def main(path: str, program: str, encoding: str) -> None:
    """Send ("outline", ...), wait for leave to go on, and send each ("block", columns).

    A failure sends ("error", reason).
    """
    # Each thread's buffers would count against the limit on memory.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    import pyreadstat

    size = Path(path).stat().st_size
    _limit("RLIMIT_CORE", 0)
    _limit("RLIMIT_DATA", _BASE_MEMORY + _MEMORY_PER_BYTE * size)
    _limit("RLIMIT_CPU", _BASE_SECONDS + size // _CELLS_PER_SECOND)
    read = pyreadstat.read_sav if program == "SPSS" else pyreadstat.read_dta
    try:
        _send_variables(partial(read, path, encoding=encoding or None, output_format="dict"))
    except Exception as error:  # Damage shows as errors of many types.
        _send("error", str(error) or type(error).__name__)


def _send_variables(read: Callable[..., Any]) -> None:
    _, about = read(metadataonly=True)
    names, rows = about.column_names, about.number_rows
    _send("outline", names, rows, about.column_labels, about.variable_value_labels)
    if not sys.stdin.buffer.read(1):
        return
    step = _CELLS_PER_BLOCK // len(names) + 1
    for start in count(0, step):
        _limit("RLIMIT_CPU", _BASE_SECONDS + (start + 2 * step) * len(names) // _CELLS_PER_SECOND)
        # Declared missing values come back as None.
        block, _ = read(row_offset=start, row_limit=step)
        height = len(block[names[0]])
        types = about.readstat_variable_types
        if height:
            _send("block", [_distinct(block.pop(name), types[name]) for name in names])
        if height < step or start + height == rows:
            return


def _distinct(values: list[Any], stored_as: str) -> tuple[list[Any], "array[int]"]:
    """The distinct values, and the index of each cell among them."""
    import numpy as np

    index: dict[Any, int] = {}
    # NaN differs from itself.
    cells = array("i", [index.setdefault(v if v == v else None, len(index)) for v in values])
    if stored_as == "float":
        # Stata's default type, whose 0.1 would otherwise be 0.10000000149.
        return [float(str(np.float32(v))) if isinstance(v, float) else v for v in index], cells
    return list(index), cells


def _limit(name: str, most: int) -> None:
    if sys.platform == "linux":
        import resource

        limit = getattr(resource, name)
        _, ceiling = resource.getrlimit(limit)
        unlimited = ceiling == resource.RLIM_INFINITY
        resource.setrlimit(limit, (most if unlimited else min(most, ceiling), ceiling))


def _send(*message: object) -> None:
    pickle.dump(message, sys.stdout.buffer)
    sys.stdout.buffer.flush()


if __name__ == "__main__":
    main(*sys.argv[1:])
