"""What publishers share: how a layout is found and read, and the files beside its votes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from trisect.base.errors import printable
from trisect.readers.containers.files import read_side_file
from trisect.readers.options import Reading
from trisect.readers.parsed import ParsedTable
from trisect.readers.sheet import Sheet, headed
from trisect.table.marks import SEVERAL

SHAPE_OPTIONS = (
    "transpose",
    "name_column",
    "weight_column",
    "label_column",
    "columns",
    "ignore",
    "scale",
    "graded",
    "orthopair",
)
"""The options that a publisher's own rules leave no room for."""


@dataclass(frozen=True)
class Layout:
    """A sheet is in this layout if its header has all the ``columns``, and it passes the ``test``.

    A ``long`` layout has a row per rating. ``files`` are the patterns of its name in a folder.
    """

    read: Callable[[Sheet, Reading], ParsedTable]
    columns: tuple[str, ...] = ()
    test: Callable[[Sheet], bool] = lambda _: True
    long: bool = False
    files: tuple[str, ...] = ()

    def fits(self, sheet: Sheet) -> bool:
        """Whether a sheet is in this layout."""
        return sheet.has(*self.columns) and self.test(sheet)


def sheet_beside(
    reading: Reading, own: Sequence[str], wanted: Sequence[str], *columns: str
) -> Sheet | None:
    """The file beside this one, if there is one and it has these columns.

    Its name is this one's, with a ``wanted`` part in place of an ``own`` part: S118_members.csv
    for S118_votes.csv. Either file may be gzipped.
    """
    if reading.path is None:
        return None
    stem = reading.path.name.partition(".csv")[0]
    part = next((part for part in own if part in stem), None)
    before, _, after = stem.rpartition(part) if part else ("", "", "")
    for name in (f"{before}{each}{after}.csv{gz}" for each in wanted for gz in ("", ".gz")):
        path = reading.path.with_name(name)
        if path.is_file():
            sheet = headed(read_side_file(reading_beside(path, reading)))
            return sheet if sheet.has(*columns) else None
    return None


def plain_id(text: str) -> str:
    """An id without the ".0" that a data frame gives it."""
    whole, _, part = text.partition(".")
    return whole if part and not part.strip("0") else text


def by_id(sheet: Sheet, key: str, values: Sequence[str]) -> dict[str, str]:
    """For each id in a column, the value of its row."""
    return dict(zip(map(plain_id, sheet.texts(key)), values, strict=True))


def several(pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    """For each key, its distinct values as one attribute, in order of first appearance."""
    values: dict[str, list[str]] = {}
    for key, value in dict.fromkeys(pairs):
        if value:
            values.setdefault(key, []).append(value)
    return {key: SEVERAL.join(its) for key, its in values.items()}


def issue_attributes(
    sheet: Sheet, ids: Sequence[str], issues: Sequence[str], columns: Mapping[str, str]
) -> dict[str, Sequence[str]]:
    """The issues' attributes, from a sheet whose rows are about the issues ``ids``.

    ``columns`` maps the name of each attribute to its header. One with no value is left out.
    """
    found: dict[str, Sequence[str]] = {}
    for name, key in columns.items():
        values = dict(zip(ids, sheet.texts(key), strict=True))
        if any(map(values.get, issues)):
            found[name] = [values.get(issue, "") for issue in issues]
    return found


def reading_beside(path: Path, reading: Reading) -> Reading:
    """The reading of another file, whose notes go with those of this one."""
    return Reading(printable(str(path)), {}, path, reading.notes, reading.files)
