"""The margins of a table: the columns and rows that hold its names, weights and labels."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from trisect.base.errors import Doubt, InputError, mention, quote
from trisect.base.names import folded
from trisect.readers.header import NAME_HEADERS, NO_ROWS
from trisect.readers.numbers import NumberStyle
from trisect.readers.options import Reading
from trisect.readers.profile import holds_times
from trisect.readers.refusals import ROW_PER_ISSUE, GuessingError
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import CellKind, Vocabulary
from trisect.table.marks import ATTRIBUTE_SUFFIX, LABEL, NAME_HEADER, SEATS, WEIGHT, attribute_name
from trisect.table.quota import chamber_entries, quotas_by_column, to_seats

_SAMPLE_ROWS = 20


@dataclass(frozen=True)
class Margins:
    """The columns that describe the rows, and are neither issues nor attributes."""

    names: int | None
    weights: int | None
    labels: int | None

    def __iter__(self) -> Iterator[int]:
        return (column for column in (self.names, self.weights, self.labels) if column is not None)


def find_margins(
    sheet: Sheet,
    reading: Reading,
    vocabulary: Vocabulary,
    ignored: Collection[int],
    rated: Collection[int],
) -> Margins:
    """The columns of names, weights and labels. The user has said that ``rated`` are issues."""
    weights = find_weight_column(sheet, reading, vocabulary, ignored)
    labels = sheet.at(LABEL) if sheet.has(LABEL) else None
    if (label := reading.options.get("label_column")) is not None:
        if not reading.transposed:
            reason = f"{mention('label_column')} needs a row per issue, or per rating."
            raise GuessingError(reading.error(reason), Doubt(ROW_PER_ISSUE, {"transpose": True}))
        labels = sheet.find_one(label, "label_column")
    given = reading.options.get("name_column")
    if given is not None:
        return Margins(sheet.find_one_or_none(given, "name_column"), weights, labels)
    others = (column for column in range(sheet.body.width) if column not in (weights, labels))
    first = next((column for column in others if column not in ignored), None)
    if first is not None and sheet.has(NAME_HEADER) and _holds_a_rating(sheet, first, vocabulary):
        first = sheet.at(NAME_HEADER)
    if first is None or (why := _why_not_names(sheet, first, vocabulary, reading, rated)):
        because = "" if first is None else f", because {quote(sheet.name(first))} {why}"
        reading.notes.append(
            f"The rows are numbered 1, 2, …{because} (see {mention('name_column')})."
        )
        first = None
    return Margins(first, weights, labels)


def find_weight_column(
    sheet: Sheet, reading: Reading, vocabulary: Vocabulary, ignored: Collection[int]
) -> int | None:
    """The column that is named as the weight, or is called weight or seats."""
    given = reading.options.get("weight_column")
    if given is not None:
        return sheet.find_one_or_none(given, "weight_column")
    for key in (WEIGHT, SEATS):
        found = [at for at, its in enumerate(sheet.keys) if its == key and at not in ignored]
        if len(found) > 1:
            raise reading.error(f"two columns are called {quote(key)}. Rename one.")
        if found and key == SEATS:
            name = quote(sheet.header[found[0]])
            if _holds_only_ratings(sheet, found[0], vocabulary):
                raise reading.error(
                    f"the column {name} could be weights or an issue. "
                    f"Say which with {mention('weight_column', sheet.header[found[0]])} or "
                    f"{mention('weight_column', 'none')}."
                )
            reading.notes.append(
                f"The column {name} is the weight (see {mention('weight_column')})."
            )
        if found:
            return found[0]
    return None


def marked_attributes(sheet: Sheet, reading: Reading) -> set[int]:
    """The columns that ``--ignore`` names, or whose header marks them as attributes."""
    marked = {at for at, name in enumerate(sheet.header) if attribute_name(name) is not None}
    return marked.union(sheet.find(reading.options.get("ignore") or [], "ignore"))


def chamber_columns(sheet: Sheet, reading: Reading) -> set[int]:
    """The columns that ``--chamber`` names. One that is not here may be a marked attribute."""
    names = quotas_by_column(chamber_entries(reading.options.get("chamber") or (), ""))
    columns = {sheet.at(key) for key in map(folded, names) if sheet.has(key)}
    if reading.options.get("weight_column") is not None or {WEIGHT, SEATS} <= set(sheet.keys):
        return columns
    for column in columns:
        if sheet.keys[column] in (WEIGHT, SEATS):
            raise InputError(
                f"{mention('chamber')} is for a further chamber, and {quote(sheet.name(column))} "
                f"is the first. Its quota is {mention('quota')}.",
                option="chamber",
            )
    return columns


def check_seats(sheet: Sheet, columns: Collection[int]) -> None:
    """Refuse a bad number of seats now, while its place in the file is known."""
    for column in columns:
        for row, text in enumerate(sheet.body.column(column)):
            place = sheet.place(row, column)
            try:
                to_seats(text, place)
            except InputError as error:
                raise InputError(error.reason, cell=place.cell) from None


def _why_not_names(
    sheet: Sheet, column: int, vocabulary: Vocabulary, reading: Reading, rated: Collection[int]
) -> str | None:
    if sheet.has_header and sheet.keys[column] in NAME_HEADERS:
        return None
    if column in rated or _holds_only_ratings(sheet, column, vocabulary):
        return "holds ratings"
    distinct = sheet.body.distinct_texts(column)
    if not reading.transposed and holds_times(distinct):
        return "holds times"
    if 2 * len(distinct) > sheet.body.height:
        return None
    has_weight_row = any(folded(text) == WEIGHT for text in distinct)
    return None if has_weight_row else "repeats too much to be names"


def _holds_only_ratings(sheet: Sheet, column: int, vocabulary: Vocabulary) -> bool:
    kinds = CellKind(0)
    for text in sheet.body.distinct_texts(column):
        kinds |= vocabulary.meaning(text).kind
        if kinds & CellKind.OTHER:
            return False
    return bool(kinds & (CellKind.RATING | CellKind.DASH))


def _holds_a_rating(sheet: Sheet, column: int, vocabulary: Vocabulary) -> bool:
    texts = sheet.body.decoded(sheet.body.cells[:_SAMPLE_ROWS, column])
    return any(vocabulary.meaning(text).kind & CellKind.RATING for text in texts)


def split_off_margin_rows(
    sheet: Sheet, margins: Margins, reading: Reading
) -> tuple[Sheet, dict[str, Sheet]]:
    """The rows of ratings, and each row of weights, labels or an attribute under its mark."""
    if margins.names is None:
        return sheet, {}
    marks = {WEIGHT: WEIGHT, LABEL: LABEL}
    if reading.transposed:
        marks[SEATS] = WEIGHT
    names = sheet.body.column(margins.names)
    # One search through all the names is several times as fast as a look at each.
    everything = "\0".join(names).lower()
    if not any(mark in everything for mark in (*marks, ATTRIBUTE_SUFFIX)):
        return sheet, {}
    rows: dict[str, int] = {}
    for row, name in enumerate(names):
        mark = marks.get(name.lower()) or (name if attribute_name(name) is not None else None)
        if mark and rows.setdefault(mark, row) != row:
            raise sheet.place(row, margins.names).refusal(f"a second {quote(name)} row.")
    rest = replace(sheet, body=sheet.body.without_rows(list(rows.values())))
    if not rest.body.height:
        raise reading.error(NO_ROWS)
    return rest, {mark: sheet.with_rows(slice(row, row + 1)) for mark, row in rows.items()}


def margin_weights(
    sheet: Sheet, margins: Margins, weight_row: Sheet | None, columns: list[int], reading: Reading
) -> tuple[list[Fraction] | None, list[Fraction] | None]:
    """The weights of the rows and of the columns. A line that is wholly empty gives none."""
    at = margins.weights
    line = weight_row.with_columns(columns) if weight_row else None
    down = [] if at is None else sheet.body.column(at)
    across = line.body.row(0) if line else []
    style = NumberStyle.of(sheet.body, down + across, reading)
    if (down and not any(down)) or (across and not any(across)):
        reading.notes.append("Where the weights are all empty, they are equal.")
    of_rows = of_columns = None
    if at is not None and any(down):
        if not all(down):
            raise _missing_weight(sheet, down.index(""), at, reading)
        of_rows = style.weights(down, lambda row: sheet.place(row, at))
    if line and any(across):
        of_columns = style.weights(across, lambda column: line.place(0, column))
    return of_rows, of_columns


def _missing_weight(sheet: Sheet, row: int, column: int, reading: Reading) -> GuessingError:
    """The refusal of an empty weight. It offers equal weights, as few can edit a survey's file."""
    reason = "the weight is missing. Each row needs one, unless the column is left out."
    # Merely not being the weight, a column of ones would become an issue.
    options = {"ignore": sheet.selection([column])}
    if reading.options.get("weight_column") is not None:
        options["weight_column"] = "none"
    guess = Doubt("The rows may all weigh the same.", options)
    return GuessingError(sheet.place(row, column).refusal(reason), guess)
