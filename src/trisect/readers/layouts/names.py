"""The names of a wide table's rows and columns. Issues may repeat, and agents may not."""

from collections.abc import Callable

from trisect.base.errors import InputError, quote
from trisect.base.mentions import mention
from trisect.base.rationals import Indices
from trisect.readers.options import Reading
from trisect.readers.parsed import kept_apart
from trisect.readers.refusals import ShapeError
from trisect.readers.sheet import Sheet
from trisect.table.marks import NAME_HEADER, unescaped


def names_of_rows(sheet: Sheet, column: int | None, reading: Reading) -> list[str]:
    """The texts in the column of names. Without one, the rows are numbered."""
    if column is None:
        return [str(number) for number in range(1, sheet.body.height + 1)]
    names = sheet.body.column(column)
    everything = "\0".join(names)
    if "'" in everything:
        names = [unescaped(name) for name in names]
    if "" in names:
        unnamed = next((at for at, name in enumerate(reversed(names)) if name), 0)
        raise ShapeError(
            f"{sheet.place(names.index(''), column)}: the name is missing. Fill it in.",
            [{"skip_last": unnamed} if unnamed else {}, {"name_column": "none"}],
        )
    if "\n" in everything and sheet.body.delimiter and sheet.keys[column] != NAME_HEADER:
        _refuse_joined_rows(sheet, column, names)
    if reading.transposed:
        return kept_apart(names, "issue", reading)
    if len(sheet.body.distinct(column)) < len(names):
        _refuse_repeats(names, lambda at: sheet.place(at, column), sheet.body.rows, "row")
    return names


def _refuse_joined_rows(sheet: Sheet, column: int, names: list[str]) -> None:
    """Two stray quotation marks make one name of all that lies between them."""
    for row, name in enumerate(names):
        if "\n" in name and name.count(sheet.body.delimiter or "") >= sheet.body.width - 1:
            raise InputError(
                f"{sheet.place(row, column)}: {quote(name)} runs over several rows. "
                "Look for a stray quotation mark."
            )


def names_of_columns(block: Sheet, reading: Reading) -> list[str]:
    """The headers of the columns of ratings. Without a header, they are numbered."""
    body = block.body
    if not block.has_header:
        prefix = "" if reading.transposed else "t"
        return [f"{prefix}{number}" for number in range(1, body.width + 1)]
    names = [unescaped(name) for name in block.header]
    if "" in names:
        column = names.index("")
        row = int(body.cells[:, column].astype(bool).argmax())
        raise InputError(
            f"{block.place(row, column)}: {quote(body.text(row, column))} stands under no header. "
            "Name the column, or look for a separator too many in this row."
        )
    if not reading.transposed:
        return kept_apart(names, "issue", reading)
    _refuse_repeats(
        names, lambda at: f"{body.source}, column {body.columns[at]}", body.columns, "column"
    )
    return names


def _refuse_repeats(
    agents: list[str], place: Callable[[int], str], numbers: Indices, line: str
) -> None:
    first: dict[str, int] = {}
    for at, agent in enumerate(agents):
        if first.setdefault(agent, at) != at:
            raise ShapeError(
                f"{place(at)}: the agent {quote(agent)} is also in {line} "
                f"{numbers[first[agent]]}. Rename one, or see {mention('name_column')}.",
                [{"name_column": "none"}] if line == "row" else [],
            )
