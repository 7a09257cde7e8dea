"""The file or folder that was named on the command line. Save may replace no other."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import trisect
from trisect import InputError, Origin, Situation
from trisect.base.errors import printable
from trisect.render.export.rewriting import casualties, loss_on_rewriting, rewrite
from trisect.render.export.table_file import omissions
from trisect.workbench.edits import is_editable

_DOWNLOAD = "Download the table instead."


class Contents(NamedTuple):
    """What was read, with the file as it then stood and the digest of its bytes."""

    source_file: "SourceFile"
    table: Situation
    digest: str


@dataclass(frozen=True)
class SourceFile:
    """The file with its reading options. ``obstacle`` says why Save is off, if it is."""

    path: Path
    options: Mapping[str, Any]
    obstacle: str = ""

    @property
    def title(self) -> str:
        """The file's name, for a page."""
        return printable(self.path.absolute().name)

    @property
    def key(self) -> str:
        """Identifies the file in its drafts. Other options make another table, so they count."""
        options = (f"{name}={self.options[name]}" for name in sorted(self.options))
        return " ".join([str(self.path.resolve()), *options])

    def read(self) -> Contents:
        """Read the table. The digest comes first, so a change meanwhile counts as one outside."""
        digest = self.digest()
        table = trisect.show(self.path, **self.options).table
        return Contents(replace(self, obstacle=self._obstacle_for(table)), table, digest)

    def digest(self) -> str:
        """The SHA-256 of the file as it is now, or "" for a folder or a missing file."""
        try:
            with self.path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
        except OSError:
            return ""

    def seems_changed(self, digest: str) -> bool:
        """Whether its digest is another. Every page asks, so that is cached by size and time."""
        try:
            status = self.path.stat()
        except OSError:
            return bool(digest)
        return _digest_at(self.path, status.st_size, status.st_mtime_ns) != digest

    def casualties(self) -> list[str]:
        """What Save would drop beside the table."""
        return casualties(self.path) if self.path.exists() else []

    def check_room_for(self, table: Situation) -> None:
        """Refuse a table that may not be written to this file."""
        if self.obstacle:
            raise InputError(f"{self.title} is left as it is, since {self.obstacle}. {_DOWNLOAD}")
        if omissions(table, self.path.suffix.lower()):
            raise InputError(
                f"{self.title} has no room for priorities. Download the table as a workbook."
            )

    def write(self, table: Situation) -> None:
        """Replace the file, whole or not at all, in the style that it has."""
        # The origin's files are left out, since the library refuses to write over those.
        origin = Origin(weighs_seats=table.origin.weighs_seats, chambers=table.origin.chambers)
        table = table.with_origin(origin)
        if self.path.exists():
            rewrite(self.path, table)
        else:
            trisect.write_table(table, self.path)

    def _obstacle_for(self, table: Situation) -> str:
        if self.path.is_dir():
            return "it is a folder"
        if not is_editable(table):
            return "the table is too large to edit here"
        if self.options.keys() - {"chamber"}:
            return "the table was read with options"
        return loss_on_rewriting(self.path, table)


@lru_cache(maxsize=1)
def _digest_at(path: Path, _size: int, _time: int) -> str:
    return SourceFile(path, {}).digest()
