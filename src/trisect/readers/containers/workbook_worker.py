"""A program that prints, as pickles, the cells of those sheets of a workbook that it is asked for.

Calamine lays each sheet out as a full rectangle, and aborts the process if one far-off cell makes
that too large. So it runs here, apart from the caller and under a limit on memory. This file
imports nothing of trisect, in order to start fast.
"""

import pickle
import sys
from itertools import islice
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

_CELLS_PER_MESSAGE = 2**17


def main(path: str, max_bytes: int, max_cells: int) -> None:
    """Send the sheets as (name, visible), and then each sheet whose name arrives.

    A message that is a string is the reason for giving up.
    """
    import python_calamine as calamine

    _limit_memory(max_bytes)
    try:
        with open(path, "rb") as file:  # noqa: PTH123
            workbook = calamine.load_workbook(path if path.endswith(".ods") else file)
        _send(
            [
                (entry.name, entry.visible == calamine.SheetVisibleEnum.Visible)
                for entry in workbook.sheets_metadata
                if entry.typ == calamine.SheetTypeEnum.WorkSheet
            ]
        )
        # The caller ends this process. Should the caller end first, the load raises EOFError.
        while True:
            _send_sheet(workbook.get_sheet_by_name(pickle.load(sys.stdin.buffer)), max_cells)
    except calamine.CalamineError as error:
        _send(str(error))


def _send_sheet(sheet: "CalamineSheet", max_cells: int) -> None:
    """Send (left, merged), then runs of rows, and last an empty run."""
    if sheet.height * sheet.width > max_cells:
        raise MemoryError
    merged = frozenset(row + 1 for _, (row, _) in sheet.merged_cell_ranges or ())
    _send(((sheet.start or (0, 0))[1], merged))
    rows = sheet.iter_rows() if sheet.start else iter(())
    while batch := list(islice(rows, _CELLS_PER_MESSAGE // max(sheet.width, 1) + 1)):
        _send([row if row.count("") < len(row) else [] for row in batch])
    _send([])


def _limit_memory(max_bytes: int) -> None:
    if sys.platform == "linux":
        import resource

        _, ceiling = resource.getrlimit(resource.RLIMIT_DATA)
        unlimited = ceiling == resource.RLIM_INFINITY
        resource.setrlimit(
            resource.RLIMIT_DATA, (max_bytes if unlimited else min(max_bytes, ceiling), ceiling)
        )
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def _send(message: object) -> None:
    pickle.dump(message, sys.stdout.buffer)
    sys.stdout.buffer.flush()


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
