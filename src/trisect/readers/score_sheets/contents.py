"""A score sheet as a reader has understood it, its limits, and the options that it takes."""

from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

from trisect.base.errors import InputError, printable
from trisect.readers.options import Reading, ReadOptions
from trisect.table.origin import Column, Origin
from trisect.table.scores import MOST_OPTIONS, MOST_PARTIES, Scores
from trisect.table.situation import Situation

LAYOUT = "score sheet"
# These say where the cells are and how they are spelt. The others are about ratings.
_APPLICABLE = {
    *("header", "skip_rows", "skip_last", "ignore", "sheet", "skip_hidden"),
    *("encoding", "decimal", "progress"),
}


@dataclass(frozen=True)
class SheetContents:
    """A score sheet as it was read. ``weights`` has every party, in order."""

    scores: Scores
    weights: dict[str, Fraction]
    columns: tuple[Column, ...] = ()
    encoding: str | None = None

    def finished(self, reading: Reading) -> Situation:
        """The checked Situation, with the notes and doubts of the reading."""
        doubts = tuple(reading.likeliest_doubts())
        origin = Origin(
            reading.source,
            LAYOUT,
            self.encoding,
            notes=tuple(dict.fromkeys([*reading.notes, *map(str, doubts)])),
            files=tuple(dict.fromkeys(reading.files)),
            columns=self.columns,
            doubts=doubts,
        )
        try:
            return Situation.of_scores(self.scores, self.weights, [*self.weights.values()], origin)
        except InputError as error:
            raise reading.error(str(error)) from error


def of_file(path: Path, folder: Reading) -> Reading:
    """The reading of one of a folder's files. It adds to the folder's notes and files."""
    return replace(folder, source=printable(str(path)), path=path, sheets={})


def refuse_options(reading: Reading) -> None:
    """Stop at an option that is about ratings."""
    reading.refuse(sorted(ReadOptions.__annotations__.keys() - _APPLICABLE), f"a {LAYOUT}")
    reading.refuse_no_header(f"a {LAYOUT}")


def check_size(reading: Reading, *, parties: int = 0, options: int = 0) -> None:
    """Refuse more parties or options than a score sheet may have."""
    for count, most, what in (parties, MOST_PARTIES, "parties"), (options, MOST_OPTIONS, "options"):
        if count > most:
            raise reading.error(f"it has more than {most:,} {what}, the limit of a {LAYOUT}.")
