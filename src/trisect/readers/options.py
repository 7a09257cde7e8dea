"""The keywords for reading a table, and what one reading carries along."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from fractions import Fraction
from pathlib import Path
from typing import IO, Annotated, Any, TypeAlias, TypedDict, cast

from trisect.base.errors import Doubt, InputError, mention, printable, quote
from trisect.base.exact import (
    Number,
    is_percentage,
    number_text,
    to_fraction_within,
    to_whole_number,
)
from trisect.base.names import NameList
from trisect.base.option import Hook, Names, Option, Parsed, Switch, Text, Whole, Within
from trisect.base.progress import Progress, silently
from trisect.readers.grid import Grid
from trisect.readers.scales import Scales, scale_entries
from trisect.table.quota import chamber_entries

_PART = "Choosing from the table"
_FILE = "Reading the table"
AUTO = "auto"
MOST_GROUPS_FOUND = 15

Conditions: TypeAlias = str | Iterable[str] | Mapping[str, object]
"""``"party=democrat"``, a list of such, or ``{"party": "democrat"}``."""


def _count_or_percentage(value: object, what: str) -> int | str:
    if is_percentage(value):
        return f"{number_text(100 * to_fraction_within(value, f'{what}, as a share,', 0, 1))}%"
    return to_whole_number(value, f"{what}, unless it ends in %,", 0)


def _number_of_groups(value: object, what: str) -> int | str:
    text = str(value).strip().lower()
    if text not in (AUTO, *map(str, range(1, MOST_GROUPS_FOUND + 1))):
        takes = f"{AUTO}, or a number from 1 to {MOST_GROUPS_FOUND}"
        raise InputError(f"{what} takes {takes}, not {quote(value)}.")
    return text if text == AUTO else int(text)


# fmt: off


class PrepareOptions(TypedDict, total=False):
    """What is done to a table once it is read."""

    where: Annotated[Conditions | None, Option(
        _PART, "COLUMN=VALUE",
        "Choose agents by an attribute column, such as party=democrat. They are the clique where "
        "there is one, and else, or before a merge, the only rows.", repeats=True)]
    by: Annotated[str | None, Text(
        _PART, "COLUMN", "Merge the agents into groups by this attribute, such as party.")]
    min_rated: Annotated[int | str | None, Parsed(
        _PART, "N", "Drop the agents with fewer ratings. With %, a share of the issues.",
        parse=_count_or_percentage)]
    min_dissent: Annotated[Number | None, Within(
        _PART, "SHARE",
        "Drop the lopsided issues, whose smaller side has less than this share of those who take "
        "a side. 2.5% is usual for roll calls.", high=Fraction(1, 2))]
    issues_where: Annotated[Conditions | None, Option(
        _PART, "ATTRIBUTE=VALUE", "Only the issues with this attribute, such as year=2022.",
        repeats=True)]
    coarse: Annotated[bool | None, Switch(
        _PART, "", "Take each graded rating as simply for, neutral or against.")]
    chamber: Annotated[str | Iterable[str] | Mapping[str, Number | None] | None, Parsed(
        _PART, "COLUMN[=QUOTA]",
        "This column holds the seats of a further chamber, where a coalition must win too: by "
        "default with more than half.", repeats=True, parse=chamber_entries)]
    find_groups: Annotated[int | str | None, Parsed(
        _PART, "auto|K",
        "Find this many groups who rate alike, or as many as there are. They become the attribute "
        "opinion-group.", parse=_number_of_groups)]


class ReadOptions(PrepareOptions, total=False):
    """The reading part of the table of options. What is not given, trisect works out."""

    columns: Annotated[NameList | None, Names(
        _PART, "COLUMNS",
        "Only these columns hold ratings: names, numbers, ranges (q1..q9) and patterns (q*).")]
    transpose: Annotated[bool | None, Switch(_FILE, "", "The rows are issues, not agents.")]
    long: Annotated[str | Sequence[str] | None, Option(
        _FILE, "AGENT,ISSUE,RATING", "The table has a row per rating, in these three columns.")]
    header: Annotated[bool | None, Switch(
        _FILE, "", "Whether the first row holds names.", None, opposite="--no-header")]
    header_rows: Annotated[int | str | None, Whole(
        _FILE, "N", "How many rows make the header.", least=1)]
    skip_rows: Annotated[int | str | None, Whole(_FILE, "N", "Rows to skip above the header.")]
    skip_last: Annotated[int | str | None, Whole(_FILE, "N", "Rows to skip at the end.")]
    name_column: Annotated[str | None, Text(
        _FILE, "NAME|none", "The column that names the rows.")]
    weight_column: Annotated[str | None, Text(
        _FILE, "NAME|none", "The column that weighs the rows.")]
    label_column: Annotated[str | None, Text(
        _FILE, "NAME", "The column with the issues' texts, in a transposed or long table.")]
    ignore: Annotated[NameList | None, Names(_FILE, "COLUMNS", "Columns that are not issues.")]
    codes: Annotated[str | Sequence[str] | Mapping[Any, Number | None] | None, Option(
        _FILE, "CODES", "What the cells mean, as in 1=for,2=neutral,3=against,9=missing.",
        repeats=True)]
    scale: Annotated[Scales | None, Parsed(
        _FILE, "[COLUMNS=]LOW:HIGH",
        "Graded ratings from numbers. With 1:5, 1 is fully against and 5 fully for. With "
        "q1,q2=1:5, only those columns are on this scale.", repeats=True, parse=scale_entries)]
    graded: Annotated[int | str | None, Text(
        _FILE, "5|7|auto",
        "Graded ratings from five- or seven-point wording, or from each column's own.")]
    orthopair: Annotated[int | str | None, Text(
        _FILE, "Q",
        "Graded ratings from pairs (support, opposition). 1 is for intuitionistic pairs, and 2 "
        "for Pythagorean ones.")]
    sheet: Annotated[str | int | None, Text(
        _FILE, "NAME", "A workbook's sheet, by name or number.")]
    skip_hidden: Annotated[bool | None, Switch(
        _FILE, "", "Leave out a workbook's hidden rows and columns.")]
    encoding: Annotated[str | None, Text(_FILE, "NAME", "The text's encoding, such as cp1252.")]
    decimal: Annotated[str | None, Text(_FILE, ".|,", "The decimal mark in weights.")]
    progress: Annotated[Progress | None, Hook(
        _FILE, "a function", "Told the task, how much of it is done, and how much there is.")]


# fmt: on

# These apply to a file of weights or to a table that is read, so they may come with any source.
_GENERAL = {"encoding", "decimal", "progress", *PrepareOptions.__annotations__}
TABLE_OPTIONS = sorted(ReadOptions.__annotations__.keys() - _GENERAL)


class Likelihood(IntEnum):
    """How strongly the evidence speaks for another reading."""

    POSSIBLE = 1
    EVEN = 2
    LIKELY = 3


@dataclass(frozen=True)
class Reading:
    """One source being read. ``source`` names it in messages, and ``notes`` has the guesses.

    ``stream`` is a file that the user opened. ``path`` is where the content lies, if known.
    ``folder`` is set where the user named a folder, and ``path`` was found in it. ``sheets`` has
    the cells of a workbook's sheets that go with the table. ``is_of_priorities`` is set where
    they are wanted, and not the table.
    """

    source: str
    options: ReadOptions
    path: Path | None = None
    notes: list[str] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)
    stream: IO[Any] | None = None
    folder: Path | None = None
    sheets: dict[str, Grid] = field(default_factory=dict)
    doubts: list[tuple[Likelihood, Doubt]] = field(default_factory=list)
    is_of_priorities: bool = False

    @property
    def progress(self) -> Progress:
        """Where to report how far the reading is."""
        return self.options.get("progress") or silently

    @property
    def transposed(self) -> bool:
        """Whether the rows are issues."""
        return bool(self.options.get("transpose"))

    def doubt(self, likelihood: Likelihood, about: str, options: ReadOptions | None = None) -> None:
        """Record another way to read it, and the options that do."""
        self.doubts.append((likelihood, Doubt(about, options or {})))

    def likeliest_doubts(self) -> list[Doubt]:
        """All the doubts, the likeliest first, and else in the order that they arose."""
        return [doubt for _, doubt in sorted(self.doubts, key=lambda each: -each[0])]

    def error(self, message: str) -> InputError:
        """An error about this source. The message may hold what another library said of it."""
        return InputError(f"{self.source}: {printable(message)}")

    def assuming(self, options: ReadOptions) -> "Reading":
        """The same reading, with these options where the user gave none."""
        given = {name: value for name, value in self.options.items() if value is not None}
        return replace(self, options=cast("ReadOptions", {**options, **given}))

    def refuse(self, names: Sequence[str], what: str) -> None:
        """Stop if an option was given that would have no effect."""
        for name in names:
            if self.options.get(name) not in (None, False):
                raise self.error(f"{mention(name)} does not apply to {what}.")

    def refuse_no_header(self, what: str) -> None:
        """Stop at ``header=False``, which ``refuse`` would take for a switch that is off."""
        if self.options.get("header") is False:
            raise self.error(f"{mention('header', False)} does not apply to {what}.")
