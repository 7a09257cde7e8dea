"""Turning members into parties or opinion groups."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from trisect.base.errors import quote
from trisect.base.names import Directory
from trisect.base.phrases import counted
from trisect.base.rationals import Indices, Integers, Rationals, integers
from trisect.measures.lines import cohesions, lines
from trisect.measures.tally import Tally
from trisect.table.groups import NO_GROUP, Grouping, MergedGroup
from trisect.table.ratings import Ratings
from trisect.table.roster import Roster
from trisect.table.situation import Situation

_SPLIT = Fraction(2, 3)


def merged(table: Situation, attribute: str) -> Situation:
    """An agent per value of the attribute, with its members' lines and their total weight."""
    grouping = Grouping.named(table.attributes, attribute, "by")
    groups = dict(grouping.among(np.arange(len(table.agents))))
    everyone = Tally(table.ratings, table.agent_weights.numerators)
    rows, rated, weights, accounts = [], [], [], []
    for name, members in groups.items():
        tally = everyone.of_members(members)
        rows.append(lines(tally))
        rated.append(tally.present > 0)
        weights.append(tally.weight)
        accounts.append(_account(name, tally, rows[-1], table.issues))
    notes, priorities = list(_notes(grouping)), table.priorities
    if priorities is not None:
        priorities = priorities.of_agents(Directory(list(groups), "group"))
        if priorities != table.priorities:
            notes.append("Priorities count only where their row names a group.")
    origin = replace(
        table.origin,
        reads_from=None,
        notes=(*table.origin.notes, *notes),
        agent_rows=None,
        dropped_agents=frozenset(),
        groups=tuple(accounts),
    )
    agents = Roster(
        list(groups),
        Rationals(integers(weights), table.agent_weights.denominators),
        attributes=dict(_shared_attributes(table, list(groups.values()))),
    )
    ratings = Ratings(np.array(rows), table.ratings.scale, np.array(rated)).reduced()
    return Situation.of(ratings, agents, table.issue_roster, priorities, origin)


def _account(name: str, tally: Tally, line: Integers, issues: Sequence[str]) -> MergedGroup:
    with_line, degrees = np.flatnonzero(tally.present > 0), cohesions(tally, line)
    low = np.flatnonzero(degrees.minus(_SPLIT).numerators <= 0)
    most_split_first = with_line[low[np.argsort(degrees[low].ranks(), kind="stable")]]
    return MergedGroup(
        name,
        size=len(tally.weights),
        cohesion=degrees.sum() / len(degrees) if len(degrees) else None,
        split=tuple(issues[at] for at in most_split_first.tolist()),
    )


def _shared_attributes(table: Situation, groups: list[Indices]) -> Iterator[tuple[str, list[str]]]:
    """Those that have one value within each group."""
    for name, values in table.attributes.items():
        codes = Grouping.of(name, values).codes
        if all((codes[members] == codes[members[0]]).all() for members in groups):
            yield name, [values[members[0]] for members in groups]


def _notes(grouping: Grouping) -> Iterator[str]:
    attribute, unplaced = quote(grouping.attribute), int((grouping.codes == NO_GROUP).sum())
    members = counted(len(grouping.codes) - unplaced, "agent")
    yield (
        f"Merged {members} into {counted(len(grouping.names), 'group')} by {attribute}. Each "
        "takes the median of its members' ratings, and their total weight."
    )
    if unplaced:
        yield f"Dropped, with no value for {attribute}: {counted(unplaced, 'agent')}."
