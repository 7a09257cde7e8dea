"""Cells of a workbook that hold no answer, though they seem to: errors and uncalculated formulas.

Calamine tells neither from other cells, so they are looked for in the workbook's XML.
"""

import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from trisect.base.phrases import listed
from trisect.readers.containers.workbook_hidden import may_hide
from trisect.readers.containers.workbook_parts import ODS_CONTENT, blocks_of, outline_of
from trisect.readers.options import Reading

# Some programs give every tag a prefix, as in <x:c>.
_CELL = re.compile(
    rb"""<(?:\w+:)?c
    (?![^<>e]*+><(?:\w+:)?v>[^<])  # Most cells hold a plain value, and are passed over at once.
    (?>\s+(?:r=["'](?P<column>[A-Z]+)|t=["'](?P<kind>\w+))?[^\s<>]*)*(?<!/)>\s*+
    (?:<(?:\w+:)?(?P<formula>f)\b[^<>]*+(?:(?<=/)>|>[^<]*+</[\w:]+>))?\s*+
    (?:<(?:\w+:)?v\b[^<>]*+(?:(?<=/)>|>(?P<value>[^<]*+)</[\w:]+>))?\s*+
    </(?:\w+:)?c>""",
    re.VERBOSE,
)
_SIGNS_OF_FLAWS = (b"<f", b":f>", b":f ", b'"e"', b"'e'", b"v/>", b"v />", b"v></v", b"v></x:v")
_ERROR_VALUE = re.compile(rb"#[A-Z0-9/_]{1,20}[!?]?|Err:[0-9]{3}")
_ODS_ERROR = re.compile(rb'value-type="error"[^<>]*+>\s*+<text:p>([^<]*+)')
_NOT_AVAILABLE = "#N/A"


@dataclass
class Flaws:
    """One sheet's errors and uncalculated formulas, and whether it may hide rows or columns."""

    errors: set[str] = field(default_factory=set)
    may_hide: bool = False
    has_no_result: bool = False
    has_empty_text: bool = False
    zero_columns: set[bytes] = field(default_factory=set)
    """The columns with a formula that shows 0, in a workbook that asks to be recalculated."""
    calculated_columns: set[bytes] = field(default_factory=set)
    """The columns with a formula that shows something else."""

    @property
    def dummy_columns(self) -> set[bytes]:
        """A program that cannot work formulas out may save 0 as the result of each."""
        return self.zero_columns - self.calculated_columns

    def notes(self) -> Iterator[str]:
        """A note on each kind of flaw that was found."""
        remedy = "Open the workbook in a spreadsheet program, recalculate it and save it."
        # #N/A is how a spreadsheet says that a value is missing.
        if errors := sorted(self.errors - {_NOT_AVAILABLE}):
            yield f"The workbook has cells that give {listed(errors)}. They are read as empty."
        if self.has_no_result:
            yield f"Formulas with no saved result are read as empty. {remedy}"
        if self.dummy_columns:
            yield (
                f"The formulas{_in_columns(self.dummy_columns)} were never calculated: all show 0, "
                f"and the workbook asks to be recalculated. They are read as empty. {remedy}"
            )
        if mixed := self.zero_columns & self.calculated_columns:
            yield (
                f"Some formulas{_in_columns(mixed)} show 0 and are read so, but may never have "
                f"been calculated: the workbook asks to be recalculated. {remedy}"
            )


def _in_columns(columns: set[bytes]) -> str:
    letters = sorted((column.decode() for column in columns if column), key=lambda x: (len(x), x))
    return f" in column{'s' * (len(letters) > 1)} {listed(letters)}" if letters else ""


def find_and_mend(
    archive: zipfile.ZipFile, copy: Path, reading: Reading
) -> tuple[dict[str | None, Flaws], bool]:
    """The flaws by sheet name (None for all sheets), and whether ``copy`` was written.

    The copy has the flawed cells emptied. Every part is read, which proves the sizes that the
    archive declares.
    """
    sheet_of_part, recalculates = outline_of(archive)
    found: dict[str, Flaws] = defaultdict(Flaws)
    for part in archive.namelist():
        for block in blocks_of(archive, part, reading):
            if part in sheet_of_part:
                _inspect(block, found[part], recalculates)
            if part in sheet_of_part or part == ODS_CONTENT:
                found[part].may_hide |= may_hide(block, is_ods=part not in sheet_of_part)
            if part == ODS_CONTENT and b'"error"' in block:
                found[part].errors.update(map(_error_name, _ODS_ERROR.findall(block)))
    to_mend = {
        part: flaws
        for part, flaws in found.items()
        if part in sheet_of_part and (flaws.errors or flaws.has_empty_text or flaws.dummy_columns)
    }
    if to_mend:
        _write_mended(archive, to_mend, copy, reading)
    return {sheet_of_part.get(part): flaws for part, flaws in found.items()}, bool(to_mend)


def _inspect(block: bytes, flaws: Flaws, recalculates: bool) -> None:
    if not any(sign in block for sign in _SIGNS_OF_FLAWS):
        return
    for column, kind, formula, value in set(_CELL.findall(block)):
        if kind == b"e":
            flaws.errors.add(_error_name(value))
        elif not formula:
            flaws.has_empty_text |= kind == b"s" and not value
        elif not value:
            # A result that is text may well be empty.
            flaws.has_no_result |= kind != b"str"
        elif not _is_zero(kind, value):
            flaws.calculated_columns.add(column)
        elif recalculates:
            flaws.zero_columns.add(column)


def _write_mended(
    archive: zipfile.ZipFile, to_mend: dict[str, Flaws], copy: Path, reading: Reading
) -> None:
    with zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as mended:
        for part in dict.fromkeys(archive.namelist()):
            blocks = blocks_of(archive, part, reading)
            if part in to_mend:
                empty = partial(_emptied, to_mend[part].dummy_columns)
                blocks = (_CELL.sub(empty, block) for block in blocks)
            with mended.open(part, "w", force_zip64=True) as content:
                content.writelines(blocks)


def _emptied(dummy_columns: set[bytes], cell: re.Match[bytes]) -> bytes:
    """The cell's XML, without its content if that is flawed.

    Some versions of Calamine refuse newer errors, and take an empty text for the first text.
    """
    column, kind, formula, value = cell.groups(b"")
    is_dummy = formula and _is_zero(kind, value) and column in dummy_columns
    if is_dummy or kind == b"e" or (kind == b"s" and not value):
        # The cell itself stays, since the next may have no address of its own.
        return cell[0][: cell[0].index(b">")] + b"/>"
    return cell[0]


def _is_zero(kind: bytes, value: bytes) -> bool:
    return value in (b"0", b"0.0") and kind != b"b"


def _error_name(value: bytes) -> str:
    return value.decode() if _ERROR_VALUE.fullmatch(value) else "an error"
