"""Which column of a wide table holds names, which weights, and which are issues."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from trisect.base.errors import InputError, quote
from trisect.base.mentions import mention
from trisect.base.names import folded
from trisect.base.phrases import listed
from trisect.readers.cells import RatingCells
from trisect.readers.options import Reading
from trisect.readers.sheet import NAME_HEADERS, Sheet
from trisect.readers.vocabulary import Kind, Meaning, Vocabulary
from trisect.table.marks import LABEL, NAME_HEADER, SEATS, WEIGHT, attribute_name

_NONE = "none"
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
    sheet: Sheet, reading: Reading, vocabulary: Vocabulary, ignored: Collection[int]
) -> Margins:
    """The columns of names, weights and labels, where the table has them."""
    weights = find_weight_column(sheet, reading, vocabulary, ignored)
    labels = sheet.at(LABEL) if sheet.has(LABEL) else None
    given = reading.options.get("name_column")
    if given is not None:
        names = None if _means_none(given) else sheet.find_one(given, mention("name_column"))
        return Margins(names, weights, labels)
    others = (column for column in range(sheet.body.width) if column not in (weights, labels))
    first = next((column for column in others if column not in ignored), None)
    if first is not None and sheet.has(NAME_HEADER) and _holds_a_rating(sheet, first, vocabulary):
        first = sheet.at(NAME_HEADER)
    if first is None or (reason := _why_not_names(sheet, first, vocabulary)):
        because = "" if first is None else f", because {quote(sheet.name(first))} {reason}"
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
        return None if _means_none(given) else sheet.find_one(given, mention("weight_column"))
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
    return marked.union(sheet.find(reading.options.get("ignore") or [], mention("ignore")))


def issue_columns(cells: RatingCells) -> list[int]:
    """The columns that hold ratings. A stray value among them is left to be refused."""
    sheet, reading, vocabulary = cells.sheet, cells.reading, cells.vocabulary
    kinds = [cells.kind(column) for column in range(sheet.body.width)]
    columns = [at for at, kind in enumerate(kinds) if _is_issue(sheet.keys[at], kind)]
    survey = Kind.AGREEMENT if vocabulary.points else Kind.SURVEY
    if any(kinds[at] & survey for at in columns):
        columns = [at for at in columns if _is_survey_item(kinds[at], cells.meanings(at))]
        if len(columns) < len(kinds):
            reading.notes.append("Only the columns with agreement wording are issues.")
    if not any(kinds[at] != Kind.MISSING for at in columns) and len(columns) < len(kinds):
        last = max(set(range(len(kinds))) - set(columns))
        row = int(sheet.body.cells[:, last].astype(bool).argmax())
        reason = cells.refusal(row, last)
        raise InputError(f"{sheet.place(row, last)}: no column holds ratings. {reason}")
    return columns


def note_attributes(sheet: Sheet, guessed: list[int], reading: Reading) -> None:
    """Say which columns were taken not to be issues, since that is a guess."""
    if not guessed:
        return
    names = listed([quote(sheet.name(column)) for column in guessed])
    numeric = any(sheet.body.text(0, column)[:1].isdigit() for column in guessed)
    hint = (
        f" If one holds ratings or weights, see {mention('codes')} and {mention('weight_column')}."
        if numeric
        else ""
    )
    reading.notes.append(f"Not read as ratings: {names}.{hint}")


def _is_issue(key: str, kind: Kind) -> bool:
    # A column of weights that was passed over may well hold a 1 among its other numbers.
    return not kind & Kind.OTHER or (bool(kind & Kind.RATING) and key not in (WEIGHT, SEATS))


def _is_survey_item(kind: Kind, meanings: list[Meaning]) -> bool:
    if kind & Kind.AGREEMENT:
        return True
    return bool(kind & Kind.RATING) and all(
        meaning.strength == 0 or meaning.kind is Kind.MISSING for meaning in meanings
    )


def _why_not_names(sheet: Sheet, column: int, vocabulary: Vocabulary) -> str | None:
    if sheet.has_header and sheet.keys[column] in NAME_HEADERS:
        return None
    if _holds_only_ratings(sheet, column, vocabulary):
        return "holds ratings"
    distinct = _distinct(sheet, column)
    if 2 * len(distinct) > sheet.body.height:
        return None
    has_weight_row = any(folded(text) == WEIGHT for text in distinct)
    return None if has_weight_row else "repeats too much to be names"


def _holds_only_ratings(sheet: Sheet, column: int, vocabulary: Vocabulary) -> bool:
    kinds = Kind(0)
    for text in _distinct(sheet, column):
        kinds |= vocabulary.meaning(text).kind
        if kinds & Kind.OTHER:
            return False
    return bool(kinds & (Kind.RATING | Kind.DASH))


def _holds_a_rating(sheet: Sheet, column: int, vocabulary: Vocabulary) -> bool:
    texts = sheet.body.decoded(sheet.body.cells[:_SAMPLE_ROWS, column])
    return any(vocabulary.meaning(text).kind & Kind.RATING for text in texts)


def _distinct(sheet: Sheet, column: int) -> list[str]:
    return [sheet.body.texts[code] for code in sheet.body.distinct(column)]


def _means_none(name: str) -> bool:
    return folded(str(name)) == _NONE
