"""Finding the table on a grid: below its title, above its footnotes, and with its header."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from trisect.base.errors import mention, quote
from trisect.base.names import folded
from trisect.base.phrases import listed
from trisect.readers.grid import Grid
from trisect.readers.options import Reading
from trisect.readers.refusals import mistyped
from trisect.readers.sheet import Sheet, headed
from trisect.readers.ticks import Ticks, without_totals
from trisect.readers.vocabulary import CellKind, Vocabulary
from trisect.table.marks import GRADED_NAME_HEADER, NAME_HEADER, WEIGHT
from trisect.table.rating_words import spelling

NAME_HEADERS = {"", NAME_HEADER, GRADED_NAME_HEADER, "agents", "name"}
"""A first column under one of these holds names, whatever they look like."""

UNNAMED = re.compile(r"(Unnamed: |\.\.\.)[0-9]+")
"""What pandas and readr call a column whose header was empty."""

NO_ROWS = "there is a header, but no row of ratings below it."

_LONGEST_TITLE = 20
_SENTENCE = re.compile(r"^[#*`]|: |(\S+ ){3}")
# What SurveyMonkey writes below a question that has no items.
_NO_ITEM = {"response", "open-ended response"}
_JOINER = " - "


def find_sheet(grid: Grid, reading: Reading, vocabulary: Vocabulary) -> Sheet:
    """The table on a grid that is not empty. A note reports each guess."""
    options, grid = reading.options, _without_skipped(grid, reading)
    wants_header, rows = options.get("header"), int(options.get("header_rows") or 0)
    if wants_header is False:
        reading.refuse(["header_rows"], "a table without a header")
    elif not rows:
        may_skip = options.get("skip_rows") is None
        grid = _without_index(grid, vocabulary)
        title = _title_height(grid, vocabulary) if may_skip else 0
        # Of a header's two rows, either may be the fuller one.
        starts = sorted({0, max(title - 1, 0), title})
        starts = [at for at in starts if _has_row_of_items(_from_row(grid, at), vocabulary)]
        grid = _without_title(grid, starts[0] if starts else title, reading)
        if starts:
            reading.notes.append(f"The header has two rows (see {mention('header_rows')}).")
            rows = 2
        elif may_skip:
            grid = _weights_below_header(grid)
    grid = _without_footnotes(grid, reading)
    if rows > 1:
        return _with_header_of(rows, grid, reading)
    wants_header = bool(rows) or wants_header
    if wants_header is None:
        wants_header = _is_header(grid, reading, vocabulary)
    _note_merged_cells(grid.with_rows(slice(1, None)) if wants_header else grid, reading)
    if not wants_header:
        return Sheet([""] * grid.width, grid, has_header=False)
    if grid.height == 1:
        raise reading.error(NO_ROWS)
    return headed(grid)


def _without_skipped(grid: Grid, reading: Reading) -> Grid:
    """The grid less ``skip_rows``, which counts empty rows, and ``skip_last``, which does not."""
    above = int(reading.options.get("skip_rows") or 0)
    below = int(reading.options.get("skip_last") or 0)
    if not above and not below:
        return grid
    rest = grid.with_rows(slice(int((grid.rows <= above).sum()), max(grid.height - below, 0)))
    if not rest.height:
        raise reading.error(f"{mention('skip_rows')} and {mention('skip_last')} leave no row.")
    return rest.trimmed()


def _without_index(grid: Grid, vocabulary: Vocabulary) -> Grid:
    """The grid without a data frame's index, which numbers a header's second row as a record."""
    if grid.height < 3:
        return grid
    pairs = zip(_header_row(grid, 0), grid.row(1), strict=True)
    first = next((at for at, (top, cell) in enumerate(pairs) if top or cell not in ("0", "1")), 0)
    rest = grid.with_columns(np.arange(first, grid.width))
    return rest if first and _has_row_of_items(rest, vocabulary) else grid


def _has_row_of_items(grid: Grid, vocabulary: Vocabulary) -> bool:
    """Whether the second row goes on with the header, as where a question spans several items."""
    if grid.height < 3 or grid.rows[1] != grid.rows[0] + 1:
        return False
    top, items = _header_row(grid, 0), grid.row(1)
    if (
        not top[0]
        or top[0].endswith(":")
        or folded(items[0]) not in {"", folded(top[0]), *_NO_ITEM}
    ):
        return False
    filled = list(filter(None, items))
    if not _NO_ITEM.isdisjoint(map(folded, filled)):
        return True
    spans = any(item and not question for question, item in zip(top, items, strict=True))
    known = sum(vocabulary.meaning(item).kind is not CellKind.OTHER for item in filled)
    return spans and any(top[1:]) and 3 * known < len(filled)


def _header_row(grid: Grid, row: int) -> list[str]:
    return ["" if UNNAMED.fullmatch(cell) else cell for cell in grid.row(row)]


def _filled_forward(row: list[str]) -> list[str]:
    """The row with each gap filled from its left: a question stands only above its first item."""
    spread = row[:1]
    for cell in row[1:]:
        spread.append(cell or spread[-1])
    return spread


def _with_header_of(rows: int, grid: Grid, reading: Reading) -> Sheet:
    """The sheet whose header has these rows: items in the last, and their questions above."""
    if grid.height <= rows:
        raise reading.error(NO_ROWS)
    *above, last = (_header_row(grid, row) for row in range(rows))
    questions = [
        _JOINER.join(filter(None, parts))
        for parts in zip(*map(_filled_forward, above), strict=True)
    ]
    items = ["" if folded(item) in _NO_ITEM else item for item in last]
    repeats = Counter(items)
    names = [
        item
        if item and (repeats[item] == 1 or not question)
        else _JOINER.join(filter(None, (question, item)))
        for question, item in zip(questions, items, strict=True)
    ]
    asked = dict(zip(names, questions, strict=True))
    return Sheet(names, grid.with_rows(slice(rows, None)), questions=asked)


def _is_header(grid: Grid, reading: Reading, vocabulary: Vocabulary) -> bool:
    row = grid.row(0)
    cells = row[1:] or row
    kinds = [vocabulary.meaning(cell).kind for cell in cells]
    # An empty corner proves nothing here, since it may be a missing rating.
    if row[0] and folded(row[0]) in NAME_HEADERS:
        return True
    unknown = [cell for cell, kind in zip(cells, kinds, strict=True) if kind is CellKind.OTHER]
    # A slip among ratings is refused in its cell, and does not make its row the header.
    are_slips = len(unknown) <= sum(bool(kind & CellKind.RATING) for kind in kinds)
    if unknown and not (are_slips and all(map(mistyped, unknown))):
        return True
    ticks = Ticks.of(without_totals(headed(grid))) if grid.height > 1 else None
    if ticks and ticks.ticked.any():
        return True
    if counts_upward(row[1:]):
        if all(kind & CellKind.RATING for kind in kinds) or len(row) <= 4:
            reading.notes.append(
                f"The first row counts upward, so it is the header ({mention('header', False)})."
            )
        return True
    reading.notes.append(
        f"The first row holds ratings, so there is no header (see {mention('header')})."
    )
    return False


def counts_upward(cells: Sequence[str]) -> bool:
    """Whether these are two or more whole numbers, each one more than the last."""
    spelt = [spelling(cell) for cell in cells]
    if len(spelt) < 2 or not re.fullmatch("[0-9]{1,9}", spelt[0]):
        return False
    return spelt == [str(int(spelt[0]) + step) for step in range(len(spelt))]


def _title_height(grid: Grid, vocabulary: Vocabulary) -> int:
    """How many rows stand above the header, which is the fullest row before the ratings."""
    rows = [grid.row(at) for at in range(min(grid.height - 1, _LONGEST_TITLE))]
    filled = [sum(map(bool, row[1:])) for row in rows]
    header = 0
    for at, row in enumerate(rows):
        is_data = filled[at] and _is_data(row, vocabulary)
        # Above ratings, only a row with a single cell can be a title.
        if filled[at] > filled[header] and not (is_data and sum(map(bool, rows[header])) > 1):
            header = at
        if is_data or filled[at] == grid.width - 1:
            break
    return 0 if not header or _is_sparse_data(rows[: header + 1], vocabulary) else header


def _from_row(grid: Grid, row: int) -> Grid:
    return grid.with_rows(slice(row, None)).trimmed() if row else grid


def _without_title(grid: Grid, height: int, reading: Reading) -> Grid:
    if height:
        _note_skipped([grid.row(at) for at in range(height)], "above", reading)
    return _from_row(grid, height)


def _is_sparse_data(rows: list[list[str]], vocabulary: Vocabulary) -> bool:
    """Whether the first row only looks like a title, and is a row of ratings with gaps."""
    begins_with_rating = vocabulary.meaning(rows[0][0]).kind & CellKind.RATING
    return bool(begins_with_rating) and _is_data(rows[-1], vocabulary)


def _is_data(row: list[str], vocabulary: Vocabulary) -> bool:
    cells = [cell for cell in row[1:] if cell][:100]
    if folded(row[0]) == WEIGHT:
        return True
    if counts_upward([cell for cell in cells if folded(cell) != WEIGHT]):
        return False
    return any(vocabulary.meaning(cell).kind is not CellKind.OTHER for cell in cells)


def _weights_below_header(grid: Grid) -> Grid:
    """The grid with its first two rows swapped, if the first is a row of weights."""
    first = grid.row(0)
    only_numbers = not any(character.isalpha() for cell in first[1:] for character in cell)
    if grid.height < 3 or folded(first[0]) != WEIGHT or not only_numbers:
        return grid
    return grid.with_rows(np.array([1, 0, *range(2, grid.height)]))


def _without_footnotes(grid: Grid, reading: Reading) -> Grid:
    """The grid without the remarks below it. A lone name is an agent who rated nothing."""
    end = grid.height
    while end > max(2, grid.height - _LONGEST_TITLE) and not grid.cells[end - 1, 1:].any():
        end -= 1
    for start in range(end, grid.height):
        apart = grid.rows[start] > grid.rows[start - 1] + 1 or grid.widths[start] == 1
        if grid.width > 1 and apart and _SENTENCE.search(grid.text(start, 0)):
            _note_skipped([grid.row(at) for at in range(start, grid.height)], "below", reading)
            return grid.with_rows(slice(start))
    return grid


def _note_merged_cells(body: Grid, reading: Reading) -> None:
    if body.merged and (rows := sorted(body.merged.intersection(body.rows.tolist()))):
        reading.notes.append(
            f"Of merged cells, as in row {rows[0]}, only the first has the value. "
            "If it holds for the others too, unmerge them and fill it in."
        )


def _note_skipped(rows: list[list[str]], where: str, reading: Reading) -> None:
    texts = [quote(", ".join(filter(None, row))) for row in rows]
    reading.notes.append(f"Skipped {where} the table: {listed(texts, most=3)}.")
