"""From whatever a user has to a Situation."""

import io
import os
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

import numpy as np

from trisect.base.errors import InputError, printable
from trisect.base.frozen import FrozenDict
from trisect.base.option import checked, documented
from trisect.examples import example
from trisect.readers.containers.columnar import read_array, read_frame, read_rows
from trisect.readers.containers.files import is_parquet, read_grid
from trisect.readers.containers.saved import is_json, read_saved
from trisect.readers.containers.stream import opened
from trisect.readers.grid import Grid, IsLong
from trisect.readers.options import Reading, ReadOptions
from trisect.readers.publishers.recognise import has_long_header, read_layout, votes_in
from trisect.readers.sheet import find_sheet
from trisect.readers.vocabulary import Vocabulary
from trisect.table.frames import is_frame
from trisect.table.situation import Situation

_EXAMPLE = "example:"
# These also apply to a file of weights, so they may come with any table.
_GENERAL_OPTIONS = {"encoding", "decimal", "progress"}
_TABLE_OPTIONS = sorted(ReadOptions.__annotations__.keys() - _GENERAL_OPTIONS)


@documented
def read(source: Any, **options: Unpack[ReadOptions]) -> Situation:
    """Read a table from a file, a publisher's folder, ``-``, ``example:NAME`` or an object.

    Files are CSV or TSV (also gzipped), xlsx, xls, ods, Parquet, or the JSON of ``show``. Objects
    are open files, data frames, arrays or nested lists. The result's ``origin`` tells what was
    understood, and has a note for each guess. What cannot be told is an error that names the
    keyword to give.

    >>> table = read([["party", "Tax", "Rail"], ["Left", "yes", "?"], ["Right", "no", "abstain"]])
    >>> table.agents, table.ratings.rows(int)
    (('Left', 'Right'), [[1, None], [-1, 0]])
    """
    options = checked(options, ReadOptions).among(ReadOptions)
    vocabulary = Vocabulary.of(options)
    if isinstance(source, str) and source.startswith(_EXAMPLE):
        source = example(source.removeprefix(_EXAMPLE))
    if isinstance(source, Situation):
        name = source.origin.source or "The table"
        Reading(name, options).refuse(_TABLE_OPTIONS, "a table that is read already")
        return source
    if not is_file(source):
        return _read_object(source, options, vocabulary)
    reading = reading_of(source, options)
    table = _read_file(reading, vocabulary)
    return table if reading.stream else _remembering(table, os.fspath(source), options)


def is_file(source: object) -> bool:
    """Whether this names a file, or is an open one."""
    return isinstance(source, str | os.PathLike) or callable(getattr(source, "read", None))


def reading_of(source: Any, options: ReadOptions) -> Reading:
    """The reading of a path, of an open file, or of standard input for ``-``."""
    if source == "-":
        return Reading("standard input", options, stream=getattr(sys.stdin, "buffer", sys.stdin))
    if not isinstance(source, str | os.PathLike):
        name = getattr(source, "name", None)
        # The files beside an export are found by its name.
        known = Path(name) if isinstance(name, str) and Path(name).is_file() else None
        if isinstance(source, io.TextIOBase):
            options = options | {"encoding": "utf-8"}
        return Reading(printable(str(known or "The file")), options, known, stream=source)
    if "\0" in os.fspath(source) or not os.fspath(source):
        raise InputError(f"'{printable(os.fspath(source))}' is not the name of a file.")
    path = Path(source)
    path = votes_in(path) if os.path.isdir(path) else path  # noqa: PTH112
    return Reading(printable(str(path)), options, path)


def _read_file(reading: Reading, vocabulary: Vocabulary) -> Situation:
    with opened(reading) as stream:
        if is_json(stream):
            reading.refuse(_TABLE_OPTIONS, "trisect's own JSON")
            return read_saved(stream, reading)
        if is_parquet(stream):
            reading = reading.assuming({"header": True})
        grid = read_grid(stream, reading, _long_test(reading.options))
    return _interpreted(grid, reading, vocabulary)


def _remembering(table: Situation, path: str, options: ReadOptions) -> Situation:
    settings = {name: value for name, value in options.items() if name != "progress"}
    return table.with_origin(replace(table.origin, reads_from=path, options=FrozenDict(settings)))


def _read_object(source: Any, options: ReadOptions, vocabulary: Vocabulary) -> Situation:
    index = None
    if is_frame(source):
        reading = Reading("The data frame", options).assuming({"header": True})
        grid, cells = read_frame(source, reading, _long_test(options))
        index = cells.index
        if cells.begins_with_index and options.get("long") is None:
            reading = reading.assuming({"name_column": grid.text(0, 0)})
    elif isinstance(source, np.ndarray) and source.dtype.kind in "biuf":
        reading = Reading("The rows", options).assuming({"header": False, "name_column": "none"})
        grid = read_array(source, reading)
    else:
        reading = Reading("The rows", options)
        grid = read_rows(source, reading, _long_test(options))
    if not grid.height:
        raise reading.error("it is empty.")
    return _interpreted(grid, reading, vocabulary, index)


def _long_test(options: ReadOptions) -> IsLong:
    return lambda rows: options.get("long") is not None or has_long_header(rows)


def _interpreted(
    grid: Grid, reading: Reading, vocabulary: Vocabulary, index: list[Any] | None = None
) -> Situation:
    sheet = find_sheet(grid, reading, vocabulary)
    return read_layout(sheet, reading, vocabulary).finished(reading, grid.encoding, index)
