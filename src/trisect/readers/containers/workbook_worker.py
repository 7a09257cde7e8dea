"""A program that prints the cells of a workbook: one pickle per sheet name and per run of rows.

Calamine lays each sheet out as a full rectangle, and aborts the process if one far-off cell makes
that too large. So it runs here, apart from the caller and under a limit on memory. This file
imports nothing of trisect, in order to start fast.
"""

import pickle
import sys
from itertools import islice

_CELLS_PER_MESSAGE = 2**17


def main(path: str, max_bytes: int, max_cells: int) -> None:
    """Send ("sheet", name, visible, left, merged), ("rows", rows) or ("error", reason)."""
    import python_calamine as calamine

    _limit_memory(max_bytes)
    try:
        with open(path, "rb") as file:  # noqa: PTH123
            workbook = calamine.load_workbook(path if path.endswith(".ods") else file)
        for entry in workbook.sheets_metadata:
            if entry.typ != calamine.SheetTypeEnum.WorkSheet:
                continue
            sheet = workbook.get_sheet_by_name(entry.name)
            visible = entry.visible == calamine.SheetVisibleEnum.Visible
            merged = frozenset(row + 1 for _, (row, _) in sheet.merged_cell_ranges or ())
            _send("sheet", entry.name, visible, (sheet.start or (0, 0))[1], merged)
            if sheet.height * sheet.width > max_cells:
                raise MemoryError
            rows = sheet.iter_rows() if sheet.start else iter(())
            while batch := list(islice(rows, _CELLS_PER_MESSAGE // max(sheet.width, 1) + 1)):
                _send("rows", [row if row.count("") < len(row) else [] for row in batch])
    except calamine.CalamineError as error:
        _send("error", str(error))


def _limit_memory(max_bytes: int) -> None:
    if sys.platform == "linux":
        import resource

        _, ceiling = resource.getrlimit(resource.RLIMIT_DATA)
        unlimited = ceiling == resource.RLIM_INFINITY
        resource.setrlimit(
            resource.RLIMIT_DATA, (max_bytes if unlimited else min(max_bytes, ceiling), ceiling)
        )
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def _send(*message: object) -> None:
    pickle.dump(message, sys.stdout.buffer)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
