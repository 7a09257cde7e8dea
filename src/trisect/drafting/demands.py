"""What the parties ask for: read as ratings where they are such, and else as demands."""

import io
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from trisect.base.corrected import corrections_of
from trisect.base.errors import InputError, mention, quote
from trisect.base.names import folded
from trisect.base.phrases import listed
from trisect.drafting.worth import Worths, amounts_in, of_demands, of_ratings
from trisect.readers import evidence, read
from trisect.readers.containers.columnar import read_frame, read_rows
from trisect.readers.containers.saved import is_json
from trisect.readers.containers.stream import chunks, opened
from trisect.readers.grid import Grid
from trisect.readers.header import find_sheet
from trisect.readers.layouts import margins
from trisect.readers.layouts.wide import names_of_columns, names_of_rows
from trisect.readers.numbers import decimal_mark
from trisect.readers.options import PrepareOptions, Reading, ReadOptions
from trisect.readers.parsed import GENERAL_LAYOUT, ParsedTable
from trisect.readers.profile import holds_times
from trisect.readers.reading import grid_in, is_file, reading_of
from trisect.readers.score_sheets.recognise import header_at
from trisect.readers.vocabulary import CellKind, Vocabulary
from trisect.table.frames import is_frame
from trisect.table.marks import WEIGHT, unescaped
from trisect.table.origin import Role
from trisect.table.ratings import Ratings
from trisect.table.roster import Roster
from trisect.table.scores import MOST_OPTIONS, MOST_PARTIES
from trisect.table.situation import Situation

# With any of these, the user has said that the table holds ratings.
_FOR_RATINGS = {*PrepareOptions.__annotations__, "long", "codes", "scale", "graded", "orthopair"}


class Demands(NamedTuple):
    """A table with the names, weights, priorities and notes, and the worths of each issue.

    A table that is a score sheet already has no ``worths``.
    """

    table: Situation
    worths: Sequence[Worths] = ()


def read_demands(source: Any, options: ReadOptions) -> Demands:
    """The ratings or demands in anything that ``read`` takes."""
    if isinstance(source, Situation) or options.keys() & _FOR_RATINGS:
        table = read(source, **options)
        is_stated = {*options, *table.origin.options} & {*_FOR_RATINGS, "columns", "ignore"}
        return _in_table(table, with_attributes=not is_stated)
    content = _content_of_stream(source, options)

    def again() -> Any:
        return source if content is None else io.BytesIO(content)

    if isinstance(source, io.TextIOBase):
        options = options | {"encoding": "utf-8"}
    try:
        table = read(again(), **options)
    except InputError:
        if found := _in_cells(again(), options):
            return found
        raise
    has_demands = not options.get("columns") and _demand_attributes(table)
    if has_demands and (found := _in_cells(again(), options)):
        return found
    return _in_table(table)


def _content_of_stream(source: Any, options: ReadOptions) -> bytes | None:
    """A stream's bytes, so that it can be read twice. Any other source gives None."""
    if not is_file(source) or (reading := reading_of(source, options)).stream is None:
        return None
    with opened(reading) as stream:
        stream.seek(0)
        return b"".join(chunks(stream, reading))


def _demand_attributes(table: Situation) -> list[str]:
    """The columns that the reader took for attributes by a guess, if they are likelier demands.

    True attributes, such as a party's bloc, are a few words that stand before the ratings.
    """
    columns = table.origin.columns
    if _is_survey(table.agents, table.attributes.values()):
        return []
    if not columns:
        return list(table.attributes) if _has_amounts(table, table.attributes) else []
    if not (table.origin.layout or "").startswith(GENERAL_LAYOUT):
        return []
    guessed = {each.name: each.number for each in columns if each.name in table.attributes}
    first = min((each.number for each in columns if each.role is Role.ISSUE), default=0)
    are_leading = len(guessed) < len(table.issues) and max(guessed.values(), default=0) < first
    return [] if are_leading and not _has_amounts(table, guessed) else list(guessed)


def _is_survey(agents: Sequence[str], columns: Iterable[Sequence[str]]) -> bool:
    """Whether the agents are respondents, by numbers or time stamps. Their facts are no demands."""
    return all(map(str.isdecimal, agents)) or any(map(holds_times, columns))


def _has_amounts(table: Situation, attributes: Iterable[str]) -> bool:
    return any(amounts_in([*filter(None, set(table.attributes[name]))]) for name in attributes)


def _in_table(table: Situation, *, with_attributes: bool = False) -> Demands:
    """The demands in a table's ratings and, ``with_attributes``, in its likely attributes."""
    if table.scores:
        return Demands(table)
    if len(table.agents) > MOST_PARTIES:
        raise InputError(
            f"A score sheet is for at most {MOST_PARTIES} parties, not {len(table.agents):,}. "
            f"Merge them into groups with {mention('by')}, or choose some with {mention('where')}."
        )
    if len(table.issues) > MOST_OPTIONS:
        raise InputError(f"A score sheet has at most {MOST_OPTIONS:,} options. Take fewer issues.")
    words = _sole_words(table.origin.words)
    columns = zip(table.issues, zip(*table.ratings.rows(), strict=True), strict=True)
    worths = {issue: of_ratings(ratings, words) for issue, ratings in columns}
    demanded = [
        name for name in _demand_attributes(table) if with_attributes and name not in worths
    ]
    worths |= {name: of_demands(table.attributes[name], ".") for name in demanded}
    origin = table.origin
    if not demanded:
        if aside := [quote(name) for name in table.attributes]:
            origin = replace(
                origin, notes=(*origin.notes, f"Not taken as issues: {listed(aside)}.")
            )
        return Demands(table.with_origin(origin), list(worths.values()))
    places = {column.name: column.number for column in origin.columns}
    names = sorted(worths, key=lambda name: places.get(name, 0))
    weights = dict(zip(table.issues, table.issue_weights, strict=True))
    issues = Roster(
        names, [weights.get(name, Fraction(1)) for name in names], {**table.issue_labels}
    )
    origin = replace(origin, notes=(_taken_as_demands(demanded),))
    neutral = all_neutral(table.agents, names)
    wider = Situation.of(neutral, table.agent_roster, issues, table.priorities, origin)
    return Demands(wider, [worths[name] for name in names])


def _in_cells(source: Any, options: ReadOptions) -> Demands | None:
    """The demands in the raw cells of a source, or None if it is no small table of text."""
    try:
        grid, reading = _grid_of(source, options)
        if not grid.height or header_at(grid, reading) is not None:
            return None
        reading, vocabulary = reading.assuming({"header": True}), Vocabulary.of(options)
        sheet = find_sheet(grid, reading, vocabulary)
    except InputError:
        return None
    if "transpose" not in options and evidence.term_in(sheet.header[0]) > 0:
        reading = reading.assuming({"transpose": True})
        reading.notes.append(
            f"The rows are issues, since they stand under {quote(sheet.header[0])}."
        )
    ignored = margins.marked_attributes(sheet, reading)
    chosen = sheet.find(options.get("columns") or [], "columns")
    edges = margins.find_margins(sheet, reading, vocabulary, ignored, chosen)
    sheet, edge_rows = margins.split_off_margin_rows(sheet, edges, reading)
    columns = [at for at in chosen or range(sheet.body.width) if at not in {*edges, *ignored}]
    height, width = sheet.body.height, len(columns)
    parties, issues = (width, height) if reading.transposed else (height, width)
    if edges.names is None or not (0 < parties <= MOST_PARTIES and 0 < issues <= MOST_OPTIONS):
        return None
    block = sheet.with_columns(columns)
    down = Roster(names_of_rows(sheet, edges.names, reading))
    across = Roster(names_of_columns(block, reading))
    down.weights, across.weights = margins.margin_weights(
        sheet, edges, edge_rows.get(WEIGHT), columns, reading
    )
    line = block.body.row if reading.transposed else block.body.column
    cells = [[unescaped(text) for text in line(at)] for at in range(issues)]
    agents, topics = (across, down) if reading.transposed else (down, across)
    if _is_survey(agents.names, cells) and not chosen:
        return None
    decimal = decimal_mark(options.get("decimal")) or ("," if grid.delimiter == ";" else ".")
    rated = [_as_ratings(texts, vocabulary) for texts in cells]
    if demanded := [name for name, found in zip(topics.names, rated, strict=True) if not found]:
        reading.notes.append(_taken_as_demands(demanded))
    parsed = ParsedTable("demands", all_neutral(agents.names, topics.names), agents, topics, {})
    worths = [
        found or of_demands(texts, decimal) for found, texts in zip(rated, cells, strict=True)
    ]
    return Demands(parsed.finished(reading, grid.encoding), worths)


def _grid_of(source: Any, options: ReadOptions) -> tuple[Grid, Reading]:
    if is_frame(source):
        reading = Reading("The data frame", options)
        return read_frame(source, reading, lambda _: False)[0], reading
    if not is_file(source):
        reading = Reading("The rows", options)
        return read_rows(source, reading, lambda _: False), reading
    reading = reading_of(source, options)
    with opened(reading) as stream:
        if reading.folder or is_json(stream):
            raise reading.error("it is no table of demands.")
    if reading.stream is not None:
        reading.stream.seek(0)
    return grid_in(reading).corrected(corrections_of(source)), reading


def _as_ratings(texts: Sequence[str], vocabulary: Vocabulary) -> Worths | None:
    meanings = {text: vocabulary.meaning(text) for text in texts}
    if any(each.kind & (CellKind.OTHER | CellKind.INVALID) for each in meanings.values()):
        return None
    words = _sole_words({folded(text): each.rating for text, each in meanings.items()})
    return of_ratings([meanings[text].rating for text in texts], words)


def _sole_words(words: Mapping[str, Fraction | None]) -> dict[Fraction, str]:
    """The word for each rating that has only one, such as "yes", to name its option."""
    spellings = Counter(words.values())
    return {
        rating: word
        for word, rating in words.items()
        if rating is not None and spellings[rating] == 1 and len(word) > 1 and word[0].isalpha()
    }


def all_neutral(agents: Sequence[str], issues: Sequence[str]) -> Ratings:
    """Placeholder ratings, for a table of which only the names, weights and priorities count."""
    return Situation([[0] * len(issues)] * len(agents)).ratings


def _taken_as_demands(issues: Sequence[str]) -> str:
    names = listed(list(map(quote, issues)))
    return f"Taken as demands: {names}. To leave a column out, use {mention('ignore')}."
