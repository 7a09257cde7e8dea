"""The file that was named on the command line, which is the only one that Save may replace."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import trisect
from trisect import InputError, Origin, Situation
from trisect.render.export.rewriting import loss_on_rewriting
from trisect.render.export.table_file import omissions
from trisect.workbench.edits import is_editable

_DOWNLOAD = "Download the table instead."


@dataclass(frozen=True)
class SourceFile:
    """``digest`` is of the bytes that were read. ``obstacle`` says why Save is off, if it is.

    ``key`` finds its drafts. It has the options too, since other options make another table.
    """

    path: Path
    key: str
    digest: str
    obstacle: str = ""

    @classmethod
    def at(cls, path: Path, options: Mapping[str, Any]) -> "SourceFile":
        """Call it before the table is read, so that a change in between counts as one outside."""
        path = path.resolve()
        key = " ".join([str(path), *(f"{name}={options[name]}" for name in sorted(options))])
        return cls(path, key, _digest(path), "the table was read with options" if options else "")

    def holding(self, table: Situation) -> "SourceFile":
        """With the reason, if any, why this table may not be written back."""
        if not is_editable(table):
            return replace(self, obstacle="the table is too large to edit here")
        return replace(self, obstacle=self.obstacle or loss_on_rewriting(self.path, table))

    def saved(self, table: Situation, older_digest: str) -> "SourceFile":
        """Replace the file, whole or not at all, unless the table stems from an older one."""
        name = self.path.name
        if self.obstacle:
            raise InputError(f"{name} is left as it is, since {self.obstacle}. {_DOWNLOAD}")
        if omissions(table, self.path.suffix.lower()):
            raise InputError(
                f"{name} has no room for priorities. Download the table as a workbook."
            )
        if older_digest or _digest(self.path) != self.digest:
            raise InputError(
                f"{name} was changed or moved outside the workbench, so it is left as it is. "
                f"{_DOWNLOAD}"
            )
        trisect.write_table(table.with_origin(Origin()), self.path)
        return replace(self, digest=_digest(self.path))


def _digest(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""
