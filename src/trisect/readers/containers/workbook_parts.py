"""The XML parts of an xlsx or ods archive, for what Calamine does not report."""

import zipfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import PurePosixPath
from typing import NamedTuple

from trisect.readers.containers.stream import CHUNK_BYTES, chunks
from trisect.readers.containers.xml_tags import UNREADABLE, tags_in
from trisect.readers.options import Reading

ODS_CONTENT = "content.xml"
"""The one part that holds all the sheets of an ods file."""


class WorkbookOutline(NamedTuple):
    """What an xlsx file says of itself. An ods file has no sheets here."""

    sheet_of_part: dict[str, str]
    asks_to_recalculate: bool


def part_of(archive: zipfile.ZipFile, sheet: str) -> str | None:
    """The part that holds a sheet of an xlsx file. In an ods file there is none."""
    sheets = outline_of(archive).sheet_of_part
    return next((part for part, name in sheets.items() if name == sheet), None)


def outline_of(archive: zipfile.ZipFile) -> WorkbookOutline:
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
    return WorkbookOutline(sheet_of_part, recalculates)


def _elements(archive: zipfile.ZipFile, part: str | None) -> list[dict[str, str]]:
    """The attributes of a part's elements, up to any damage, which Calamine will report."""
    elements: list[dict[str, str]] = []
    if part is not None:
        with archive.open(part) as content, suppress(*UNREADABLE):
            elements.extend(attributes for _, attributes in tags_in([content.read(CHUNK_BYTES)]))
    return elements


def blocks_of(archive: zipfile.ZipFile, part: str, reading: Reading) -> Iterator[bytes]:
    """A part in pieces that end between cells."""
    rest = b""
    with archive.open(part) as content:
        for chunk in chunks(content, reading):
            block = rest + chunk
            # A prefixed tag, such as </x:c>, is aligned to end where </c> would.
            end = max(chunk.rfind(b"</c>"), chunk.rfind(b":c>") - 1)
            cut = len(block) if end < 0 else len(rest) + end + len(b"</c>")
            yield block[:cut]
            rest = block[cut:]
    yield rest
