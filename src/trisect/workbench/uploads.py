"""Files that the browser sends, in a folder that goes when the server does."""

import os
import re
import shutil
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path, PurePath

from werkzeug.datastructures import FileStorage
from werkzeug.utils import secure_filename

import trisect
from trisect import InputError, Origin, Preview, Situation
from trisect.base.corrected import CorrectedFile, Corrections
from trisect.base.errors import printable
from trisect.base.phrases import counted, shortened
from trisect.readers.options import ReadOptions
from trisect.table.origin import Role
from trisect.workbench.query import Query

MOST_BYTES = 200_000_000
MOST_FILES = 500
TOO_LARGE = (
    f"The page takes at most {MOST_FILES} files, of {MOST_BYTES // 10**6} MB in all. "
    "Name a larger table on the command line: trisect serve TABLE."
)
_LONGEST_NAME = 100
_FILES_LOOKED_AT = 3
_LARGEST_TABLE_OF_DEMANDS = 200_000
# What browsers and file managers add to the name of a second copy.
_COPY_MARK = re.compile(r"(?: ?\([0-9]+\)| - Copy| copy(?: [0-9]+)?)+(?=\.|$)")


@dataclass(frozen=True)
class Upload:
    """One file, or the folder of an export's files. ``title`` is never used as a path.

    ``parts`` has each of several files as an upload of its own.
    """

    folder: Path
    path: Path
    title: str
    parts: tuple["Upload", ...] = ()

    def preview(self, reading: Query, corrections: Corrections = ()) -> Preview:
        """How it reads with these options, and with other texts in some cells."""
        return _preview(CorrectedFile(self.path, corrections), reading)

    def drafted_sheet(self, reading: Query, corrections: Corrections) -> Situation | None:
        """The score sheet that it gives as a table of demands, if it can be one."""
        if self.parts or self.path.stat().st_size > _LARGEST_TABLE_OF_DEMANDS:
            return None
        with suppress(InputError):
            file = CorrectedFile(self.path, corrections)
            sheet = trisect.sheet(file, **reading.keywords(ReadOptions))
            return sheet.with_origin(Origin(self.title))
        return None

    def part(self, name: str) -> "Upload":
        """One of its files, by the name under which it is stored."""
        for each in self.parts:
            if each.path.name == name:
                return each
        raise InputError("That upload has no such file. Drop the files again.")

    @property
    def is_unrelated(self) -> bool:
        """Whether these are several files, and no publisher's rules apply to them."""
        if not self.parts:
            return False
        preview = self.preview(Query())
        if preview.table or any(each.role is Role.LAYOUT for each in preview.columns):
            return False
        # Forms that do not go together are refused as a whole, with the reason.
        first = (part.preview(Query()).table for part in self.parts[:_FILES_LOOKED_AT])
        return not any(table and table.scores for table in first)

    def plain(self, message: str) -> str:
        """A message about it, without the folder that the user never chose."""
        if self.path != self.folder:
            message = message.replace(str(self.path), self.title)
        return message.replace(f"{self.folder}{os.sep}", "").replace(str(self.folder), "The upload")

    def adopted(self, table: Situation) -> Situation:
        """A table that was read from it, with no trace of that folder."""
        origin = table.origin
        notes = tuple(map(self.plain, origin.notes))
        # It stays empty where cells were corrected, since no file gives that table.
        name = origin.reads_from and ("FOLDER" if self.parts else self.title)
        priorities = table.priorities
        return replace(
            table,
            priorities=priorities and replace(priorities, source=self.plain(priorities.source)),
            origin=replace(origin, source=self.title, notes=notes, files=(), reads_from=name),
        )


class Uploads:
    """The uploads of this run, each under a random name that its import screen's address holds."""

    def __init__(self) -> None:
        self._root = tempfile.TemporaryDirectory(prefix="trisect-", ignore_cleanup_errors=True)
        self._uploads: dict[str, Upload] = {}

    def add(self, files: Sequence[FileStorage]) -> str:
        """Store the files of one table, and give their name."""
        if not files:
            raise InputError("Choose a file, or paste some cells.")
        folder = Path(tempfile.mkdtemp(dir=self._root.name))
        try:
            paths = [_stored(file, folder, number) for number, file in enumerate(files, 1)]
        except OSError as error:
            shutil.rmtree(folder, ignore_errors=True)
            raise InputError(f"The upload cannot be stored: {error.strerror}.") from error
        titles = (printable(shortened(file.filename or "Table", _LONGEST_NAME)) for file in files)
        parts = tuple(Upload(folder, *each) for each in zip(paths, titles, strict=True))
        whole = Upload(folder, folder, f"Export of {counted(len(paths), 'file')}", parts)
        self._uploads[folder.name] = whole if len(parts) > 1 else parts[0]
        return folder.name

    def get(self, name: str) -> Upload:
        """The upload with this name."""
        if name not in self._uploads:
            raise InputError("That upload is gone. Drop the file again.")
        return self._uploads[name]

    def close(self) -> None:
        """Delete all the uploaded files."""
        _preview.cache_clear()
        self._root.cleanup()


def _stored(file: FileStorage, folder: Path, number: int) -> Path:
    """Save a file under a safe form of its name, by which an export's files find each other."""
    given = PurePath(_COPY_MARK.sub("", (file.filename or "")[-_LONGEST_NAME:]))
    parts = [secure_filename(given.stem) or "table", secure_filename(given.suffix)]
    path = folder / ".".join(filter(None, parts))
    while path.exists():
        path = path.with_name(f"{number}-{path.name}")
    file.save(path)
    return path


@lru_cache(maxsize=6)
def _preview(file: CorrectedFile, reading: Query) -> Preview:
    return trisect.preview(file, **reading.keywords(ReadOptions))
