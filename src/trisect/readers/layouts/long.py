"""Turning a row per rating into a table, by the columns that a publisher or the user names."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from trisect.base.errors import InputError, mention, quote
from trisect.base.names import folded, split_line
from trisect.base.option import one_or_many
from trisect.base.phrases import counted, listed
from trisect.base.rationals import Floats, Indices, Integers
from trisect.readers.cells import RatingCells
from trisect.readers.layouts.doubts import note_odd_names
from trisect.readers.layouts.margins import find_weight_column, marked_attributes
from trisect.readers.limits import check_table
from trisect.readers.numbers import NumberStyle
from trisect.readers.options import Reading
from trisect.readers.parsed import ParsedTable, kept_apart
from trisect.readers.profile import own_scales, profiles_of
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import CellKind, Vocabulary
from trisect.table.marks import SEATS, unescaped
from trisect.table.origin import Column, Role
from trisect.table.ratings import Ratings
from trisect.table.roster import Roster

_ROLES = (Role.AGENT, Role.ISSUE, Role.RATINGS)


@dataclass(frozen=True)
class Keys:
    """The agents or the issues of a long table, and which of them each row is about."""

    names: list[str]
    of_row: Indices

    @classmethod
    def of(cls, sheet: Sheet, *columns: int, tidy: Callable[[str], str] = str) -> "Keys":
        """The distinct values of some columns, joined by dashes, in order of first appearance."""
        body = sheet.body
        combined = np.zeros(body.height, dtype=np.intp)
        for column in columns:
            if not body.cells[:, column].all():
                row = int(body.cells[:, column].argmin())
                raise sheet.place(row, column).refusal("the name is missing.")
            joined = combined * len(body.texts) + body.cells[:, column]
            _, first, combined = np.unique(joined, return_index=True, return_inverse=True)
        parts = zip(*(body.decoded(body.cells[first, column]) for column in columns), strict=True)
        names = ["-".join(map(tidy, part)) for part in parts]
        return cls(names, combined).arranged(names[at] for at in np.argsort(first))

    def arranged(self, order: Iterable[str]) -> "Keys":
        """The keys in this order, then any others. Equal names become one, and new ones join."""
        names = list(dict.fromkeys([*order, *self.names]))
        position = {name: at for at, name in enumerate(names)}
        moved = np.array([position[name] for name in self.names], dtype=np.intp)
        return Keys(names, moved[self.of_row])

    def merged(self) -> "Keys":
        """The keys in their order, with equal names made one."""
        return self.arranged([])

    def last_rows(self) -> Indices:
        """For each key, the last row that is about it."""
        rows = np.zeros(len(self.names), dtype=np.intp)
        np.maximum.at(rows, self.of_row, np.arange(len(self.of_row)))
        return rows

    def values(self, sheet: Sheet, column: int) -> list[str]:
        """For each key, the column's value in its last row."""
        return sheet.body.decoded(sheet.body.cells[self.last_rows(), column])

    def determine(self, cells: Integers) -> bool:
        """Whether all the rows about one key have the same cell."""
        return bool((cells[self.last_rows()][self.of_row] == cells).all())


def pivot(
    sheet: Sheet,
    agents: Keys,
    issues: Keys,
    column: int,
    vocabulary: Vocabulary,
    reading: Reading,
    times: Floats | None = None,
) -> ParsedTable:
    """The ratings in ``column``. Two for one cell must agree, unless there are ``times``.

    Then the later one stands, and of two at the same time, the one in the later row.
    """
    if not sheet.body.height:
        raise reading.error("no row of ratings is left.")
    shape = len(agents.names), len(issues.names)
    check_table(*shape, reading.source)
    block = sheet.with_columns([column])
    by_row, words = RatingCells.of(block, vocabulary, reading).ratings()
    steps = by_row.steps[:, 0]
    cells = agents.of_row * len(issues.names) + issues.of_row

    # The sort is stable, so the row that stands is the last of those about its cell.
    rows = np.flatnonzero(by_row.mask[:, 0])
    rows = rows[np.lexsort((cells[rows],) if times is None else (times[rows], cells[rows]))]
    is_last = np.ones(len(rows), dtype=bool)
    is_last[:-1] = cells[rows[:-1]] != cells[rows[1:]]
    standing = rows[is_last]
    # For each row, the one that stands for its cell.
    winners = standing[np.searchsorted(cells[standing], cells[rows])]
    clash = steps[rows] != steps[winners]
    if times is not None:
        _note_ties(block, np.unique(winners[clash & (times[rows] == times[winners])]), reading)
    elif clash.any():
        first, second = int(rows[clash.argmax()]), int(winners[clash.argmax()])
        agent, issue = agents.names[agents.of_row[first]], issues.names[issues.of_row[first]]
        raise block.place(second, 0).refusal(
            f"{quote(agent)} rates {quote(issue)} as "
            f"{quote(block.body.text(second, 0))} here, and as {quote(block.body.text(first, 0))} "
            f"in row {block.body.rows[first]}. Keep one."
        )

    table, rated = np.zeros(shape, dtype=steps.dtype), np.zeros(shape, dtype=bool)
    table.flat[cells[standing]] = steps[standing]
    rated.flat[cells[standing]] = True
    ratings = Ratings(table, by_row.scale, rated)
    return ParsedTable(
        "one row per rating", ratings, Roster(agents.names), Roster(issues.names), words
    )


def _note_ties(sheet: Sheet, winners: Indices, reading: Reading) -> None:
    if len(winners):
        reading.notes.append(
            f"In {counted(len(winners), 'case')}, as in row {sheet.body.rows[winners[0]]}, a vote "
            "has the same time as the one that it changes. The later row stands."
        )


def numerically(names: Sequence[str]) -> list[str]:
    """Ids in the order of their numbers."""
    return sorted(names, key=lambda name: (len(name), name))


def read_long(sheet: Sheet, reading: Reading, vocabulary: Vocabulary) -> ParsedTable:
    """The table in the three columns that ``long`` names.

    Other columns are attributes if they say one thing of each agent or of each issue.
    """
    reading.refuse(["transpose", "name_column", "columns"], f"a {mention('long')} table")
    named = _named_columns(sheet, reading, vocabulary)
    agent_column, issue_column, rating_column = named
    agents = Keys.of(sheet, agent_column, tidy=unescaped)
    issues = Keys.of(sheet, issue_column, tidy=unescaped)
    agents = _merged_across_case(agents, issues, reading)
    issues = _merged_across_case(issues, agents, reading)
    vocabulary = replace(
        vocabulary, scale=own_scales(sheet, vocabulary).get(rating_column, vocabulary.scale)
    )
    parsed = pivot(sheet, agents, issues, rating_column, vocabulary, reading)
    note_odd_names(agents.names, "agent", reading)
    note_odd_names(issues.names, "issue", reading)

    add_other_columns(parsed, sheet, (agents, issues), named, reading, vocabulary)
    parsed.columns += _described(sheet, dict(zip(named, _ROLES, strict=True)), vocabulary)
    return parsed


def add_other_columns(
    parsed: ParsedTable,
    sheet: Sheet,
    keys: tuple[Keys, Keys],
    taken: Collection[int],
    reading: Reading,
    vocabulary: Vocabulary,
) -> None:
    """Weights, texts and attributes of the agents and issues, from the columns not ``taken``."""
    agents, issues = keys
    ignored = marked_attributes(sheet, reading)
    weight = find_weight_column(sheet, reading, vocabulary, ignored.union(taken))
    if weight is not None:
        parsed.agents.weights = _agent_weights(sheet, weight, agents, reading)
        parsed.weighs_seats = sheet.keys[weight] == SEATS
    label = _label_column(sheet, issues, reading)
    if label is not None:
        texts = dict(zip(issues.names, issues.values(sheet, label), strict=True))
        parsed.issues.add_labels(texts)
    margins = ((weight, Role.WEIGHTS), (label, Role.LABELS))
    roles = {at: role for at, role in margins if at is not None and at not in taken}
    others = [at for at in range(sheet.body.width) if at not in (*taken, *roles)]
    names = kept_apart([sheet.name(column) for column in others], "attribute", reading)
    for name, column in zip(names, others, strict=True):
        if agents.determine(sheet.body.cells[:, column]):
            parsed.agents.attributes[name] = agents.values(sheet, column)
            continue
        parsed.set_aside.append(name)
        if issues.determine(sheet.body.cells[:, column]):
            parsed.issues.attributes[name] = issues.values(sheet, column)
    parsed.columns += _described(sheet, roles, vocabulary)


def _described(sheet: Sheet, roles: Mapping[int, Role], vocabulary: Vocabulary) -> list[Column]:
    pairs = zip(profiles_of(sheet.with_columns(roles), vocabulary), roles.values(), strict=True)
    return [profile.described(role, "named as such") for profile, role in pairs]


def _label_column(sheet: Sheet, issues: Keys, reading: Reading) -> int | None:
    given = reading.options.get("label_column")
    if given is None:
        return None
    column = sheet.find_one(given, "label_column")
    if not issues.determine(sheet.body.cells[:, column]):
        reading.notes.append(
            f"Where an issue has several texts in {quote(given)}, the last is used."
        )
    return column


def _named_columns(sheet: Sheet, reading: Reading, vocabulary: Vocabulary) -> list[int]:
    given = reading.options.get("long") or ""
    names = (
        split_line(given, mention("long"))
        if isinstance(given, str)
        else list(map(str, one_or_many(given)))
    )
    if len(names) == 3 and _may_lack_header(sheet, names, reading, vocabulary):
        raise reading.error(
            "the first row could be a rating or the header. Say which with "
            f"{mention('header', False)} or {mention('header', True)}."
        )
    columns = [sheet.find_one(name, "long") for name in names]
    if len(columns) != 3 or len(set(columns)) != 3:
        raise InputError(
            f"{mention('long')} takes three columns, AGENT,ISSUE,RATING, not {quote(given)}."
        )
    return columns


def _may_lack_header(
    sheet: Sheet, names: list[str], reading: Reading, vocabulary: Vocabulary
) -> bool:
    """Whether the header may be a first row of data, whose rating would then be lost."""
    if not sheet.has_header or reading.options.get("header") is not None:
        return False
    numbered = {str(number): cell for number, cell in enumerate(sheet.header, 1)}
    by_number = set(names) <= numbered.keys()
    return by_number and vocabulary.meaning(numbered[names[2]]).kind is not CellKind.OTHER


def _merged_across_case(keys: Keys, others: Keys, reading: Reading) -> Keys:
    """The keys, with names that differ only in case made one, unless both rate some cell."""
    first: dict[str, str] = {}
    names = [first.setdefault(folded(name), name) for name in keys.names]
    if names == keys.names:
        return keys
    merged = Keys(names, keys.of_row).merged()
    cells = keys.of_row * len(others.names) + others.of_row
    _, distinct = np.unique(cells, return_index=True)
    joined = merged.of_row[distinct] * len(others.names) + others.of_row[distinct]
    joined, counts = np.unique(joined, return_counts=True)
    apart = {merged.names[at] for at in joined[counts > 1] // len(others.names)}
    names = [own if name in apart else name for own, name in zip(keys.names, names, strict=True)]
    pairs = zip(keys.names, names, strict=True)
    if changes := [f"{quote(own)} as {quote(name)}" for own, name in pairs if own != name]:
        reading.notes.append(f"Read {listed(changes, most=3)}.")
    return Keys(names, keys.of_row).merged()


def _agent_weights(sheet: Sheet, column: int, agents: Keys, reading: Reading) -> list[Fraction]:
    """Each agent's weight, which may stand in all of its rows or only in some."""
    texts = sheet.body.column(column)
    rows = np.flatnonzero(sheet.body.cells[:, column]).tolist()
    style = NumberStyle.of(sheet.body, texts, reading)
    values = style.weights([texts[row] for row in rows], lambda at: sheet.place(rows[at], column))
    weights: dict[int, Fraction] = {}
    for row, agent, value in zip(rows, agents.of_row[rows].tolist(), values, strict=True):
        if weights.setdefault(agent, value) != value:
            raise sheet.place(row, column).refusal(
                f"{quote(agents.names[agent])} has two weights. "
                f"If these are not the agents' weights, use {mention('weight_column', 'none')}."
            )
    for agent, name in enumerate(agents.names):
        if agent not in weights:
            raise reading.error(f"the weight of {quote(name)} is missing.")
    return [weights[agent] for agent in range(len(agents.names))]
