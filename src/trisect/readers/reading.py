"""From whatever a user has, a file or an object, to a Situation."""

import io
import os
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

import numpy as np

from trisect.base.corrected import Corrections, corrections_of
from trisect.base.errors import InputError, printable
from trisect.base.frozen import FrozenDict
from trisect.base.option import checked, documented
from trisect.examples import example
from trisect.readers.ballots.pabulib import is_pabulib, read_pabulib
from trisect.readers.ballots.preflib import is_preflib, read_preflib
from trisect.readers.containers.columnar import read_array, read_frame, read_rows
from trisect.readers.containers.encoding import find_encoding
from trisect.readers.containers.files import (
    names_its_columns,
    read_grid,
    refuse_foreign,
    refuse_foreign_package,
)
from trisect.readers.containers.saved import is_json, read_saved
from trisect.readers.containers.stream import opened
from trisect.readers.grid import Grid, IsLong
from trisect.readers.interpreting import interpreted
from trisect.readers.options import TABLE_OPTIONS, Reading, ReadOptions
from trisect.readers.preparing import prepared
from trisect.readers.publishers.recognise import has_long_header, votes_in
from trisect.readers.score_sheets.contents import refuse_options
from trisect.readers.score_sheets.folder import contents_in
from trisect.readers.score_sheets.genius import refuse_single_file
from trisect.readers.score_sheets.recognise import has_misplaced_headers, header_at
from trisect.readers.score_sheets.typed import contents_of
from trisect.table.frames import is_frame
from trisect.table.situation import Situation

_EXAMPLE = "example:"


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
    if isinstance(source, str) and source.startswith(_EXAMPLE):
        source = example(source.removeprefix(_EXAMPLE))
    if isinstance(source, Situation):
        name = source.origin.source or "The table"
        if source.scores is not None:
            refuse_options(Reading(name, options))
        Reading(name, options).refuse(TABLE_OPTIONS, "a table that is read already")
        return prepared(source, options)
    table = prepared(read_source(source, options), options)
    is_path = isinstance(source, str | os.PathLike) and source != "-"
    is_path = is_path and not corrections_of(source)
    # An analysis given `where` alone would keep the other rows, and so not see this table.
    is_repeatable = is_path and ("by" in options or "where" not in options)
    return _remembering(table, os.fspath(source), options) if is_repeatable else table


def _remembering(table: Situation, path: str, options: ReadOptions) -> Situation:
    """The table, with the path and the options that read it again."""
    settings = {name: value for name, value in options.items() if name != "progress"}
    return table.with_origin(replace(table.origin, reads_from=path, options=FrozenDict(settings)))


def read_source(source: Any, options: ReadOptions) -> Situation:
    """The table in a file or an object, as it stands there."""
    if isinstance(source, str | os.PathLike) and source != "-" and os.path.isdir(source):  # noqa: PTH112
        return _read_folder(source, options)
    if is_file(source):
        return _read_file(reading_of(source, options), corrections_of(source))
    return _read_object(source, options)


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
    if os.path.isdir(path):  # noqa: PTH112
        votes = votes_in(path)
        return Reading(printable(str(votes)), options, votes, folder=path)
    return Reading(printable(str(path)), options, path)


def grid_in(reading: Reading) -> Grid:
    """The cells of a file, whatever they mean."""
    with opened(reading) as stream:
        return read_grid(stream, reading, _long_test(reading.options))


def _read_folder(folder: str | os.PathLike[str], options: ReadOptions) -> Situation:
    """The table in a folder: a publisher's export, or else score sheets."""
    try:
        return _read_file(reading_of(folder, options), corrections_of(folder))
    except InputError as error:
        refusal = error
    reading = Reading(printable(str(Path(folder))), options)
    if contents := contents_in(Path(folder), reading):
        return contents.finished(reading)
    raise refusal


def _read_file(reading: Reading, corrections: Corrections) -> Situation:
    refuse_foreign_package(reading)
    with opened(reading) as stream:
        refuse_single_file(stream, reading)
        if is_json(stream):
            refuse_foreign(stream, reading)  # RTF begins with a brace too.
            return read_saved(stream, reading)
        if is_pabulib(stream) or is_preflib(stream, reading):
            read = read_pabulib if is_pabulib(stream) else read_preflib
            encoding = find_encoding(stream, reading)
            return read(stream, encoding, reading).finished(reading, encoding)
        if names_its_columns(stream):
            reading = reading.assuming({"header": True})
        grid = read_grid(stream, reading, _long_test(reading.options)).corrected(corrections)
    return _table_on(grid, reading)


def _read_object(source: Any, options: ReadOptions) -> Situation:
    index = None
    if is_frame(source):
        reading = Reading("The data frame", options).assuming({"header": True})
        grid, found = read_frame(source, reading, _long_test(options))
        index = found.index
        is_sheet = header_at(grid, reading) is not None
        if found.names is not None and options.get("long") is None and not is_sheet:
            reading = reading.assuming({"name_column": grid.text(0, 0)})
    elif isinstance(source, np.ndarray) and source.dtype.kind in "biuf":
        reading = Reading("The rows", options).assuming({"header": False, "name_column": "none"})
        grid = read_array(source, reading)
    else:
        reading = Reading("The rows", options)
        grid = read_rows(source, reading, _long_test(options))
    if not grid.height:
        raise reading.error("it is empty.")
    return _table_on(grid, reading, index)


def _table_on(grid: Grid, reading: Reading, index: list[Any] | None = None) -> Situation:
    """The score sheet or the table of ratings that a grid holds."""
    if (top := header_at(grid, reading)) is not None:
        if reading.folder:
            raise reading.error("this is a score sheet, and no export of votes. Name the file.")
        return contents_of(grid, top, reading).finished(reading)
    try:
        return interpreted(grid, reading).finished(reading, grid.encoding, index)
    except InputError as error:
        if not has_misplaced_headers(grid):
            raise
        hint = "If this is a score sheet, its first two columns must be 'issue' and 'option'."
        # The hint leads, since it would be lost behind a list of points that are no ratings.
        raise InputError(
            f"{hint} {error.reason}", advice=error.advice, cell=error.cell, doubts=error.doubts
        ) from None


def _long_test(options: ReadOptions) -> IsLong:
    return lambda rows: options.get("long") is not None or has_long_header(rows)
