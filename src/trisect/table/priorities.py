"""How much each issue matters to each agent."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, TypeAlias

from trisect.base.arrays import is_keyed_series
from trisect.base.errors import InputError, check_kind, quote
from trisect.base.exact import number_text
from trisect.base.names import Directory
from trisect.base.option import one_or_many
from trisect.base.phrases import counted
from trisect.table.roster import to_weight

SHEET = "priorities"
Priority: TypeAlias = Fraction | str | None
"""A number from 0 up; what was typed, where that is no such number; or None for an empty cell."""


@dataclass(frozen=True)
class Priorities:
    """A row per agent and a column per issue, under the names that the user wrote.

    Only a deal checks them, so that a half-filled sheet stops nothing else, and is saved as it is.
    ``source`` and ``row_numbers`` say where they stood, for its messages.
    """

    agents: tuple[str, ...]
    issues: tuple[str, ...]
    cells: tuple[tuple[Priority, ...], ...]
    source: str = field(default="The priorities", compare=False)
    row_numbers: Sequence[int] = field(default=(), compare=False)

    @classmethod
    def of(cls, given: Any, issues: Sequence[str]) -> "Priorities":
        """From a mapping of agents to their priorities: by issue, or a list in table order."""
        check_kind(given, Mapping, "a mapping from agents to their priorities")
        rows = {str(agent): _by_issue(agent, row, issues) for agent, row in given.items()}
        columns = tuple(dict.fromkeys(issue for row in rows.values() for issue in row))
        cells = (tuple(to_priority(row.get(issue)) for issue in columns) for row in rows.values())
        return cls(tuple(rows), columns, tuple(cells))

    @classmethod
    def blank(cls, agents: Sequence[str], issues: Sequence[str]) -> "Priorities":
        """Priorities in which every cell is empty."""
        return cls(tuple(agents), tuple(issues), ((None,) * len(issues),) * len(agents))

    @property
    def is_blank(self) -> bool:
        """Whether nothing is filled in."""
        return all(cell is None for row in self.cells for cell in row)

    def place(self, row: int, column: int | None = None) -> str:
        """Where a row or a cell is, for a message."""
        agent = quote(self.agents[row])
        line = f"row {self.row_numbers[row]} ({agent})" if self.row_numbers else f"row {agent}"
        ending = "" if column is None else f", column {quote(self.issues[column])}"
        return f"{self.source}, {line}{ending}"

    def of_agents(self, directory: Directory) -> "Priorities":
        """The rows that name one of these agents."""
        rows = [row for row, agent in enumerate(self.agents) if directory.matches(agent)]
        return replace(
            self,
            agents=tuple(self.agents[row] for row in rows),
            cells=tuple(self.cells[row] for row in rows),
            row_numbers=self.row_numbers and [self.row_numbers[row] for row in rows],
        )

    def to_dict(self) -> dict[str, dict[str, str | None]]:
        """Each agent's priorities by issue, with exact text for the numbers. ``of`` reads it."""
        return {
            agent: {
                issue: number_text(cell) if isinstance(cell, Fraction) else cell
                for issue, cell in zip(self.issues, row, strict=True)
            }
            for agent, row in zip(self.agents, self.cells, strict=True)
        }


def to_priority(value: object) -> Priority:
    """One cell. What is no number from 0 up stays as text, for a deal to refuse."""
    if value is None or str(value).strip() in ("", "nan"):
        return None
    try:
        return to_weight(value, "")
    except InputError:
        return str(value)


def _by_issue(agent: object, row: Any, issues: Sequence[str]) -> dict[str, object]:
    if isinstance(row, Mapping) or is_keyed_series(row):
        return {str(issue): value for issue, value in row.items()}
    values = [None] * len(issues) if row is None else one_or_many(row)
    if len(values) != len(issues):
        raise InputError(
            f"{quote(agent)} has {len(values):,} priorities for {counted(len(issues), 'issue')}."
        )
    return dict(zip(issues, values, strict=True))
