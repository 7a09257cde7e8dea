"""Cells of a workbook that hold no answer, though they seem to: errors and uncalculated formulas.

Calamine tells neither from other cells, so they are looked for in the workbook's XML.
"""

import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path, PurePosixPath

from trisect.base.phrases import listed
from trisect.readers.containers.stream import CHUNK_BYTES, chunks
from trisect.readers.containers.workbook_hidden import (
    Hidden,
    hidden_in_ods,
    hidden_in_xlsx,
    may_hide,
)
from trisect.readers.containers.workbook_percentages import (
    percentages_in_ods,
    percentages_in_xlsx,
    with_percent_signs,
)
from trisect.readers.containers.xml_tags import UNREADABLE, tags_in
from trisect.readers.grid import Grid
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
_SIGNS_OF_DOUBT = (b"<f", b":f>", b":f ", b'"e"', b"'e'", b"v/>", b"v />", b"v></v", b"v></x:v")
_ERROR_VALUE = re.compile(rb"#[A-Z0-9/_]{1,20}[!?]?|Err:[0-9]{3}")
_ODS_ERROR = re.compile(rb'value-type="error"[^<>]*+>\s*+<text:p>([^<]*+)')
_NOT_AVAILABLE = "#N/A"


@dataclass
class Doubts:
    """What one sheet has of such cells."""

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
        """What the user should know."""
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


def copy_without_doubts(
    archive: zipfile.ZipFile, copy: Path, reading: Reading
) -> tuple[dict[str | None, Doubts], bool]:
    """The doubts by sheet name (None for all sheets), and whether a copy had to be written.

    Every part is read, which proves the sizes that the archive declares.
    """
    sheet_of_part, recalculates = _contents(archive)
    found: dict[str, Doubts] = defaultdict(Doubts)
    for part in archive.namelist():
        for block in _blocks(archive, part, reading):
            if part in sheet_of_part:
                _inspect(block, found[part], recalculates)
            if part in sheet_of_part or part == "content.xml":
                found[part].may_hide |= may_hide(block, is_ods=part not in sheet_of_part)
            if part == "content.xml" and b'"error"' in block:
                found[part].errors.update(map(_error_name, _ODS_ERROR.findall(block)))
    to_mend = {
        part: doubts
        for part, doubts in found.items()
        if part in sheet_of_part
        and (doubts.errors or doubts.has_empty_text or doubts.dummy_columns)
    }
    if to_mend:
        _write_mended(archive, to_mend, copy, reading)
    return {sheet_of_part.get(part): doubts for part, doubts in found.items()}, bool(to_mend)


def hidden_in(archive: zipfile.ZipFile, sheet: str, reading: Reading) -> Hidden:
    """The hidden rows and columns of one sheet."""
    part = _part_of(archive, sheet)
    try:
        if part:
            return hidden_in_xlsx(_blocks(archive, part, reading))
        return hidden_in_ods(_blocks(archive, "content.xml", reading)).get(sheet, Hidden())
    except UNREADABLE:
        if reading.options.get("skip_hidden"):
            raise reading.error("the workbook is too damaged to tell what is hidden.") from None
        return Hidden()


def as_shown(grid: Grid, archive: zipfile.ZipFile, sheet: str, reading: Reading) -> Grid:
    """One sheet's grid, with the signs of its percentages."""
    part = _part_of(archive, sheet)
    styles = next((name for name in archive.namelist() if name.lower() == "xl/styles.xml"), None)
    if part is None:
        cells = percentages_in_ods(_blocks(archive, "content.xml", reading), sheet, grid)
    else:
        formats = _blocks(archive, styles, reading) if styles else ()
        cells = percentages_in_xlsx(formats, _blocks(archive, part, reading))
    try:
        return with_percent_signs(grid, cells)
    except UNREADABLE:
        raise reading.error("the workbook is too damaged to tell its percentages.") from None


def _part_of(archive: zipfile.ZipFile, sheet: str) -> str | None:
    return next((part for part, name in _contents(archive)[0].items() if name == sheet), None)


def _contents(archive: zipfile.ZipFile) -> tuple[dict[str, str], bool]:
    """The name of the sheet in each part, and whether the workbook asks to be recalculated."""
    part_named = {PurePosixPath(part).name.lower(): part for part in archive.namelist()}
    target_of = {
        link.get("Id"): PurePosixPath(link.get("Target", "")).name.lower()
        for link in _elements(archive, part_named.get("workbook.xml.rels"))
    }
    sheet_of_part, recalculates = {}, False
    for attributes in _elements(archive, part_named.get("workbook.xml")):
        part = part_named.get(target_of.get(attributes.get("id"), "/"))
        if part and "sheetId" in attributes:
            sheet_of_part[part] = attributes.get("name", "")
        recalculates |= attributes.get("fullCalcOnLoad") in ("1", "true")
    return sheet_of_part, recalculates


def _elements(archive: zipfile.ZipFile, part: str | None) -> list[dict[str, str]]:
    """The attributes of as many as can be read. Whether it is damaged is for Calamine to say."""
    elements: list[dict[str, str]] = []
    if part is not None:
        with archive.open(part) as content, suppress(*UNREADABLE):
            elements.extend(its for _, its in tags_in([content.read(CHUNK_BYTES)]))
    return elements


def _blocks(archive: zipfile.ZipFile, part: str, reading: Reading) -> Iterator[bytes]:
    """A part in pieces that end between cells."""
    rest = b""
    with archive.open(part) as content:
        for chunk in chunks(content, reading):
            block = rest + chunk
            end = max(chunk.rfind(b"</c>"), chunk.rfind(b":c>") - 1)
            cut = len(block) if end < 0 else len(rest) + end + len(b"</c>")
            yield block[:cut]
            rest = block[cut:]
    yield rest


def _inspect(block: bytes, doubts: Doubts, recalculates: bool) -> None:
    if not any(sign in block for sign in _SIGNS_OF_DOUBT):
        return
    for column, kind, formula, value in set(_CELL.findall(block)):
        if kind == b"e":
            doubts.errors.add(_error_name(value))
        elif not formula:
            doubts.has_empty_text |= kind == b"s" and not value
        elif not value:
            # A result that is text may well be empty.
            doubts.has_no_result |= kind != b"str"
        elif not _is_zero(kind, value):
            doubts.calculated_columns.add(column)
        elif recalculates:
            doubts.zero_columns.add(column)


def _write_mended(
    archive: zipfile.ZipFile, to_mend: dict[str, Doubts], copy: Path, reading: Reading
) -> None:
    with zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as mended:
        for part in dict.fromkeys(archive.namelist()):
            blocks = _blocks(archive, part, reading)
            if part in to_mend:
                empty = partial(_emptied, to_mend[part].dummy_columns)
                blocks = (_CELL.sub(empty, block) for block in blocks)
            with mended.open(part, "w", force_zip64=True) as content:
                content.writelines(blocks)


def _emptied(dummy_columns: set[bytes], cell: re.Match[bytes]) -> bytes:
    """Some versions of Calamine refuse newer errors, and take an empty text for the first text."""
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
