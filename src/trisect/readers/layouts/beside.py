"""What publishers' layouts share: files that lie beside the votes, and numeric ids."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from trisect.base.errors import printable
from trisect.readers.containers.files import read_side_file
from trisect.readers.options import Reading
from trisect.readers.sheet import Sheet, headed

SHAPE_OPTIONS = (
    "transpose",
    "name_column",
    "weight_column",
    "ignore",
    "scale",
    "graded",
    "orthopair",
)
"""The options that a publisher's own rules leave no room for."""


def sheet_beside(
    reading: Reading, own: Sequence[str], wanted: Sequence[str], *columns: str
) -> Sheet | None:
    """The neighbouring file whose name has a ``wanted`` part where this one has an ``own`` part.

    It must have these columns. Either file may be gzipped.
    """
    if reading.path is None:
        return None
    stem = reading.path.name.partition(".csv")[0]
    part = next((part for part in own if part in stem), None)
    before, _, after = stem.rpartition(part) if part else ("", "", "")
    for name in (f"{before}{each}{after}.csv{gz}" for each in wanted for gz in ("", ".gz")):
        path = reading.path.with_name(name)
        if path.is_file():
            sheet = headed(read_side_file(_reading_of(path, reading)))
            return sheet if sheet.has(*columns) else None
    return None


def plain_id(text: str) -> str:
    """An id as written before a data frame made a float of it."""
    whole, _, part = text.partition(".")
    return whole if part and not part.strip("0") else text


def by_id(sheet: Sheet, key: str, values: Sequence[str]) -> dict[str, str]:
    """For each id in a column, the value of its row."""
    return dict(zip(map(plain_id, sheet.texts(key)), values, strict=True))


def known(names: Sequence[str], labels: Mapping[str, str]) -> dict[str, str]:
    """The labels of those names that have one."""
    return {name: labels[name] for name in names if labels.get(name)}


def _reading_of(path: Path, reading: Reading) -> Reading:
    return Reading(printable(str(path)), {}, path, reading.notes, reading.files)
