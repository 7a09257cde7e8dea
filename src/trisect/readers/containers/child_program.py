"""The program in which native libraries read workbooks, and SPSS and Stata files.

Calamine lays each sheet out as a full rectangle, and aborts the process if one far-off cell makes
that too large. ReadStat takes memory by the sizes that a file claims. So both run here, apart from
the caller and under limits. This file imports nothing of trisect, in order to start fast.
"""

import os
import pickle
import sys
from array import array
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import count, islice
from pathlib import Path
from typing import Any

_CELLS_PER_MESSAGE = 2**17
# Each block of cases skips over those before it, so they are few and large.
_CELLS_PER_BLOCK = 2**23
_BASE_SECONDS = 30
_CELLS_PER_SECOND = 100_000


def main(path: str, max_bytes: int) -> None:
    """Answer each request, a name and its arguments, with messages and then None.

    All are pickles. A string in the place of None is the reason for giving up.
    """
    # Each thread's buffers would count against the limit on memory.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    _limit("RLIMIT_CORE", 0)
    _limit("RLIMIT_DATA", max_bytes)
    # The caller ends this process. Should the caller end first, the load raises EOFError.
    while True:
        request, *arguments = pickle.load(sys.stdin.buffer)
        try:
            for message in _REQUESTS[request](path, *arguments):
                _send(message)
            _send(None)
        except Exception as error:  # Damage shows as errors of many types.
            _send(str(error) or type(error).__name__)


def _sheets(path: str) -> Iterator[tuple[str, bool]]:
    """Each sheet's name, and whether it is visible."""
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    for entry in _workbook(path).sheets_metadata:
        if entry.typ == SheetTypeEnum.WorkSheet:
            yield entry.name, entry.visible == SheetVisibleEnum.Visible


def _cells(path: str, name: str, max_cells: int) -> Iterator[object]:
    """A sheet's first column and its rows with merged cells; then runs of rows."""
    sheet = _workbook(path).get_sheet_by_name(name)
    if sheet.height * sheet.width > max_cells:
        raise MemoryError
    merged = frozenset(row + 1 for _, (row, _) in sheet.merged_cell_ranges or ())
    yield (sheet.start or (0, 0))[1], merged
    rows = sheet.iter_rows() if sheet.start else iter(())
    while batch := list(islice(rows, _CELLS_PER_MESSAGE // max(sheet.width, 1) + 1)):
        yield [row if row.count("") < len(row) else [] for row in batch]


@cache
def _workbook(path: str) -> Any:
    from python_calamine import load_workbook

    with Path(path).open("rb") as file:
        return load_workbook(path if path.endswith(".ods") else file)


def _variables(path: str, program: str, encoding: str) -> Iterator[object]:
    """One message: the names, the number of cases, the questions and the labels of values."""
    _, about = _data_file(path, program, encoding)
    yield about.column_names, about.number_rows, about.column_labels, about.variable_value_labels


def _cases(path: str, program: str, encoding: str) -> Iterator[object]:
    """Blocks of cases, each as a list of columns."""
    read, about = _data_file(path, program, encoding)
    names, types = about.column_names, about.readstat_variable_types
    step = _CELLS_PER_BLOCK // len(names) + 1
    for start in count(0, step):
        _limit("RLIMIT_CPU", _BASE_SECONDS + (start + 2 * step) * len(names) // _CELLS_PER_SECOND)
        # Declared missing values come back as None.
        block, _ = read(row_offset=start, row_limit=step)
        height = len(block[names[0]])
        if height:
            yield [_distinct(block.pop(name), types[name]) for name in names]
        if height < step or start + height == about.number_rows:
            return


@cache
def _data_file(path: str, program: str, encoding: str) -> tuple[Callable[..., Any], Any]:
    """What reads an SPSS or Stata file, and the file's metadata."""
    import pyreadstat

    _limit("RLIMIT_CPU", _BASE_SECONDS + Path(path).stat().st_size // _CELLS_PER_SECOND)
    reader: Callable[..., Any] = pyreadstat.read_sav if program == "SPSS" else pyreadstat.read_dta
    read = partial(reader, path, encoding=encoding or None, output_format="dict")
    return read, read(metadataonly=True)[1]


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


def _send(message: object) -> None:
    pickle.dump(message, sys.stdout.buffer)
    sys.stdout.buffer.flush()


_REQUESTS: dict[str, Callable[..., Iterator[object]]] = {
    "sheets": _sheets,
    "cells": _cells,
    "variables": _variables,
    "cases": _cases,
}

if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
