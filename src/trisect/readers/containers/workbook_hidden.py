"""A workbook's hidden rows and columns, which Calamine reads like any others."""

import re
import zipfile
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from trisect.base.phrases import counted
from trisect.base.rationals import Indices, Mask
from trisect.readers.containers.workbook_parts import ODS_CONTENT, blocks_of, part_of
from trisect.readers.containers.xml_tags import UNREADABLE, tags_in
from trisect.readers.grid import Grid
from trisect.readers.options import Likelihood, Reading

# Each begins with a fixed text, which is searched for fastest.
_XLSX_SIGN = re.compile(rb"""hidden=["'][1t]""")
_ODS_SIGN = re.compile(rb"""visibility=["'][cf]""")
_CELLS_OF_A_ROW = re.compile(rb"<c [^<]*+(?:<(?!/row>)[^<]*+)*+")


@dataclass
class Hidden:
    """The hidden stretches of one sheet, numbered from 1."""

    rows: list[range] = field(default_factory=list)
    columns: list[range] = field(default_factory=list)

    def applied(self, grid: Grid, reading: Reading) -> Grid:
        """The grid without its hidden lines under ``skip_hidden``. Else it only gets a doubt."""
        rows, columns = _among(grid.rows, self.rows), _among(grid.columns, self.columns)
        if reading.options.get("skip_hidden"):
            return grid.with_rows(~rows).with_columns(~columns).trimmed()
        counts = {"hidden row": int(rows.sum()), "hidden column": int(columns.sum())}
        if found := " and ".join(counted(count, kind) for kind, count in counts.items() if count):
            about = f"The sheet's {found} may not belong to the table."
            reading.doubt(Likelihood.EVEN, about, {"skip_hidden": True})
        return grid


def _among(numbers: Indices, stretches: list[range]) -> Mask:
    found = np.zeros(len(numbers), dtype=bool)
    for start, stop in np.searchsorted(numbers, [(each.start, each.stop) for each in stretches]):
        found[start:stop] = True
    return found


def may_hide(block: bytes, is_ods: bool) -> bool:
    """Whether this XML may mark something as hidden. Most does not, and need not be parsed."""
    return (_ODS_SIGN if is_ods else _XLSX_SIGN).search(block) is not None


def hidden_in(archive: zipfile.ZipFile, sheet: str, reading: Reading) -> Hidden:
    """The hidden rows and columns of one sheet."""
    part = part_of(archive, sheet)
    try:
        if part:
            return _in_xlsx(blocks_of(archive, part, reading))
        return _in_ods(blocks_of(archive, ODS_CONTENT, reading)).get(sheet, Hidden())
    except UNREADABLE:
        if reading.options.get("skip_hidden"):
            raise reading.error("the workbook is too damaged to tell what is hidden.") from None
        return Hidden()


def _in_xlsx(blocks: Iterable[bytes]) -> Hidden:
    """What one sheet hides. Cutting the cells out before parsing saves most of the time."""
    hidden, row = Hidden(), 0
    for name, attributes in tags_in(_CELLS_OF_A_ROW.sub(b"", block) for block in blocks):
        if name == "row":
            row = int(attributes.get("r", row + 1))
        if attributes.get("hidden") in ("1", "true"):
            if name == "row":
                hidden.rows.append(range(row, row + 1))
            elif name == "col":
                hidden.columns.append(range(int(attributes["min"]), int(attributes["max"]) + 1))
    return hidden


def _in_ods(blocks: Iterable[bytes]) -> dict[str, Hidden]:
    """What each sheet hides, by its name."""
    found: dict[str, Hidden] = defaultdict(Hidden)
    sheet, ends = "", {"rows": 1, "columns": 1}
    for name, attributes in tags_in(blocks):
        if name == "table":
            sheet, ends = attributes.get("name", ""), dict.fromkeys(ends, 1)
        elif name in ("table-row", "table-column"):
            side = name.removeprefix("table-") + "s"
            start = ends[side]
            ends[side] += int(attributes.get(f"number-{side}-repeated", 1))
            if attributes.get("visibility") in ("collapse", "filter"):
                getattr(found[sheet], side).append(range(start, ends[side]))
    return found
