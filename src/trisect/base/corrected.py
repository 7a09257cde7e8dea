"""A file with other texts in some of its cells, for whatever takes a path."""

from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

Corrections: TypeAlias = tuple[tuple[tuple[int, int], str], ...]
"""Each new text, after the numbers of its row and column in the file."""


@dataclass(frozen=True)
class CorrectedFile:
    """The file itself stays as it is. A reader applies ``cells`` to the grid that it has read."""

    path: Path
    cells: Corrections

    def __fspath__(self) -> str:
        return str(self.path)


def corrections_of(source: object) -> Corrections:
    """There are none for any other source."""
    return source.cells if isinstance(source, CorrectedFile) else ()
