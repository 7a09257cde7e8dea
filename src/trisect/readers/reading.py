"""Reading a table in trisect's own CSV format."""

import csv
import io
import os
import sys
from fractions import Fraction
from pathlib import Path

from trisect.errors import InputError, quote
from trisect.examples import example
from trisect.names import folded
from trisect.situation import Origin, Situation
from trisect.weights import to_weight

_RATINGS = {"1": 1, "+1": 1, "0": 0, "-1": -1, "": None}


def read(source: str | os.PathLike[str]) -> Situation:
    """Read a CSV file, ``-`` for standard input, or ``example:NAME``."""
    name = os.fspath(source)
    if name.startswith("example:"):
        return example(name.removeprefix("example:"))
    (_, header), *body = read_rows(name)
    weight_column = next((at for at, cell in enumerate(header) if at and _is_weight(cell)), None)
    columns = [at for at in range(1, len(header)) if at != weight_column]
    rows = [(number, row) for number, row in body if not _is_weight(row[0])]
    if not rows or not columns:
        raise InputError(f"{name}: the table needs a row of ratings below its header.")

    def place(number: int, column: int) -> str:
        return f"{name}, row {number}, column {quote(header[column])}"

    def rating(number: int, row: list[str], column: int) -> int | None:
        if row[column] not in _RATINGS:
            raise InputError(f"{place(number, column)}: {quote(row[column])} is not 1, 0 or -1.")
        return _RATINGS[row[column]]

    seen: dict[str, int] = {}
    for number, row in body:
        if len(row) != len(header):
            raise InputError(f"{name}, row {number}: {len(row)} cells under {len(header)} headers.")
        if seen.setdefault(row[0], number) != number:
            raise InputError(f"{place(number, 0)}: {quote(row[0])} is in row {seen[row[0]]} too.")
    agent_weights: list[Fraction] | None = None
    if weight_column is not None:
        agent_weights = [to_weight(row[weight_column], place(n, weight_column)) for n, row in rows]
    issue_weights = [
        to_weight(row[column], place(number, column))
        for number, row in body
        if _is_weight(row[0])
        for column in columns
    ]
    return Situation(
        [[rating(number, row, column) for column in columns] for number, row in rows],
        [row[0] for _, row in rows],
        [header[column] for column in columns],
        agent_weights,
        issue_weights or None,
        origin=Origin(source=name, layout="one row per agent", encoding="utf-8"),
    )


def read_rows(name: str) -> list[tuple[int, list[str]]]:
    """The filled rows of a CSV file, each with its number."""
    try:
        data = sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()
        lines = csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""))
        rows = [(n, [cell.strip() for cell in row]) for n, row in enumerate(lines, 1) if any(row)]
    except (OSError, UnicodeDecodeError, csv.Error) as error:
        raise InputError(f"{name} cannot be read: {error}.") from error
    if not rows:
        raise InputError(f"{name} is empty.")
    return rows


def _is_weight(cell: str) -> bool:
    return folded(cell) == "weight"
