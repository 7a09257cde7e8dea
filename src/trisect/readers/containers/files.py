"""Telling the containers apart by their content, since extensions mislead.

Formats that are not read are known too, so that the refusal can name them.
"""

import re
import zipfile
from contextlib import suppress
from typing import IO

from trisect.readers.containers.columnar import read_parquet
from trisect.readers.containers.delimited import read_delimited
from trisect.readers.containers.statistical import read_statistical, statistics_program
from trisect.readers.containers.stream import opened, start_of
from trisect.readers.containers.workbook import read_workbook
from trisect.readers.grid import Grid, IsLong
from trisect.readers.options import Reading

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_EXPORT = "Export the table as CSV."
_COPY = "Copy the table into a spreadsheet, and save that as xlsx or CSV."
_UNPACK = "Unpack it first. Only gzip and zip are unpacked on reading."
_FROM_R = "In R, save the table with write.csv()."

# Each is long enough, or binary enough, that no table of text begins with it.
_SIGNATURES = (
    (rb"\0{12}\xc2\xea\x81[\x60\x63]", "a SAS file", _EXPORT),
    (rb"HEADER RECORD\*{7}LIB", "a SAS transport file", _EXPORT),
    (
        rb".{0,60}ASCII SPSS PORT FILE|.{400,500}SPSSPORT",
        "an SPSS portable file",
        "Save it as .sav.",
    ),
    (rb"\x1c\0{7}ENCRYPTED", "an encrypted SPSS file", "Save it without a password."),
    (rb"RD[ABX][23]\r?\n[ABX]\r?\n|X\n\0\0\0[\x02\x03]", "an R data file", _FROM_R),
    (rb"MATLAB \d\.\d MAT-file", "a MATLAB file", _EXPORT),
    (rb"\x89HDF\r\n", "an HDF5 file", _EXPORT),
    (rb"\x93NUMPY", "a NumPy file", "In Python, pass the array itself to trisect.read()."),
    (rb"\x80[\x04\x05]\x95.{5}\0{3}", "a Python pickle", _EXPORT),
    (rb"SQLite format 3\0", "an SQLite database", _EXPORT),
    (rb".{8}DUCK.\0", "a DuckDB database", _EXPORT),
    (rb"\0\x01\0\0Standard (Jet|ACE) DB", "an Access database", _EXPORT),
    (rb"ARROW1\0\0|FEA1\0", "a Feather or Arrow file", "Save the table as Parquet or CSV."),
    (rb"Obj\x01", "an Avro file", "Save the table as Parquet or CSV."),
    (rb"%PDF-\d", "a PDF document", _COPY),
    (rb"\{\\rtf\d", "an RTF document", _COPY),
    (rb"\xd0\xcf\x11\xe0.{508}\xec\xa5\xc1\0", "a Word document", _COPY),
    (rb"PK\x03\x04.{26}mimetypeapplication/vnd.oasis.opendocument.text", "a text document", _COPY),
    (rb"\xfd7zXZ\0", "an xz archive", _UNPACK),
    (rb"BZh\d1AY&SY", "a bzip2 archive", _UNPACK),
    (rb"7z\xbc\xaf\x27\x1c", "a 7z archive", _UNPACK),
    (rb"Rar!\x1a\x07", "a RAR archive", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", "a Zstandard archive", _UNPACK),
    (rb"\x04\x22\x4d\x18", "an LZ4 archive", _UNPACK),
    (rb".{257}ustar(\0|  \0)", "a tar archive", _UNPACK),
)
_ZIP_PARTS = {
    "word/document.xml": ("a Word document", _COPY),
    "ppt/presentation.xml": ("a PowerPoint presentation", _COPY),
    "Index/Document.iwa": ("an Apple Numbers or Pages document", "Export it as Excel or CSV."),
    "xdata.json": ("a jamovi or JASP file", _EXPORT),
}


def read_grid(stream: IO[bytes], reading: Reading, is_long: IsLong) -> Grid:
    """The cells of a workbook, or of a Parquet, SPSS, Stata or text file. There is at least one."""
    refuse_foreign(stream, reading)
    start = start_of(stream, 5)
    if start.startswith(_WORKBOOKS):
        grid = read_workbook(stream, reading)
    else:
        reading.refuse(["sheet", "skip_hidden"], "a file that is not a workbook")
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


def refuse_foreign(stream: IO[bytes], reading: Reading) -> None:
    """Stop if the content is in a known format that is not read."""
    start = start_of(stream, 520)
    for signature, name, advice in _SIGNATURES:
        if re.match(signature, start, re.DOTALL):
            _refuse(name, advice, reading)
    _refuse_by_parts(stream, reading)


def refuse_foreign_package(reading: Reading) -> None:
    """Stop at a document that is a zip archive, before opening takes it for a folder of tables."""
    if reading.stream is None and reading.path is not None:
        with suppress(OSError):
            if reading.path.is_file():
                with reading.path.open("rb") as file:
                    _refuse_by_parts(file, reading)


def _refuse_by_parts(stream: IO[bytes], reading: Reading) -> None:
    if start_of(stream, 4) != b"PK\x03\x04":
        return
    try:
        parts = zipfile.ZipFile(stream).namelist()
    except (zipfile.BadZipFile, RuntimeError, ValueError):
        parts = []  # Whatever reads it next says what is wrong.
    stream.seek(0)
    for part, (name, advice) in _ZIP_PARTS.items():
        if part in parts:
            _refuse(name, advice, reading)


def _refuse(name: str, advice: str, reading: Reading) -> None:
    raise reading.error(f"this is {name}, which trisect does not read. {advice}")
