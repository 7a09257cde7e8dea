"""What a drawing calls a table's agents and issues."""

from functools import cached_property

from trisect.base.labels import Labels
from trisect.render.blocks import Kind
from trisect.table.situation import Situation


def issue_labels(table: Situation) -> Labels:
    """The texts of the issues. Whoever shows them also shows their legend."""
    return Labels(table.issues, table.issue_labels, stems=True)


def agent_labels(table: Situation) -> Labels:
    """The texts of the agents."""
    return Labels(table.agents, table.agent_labels)


class Naming:
    """The texts for one drawing, which ends with the ``stems`` that it has used."""

    def __init__(self, table: Situation) -> None:
        self._table = table

    def text(self, kind: Kind, name: str, longest: int | None) -> str:
        """A name and its label in at most ``longest`` characters, or whole with None."""
        return self._labels(kind).text(name, longest)

    def in_parts(self, kind: Kind, name: str, longest: int) -> tuple[str, str]:
        """``text`` split into a labelled issue's name and its label. Others have no first part."""
        text = self.text(kind, name, longest)
        is_labelled = kind is Kind.ISSUE and name in self._table.issue_labels
        has_lead = is_labelled and text.startswith(f"{name} ")
        return (name, text.removeprefix(name)) if has_lead else ("", text)

    def preview(self, kind: Kind, name: str, longest: int | None) -> str:
        """``text``, without adding its stem to the legend, since it may not be shown."""
        return self._labels(kind).preview(name, longest)

    def stems(self) -> list[tuple[str, str]]:
        """Each letter in the texts so far, with the wording that it stands for."""
        return self._issues.legend()

    def _labels(self, kind: Kind) -> Labels:
        return self._issues if kind is Kind.ISSUE else self._agents

    @cached_property
    def _issues(self) -> Labels:
        return issue_labels(self._table)

    @cached_property
    def _agents(self) -> Labels:
        return agent_labels(self._table)
