"""Opening a file or standard input as a seekable stream, unpacked and within the size limit."""

import gzip
import os
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any, cast

from trisect.base.errors import InputError
from trisect.readers.limits import check_bytes
from trisect.readers.options import Reading

CHUNK_BYTES = 2**22
_IN_MEMORY_BYTES = 2**26
_GZIP = b"\x1f\x8b"
_WORKBOOK_PARTS = {"[Content_Types].xml", "mimetype", "content.xml"}


@contextmanager
def opened(reading: Reading) -> Iterator[IO[bytes]]:
    """The content of an open file, or else of ``reading.path``."""
    try:
        with ExitStack() as stack:
            if reading.path is None or reading.stream is not None:
                stream = stack.enter_context(_spooled(reading.stream, reading))
            else:
                stream = stack.enter_context(reading.path.open("rb"))
                if not reading.path.is_file():
                    stream = stack.enter_context(_spooled(stream, reading))
            reading.files.extend(_file_behind(reading))
            check_bytes(stream.seek(0, os.SEEK_END), reading.source)
            yield stack.enter_context(_unpacked(stream, reading))
    except (EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile) as error:
        raise reading.error(f"the archive is damaged or cut short ({error}).") from error
    except OSError as error:
        raise InputError(f"{reading.source} cannot be read: {error.strerror or error}.") from error


def start_of(stream: IO[bytes], size: int) -> bytes:
    """The first bytes. The stream is left at its start."""
    stream.seek(0)
    start = stream.read(size)
    stream.seek(0)
    return start


def chunks(stream: IO[bytes], reading: Reading) -> Iterator[bytes]:
    """The rest of a stream in pieces, stopping at the size limit."""
    size = 0
    while chunk := stream.read(CHUNK_BYTES):
        size += len(chunk)
        check_bytes(size, reading.source)
        yield chunk


def archive_of(stream: IO[bytes], reading: Reading) -> zipfile.ZipFile:
    """A zip archive whose parts are within the limit and can all be opened."""
    try:
        archive = zipfile.ZipFile(stream)
        check_bytes(sum(part.file_size for part in archive.infolist()), reading.source)
        for part in archive.infolist():
            archive.open(part).close()
    except InputError:
        raise
    except (RuntimeError, ValueError) as error:  # A password, or an unknown method or version.
        raise reading.error(f"the archive cannot be opened ({error}).") from error
    return archive


def _file_behind(reading: Reading) -> list[Path]:
    """The file being read, if any, so that no output replaces it. Standard input may be one."""
    if reading.path is not None:
        return [reading.path.absolute()]
    try:
        path = Path(f"/dev/fd/{cast('IO[Any]', reading.stream).fileno()}").resolve()
    except (AttributeError, OSError, ValueError):
        return []
    return [path] if path.is_file() else []


def _spooled(stream: Any, reading: Reading) -> IO[bytes]:
    """A seekable copy of a stream, in memory while it is small."""
    spool = tempfile.SpooledTemporaryFile(_IN_MEMORY_BYTES)  # noqa: SIM115
    try:
        for chunk in chunks(stream, reading):
            spool.write(chunk.encode(errors="replace") if isinstance(chunk, str) else chunk)
    except InputError:
        raise
    except ValueError as error:  # It is closed, or was opened in the wrong encoding.
        raise reading.error(f"it cannot be read ({error}).") from error
    return spool


def _unpacked(stream: IO[bytes], reading: Reading) -> IO[bytes]:
    """The content of a gzip file or of a zip with one table, and else the stream itself."""
    start = start_of(stream, 4)
    if start.startswith(_GZIP):
        return cast("IO[bytes]", gzip.GzipFile(fileobj=stream, mode="rb"))
    if start != b"PK\x03\x04":
        return stream
    archive = archive_of(stream, reading)
    files = [name for name in archive.namelist() if not name.startswith("__MACOSX/")]
    files = [name for name in files if not name.endswith("/")]
    if _WORKBOOK_PARTS.intersection(files):
        return stream
    if len(files) != 1:
        raise reading.error("this zip archive is not a workbook or one table. Unpack it first.")
    return archive.open(files[0])
