"""Telling a score sheet from a table of ratings."""

import re
from collections.abc import Mapping

import numpy as np

from trisect.base.names import folded
from trisect.readers.grid import BLANK, Grid
from trisect.readers.options import Reading
from trisect.table.rating_words import known_word, spelling
from trisect.table.scores import RedLine

PARTIES_SHEET = "parties"
REST_OF_A_FORM = (PARTIES_SHEET, "instructions")
_FIRST_HEADERS = ["issue", "option"]
_LONGEST_TITLE = 20
_SAMPLE = 200
_POINTS = re.compile(r"[-+−–]?[.,]?\d[\d.,'’/\s]*([eE][-+]?\d+\s*)?%?")


def header_at(grid: Grid, reading: Reading) -> int | None:
    """The row of a score sheet's header, or None if this is another kind of table."""
    if reading.transposed or reading.options.get("long") is not None:
        return None
    skipped = int((grid.rows <= int(reading.options.get("skip_rows") or 0)).sum())
    for row in range(skipped, min(skipped + _LONGEST_TITLE + 1, grid.height)):
        first = np.flatnonzero(grid.cells[row])[:2].tolist()
        if [folded(grid.text(row, column)) for column in first] == _FIRST_HEADERS:
            counts = _sample(grid, row, first[1])
            scores = sum(count for text, count in counts.items() if is_score(text))
            words = sum(n for text, n in counts.items() if _is_rating(text) and not is_score(text))
            # A table of ratings may have some numbers, such as its weights.
            return None if words and words >= scores else row
    return None


def has_misplaced_headers(grid: Grid) -> bool:
    """Whether a table has the two headers of a score sheet, but misspelt or not in front."""
    for at in range(min(grid.height, _LONGEST_TITLE)):
        row = [folded(cell) for cell in grid.row(at) if cell]
        singular = {cell.rstrip("s: ") for cell in row}
        if singular.issuperset(_FIRST_HEADERS) and row[:2] != _FIRST_HEADERS:
            return True
    return False


def scored_among(grids: Mapping[str, Grid], reading: Reading) -> list[str]:
    """The worksheets that are score sheets, with the blank ones last."""
    tops = {name: header_at(grid, reading) for name, grid in grids.items()}
    is_blank = {
        name: not any(map(is_score, _sample(grids[name], top, 1)))
        for name, top in tops.items()
        if top is not None
    }
    # Beside a table of ratings, one with words and no number is a legend.
    return [
        name
        for name in sorted(is_blank, key=is_blank.__getitem__)
        if not (is_blank[name] and _is_beside_ratings(name, grids))
    ]


def _is_beside_ratings(name: str, grids: Mapping[str, Grid]) -> bool:
    others = (grid for other, grid in grids.items() if other != name)
    return any(grid.width > 2 and any(map(_is_rating, _sample(grid, 0, 0))) for grid in others)


def _sample(grid: Grid, above: int, left: int) -> dict[str, int]:
    """How often each text stands in the first cells below and right of this one."""
    cells = grid.cells[above + 1 : above + _SAMPLE, left + 1 : left + _SAMPLE]
    codes, counts = np.unique(cells[cells != BLANK], return_counts=True)
    return dict(zip(grid.decoded(codes), counts.tolist(), strict=True))


def is_score(text: str) -> bool:
    """Whether a cell looks like points or a red line."""
    return folded(text) == RedLine.NEVER or _POINTS.fullmatch(text) is not None


def _is_rating(text: str) -> bool:
    word = known_word(spelling(text))
    return word is not None and word.side is not None
