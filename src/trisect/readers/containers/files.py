"""Telling the containers apart by their content, since extensions mislead."""

from typing import IO

from trisect.readers.containers.columnar import read_parquet
from trisect.readers.containers.delimited import read_delimited
from trisect.readers.containers.foreign import refuse_foreign
from trisect.readers.containers.statistical import read_statistical, statistics_program
from trisect.readers.containers.stream import opened, start_of
from trisect.readers.containers.workbook import read_workbook
from trisect.readers.grid import Grid, IsLong
from trisect.readers.options import Reading

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_grid(stream: IO[bytes], reading: Reading, is_long: IsLong) -> Grid:
    """The cells of a workbook, or of a Parquet, SPSS, Stata or text file. There is at least one."""
    refuse_foreign(stream, reading)
    start = start_of(stream, 5)
    if start.startswith(_WORKBOOKS):
        grid = read_workbook(stream, reading)
    else:
        reading.refuse(["sheet"], "a file that is not a workbook")
        if _is_parquet(stream):
            grid = read_parquet(stream, reading, is_long)
        elif statistics_program(stream):
            grid = read_statistical(stream, reading, is_long)
        else:
            grid = read_delimited(stream, reading, is_long)
    if not grid.height:
        raise reading.error("it is empty.")
    return grid


def names_its_columns(stream: IO[bytes]) -> bool:
    """Whether the format stores the header as such, so that it need not be guessed."""
    return _is_parquet(stream) or statistics_program(stream) is not None


def _is_parquet(stream: IO[bytes]) -> bool:
    """Whether the stream begins as Parquet does, and not just with those four letters."""
    start = start_of(stream, 5)
    return start.startswith(b"PAR1") and start[4:] < b" " and start[4:] not in b"\t\r\n"


def read_side_file(reading: Reading) -> Grid:
    """The cells of a file that goes with a table, such as its weights or its texts."""
    with opened(reading) as stream:
        return read_grid(stream, reading, lambda _: False)
