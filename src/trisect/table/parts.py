"""A part of a table as a table of its own."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from trisect.base.rationals import Indices
from trisect.table.situation import Situation

_Item = TypeVar("_Item")


def part_of(
    table: Situation,
    agents: Indices | None = None,
    issues: Indices | None = None,
    *,
    note: str = "",
) -> Situation:
    """These agents and issues, by default all. ``note`` says why the others are gone."""
    ratings = table.ratings if agents is None else table.ratings.of_agents(agents)
    ratings = ratings if issues is None else ratings.on_issues(issues)
    agents = np.arange(len(table.agents)) if agents is None else agents
    issues = np.arange(len(table.issues)) if issues is None else issues
    agent_names, issue_names = _picked(table.agents, agents), _picked(table.issues, issues)
    was = table.origin
    origin = replace(
        was,
        reads_from=None,
        notes=(*was.notes, note) if note else was.notes,
        agent_rows=_picked(was.agent_rows or range(len(table.agents)), agents),
        issue_rows=was.issue_rows and _picked(was.issue_rows, issues),
        groups=tuple(_picked(was.groups, agents)) if was.groups else (),
        dropped_agents=was.dropped_agents.union(table.agents).difference(agent_names),
        dropped_issues=was.dropped_issues.union(table.issues).difference(issue_names),
    )
    return Situation(
        ratings.reduced(),
        agent_names,
        issue_names,
        table.agent_weights[agents],
        table.issue_weights[issues],
        agent_labels=_labels_of(agent_names, table.agent_labels),
        issue_labels=_labels_of(issue_names, table.issue_labels),
        attributes={name: _picked(each, agents) for name, each in table.attributes.items()},
        issue_attributes={
            name: _picked(each, issues) for name, each in table.issue_attributes.items()
        },
        priorities=table.priorities,
        origin=origin,
    )


def _picked(items: Sequence[_Item], indices: Indices) -> list[_Item]:
    return list(map(items.__getitem__, indices.tolist()))


def _labels_of(names: Sequence[str], labels: Mapping[str, str]) -> dict[str, str]:
    return {name: labels[name] for name in names if name in labels}
