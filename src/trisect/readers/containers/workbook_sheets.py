"""Which sheet of a workbook holds the table, and which its priorities."""

from collections.abc import Iterable, Mapping
from itertools import pairwise

import numpy as np

from trisect.base.errors import quote
from trisect.base.names import folded
from trisect.readers.grid import Grid
from trisect.readers.numbers import readings
from trisect.readers.options import Likelihood, Reading
from trisect.readers.vocabulary import Vocabulary
from trisect.table.marks import POSITIONS_SHEET
from trisect.table.rating_words import known_word, spelling

CLEARLY_A_TABLE = float("inf")

_SAMPLE = 200
_LONGEST_TITLE = 20
_MOST_ANSWERS = 12


def table_among(grids: Mapping[str, Grid], reading: Reading) -> str:
    """The likeliest sheet. The next that has the shape of a table is offered."""
    ranked = sorted(grids, key=lambda name: -table_likeness(grids[name]))
    chosen, vocabulary = ranked[0], Vocabulary.of(reading.options)
    wants_numbers = vocabulary.scale or any(map(readings, vocabulary.codes))
    # Sums and recodings stand behind the answers that they are made from, and have no names.
    is_own_table = table_likeness(grids[chosen]) == CLEARLY_A_TABLE and any(
        _words_by_column(grids[chosen])
    )
    if not (wants_numbers or is_own_table):
        chosen = next(name for name in grids if name == chosen or _has_battery(grids[name]))
    rivals = (name for name in ranked if name != chosen and min(grids[name].cells.shape) > 2)
    if rival := next((name for name in rivals if not is_named_for_priorities(name)), None):
        about = f"The table may be on the sheet {quote(rival)}."
        reading.doubt(Likelihood.EVEN, about, {"sheet": rival})
    return chosen


def is_named_for_priorities(name: str) -> bool:
    """Whether a sheet is called priorities, in any language that has the same stem."""
    return "priori" in folded(name)


def table_likeness(grid: Grid) -> float:
    """The number of ratings on a sheet, with its width to break ties.

    All clear cases are ``CLEARLY_A_TABLE``, so that the first of them wins.
    """
    codes, counts = np.unique(grid.cells[:_SAMPLE, :_SAMPLE], return_counts=True)
    words = (known_word(spelling(text)) for text in grid.decoded(codes))
    ratings = int(counts[[word is not None and word.side is not None for word in words]].sum())
    # A legend of the ratings is narrower than this, and notes have fewer of them.
    is_clear = grid.width > 2 and ratings >= 4 and 3 * ratings > counts[codes != 0].sum()
    return CLEARLY_A_TABLE if is_clear else ratings + grid.width / 1e6


def _words_by_column(grid: Grid) -> list[set[str]]:
    columns = (grid.decoded(np.unique(cells)) for cells in grid.cells[1:_SAMPLE, :_SAMPLE].T)
    return [{text for text in texts if any(map(str.isalpha, text))} for texts in columns]


def _has_battery(grid: Grid) -> bool:
    """Whether neighbouring columns share a few answers, even if some have no known meaning."""
    return any(
        len(one & other) > 1
        and len(one | other) <= _MOST_ANSWERS
        and not all(known_word(spelling(text)) for text in one | other)
        for one, other in pairwise(_words_by_column(grid))
    )


def priorities_below_title(grid: Grid) -> Grid:
    """The grid from its header on, which is the fullest row before the numbers."""
    filled = np.count_nonzero(grid.cells[:, 1:], axis=1)
    top = end = int((filled > 0).argmax())
    for end in range(top + 1, min(top + _LONGEST_TITLE, grid.height) + 1):
        if end == grid.height or any(text and readings(text) for text in grid.row(end)[1:]):
            break
    top += int(filled[top:end].argmax())
    return grid.with_rows(slice(top, None)).trimmed()


def are_priorities_for(own: Grid, others: Mapping[str, Grid]) -> bool:
    """Whether a sheet names agents and issues of another, and so is no table in its own right."""
    if POSITIONS_SHEET in others:
        return True
    own = priorities_below_title(own)
    words = (text for texts in _words_by_column(own) for text in texts)
    agents = _folded([*own.column(0)[1:], *(t for t in words if not known_word(spelling(t)))])
    issues = _folded(own.row(0)[1:])
    texts = (_folded(grid.texts) for grid in others.values())
    return any(agents & its and issues & its for its in texts)


def _folded(texts: Iterable[str]) -> set[str]:
    return set(map(folded, texts)) - {""}
