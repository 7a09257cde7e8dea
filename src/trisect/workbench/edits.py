"""The changes that the page can make to a table. Each gives a new table, and says what it did."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count

from trisect import InputError, Origin, Situation
from trisect.base.errors import quote
from trisect.base.exact import number_text, to_fraction_within
from trisect.base.names import normal_form
from trisect.table.ratings import rating_text
from trisect.table.weights import to_weight

MOST_CELLS = 5000


def is_editable(table: Situation) -> bool:
    """Each edit rebuilds the table and its page, which must stay quick."""
    return table.ratings.steps.size <= MOST_CELLS


@dataclass(eq=False)
class _Line:
    """An agent or an issue."""

    name: str
    weight: Fraction = Fraction(1)
    label: str | None = None
    attributes: dict[str, str] = field(default_factory=dict)


class _Editor:
    """A table taken apart. Priorities go by name, since some may be of no agent or issue here."""

    def __init__(self, table: Situation) -> None:
        self.table = table
        self.lines = {
            "agent": _lines(
                table.agents, table.agent_weights, table.agent_labels, table.attributes
            ),
            "issue": _lines(
                table.issues, table.issue_weights, table.issue_labels, table.issue_attributes
            ),
        }
        self.ratings = {
            (agent, issue): rating
            for agent, row in zip(self.lines["agent"], table.ratings.rows(), strict=True)
            for issue, rating in zip(self.lines["issue"], row, strict=True)
        }
        self.priorities = priorities_of(table)

    def line(self, kind: str, name: str) -> _Line:
        table = self.table
        directory = table.agent_directory if kind == "agent" else table.issue_directory
        return self.lines[kind][directory.index(name, "The edit")]

    def finished(self) -> Situation:
        agents, issues = self.lines["agent"], self.lines["issue"]
        return Situation(
            [[self.ratings.get((agent, issue)) for issue in issues] for agent in agents],
            [agent.name for agent in agents],
            [issue.name for issue in issues],
            [agent.weight for agent in agents],
            [issue.weight for issue in issues],
            agent_labels={each.name: each.label for each in agents if each.label is not None},
            issue_labels={each.name: each.label for each in issues if each.label is not None},
            attributes=_columns(agents, self.table.attributes),
            issue_attributes=_columns(issues, self.table.issue_attributes),
            priorities=self.priorities or None,
            origin=Origin(self.table.origin.source, weighs_seats=self.table.origin.weighs_seats),
        )


def edited(table: Situation, edit: Mapping[str, str]) -> tuple[Situation, str]:
    """``edit`` has an ``action``, and the ``agent``, ``issue``, ``kind`` or ``value`` it needs."""
    if not is_editable(table):
        raise InputError("This table is too large to edit here.")
    action, kind = _ACTIONS.get(edit.get("action", "")), edit.get("kind", "agent")
    if action is None or kind not in ("agent", "issue"):
        raise InputError("The workbench knows no such edit.")
    editor = _Editor(table)
    names = {each: edit.get(each, "") for each in ("agent", "issue")}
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
    agent, issue = editor.line("agent", names["agent"]), editor.line("issue", names["issue"])
    rating = to_fraction_within(value, "A rating", -1, 1) if value else None
    editor.ratings[agent, issue] = rating
    return f"Setting {agent.name} to {rating_text(rating)} on {quote(issue.name)}"


def _weigh(editor: _Editor, kind: str, names: Mapping[str, str], value: str) -> str:
    line = editor.line(kind, names[kind])
    line.weight = to_weight(value, f"The weight of {quote(line.name)}")
    return f"Giving {quote(line.name)} a weight of {number_text(line.weight)}"


def _prioritise(editor: _Editor, _kind: str, names: Mapping[str, str], value: str) -> str:
    """A deal needs a whole row or none, so the issue weights fill what is left empty."""
    agent, issue = editor.line("agent", names["agent"]), editor.line("issue", names["issue"])
    usual = {each.name: number_text(each.weight) for each in editor.lines["issue"]}
    row = editor.priorities.setdefault(agent.name, {})
    what = f"The priority of {quote(agent.name)} on {quote(issue.name)}"
    row[issue.name] = number_text(to_weight(value, what)) if value else None
    row |= {name: row.get(name) or weight for name, weight in usual.items()}
    if row == usual and not value:
        row |= dict.fromkeys(usual)
    return f"Changing the priority of {agent.name} on {quote(issue.name)}"


def _rename(editor: _Editor, kind: str, names: Mapping[str, str], value: str) -> str:
    line = editor.line(kind, names[kind])
    old, line.name = line.name, normal_form(value)
    for keyed in [editor.priorities] if kind == "agent" else editor.priorities.values():
        entries = [(line.name if name == old else name, each) for name, each in keyed.items()]
        keyed.clear()
        keyed.update(entries)  # type: ignore[arg-type]
    return f"Renaming {quote(old)} to {quote(line.name)}"


def _add(editor: _Editor, kind: str, _names: Mapping[str, str], value: str) -> str:
    taken = {line.name for line in editor.lines[kind]}
    numbered = (f"{'Party' if kind == 'agent' else 'Issue'} {n}" for n in count(len(taken) + 1))
    name = normal_form(value) or next(name for name in numbered if name not in taken)
    editor.lines[kind].append(_Line(name))
    if len(editor.lines["agent"]) * len(editor.lines["issue"]) > MOST_CELLS:
        raise InputError(f"A table that is edited here can have at most {MOST_CELLS:,} cells.")
    for row in editor.priorities.values() if kind == "issue" else ():
        row.setdefault(name, "1" if any(row.values()) else None)
    return f"Adding {quote(name)}"


def _remove(editor: _Editor, kind: str, names: Mapping[str, str], _value: str) -> str:
    line = editor.line(kind, names[kind])
    if len(editor.lines[kind]) == 1:
        raise InputError(f"A table needs at least one {kind}.")
    editor.lines[kind].remove(line)
    for keyed in [editor.priorities] if kind == "agent" else editor.priorities.values():
        keyed.pop(line.name, None)
    return f"Removing {quote(line.name)}"


_ACTIONS: dict[str, Callable[[_Editor, str, Mapping[str, str], str], str]] = {
    "rate": _rate,
    "weigh": _weigh,
    "prioritise": _prioritise,
    "rename": _rename,
    "add": _add,
    "remove": _remove,
}


def _lines(
    names: Sequence[str],
    weights: Iterable[Fraction],
    labels: Mapping[str, str],
    attributes: Mapping[str, Sequence[str]],
) -> list[_Line]:
    return [
        _Line(name, weight, labels.get(name), {key: row[at] for key, row in attributes.items()})
        for at, (name, weight) in enumerate(zip(names, weights, strict=True))
    ]


def _columns(lines: Sequence[_Line], attributes: Iterable[str]) -> dict[str, list[str]]:
    return {key: [line.attributes.get(key, "") for line in lines] for key in attributes}
