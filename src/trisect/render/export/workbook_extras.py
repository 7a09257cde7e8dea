"""What an xlsx workbook has besides its cells' values, by a look at its XML."""

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from trisect.render.export.workbook import COLUMN_WIDTHS

_SHEET = re.compile(r"xl/worksheets/[^/]*\.xml")
_BESIDE_SHEETS = re.compile(
    r"\[Content_Types\]\.xml|(.*/)?_rels/.*|docProps/.*|.*/|xl/theme/.*|xl/printerSettings/.*"
    r"|xl/(workbook|styles|sharedStrings)\.xml"
)
_MORE_THAN_VALUES = re.compile(
    rb'<(\w+:)?(f|hyperlink|conditionalFormatting)[ />]|patternType="solid"'
)
_OWN_PROMPTS = ("Leave empty if not known.", "Optional, for a deal:")
_FONTS, _PRINTING = "fonts and borders", "print settings"
_BY_TAG = {
    "autoFilter": "filters",
    "mergeCell": "merged cells",
    "tabColor": "the tab's colour",
    "definedName": "named ranges",
    "rPr": _FONTS,
    "sheetProtection": "the sheet's protection",
    "dataValidation": "drop-down lists and rules for input",
    "pane": "frozen rows and columns",
    "sheetView": "the direction from right to left",
    **dict.fromkeys(["workbookProtection", "fileSharing"], "the workbook's protection"),
    **dict.fromkeys(["brk", "pageSetup", "oddHeader", "oddFooter"], _PRINTING),
    **dict.fromkeys(
        ["title", "subject", "keywords", "description", "property"], "the document's properties"
    ),
}


def holds_only_values(path: Path, sheets_read: int) -> bool:
    """Whether it has no other sheet, and no formula, comment, link, picture or colour."""
    if not zipfile.is_zipfile(path):
        return False
    with zipfile.ZipFile(path) as archive:
        parts = archive.namelist()
        others = [part for part in parts if not _SHEET.fullmatch(part)]
        return (
            len(parts) - len(others) == sheets_read
            and all(map(_BESIDE_SHEETS.fullmatch, others))
            and not any(_MORE_THAN_VALUES.search(archive.read(part)) for part in parts)
        )


def sheet_names(path: Path) -> list[str]:
    """The names of the worksheets, in the order of their tabs."""
    book = _parts(path).get("xl/workbook.xml", Element(""))
    return [sheet.get("name", "") for sheet in book.iterfind(".//{*}sheet")]


def extras(path: Path) -> list[str]:
    """A phrase for each kind of setting that trisect's own workbooks do not have."""
    parts, found = _parts(path), []
    styles = parts.pop("xl/styles.xml", Element(""))
    for name, part in parts.items():
        found += [phrase for element in part.iter() for phrase in _settings(element)]
        if _SHEET.fullmatch(name):
            found += _formatting(part, styles)
    return sorted(set(found))


def _parts(path: Path) -> dict[str, Element]:
    try:
        with zipfile.ZipFile(path) as archive:
            names = [name for name in archive.namelist() if name.endswith(".xml")]
            return {name: fromstring(archive.read(name)) for name in names if "theme" not in name}
    except (OSError, zipfile.BadZipFile, ParseError, DefusedXmlException):
        return {}


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _is_on(element: Element, *switches: str) -> bool:
    return any(element.get(switch, "0") not in ("0", "false") for switch in switches)


def _settings(element: Element) -> Iterator[str]:
    tag = _tag(element)
    if tag in ("row", "col"):
        yield from _line_settings(element, tag)
    elif tag == "definedName" and (name := element.get("name", "")).startswith("_xlnm."):
        yield "filters" if "Filter" in name else _PRINTING
    elif tag in _BY_TAG and _is_in_force(element):
        yield _BY_TAG[tag]


def _is_in_force(element: Element) -> bool:
    """Whether the user set this. Programs write some elements empty, and trisect some itself."""
    match _tag(element):
        case "sheetProtection" | "workbookProtection" | "sheetView":
            return _is_on(element, "sheet", "lockStructure", "lockWindows", "rightToLeft")
        case "dataValidation":
            return not any(own in element.get("prompt", "") for own in _OWN_PROMPTS)
        case "pane":
            return (element.get("xSplit"), element.get("ySplit")) != ("1", "1")
        case "pageSetup":
            return element.get("orientation") == "landscape"
    return bool(element.attrib or element.text or len(element))


def _line_settings(line: Element, tag: str) -> Iterator[str]:
    lines = "rows" if tag == "row" else "columns"
    # A stored width has the cell's padding as its fraction.
    width = line.get("width", "").partition(".")[0]
    if _is_on(line, "outlineLevel"):
        yield f"groups of {lines}"
    if _is_on(line, "hidden"):
        yield f"hidden {lines}"
    elif _is_on(line, "customHeight"):
        yield "row heights"
    elif _is_on(line, "customWidth") and width not in map(str, COLUMN_WIDTHS):
        yield "column widths"


def _formatting(sheet: Element, styles: Element) -> Iterator[str]:
    used = {
        (cell.get("s", "0"), row.get("r") == "1")
        for row in sheet.iterfind(".//{*}row")
        for cell in row
    }
    for number, is_header in used:
        style = _entry(styles, "cellXfs", number)
        if _is_on(style, "numFmtId"):
            yield "number formats"
        font = _entry(styles, "fonts", style.get("fontId", "0"))
        marks = {tag for tag, _ in _traits(font) - _traits(_entry(styles, "fonts", "0"))}
        border = _entry(styles, "borders", style.get("borderId", "0"))
        marks |= {_tag(side) for side in border if side.get("style", "none") != "none"}
        if marks - ({"b", "bottom"} if is_header else set()):
            yield _FONTS
        for alignment in style.iterfind("{*}alignment"):
            is_wrapped = _is_on(alignment, "wrapText") and not is_header
            is_moved = alignment.get("horizontal", "general") != "general"
            if is_wrapped or is_moved or _is_on(alignment, "textRotation", "indent"):
                yield "the alignment of text"


def _entry(styles: Element, kind: str, number: str) -> Element:
    entries = styles.iterfind(f"{{*}}{kind}/*")
    return next((each for at, each in enumerate(entries) if str(at) == number), Element(""))


def _traits(font: Element) -> set[tuple[str, str]]:
    """A font's properties, apart from those that only help to find a substitute."""
    unseen = ("family", "charset", "scheme")
    return {(_tag(each), str(each.attrib)) for each in font if _tag(each) not in unseen}
