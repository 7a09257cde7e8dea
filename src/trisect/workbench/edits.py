"""The changes that the page can make to a table. Each gives a new table, and says what it did."""

from collections.abc import Callable, Collection, Iterable, Mapping
from fractions import Fraction
from itertools import count
from typing import Any

import numpy as np

from trisect import InputError, Origin, Situation
from trisect.base.errors import quote
from trisect.base.exact import number_text, to_fraction_within
from trisect.base.names import normal_form
from trisect.table.groups import find_attribute
from trisect.table.quota import to_seats
from trisect.table.ratings import rating_text
from trisect.table.roster import to_weight
from trisect.workbench import chambers
from trisect.workbench.sheet_edits import edited_sheet

MOST_CELLS = 5000
_TERMS_OF_AN_OPTION = 3
_AXES = {"agent": 0, "issue": 1}


def is_editable(table: Situation) -> bool:
    """Whether the table is small enough to be rebuilt, with its page, after each edit."""
    if table.scores:
        options = sum(map(len, table.scores.options.values()))
        return options * (len(table.agents) + _TERMS_OF_AN_OPTION) <= MOST_CELLS
    return table.ratings.steps.size <= MOST_CELLS


class _Editor:
    """A mutable copy of a table. Priorities go by name, as some may be of nobody in it."""

    def __init__(self, table: Situation, seated: Collection[str]) -> None:
        self.table, self.seated = table, {*seated, *table.origin.chambers}
        rosters = {"agent": table.agent_roster, "issue": table.issue_roster}
        # Taking all drops the labels of nobody, which a new name would otherwise inherit.
        self.rosters = {
            kind: each.take(np.arange(len(each.names))) for kind, each in rosters.items()
        }
        self.ratings = np.array(table.ratings.rows(), dtype=object)
        self.priorities = priorities_of(table)

    def find(self, kind: str, names: Mapping[str, str]) -> tuple[int, str]:
        """The index of the agent or issue that the edit names, and the table's spelling of it."""
        directory = self.table.agent_directory if kind == "agent" else self.table.issue_directory
        at = directory.index(names[kind], "The edit")
        return at, directory.names[at]

    def keyed_by(self, kind: str) -> Iterable[dict[str, Any]]:
        """The parts of the priorities whose keys are names of this kind."""
        return [self.priorities] if kind == "agent" else self.priorities.values()

    def finished(self) -> Situation:
        origin = Origin(self.table.origin.source, weighs_seats=self.table.origin.weighs_seats)
        agents, issues = self.rosters["agent"], self.rosters["issue"]
        table = Situation.of(self.ratings, agents, issues, self.priorities or None, origin)
        return chambers.having(table, chambers.entries_of(self.table))


def edited(
    table: Situation, edit: Mapping[str, str], seated: Collection[str] = ()
) -> tuple[Situation, str]:
    """The table after an edit, and the edit's description.

    ``edit`` has an ``action``, and the names, the ``kind`` or the ``value`` that it needs.
    ``seated`` has the columns that are ticked as chambers.
    """
    if not is_editable(table):
        raise InputError("This table is too large to edit here.")
    if table.scores:
        sheet, description = edited_sheet(table, table.scores, edit)
        if not is_editable(sheet):
            raise InputError(f"A sheet that is edited here can have at most {MOST_CELLS:,} cells.")
        return sheet, description
    action, kind = _ACTIONS.get(edit.get("action", "")), edit.get("kind", "agent")
    if action is None or kind not in _AXES:
        raise InputError("The workbench knows no such edit.")
    editor = _Editor(table, seated)
    names = {each: edit.get(each, "") for each in (*_AXES, "chamber")}
    description = action(editor, kind, names, edit.get("value", "").strip())
    return editor.finished(), description


def priorities_of(table: Situation) -> dict[str, dict[str, str | None]]:
    """The priorities by agent and issue, in the table's spelling where it knows the name."""
    rows = table.priorities.to_dict() if table.priorities else {}
    return {
        table.agent_directory.spelt(agent): {
            table.issue_directory.spelt(issue): value for issue, value in row.items()
        }
        for agent, row in rows.items()
    }


def _rate(editor: _Editor, _kind: str, names: Mapping[str, str], value: str) -> str:
    (row, agent), (column, issue) = editor.find("agent", names), editor.find("issue", names)
    rating = to_fraction_within(value, "A rating", -1, 1) if value else None
    editor.ratings[row, column] = rating
    return f"Setting {agent} to {rating_text(rating)} on {quote(issue)}"


def _weigh(editor: _Editor, kind: str, names: Mapping[str, str], value: str) -> str:
    roster, (at, name) = editor.rosters[kind], editor.find(kind, names)
    weights = list(roster.weights or ())
    weights[at] = to_weight(value, f"The weight of {quote(name)}")
    roster.weights = weights
    return f"Giving {quote(name)} a weight of {number_text(weights[at])}"


def _seat(editor: _Editor, _kind: str, names: Mapping[str, str], value: str) -> str:
    roster, (at, agent) = editor.rosters["agent"], editor.find("agent", names)
    column = find_attribute(roster.attributes, names["chamber"], "chamber")
    cells = list(roster.attributes[column])
    cells[at] = number_text(to_seats(value, f"{quote(agent)} in {quote(column)}"))
    roster.attributes = {**roster.attributes, column: cells}
    return f"Setting the seats of {agent} in {quote(column)} to {cells[at]}"


def _prioritise(editor: _Editor, _kind: str, names: Mapping[str, str], value: str) -> str:
    (_, agent), (_, issue) = editor.find("agent", names), editor.find("issue", names)
    what = f"The priority of {quote(agent)} on {quote(issue)}"
    # A whole row of empty cells gives a saved workbook a column for each issue, in table order.
    row = editor.priorities.setdefault(agent, dict.fromkeys(editor.table.issues))
    row[issue] = number_text(to_weight(value, what)) if value else None
    return f"Changing the priority of {agent} on {quote(issue)}"


def _rename(editor: _Editor, kind: str, names: Mapping[str, str], value: str) -> str:
    roster, (_, old), new = editor.rosters[kind], editor.find(kind, names), normal_form(value)
    roster.names = [new if name == old else name for name in roster.names]
    for keyed in [roster.labels, *editor.keyed_by(kind)]:
        entries = [(new if name == old else name, each) for name, each in keyed.items()]
        keyed.clear()
        keyed.update(entries)
    return f"Renaming {quote(old)} to {quote(new)}"


def _add(editor: _Editor, kind: str, _names: Mapping[str, str], value: str) -> str:
    roster = editor.rosters[kind]
    taken = roster.names
    numbered = (f"{'Party' if kind == 'agent' else 'Issue'} {n}" for n in count(len(taken) + 1))
    name = normal_form(value) or next(name for name in numbered if name not in taken)
    roster.names, roster.weights = [*taken, name], [*(roster.weights or ()), Fraction(1)]
    roster.attributes = {
        key: [*values, "0" if kind == "agent" and key in editor.seated else ""]
        for key, values in roster.attributes.items()
    }
    editor.ratings = np.insert(editor.ratings, len(taken), np.array(None), axis=_AXES[kind])
    if editor.ratings.size > MOST_CELLS:
        raise InputError(f"A table that is edited here can have at most {MOST_CELLS:,} cells.")
    if kind == "issue":
        for row in editor.priorities.values():
            row.setdefault(name, None)
    return f"Adding {quote(name)}"


def _remove(editor: _Editor, kind: str, names: Mapping[str, str], _value: str) -> str:
    roster, (at, name) = editor.rosters[kind], editor.find(kind, names)
    if len(roster.names) == 1:
        raise InputError(f"A table needs at least one {kind}.")
    others = np.delete(np.arange(len(roster.names)), at)
    editor.rosters[kind] = roster.take(others)
    editor.ratings = editor.ratings.take(others, axis=_AXES[kind])
    for keyed in editor.keyed_by(kind):
        keyed.pop(name, None)
    return f"Removing {quote(name)}"


_ACTIONS: dict[str, Callable[[_Editor, str, Mapping[str, str], str], str]] = {
    "rate": _rate,
    "weigh": _weigh,
    "seat": _seat,
    "prioritise": _prioritise,
    "rename": _rename,
    "add": _add,
    "remove": _remove,
}
