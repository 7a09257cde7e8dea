"""The file that was named on the command line, which is the only one that Save may replace."""

import hashlib
import re
import zipfile
from dataclasses import dataclass, replace
from pathlib import Path

import trisect
from trisect import InputError, Origin, Situation
from trisect.table import marks
from trisect.table.origin import Role
from trisect.table.priorities import SHEET

_DOWNLOAD = "Download the table instead."
_OWN_ROLES = (Role.NAMES, Role.WEIGHTS, Role.LABELS, Role.ISSUE)
_PLAIN_PARTS = re.compile(
    r"\[Content_Types\]\.xml|(.*/)?_rels/.*|docProps/.*|.*/|xl/theme/.*|xl/printerSettings/.*"
    r"|xl/(workbook|styles|sharedStrings|worksheets/[^/]*)\.xml"
)


@dataclass(frozen=True)
class Home:
    """``digest`` is of the bytes that were read. ``obstacle`` says why Save is off, if it is."""

    path: Path
    digest: str
    obstacle: str = ""

    @classmethod
    def at(cls, path: Path) -> "Home":
        """Call it before the table is read, so that a change in between counts as one outside."""
        return cls(path.resolve(), _digest(path))

    def holding(self, table: Situation, *, is_whole: bool) -> "Home":
        """With the reason, if any, why writing this table back would lose something of the file."""
        if not is_whole:
            return replace(self, obstacle="the table was read with options")
        if self.path.suffix.lower() not in (".csv", ".xlsx") or not _has_own_layout(table):
            return replace(self, obstacle="it is not in trisect's own format")
        if self.path.suffix.lower() == ".xlsx" and not _is_plain_workbook(self.path, table):
            return replace(self, obstacle="it has sheets, formulas or remarks that would be lost")
        return self

    def saved(self, table: Situation) -> "Home":
        """Replace the file, whole or not at all."""
        name = self.path.name
        if self.obstacle:
            raise InputError(f"{name} is left as it is, since {self.obstacle}. {_DOWNLOAD}")
        if (
            self.path.suffix.lower() == ".csv"
            and table.priorities
            and not table.priorities.is_blank
        ):
            raise InputError(
                f"{name} has no room for priorities. Download the table as a workbook."
            )
        if _digest(self.path) != self.digest:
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


def _has_own_layout(table: Situation) -> bool:
    """The reader has a note for whatever it guessed or passed over."""
    columns = table.origin.columns
    has_own_header = bool(columns) and columns[0].name in (
        marks.NAME_HEADER,
        marks.GRADED_NAME_HEADER,
    )
    are_understood = all(
        column.role in _OWN_ROLES or marks.attribute_name(column.name) is not None
        for column in columns
    )
    return has_own_header and are_understood and not table.origin.notes


def _is_plain_workbook(path: Path, table: Situation) -> bool:
    """Whether it holds only values, on the sheets that the table came from."""
    import python_calamine

    if not zipfile.is_zipfile(path):
        return False
    with zipfile.ZipFile(path) as archive:
        parts = archive.namelist()
        sheets = (archive.read(part) for part in parts if part.startswith("xl/worksheets/"))
        has_formulas = any(re.search(rb"<(\w+:)?f[ />]", sheet) for sheet in sheets)
    if has_formulas or not all(map(_PLAIN_PARTS.fullmatch, parts)):
        return False
    with python_calamine.CalamineWorkbook.from_path(path) as workbook:
        others = [name for name in workbook.sheet_names if name.lower() != SHEET]
        return len(others) == 1 and len(workbook.sheet_names) == 1 + bool(table.priorities)
