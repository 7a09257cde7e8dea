"""A workbook's hidden rows and columns, which Calamine reads like any others."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from trisect.base.phrases import counted
from trisect.base.rationals import Indices, Mask
from trisect.readers.containers.xml_tags import tags_in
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
        """The grid without them if the user says so, and else whole, with a doubt."""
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
    """Whether a part is worth parsing, which most are not."""
    return (_ODS_SIGN if is_ods else _XLSX_SIGN).search(block) is not None


def hidden_in_xlsx(blocks: Iterable[bytes]) -> Hidden:
    """Of one sheet, from pieces that end between cells. Cutting the cells out saves most time."""
    hidden, row = Hidden(), 0
    for name, its in tags_in(_CELLS_OF_A_ROW.sub(b"", block) for block in blocks):
        if name == "row":
            row = int(its.get("r", row + 1))
        if its.get("hidden") in ("1", "true"):
            if name == "row":
                hidden.rows.append(range(row, row + 1))
            elif name == "col":
                hidden.columns.append(range(int(its["min"]), int(its["max"]) + 1))
    return hidden


def hidden_in_ods(blocks: Iterable[bytes]) -> dict[str, Hidden]:
    """By the name of the sheet."""
    found: dict[str, Hidden] = defaultdict(Hidden)
    sheet, ends = "", {"rows": 1, "columns": 1}
    for name, its in tags_in(blocks):
        if name == "table":
            sheet, ends = its.get("name", ""), dict.fromkeys(ends, 1)
        elif name in ("table-row", "table-column"):
            side = name.removeprefix("table-") + "s"
            start = ends[side]
            ends[side] += int(its.get(f"number-{side}-repeated", 1))
            if its.get("visibility") in ("collapse", "filter"):
                getattr(found[sheet], side).append(range(start, ends[side]))
    return found
