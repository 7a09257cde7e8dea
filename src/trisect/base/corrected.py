"""A path that carries corrections to some of its file's cells."""

from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

Corrections: TypeAlias = tuple[tuple[tuple[int, int], str], ...]
"""Each corrected cell as ((row, column), text), numbered as in the file."""


@dataclass(frozen=True)
class CorrectedFile:
    """A path with corrected ``cells``, which a reader applies to its grid and not to the file."""

    path: Path
    cells: Corrections

    def __fspath__(self) -> str:
        return str(self.path)


def corrections_of(source: object) -> Corrections:
    """The corrected cells of a ``CorrectedFile``, and none for any other source."""
    return source.cells if isinstance(source, CorrectedFile) else ()
