"""What trisect must know of a publisher's layout in order to find and read it."""

from collections.abc import Callable
from dataclasses import dataclass

from trisect.readers.options import Reading
from trisect.readers.parsed import ParsedTable
from trisect.readers.sheet import Sheet

SHAPE_OPTIONS = (
    "transpose",
    "name_column",
    "weight_column",
    "label_column",
    "columns",
    "ignore",
    "scale",
    "graded",
    "orthopair",
)
"""The options that a publisher's own rules leave no room for."""


@dataclass(frozen=True)
class Layout:
    """A sheet is in this layout if its header has all the ``columns``, and it passes the ``test``.

    A ``long`` layout has a row per rating. ``files`` are the patterns of its name in a folder.
    """

    read: Callable[[Sheet, Reading], ParsedTable]
    columns: tuple[str, ...] = ()
    test: Callable[[Sheet], bool] = lambda _: True
    long: bool = False
    files: tuple[str, ...] = ()

    def fits(self, sheet: Sheet) -> bool:
        """Whether a sheet is in this layout."""
        return sheet.has(*self.columns) and self.test(sheet)
