"""A part of a table as a table of its own."""

from dataclasses import replace

import numpy as np

from trisect.base.rationals import Indices
from trisect.table.roster import picked
from trisect.table.situation import Situation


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
    kept_agents, kept_issues = table.agent_roster.take(agents), table.issue_roster.take(issues)
    was = table.origin
    origin = replace(
        was,
        reads_from=None,
        notes=(*was.notes, note) if note else was.notes,
        agent_rows=picked(was.agent_rows or range(len(table.agents)), agents),
        issue_rows=was.issue_rows and picked(was.issue_rows, issues),
        groups=tuple(picked(was.groups, agents)) if was.groups else (),
        dropped_agents=was.dropped_agents.union(table.agents).difference(kept_agents.names),
        dropped_issues=was.dropped_issues.union(table.issues).difference(kept_issues.names),
    )
    return Situation.of(ratings.reduced(), kept_agents, kept_issues, table.priorities, origin)
