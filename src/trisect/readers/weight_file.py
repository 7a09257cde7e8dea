"""Files of weights: a name and a weight per row, or half a square of pairwise comparisons."""

from collections.abc import Set
from fractions import Fraction
from itertools import combinations

from trisect.base.errors import InputError, quote
from trisect.base.names import Directory
from trisect.readers.containers.files import read_side_file
from trisect.readers.grid import Grid
from trisect.readers.numbers import NumberStyle
from trisect.readers.options import Reading
from trisect.table.marks import unescaped

_MOST_COMPARED = 1000
_WIDEST_RATIO = 10**9


def read_weights(reading: Reading, directory: Directory, dropped: Set[str]) -> list[Fraction]:
    """One weight per name, in table order. A title and a header may stand above them.

    The ``dropped`` names were in the table as it was read, and so may be in the file.
    """
    grid = read_side_file(reading)
    for start in range(grid.height):
        name, *rest = grid.row(start)
        if directory.matches(unescaped(name)) or any(cell[:1].isdigit() for cell in rest):
            grid = grid.with_rows(slice(start, None)).trimmed()
            break
    if grid.width != 2:
        raise reading.error(f"expected two columns, a name and a weight, but found {grid.width}.")
    texts = grid.column(1)
    values = NumberStyle.of(grid, texts, reading).weights(texts, lambda row: grid.place(row, 1))
    weights: dict[int, Fraction] = {}
    for row, (name, value) in enumerate(zip(grid.column(0), values, strict=True)):
        if unescaped(name) in dropped and not directory.matches(unescaped(name)):
            continue
        index = directory.index(unescaped(name), grid.place(row, 0))
        if index in weights:
            raise InputError(f"{grid.place(row, 0)}: {quote(name)} has a weight already.")
        weights[index] = value
    for index, name in enumerate(directory.names):
        if index not in weights:
            raise reading.error(f"there is no weight for {quote(name)}.")
    return [weights[index] for index in range(len(directory.names))]


def read_comparisons(reading: Reading, directory: Directory) -> list[list[Fraction]]:
    """How many times each name outweighs each other, in table order."""
    names = directory.names
    if len(names) > _MOST_COMPARED:
        raise reading.error(f"at most {_MOST_COMPARED:,} names can be compared in pairs.")
    grid = read_side_file(reading)
    cells = _cells_by_pair(grid, reading, directory)
    filled = {pair: cell for pair, cell in cells.items() if grid.text(*cell)}
    places = list(filled.values())
    texts = [grid.text(*cell) for cell in places]
    numbers = NumberStyle.of(grid, texts, reading).weights(
        texts, lambda at: grid.place(*places[at])
    )
    given = dict(zip(filled, numbers, strict=True))
    for pair, value in given.items():
        on_diagonal = pair[0] == pair[1]
        widest = 1 if on_diagonal else _WIDEST_RATIO
        if not Fraction(1, widest) <= value <= widest:
            rule = "1 on the diagonal" if on_diagonal else "between 1e-9 and 1e9"
            text = quote(grid.text(*filled[pair]))
            raise InputError(f"{grid.place(*filled[pair])}: a comparison is {rule}, not {text}.")

    matrix = [[Fraction(1)] * len(names) for _ in names]
    for first, second in combinations(range(len(names)), 2):
        there, back = given.get((first, second)), given.get((second, first))
        pair_names = f"{quote(names[first])} and {quote(names[second])}"
        if there and back and not _are_reciprocal(there, back):
            texts = [quote(grid.text(*filled[pair])) for pair in ((first, second), (second, first))]
            raise InputError(
                f"{grid.place(*filled[second, first])}: the comparisons of {pair_names} are not "
                f"reciprocal: {texts[0]} and {texts[1]}. Leave one of them empty."
            )
        # Where both are given the larger counts, since the smaller may be rounded.
        if there and (not back or there >= back):
            ratio = there
        elif back:
            ratio = 1 / back
        else:
            raise reading.error(f"{pair_names} are not compared.")
        matrix[first][second], matrix[second][first] = ratio, 1 / ratio
    return matrix


def _cells_by_pair(
    grid: Grid, reading: Reading, directory: Directory
) -> dict[tuple[int, int], tuple[int, int]]:
    """For each pair of positions, its row and column. A table without names is in table order."""
    size = len(directory.names)
    if (grid.height, grid.width) == (size, size) and grid.text(0, 0) == "1":
        return {(row, column): (row, column) for row in range(size) for column in range(size)}
    top = next((row for row in range(grid.height) if grid.cells[row, 1:].all()), 0)
    rows = {
        directory.index(unescaped(grid.text(row, 0)), grid.place(row, 0)): row
        for row in range(top + 1, grid.height)
    }
    columns = {
        directory.index(unescaped(grid.text(top, column)), grid.place(top, column)): column
        for column in range(1, grid.width)
    }
    if (len(rows), len(columns)) != (grid.height - top - 1, grid.width - 1):
        raise reading.error("a name heads two rows or two columns.")
    return {(first, second): (rows[first], columns[second]) for first in rows for second in columns}


def _are_reciprocal(one: Fraction, other: Fraction) -> bool:
    """Whether each is 1 over the other, to two or more decimals: 3 and 0.33, not 3 and 0.3."""
    small, large = sorted((one, other))
    return (
        small * large == 1
        or any(round(1 / large, places) == small for places in range(2, 20))
        or float(1 / large) == float(small)
    )
