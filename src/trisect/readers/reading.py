"""From whatever a user has to a Situation."""

import os
from dataclasses import replace
from typing import Any, Unpack

from trisect.base.frozen import FrozenDict
from trisect.base.option import checked, documented
from trisect.examples import example
from trisect.readers.options import TABLE_OPTIONS, Reading, ReadOptions
from trisect.readers.preparing import prepared
from trisect.readers.sources import read_source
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
        Reading(name, options).refuse(TABLE_OPTIONS, "a table that is read already")
        return prepared(source, options)
    table = prepared(read_source(source, options), options)
    is_path = isinstance(source, str | os.PathLike) and source != "-"
    # An analysis given `where` alone would keep the other rows, and so not see this table.
    is_repeatable = is_path and ("by" in options or "where" not in options)
    return _remembering(table, os.fspath(source), options) if is_repeatable else table


def _remembering(table: Situation, path: str, options: ReadOptions) -> Situation:
    settings = {name: value for name, value in options.items() if name != "progress"}
    return table.with_origin(replace(table.origin, reads_from=path, options=FrozenDict(settings)))
