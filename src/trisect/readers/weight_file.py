"""Reading weights from a file of two columns: a name and a weight."""

from fractions import Fraction

from trisect.errors import InputError, quote
from trisect.names import Directory
from trisect.readers.reading import read_rows
from trisect.weights import to_weight


def read_weights(path: str, names: tuple[str, ...], directory: Directory) -> list[Fraction]:
    """One weight per name, in table order. The header is optional."""
    rows = read_rows(path)
    if not directory.matches(rows[0][1][0]) and not rows[0][1][-1][:1].isdigit():
        rows = rows[1:]
    weights: dict[int, Fraction] = {}
    for number, row in rows:
        place = f"{path}, row {number}"
        if len(row) != 2:
            raise InputError(f"{place}: expected a name and a weight, but found {len(row)} cells.")
        position = directory.position(row[0], place)
        if position in weights:
            raise InputError(f"{place}: {quote(row[0])} has a weight already.")
        weights[position] = to_weight(row[1], f"{place}, column 2")
    for position, name in enumerate(names):
        if position not in weights:
            raise InputError(f"{path}: there is no weight for {quote(name)}.")
    return [weights[position] for position in range(len(names))]
