"""The keywords for reading a table, and what one reading carries along."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import IO, Annotated, Any, TypedDict, cast

from trisect.base.errors import InputError, printable
from trisect.base.exact import Number
from trisect.base.mentions import mention
from trisect.base.names import NameList
from trisect.base.option import Hook, Names, Option, Switch, Text
from trisect.base.progress import Progress, silently

_FILE = "Reading the table (only where a message asks)"

# fmt: off


class ReadOptions(TypedDict, total=False):
    """The reading part of the table of options. What is not given, trisect works out."""

    transpose: Annotated[bool | None, Switch(_FILE, "", "The rows are issues, not agents.")]
    long: Annotated[str | Sequence[str] | None, Option(
        _FILE, "AGENT,ISSUE,RATING", "The table has a row per rating, in these three columns.")]
    header: Annotated[bool | None, Switch(
        _FILE, "", "Whether the first row holds names.", None, opposite="--no-header")]
    name_column: Annotated[str | None, Text(
        _FILE, "NAME|none", "The column that names the rows.")]
    weight_column: Annotated[str | None, Text(
        _FILE, "NAME|none", "The column that weighs the rows.")]
    ignore: Annotated[NameList | None, Names(_FILE, "COLUMNS", "Columns that are not issues.")]
    codes: Annotated[str | Sequence[str] | Mapping[Any, Number | None] | None, Option(
        _FILE, "CODES", "What the cells mean, as in 1=for,2=neutral,3=against,9=missing.",
        repeats=True)]
    scale: Annotated[str | Sequence[Number] | None, Option(
        _FILE, "LOW:HIGH",
        "Graded ratings from numbers. With 1:5, 1 is fully against and 5 fully for.", joiner=":")]
    graded: Annotated[int | str | None, Text(
        _FILE, "5|7", "Graded ratings from five- or seven-point agreement wording.")]
    orthopair: Annotated[int | str | None, Text(
        _FILE, "Q",
        "Graded ratings from pairs (support, opposition). 1 is for intuitionistic pairs, and 2 "
        "for Pythagorean ones.")]
    sheet: Annotated[str | int | None, Text(
        _FILE, "NAME", "A workbook's sheet, by name or number.")]
    encoding: Annotated[str | None, Text(_FILE, "NAME", "The text's encoding, such as cp1252.")]
    decimal: Annotated[str | None, Text(_FILE, ".|,", "The decimal mark in weights.")]
    progress: Annotated[Progress | None, Hook(
        _FILE, "a function", "Told the task, how much of it is done, and how much there is.")]


# fmt: on

# The others also apply to a file of weights, so they may come with any table.
TABLE_OPTIONS = sorted(ReadOptions.__annotations__.keys() - {"encoding", "decimal", "progress"})


@dataclass(frozen=True)
class Reading:
    """One source being read. ``source`` names it in messages, and ``notes`` has the guesses.

    ``stream`` is a file that the user opened. ``path`` is where the content lies, if known.
    ``folder`` is set where the user named a folder, and ``path`` was found in it.
    """

    source: str
    options: ReadOptions
    path: Path | None = None
    notes: list[str] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)
    stream: IO[Any] | None = None
    folder: Path | None = None

    @property
    def progress(self) -> Progress:
        """Where to report how far the reading is."""
        return self.options.get("progress") or silently

    @property
    def transposed(self) -> bool:
        """Whether the rows are issues."""
        return bool(self.options.get("transpose"))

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
