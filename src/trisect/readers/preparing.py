"""What is done to a table once it is read: taking a part of it, and merging members into groups."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from trisect.base import figures
from trisect.base.errors import InputError, mention, quote
from trisect.base.exact import number_text, to_fraction
from trisect.base.frozen import FrozenDict
from trisect.base.names import Directory
from trisect.base.option import about
from trisect.base.phrases import counted, listed
from trisect.base.rationals import Indices, Integers, Rationals, integers
from trisect.measures.consistency import cohesions, lines
from trisect.measures.tally import Tally, dissents, most_at_once
from trisect.readers.finding_groups import with_opinion_groups
from trisect.readers.options import PrepareOptions
from trisect.table.groups import NO_GROUP, Grouping, MergedGroup, find_attribute, meeting
from trisect.table.quota import chamber_entries, quotas_by_column, seats_in
from trisect.table.ratings import Ratings
from trisect.table.roster import Roster, picked
from trisect.table.situation import Situation

_SPLIT = Fraction(2, 3)


def prepared(table: Situation, options: PrepareOptions) -> Situation:
    """The part and the form of a table that the options ask for. The order of the steps counts."""
    if chambers := options.get("chamber"):
        table = _with_chambers(table, quotas_by_column(chamber_entries(chambers, "")))
    if conditions := options.get("issues_where"):
        table = _issues_meeting(table, conditions)
    if options.get("coarse"):
        table = table.coarse()
    if least := options.get("min_rated"):
        table = _agents_who_rated(table, str(least))
    if share := options.get("min_dissent"):
        table = _contested_issues(table, Fraction(share))
    if wanted := options.get("find_groups"):
        table = with_opinion_groups(table, wanted)
    if conditions := options.get("where"):
        table = part_of(table, agents_meeting(table, conditions))
    attribute = options.get("by")
    return table if attribute is None else merged(table, attribute)


def agents_meeting(table: Situation, conditions: object) -> Indices:
    """The agents that ``where`` chooses."""
    chosen = np.flatnonzero(meeting(conditions, table.attributes, len(table.agents), "where"))
    if not len(chosen):
        raise InputError(
            f"No agent meets all the conditions of {mention('where')}.", option="where"
        )
    return chosen


def _with_chambers(table: Situation, quotas: Mapping[str, str | None]) -> Situation:
    chambers = {}
    for name, quota in quotas.items():
        if table.issue_directory.matches(name) and name not in table.attributes:
            raise InputError(
                f"{mention('chamber')}: {quote(name)} was read as an issue. Read the file with "
                f"{mention('chamber', name)}, with a row per agent.",
                option="chamber",
            )
        column = find_attribute(table.attributes, name, "chamber")
        with about("chamber"):
            seats_in(table, column)
        chambers[column] = quota
    return table.with_origin(replace(table.origin, chambers=FrozenDict(chambers)))


def _issues_meeting(table: Situation, conditions: object) -> Situation:
    keyword = "issues_where"
    if not table.issue_attributes:
        raise InputError(
            f"{mention(keyword)}: the table's issues have no attributes.", option=keyword
        )
    kept = np.flatnonzero(meeting(conditions, table.issue_attributes, len(table.issues), keyword))
    if not len(kept):
        raise InputError(
            f"No issue meets all the conditions of {mention(keyword)}.", option=keyword
        )
    return part_of(table, issues=kept)


def _agents_who_rated(table: Situation, least: str) -> Situation:
    unit = len(table.issues) if least.endswith("%") else 1
    fewest = math.ceil(to_fraction(least, mention("min_rated")) * unit)
    counts = table.ratings.mask.sum(axis=1)
    kept, dropped = np.flatnonzero(counts >= fewest), np.flatnonzero(counts < fewest)
    if not len(kept):
        raise InputError(
            f"{mention('min_rated', least)} leaves no agent: the most that one rated is "
            f"{int(counts.max()):,} of {counted(len(table.issues), 'issue')}.",
            option="min_rated",
        )
    if not len(dropped):
        return table
    note = (
        f"Dropped, with fewer than {counted(fewest, 'rating')}: {counted(len(dropped), 'agent')} "
        f"({_first_names(table.agents, dropped)})."
    )
    return part_of(table, kept, note=note)


def _contested_issues(table: Situation, least: Fraction) -> Situation:
    shares = dissents(table.ratings)
    is_contested = shares.minus(least).numerators >= 0
    kept, dropped = np.flatnonzero(is_contested), np.flatnonzero(~is_contested)
    if not len(kept):
        raise InputError(
            f"{mention('min_dissent')} leaves no issue: the most dissent on one is "
            f"{figures.degree(max(shares))}.",
            option="min_dissent",
        )
    if not len(dropped):
        return table
    note = (
        f"Dropped, with less than {number_text(100 * least)}% dissent: "
        f"{counted(len(dropped), 'issue')} ({_first_names(table.issues, dropped)})."
    )
    return part_of(table, issues=kept, note=note)


def _first_names(names: Sequence[str], which: Indices) -> str:
    return listed([quote(names[at]) for at in which.tolist()], most=3)


def part_of(
    table: Situation,
    agents: Indices | None = None,
    issues: Indices | None = None,
    *,
    note: str = "",
) -> Situation:
    """The table of these agents and issues, by default all. ``note`` says why others are gone."""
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


def merged(table: Situation, attribute: str) -> Situation:
    """An agent per value of the attribute, with its members' lines and their total weight."""
    grouping = Grouping.named(table.attributes, attribute, "by")
    groups = dict(grouping.among(np.arange(len(table.agents))))
    everyone = Tally(table.ratings, table.agent_weights.numerators)
    rows, rated, weights, records = [], [], [], []
    for name, members in groups.items():
        tally = everyone.of_members(members)
        rows.append(lines(tally))
        rated.append(tally.present > 0)
        weights.append(tally.weight)
        records.append(_merged_group(name, tally, rows[-1], table.issues))
    notes, priorities = [*_merge_notes(grouping), *turnover_notes(table)], table.priorities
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
        groups=tuple(records),
        group_search=None,
    )
    agents = Roster(
        list(groups),
        Rationals(integers(weights), table.agent_weights.denominators),
        attributes=dict(_shared_attributes(table, list(groups.values()))),
    )
    ratings = Ratings(np.array(rows), table.ratings.scale, np.array(rated)).reduced()
    return Situation.of(ratings, agents, table.issue_roster, priorities, origin)


def _merged_group(name: str, tally: Tally, line: Integers, issues: Sequence[str]) -> MergedGroup:
    """A group's size, its mean cohesion, and the issues on which it is split."""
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
    """Each chamber's seats, added up, and the attributes that have one value in each group."""
    for name, values in table.attributes.items():
        codes = Grouping.of(name, values).codes
        if name in table.origin.chambers:
            seats = seats_in(table, name)
            yield name, [number_text(seats[members].sum()) for members in groups]
        elif all((codes[members] == codes[members[0]]).all() for members in groups):
            yield name, [values[members[0]] for members in groups]


def turnover_notes(table: Situation) -> Iterator[str]:
    """A note if members came and went, so that there are more of them than seats."""
    is_by_heads = len(set(table.agent_weights.numerators.tolist())) == 1
    if is_by_heads and (seats := most_at_once(table.ratings)):
        yield (
            f"The members outnumber the seats: of the {len(table.agents):,}, at most {seats:,} "
            "were voting at any one time, so some seem to have replaced others. Each still counts "
            f"as a whole seat. {mention('min_rated', '50%')} leaves out those who served briefly."
        )


def _merge_notes(grouping: Grouping) -> Iterator[str]:
    attribute, unplaced = quote(grouping.attribute), int((grouping.codes == NO_GROUP).sum())
    members = counted(len(grouping.codes) - unplaced, "agent")
    yield (
        f"Merged {members} into {counted(len(grouping.names), 'group')} by {attribute}. Each "
        "takes the median of its members' ratings, and their total weight."
    )
    if unplaced:
        yield f"Dropped, with no value for {attribute}: {counted(unplaced, 'agent')}."
