"""The one table type: who holds which position on which issue, and how much each counts."""

import copy
import warnings
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from types import NoneType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from trisect.base.arrays import is_array, is_gap, is_keyed_series
from trisect.base.data_table import MOST_ROWS_SHOWN, Cell, DataTable, notebook_html
from trisect.base.errors import InputError, check_kind, mention, quote
from trisect.base.exact import number_text
from trisect.base.frozen import FrozenDict
from trisect.base.names import Directory, normal_form, normal_forms
from trisect.base.option import to_switch
from trisect.base.phrases import counted
from trisect.base.rationals import Rationals
from trisect.table.frames import FrameParts, column_values, frame_columns, frame_parts, is_frame
from trisect.table.marks import stored_rows
from trisect.table.origin import Origin
from trisect.table.priorities import Priorities
from trisect.table.ratings import Ratings, rating_text
from trisect.table.roster import Roster, Weights, to_weights
from trisect.table.scores import Scores
from trisect.table.sheet_rows import (
    SheetHeadings,
    option_records,
    party_records,
    sheet_rows,
    unmistakable_text,
)

_MOST_ISSUES_SHOWN = 20


@dataclass(frozen=True, init=False, repr=False)
class Situation:
    """An immutable table of agents P, issues T and ratings r, with weights θ and ω.

    ``ratings`` is nested lists, a NumPy array or a data frame, with a row per agent: 1 is for,
    0 neutral, -1 against, a fraction between them graded, and None or NaN missing. Names default
    to p1… and t1…, and weights to 1. Labels are longer texts to show beside the names.
    ``attributes`` maps a column name to one text per agent, for choosing a clique by ``where``,
    and ``issue_attributes`` to one per issue, for ``issues_where``. ``priorities`` maps an agent
    to how much each issue matters to it, for ``deal``. A score sheet has ``scores``, and no rating.

    >>> table = Situation([[1, 0], [-1, None]], agents=["Union", "Firm"], agent_weights=[0.1, 2])
    >>> table.issues, table.agent_weights[0], table.rating("Firm", "t2")
    (('t1', 't2'), Fraction(1, 10), None)
    """

    ratings: Ratings
    agents: tuple[str, ...]
    issues: tuple[str, ...]
    agent_weights: Rationals
    issue_weights: Rationals
    agent_labels: Mapping[str, str]
    issue_labels: Mapping[str, str]
    attributes: Mapping[str, tuple[str, ...]]
    origin: Origin = field(compare=False)
    issue_attributes: Mapping[str, tuple[str, ...]]
    priorities: Priorities | None
    scores: Scores | None

    def __init__(
        self,
        ratings: Any,
        agents: Iterable[str] | None = None,
        issues: Iterable[str] | None = None,
        agent_weights: Weights | None = None,
        issue_weights: Weights | None = None,
        *,
        agent_labels: Mapping[str, str] | None = None,
        issue_labels: Mapping[str, str] | None = None,
        attributes: Mapping[str, Iterable[str]] | None = None,
        issue_attributes: Mapping[str, Iterable[str]] | None = None,
        priorities: Priorities | Mapping[str, Any] | None = None,
        origin: Origin | None = None,
        scores: Scores | None = None,
    ) -> None:
        found = _parts(ratings)
        if found.cells.ndim != 2 or 0 in found.cells.shape:
            raise InputError("The ratings must be a table of at least one agent and one issue.")
        rows, columns = found.cells.shape
        self._set(
            agents=_names(found.agents if agents is None else agents, rows, "agent", "p"),
            issues=_names(found.issues if issues is None else issues, columns, "issue", "t"),
            agent_labels=_labels(agent_labels),
            issue_labels=_labels(issue_labels),
            attributes=_attributes(attributes, rows, "agent"),
            issue_attributes=_attributes(issue_attributes, columns, "issue"),
            origin=origin or Origin(agent_rows=found.index),
        )
        if not isinstance(ratings, Ratings):
            ratings = Ratings.from_cells(found.cells, self.locate)
        if not isinstance(priorities, Priorities | None):
            priorities = Priorities.of(priorities, self.issues)
        if scores is not None:
            scores.check(self.agents, self.issues)
        self._set(ratings=ratings, priorities=priorities, scores=scores)
        self._weigh(
            found.agent_weights if agent_weights is None else agent_weights,
            found.issue_weights if issue_weights is None else issue_weights,
        )

    @classmethod
    def of(
        cls,
        ratings: Any,
        agents: Roster,
        issues: Roster,
        priorities: Priorities | Mapping[str, Any] | None,
        origin: Origin,
    ) -> "Situation":
        """A table from its ratings and the rosters of its agents and issues."""
        return cls(
            ratings,
            agents.names,
            issues.names,
            agents.weights,
            issues.weights,
            agent_labels=agents.labels,
            issue_labels=issues.labels,
            attributes=agents.attributes,
            issue_attributes=issues.attributes,
            priorities=priorities,
            origin=origin,
        )

    @classmethod
    def of_scores(
        cls,
        scores: Scores,
        parties: Iterable[str],
        weights: Weights | None = None,
        origin: Origin | None = None,
    ) -> "Situation":
        """The table of a score sheet: its parties are the agents, and every rating is missing."""
        names = list(parties)
        unrated = [[None] * len(scores.options)] * len(names)
        return cls(unrated, names, scores.options, weights, origin=origin, scores=scores)

    @property
    def agent_roster(self) -> Roster:
        """All about the agents, as a copy that may be changed."""
        return Roster(self.agents, self.agent_weights, {**self.agent_labels}, {**self.attributes})

    @property
    def issue_roster(self) -> Roster:
        """All about the issues, as a copy that may be changed."""
        labels, attributes = self.issue_labels, self.issue_attributes
        return Roster(self.issues, self.issue_weights, {**labels}, {**attributes})

    @property
    def weight_by_agent(self) -> dict[str, Fraction]:
        """Each agent's weight θ, by name."""
        return dict(zip(self.agents, self.agent_weights, strict=True))

    def rating(self, agent: str, issue: str) -> Fraction | None:
        """r(p,t), or None where it is missing."""
        cell = (
            self.agent_directory.index(agent, "agent"),
            self.issue_directory.index(issue, "issue"),
        )
        if not self.ratings.mask[cell]:
            return None
        return Fraction(int(self.ratings.steps[cell]), self.ratings.scale)

    def with_weights(
        self,
        agent_weights: Weights | None = None,
        issue_weights: Weights | None = None,
        *,
        files: Iterable[Path] = (),
    ) -> "Situation":
        """A copy with other weights, which came from ``files``. Those not given stay."""
        origin = replace(
            self.origin,
            files=(*self.origin.files, *files),
            reads_from=None,
            weighs_seats=self.origin.weighs_seats and agent_weights is None,
        )
        twin = self.with_origin(origin)
        twin._weigh(
            self.agent_weights if agent_weights is None else agent_weights,
            self.issue_weights if issue_weights is None else issue_weights,
        )
        return twin

    def with_origin(self, origin: Origin) -> "Situation":
        """The same table, with another account of where it came from."""
        twin = copy.copy(self)
        twin._set(origin=origin)
        return twin

    def coarse(self) -> "Situation":
        """The same table, with each rating replaced by its sign."""
        words = {
            word: rating and Fraction(1 if rating > 0 else -1)
            for word, rating in self.origin.words.items()
        }
        twin = self.with_origin(replace(self.origin, words=FrozenDict(words), reads_from=None))
        twin._set(ratings=self.ratings.coarse())
        return twin

    def locate(self, agent: int, issue: int) -> str:
        """Describe a cell by its names, for a message."""
        return f"Agent {quote(self.agents[agent])}, issue {quote(self.issues[issue])}"

    @cached_property
    def agent_directory(self) -> Directory:
        """Finds an agent's index by name or label."""
        rows = self.origin.agent_rows
        counted_rows = range(len(self.agents)) if rows is None else rows
        return Directory(self.agents, "agent", self.agent_labels, counted_rows)

    @cached_property
    def issue_directory(self) -> Directory:
        """Finds an issue's index by name or label."""
        return Directory(self.issues, "issue", self.issue_labels, self.origin.issue_rows)

    def records(self) -> DataTable:
        """A row per agent, with its weight and ratings. A score sheet has one per option."""
        if self.scores:
            return option_records(self.scores, self.agents)
        rows = zip(self.agents, self.agent_weights, self.ratings.rows(), strict=True)
        cells: Iterable[list[Cell]] = ([agent, weight, *ratings] for agent, weight, ratings in rows)
        return DataTable("Ratings", ["agent", "weight", *self.issues], cells)

    def to_frame(self, backend: str = "polars", *, whole: bool | None = False) -> Any:
        """The agents with their weights and ratings, as a ``"polars"`` or a ``"pandas"`` frame.

        With ``whole`` it also has the issue weights, labels and attributes, all as exact text,
        and ``read`` turns it back into this table. A score sheet has a row per option and a column
        per party, in which a red line is minus infinity; with ``whole`` it is as in its file.
        """
        is_whole = whole is not None and to_switch(whole, mention("whole"))
        if self.scores:
            return self._sheet_records(self.scores, is_whole).to_frame(backend)
        if is_whole:
            header, *rows = stored_rows(self, number_text, number_text, formulas=False)
            # A frame's columns must differ, and `read` trims the space again.
            names = [header[0], *(f"{name} " if name == header[0] else name for name in header[1:])]
            return DataTable("Table", list(map(str, names)), rows).to_frame(backend)
        if len(set(self.issue_weights)) > 1:
            message = "The frame lacks the issue weights. to_frame(whole=True) keeps them."
            warnings.warn(message, stacklevel=2)
        return self.records().to_frame(backend)

    def _sheet_records(self, scores: Scores, is_whole: bool) -> DataTable:
        if is_whole:
            headings = SheetHeadings(repeats_issue=True)
            header, *rows = sheet_rows(
                scores, self.weight_by_agent, unmistakable_text, headings, formulas=False
            )
            # A party may be called "issue", and `read` trims the space again.
            names = [f"{name} " if name in header[:at] else name for at, name in enumerate(header)]
            return DataTable("Table", list(map(str, names)), rows)
        records = option_records(scores, self.agents, numeric=True)
        if scores.walk_aways or scores.budget is not None or len(set(self.agent_weights)) > 1:
            omission = (
                "The frame lacks the weights, the walk-away points and the budget. "
                "to_frame(whole=True) keeps them."
            )
            return replace(records, omission=omission)
        return records

    def _repr_html_(self) -> str:
        if self.scores:
            options = replace(self.records(), title=self._title)
            parties = party_records(self.scores, self.weight_by_agent)
            return notebook_html([options, parties], self.origin.notes)
        issues = self.issues[:_MOST_ISSUES_SHOWN]
        top = self.ratings.of_agents(slice(MOST_ROWS_SHOWN + 1))
        corner = top.on_issues(np.arange(len(issues))).rows(rating_text)
        rows: list[list[Cell]] = [
            [self.agents[at], self.agent_weights[at], *row] for at, row in enumerate(corner)
        ]
        header = ["agent", "weight", *issues, *(["…"] if issues != self.issues else [])]
        return notebook_html([DataTable(self._title, header, rows)], self.origin.notes)

    @property
    def _title(self) -> str:
        if self.scores:
            parties = counted(len(self.agents), "party", "parties")
            return f"Situation: a score sheet of {parties} × {counted(len(self.issues), 'issue')}"
        return f"Situation: {len(self.agents):,} agents × {len(self.issues):,} issues"

    def __hash__(self) -> int:
        return hash((self.agents, self.issues))

    def __repr__(self) -> str:
        return f"<{self._title}>"

    def _weigh(self, agent_weights: Weights | None, issue_weights: Weights | None) -> None:
        self._set(
            agent_weights=to_weights(agent_weights, self.agent_directory),
            issue_weights=to_weights(issue_weights, self.issue_directory),
        )

    def _set(self, **fields: object) -> None:
        vars(self).update(fields)


def _parts(ratings: Any) -> FrameParts:
    if isinstance(ratings, Ratings):
        return FrameParts(ratings.steps)
    if is_frame(ratings):
        return frame_parts(ratings)
    if isinstance(ratings, np.ma.MaskedArray):
        return FrameParts(_grid(ratings.tolist()))
    return FrameParts(np.asarray(ratings) if isinstance(ratings, np.ndarray) else _grid(ratings))


def _grid(ratings: Any) -> NDArray[Any]:
    if isinstance(ratings, str | Mapping) or not isinstance(ratings, Iterable):
        raise InputError(f"{quote(ratings)} is not a table of ratings. For a file, use read().")
    rows = list(ratings)
    for number, row in enumerate(rows, 1):
        if isinstance(row, str) or not (isinstance(row, Sequence) or is_array(row)):
            raise InputError(f"Row {number} of the ratings is {quote(row)}, not a list of ratings.")
        if len(row) != len(rows[0]):
            raise InputError(f"Row {number} has {len(row)} ratings, but row 1 has {len(rows[0])}.")
    return np.array([list(row) for row in rows], dtype=object)


def _names(given: Iterable[str] | None, count: int, kind: str, prefix: str) -> tuple[str, ...]:
    if given is None:
        return tuple(f"{prefix}{number}" for number in range(1, count + 1))
    check_kind(given, Iterable, f"a list of the {kind}s' names")
    names = normal_forms(map(str, given))
    if len(names) != count:
        raise InputError(f"There are {len(names)} {kind} names for {count} {kind}s.")
    distinct = set(names)
    if "" in distinct:
        raise InputError(f"{kind.capitalize()} number {names.index('') + 1} has no name.")
    if len(distinct) < count:
        [(repeated, _)] = Counter(names).most_common(1)
        raise InputError(f"Two {kind}s are called {quote(repeated)}.")
    return names


def _items(given: Any, wanted: str) -> Iterable[tuple[Any, Any]]:
    """The entries of a mapping or a Series, or the columns of a frame."""
    if is_frame(given):
        found = frame_columns(given)
        return list(zip(found.header, map(column_values, found.columns), strict=True))
    if not is_keyed_series(given):
        check_kind(given, (Mapping, NoneType), wanted)
    return () if given is None else given.items()


def _labels(given: Mapping[str, str] | None) -> Mapping[str, str]:
    entries = _items(given, "a mapping from names to labels")
    return FrozenDict(
        {normal_form(str(name)): str(text) for name, text in entries if not is_gap(text)}
    )


def _texts(values: Any) -> tuple[str, ...]:
    check_kind(values, Iterable, "a list of an attribute's values")
    texts = tuple(values)
    # A reader gives plain text, which a crowd need not have checked cell by cell.
    if set(map(type, texts)) <= {str}:
        return texts
    return tuple("" if is_gap(value) else str(value) for value in texts)


def _attributes(given: Any, count: int, kind: str) -> Mapping[str, tuple[str, ...]]:
    entries = _items(given, "a mapping from attributes to their values")
    columns = {str(name): _texts(values) for name, values in entries}
    for name, values in columns.items():
        if len(values) != count:
            raise InputError(
                f"The attribute {quote(name)} has {len(values)} values for {count} {kind}s."
            )
    return FrozenDict(columns)
