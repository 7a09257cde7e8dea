"""Reading weights from a file of two columns: a name and a weight."""

from collections.abc import Set
from fractions import Fraction

from trisect.base.errors import InputError, quote
from trisect.base.names import Directory
from trisect.readers.containers.files import read_side_file
from trisect.readers.numbers import NumberStyle
from trisect.readers.options import Reading
from trisect.table.marks import unescaped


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
