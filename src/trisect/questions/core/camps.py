"""The parts of a clique that a reader can tell apart: its groups, or else its few members."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from trisect.base.names import folded
from trisect.base.rationals import Indices, Integers
from trisect.measures.consistency import sides_of
from trisect.measures.tally import Tally
from trisect.questions.core.naming import member_names
from trisect.questions.core.study import Study
from trisect.table.groups import NO_GROUP, OPINION_GROUP, Grouping
from trisect.table.situation import Situation

_PARTIES = ("party", "partei", "parti", "partido", "partij")
# The columns that plainly hold groups, in order of preference.
_GROUP_ATTRIBUTES = (
    OPINION_GROUP, "party", "group-id", "group", "group_code", "faction", "caucus", "bloc",
    "cluster", "fraktion/gruppe", "fraktion", *_PARTIES, "fractie", "groupe",
)  # fmt: skip
_MOST_GROUPS = 15
_MOST_NAMED = 15
_MOST_IN_ORDER_OF_NAME = 6
_MOST_NOT_A_CROWD = 20_000


@dataclass(frozen=True, eq=False)
class Camp:
    """A group of ``size`` members, or a single one. ``sides`` is the way it leans on each of T."""

    name: str
    size: int
    tally: Tally = field(repr=False)

    @cached_property
    def sides(self) -> Integers:
        return sides_of(self.tally)

    def lean(self, issue: int) -> float | None:
        """Its weighted mean rating of an issue of T, unless nobody of weight rated that."""
        return float(self.tally.lean[issue]) if self.tally.present[issue] else None


def is_party(attribute: str) -> bool:
    """Whether the groups by this column are parties."""
    return folded(attribute) in _PARTIES


def grouping_of(study: Study) -> Grouping | None:
    """The members' groups: by ``across``, or else by a column of parties or opinion groups."""
    if study.setting.across:
        return study.setting.across
    if search := study.table.origin.group_search:
        found = Grouping.of(OPINION_GROUP, study.table.attributes[OPINION_GROUP])
        has_several = search.groups > 1 and len(list(found.among(study.members))) > 1
        return found if has_several else None
    by_key = {folded(name): name for name in study.table.attributes}
    for name in (by_key[key] for key in _GROUP_ATTRIBUTES if key in by_key):
        grouping = Grouping.of(name, study.table.attributes[name])
        groups = len(np.setdiff1d(grouping.codes[study.members], NO_GROUP))
        if 1 < groups <= _MOST_GROUPS and groups < len(study.members):
            return grouping
    return None


def groups_of(study: Study, grouping: Grouping) -> tuple[Camp, ...]:
    """The groups that have members in the clique."""
    return tuple(
        Camp(group_name(name), len(members), study.tally.of_members(members))
        for name, members in in_order(grouping, study.members)
    )


def in_order(grouping: Grouping, members: Indices) -> list[tuple[str, Indices]]:
    """Each group's places among the members: a few groups by name, and many by falling size."""
    groups = sorted(grouping.among(members), key=lambda group: group[0])
    if len(groups) > _MOST_IN_ORDER_OF_NAME:
        groups.sort(key=lambda group: -len(group[1]))
    return groups


def is_crowd(table: Situation) -> bool:
    """Whether there are many respondents, so that only groups of them can be told apart."""
    return len(table.agents) > _MOST_NAMED and is_anonymous(table)


def named_members_of(study: Study) -> tuple[Camp, ...]:
    """Each member, where they are few enough to name beside every issue."""
    if len(study.members) > _MOST_NAMED or is_anonymous(study.table):
        return ()
    # A member's side is its rating, even where it weighs 0.
    ratings, one = study.tally.ratings, np.ones(1, dtype=np.int64)
    return tuple(
        Camp(spoken_name(study.table, name), 1, Tally(ratings.of_agents(slice(at, at + 1)), one))
        for at, name in enumerate(member_names(study))
    )


def is_anonymous(table: Situation) -> bool:
    """Whether the agents are respondents, who go by numbers or codes and are not singled out."""
    agents = table.agents
    if len(agents) > _MOST_NOT_A_CROWD:
        return True
    if table.agent_labels or table.origin.groups:
        return False
    if len(agents) <= _MOST_NAMED:
        return all(map(str.isdigit, agents))
    return 2 * sum(any(map(str.isdigit, agent)) for agent in agents) > len(agents)


def spoken_name(table: Situation, agent: str) -> str:
    """What a sentence calls an agent."""
    return group_name(agent) if table.origin.groups else table.agent_labels.get(agent, agent)


def group_name(value: str) -> str:
    """What a sentence calls a group: ``group 2`` for a bare number, and else its value."""
    return f"group {value}" if value.isdigit() else value
