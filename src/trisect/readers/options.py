"""The keywords for reading a table, and what one reading carries along."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypedDict, cast

from trisect.base.errors import InputError, printable
from trisect.base.exact import Number
from trisect.base.names import NameList
from trisect.base.phrases import flag_of
from trisect.base.progress import Progress, silently


class ReadOptions(TypedDict, total=False):
    """Each is the plain name of a flag. None means that trisect works it out."""

    transpose: bool
    sheet: str | int | None
    encoding: str | None
    decimal: str | None
    header: bool | None
    name_column: str | None
    weight_column: str | None
    ignore: NameList | None
    long: str | Sequence[str] | None
    codes: str | Sequence[str] | Mapping[str, Number | None] | Mapping[int, Number | None] | None
    scale: str | Sequence[Number] | None
    graded: int | str | None
    orthopair: int | str | None
    progress: Progress | None


@dataclass(frozen=True)
class Reading:
    """One source being read. ``source`` names it in messages, and ``notes`` has the guesses."""

    source: str
    options: ReadOptions
    path: Path | None = None
    notes: list[str] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)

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
                raise self.error(f"{flag_of(name)} does not apply to {what}.")
