"""The files that lie beside a publisher's votes, and joining them to the votes by id."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from trisect.base.errors import printable
from trisect.readers.containers.files import read_side_file
from trisect.readers.options import Reading
from trisect.readers.sheet import Sheet, headed
from trisect.table.marks import SEVERAL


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
    """An id as written before a data frame made a float of it."""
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
