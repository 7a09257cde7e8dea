"""What unites and what divides the groups of a crowd?"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, TypedDict, Unpack

import numpy as np

from trisect.base.errors import InputError, quote
from trisect.base.frozen import Deferred, FrozenDict
from trisect.base.option import Text, checked, documented
from trisect.base.rationals import Floats, Indices, Integers
from trisect.measures.opinion_groups import Crowd
from trisect.measures.shares import Shares, shares_of
from trisect.questions import Usage
from trisect.questions.core.camps import grouping_of, in_order, is_crowd
from trisect.questions.core.options import AgendaKeywords, CliqueKeywords, TableOptions, TableSource
from trisect.questions.core.selection import choose_members
from trisect.questions.core.setting import Setting
from trisect.questions.core.study import Study
from trisect.questions.groups.result import (
    FEWEST_TO_UNITE,
    SIDES,
    Estimate,
    Group,
    Groups,
    GroupShares,
    IssueShares,
    Trait,
)
from trisect.readers.finding_groups import with_opinion_groups
from trisect.readers.options import AUTO
from trisect.table.groups import OPINION_GROUP, Grouping
from trisect.table.ratings import Ratings

MOST_GROUPS = 200
_MOST_ISSUES_IN_A_REPORT = 2000


# fmt: off
class _GroupKeywords(TypedDict, total=False):
    across: Annotated[str | None, Text(
        "Groups", "COLUMN", "Take the groups from this attribute, such as party.",
        otherwise="the table's own groups, or else those that are found")]
# fmt: on


class GroupOptions(_GroupKeywords, CliqueKeywords, AgendaKeywords, TableOptions):
    """The keywords of ``groups``."""


USAGE = Usage(
    GroupOptions,
    idle=("min_coverage",),
    is_usual=lambda study: is_crowd(study.table) or study.table.origin.group_search is not None,
    is_quick=lambda study: len(study.table.issues) <= _MOST_ISSUES_IN_A_REPORT,
)


@documented
def groups(table: TableSource, **options: Unpack[GroupOptions]) -> Groups:
    """Say which issues unite the groups of a crowd, which divide them, and what sets each apart.

    The groups go by ``across``, else by the table's own, and else they are found as by
    ``find_groups="auto"``. An issue unites if every group's interval for one side lies above a
    half, and else divides if two groups' intervals lie apart. These are statistics, in floating
    point. The intervals do the work of ``min_coverage``, which has no effect.

    >>> import trisect
    >>> crowd = trisect.Situation([[1, 1, 1, -1]] * 20 + [[1, -1, -1, 1]] * 12)
    >>> found = groups(crowd)
    >>> [len(each.members) for each in found.groups], found.unites[0].issue, len(found.divides)
    ([20, 12], 't1', 3)
    """
    given = checked(options, GroupOptions)
    setting = Setting.of(table, given)
    members = choose_members(setting.table, given)
    everyone = np.arange(len(setting.table.agents))
    grouping = grouping_of(Study.on(setting, members)) or grouping_of(Study.on(setting, everyone))
    if grouping is None and setting.table.origin.group_search is None:
        grouped = with_opinion_groups(setting.table, AUTO)
        setting = replace(setting, table=grouped, notes=(*setting.notes, grouped.origin.notes[-1]))
    own = setting.table.attributes
    return _groups_in(setting, members, grouping or Grouping.of(OPINION_GROUP, own[OPINION_GROUP]))


@dataclass(frozen=True, eq=False)
class _Counted:
    """The groups' shares, with their names and their number of raters on each issue."""

    names: Sequence[str]
    raters: Integers
    shares: Shares

    def at(self, group: int, issue: int) -> GroupShares:
        for_, against = (self._estimate(group, side, issue) for side in range(len(SIDES)))
        return GroupShares(self.names[group], int(self.raters[group, issue]), for_, against)

    def _estimate(self, group: int, side: int, issue: int) -> Estimate:
        share, low, high = (float(part[group, side, issue]) for part in self.shares)
        return Estimate(None if math.isnan(share) else share, low, high)


def _groups_in(setting: Setting, members: Indices, grouping: Grouping) -> Groups:
    table, ratings = setting.table, setting.ratings_of(members)
    named = dict(in_order(grouping, members))
    if not 1 <= len(named) <= MOST_GROUPS:
        raise InputError(
            f"By {quote(grouping.attribute)} the members are in {len(named):,} groups. This takes "
            f"from 1 to {MOST_GROUPS}."
        )
    weights = _weights(setting, members)
    raters = np.array([ratings.mask[places].sum(axis=0) for places in named.values()])
    own_shares, other_shares = shares_of(ratings, weights, list(named.values()))
    own = _Counted(list(named), raters, own_shares)
    others = _Counted(["others"] * len(named), raters.sum(axis=0) - raters, other_shares)
    issues = [table.issues[at] for at in setting.issues.tolist()]
    sizes = np.array([len(places) for places in named.values()])
    unites, divides, unclear = _sorted_issues(own, issues, sizes)
    return Groups(
        table=table,
        notes=tuple(setting.notes),
        by=grouping.attribute,
        search=table.origin.group_search if grouping.attribute == OPINION_GROUP else None,
        groups=tuple(
            Group(
                name,
                tuple(table.agents[agent] for agent in members[places].tolist()),
                tuple(_profile(at, own, others, issues)),
            )
            for at, (name, places) in enumerate(named.items())
        ),
        unplaced=len(members) - int(sizes.sum()),
        unites=unites,
        divides=divides,
        unclear=unclear,
        map=Deferred(_map, ratings, named).as_field(),
    )


def _weights(setting: Setting, members: Indices) -> Floats:
    """The members' weights, scaled to at most 1 so that their squares fit a float."""
    weights = setting.table.agent_weights.numerators[members]
    return np.asarray(weights / max(weights.max(), 1), dtype=float)


def _sorted_issues(
    own: _Counted, issues: Sequence[str], sizes: Integers
) -> Iterator[tuple[IssueShares, ...]]:
    """The issues that unite, those that divide, and the unclear ones."""
    _, low, high = own.shares
    is_large = sizes >= FEWEST_TO_UNITE
    # Both are arrays of sides × issues.
    floors = (low[is_large] if is_large.any() else low).min(axis=0)
    gaps = low.max(axis=0) - high.min(axis=0)
    unites = floors.max(axis=0) > 1 / 2
    divides = ~unites & (gaps.max(axis=0) > 0)

    def entry(issue: int, by_side: Floats) -> IssueShares:
        side = SIDES[int(by_side[:, issue].argmax())]
        strength = float(by_side[:, issue].max()) if unites[issue] or divides[issue] else None
        shares = tuple(own.at(group, issue) for group in range(len(sizes)))
        return IssueShares(issues[issue], strength, side if unites[issue] else None, shares, side)

    for chosen, by_side in ((unites, floors), (divides, gaps)):
        order = np.argsort(-by_side.max(axis=0), kind="stable")
        yield tuple(entry(issue, by_side) for issue in order[chosen[order]].tolist())
    yield tuple(entry(issue, floors) for issue in np.flatnonzero(~unites & ~divides).tolist())


def _profile(group: int, own: _Counted, others: _Counted, issues: Sequence[str]) -> Iterator[Trait]:
    gaps = (own.shares.low[group] - others.shares.high[group]).T
    for issue, side in sorted(np.argwhere(gaps > 0).tolist(), key=lambda at: -gaps[*at]):
        yield Trait(issues[issue], SIDES[side], own.at(group, issue), others.at(group, issue))


def _map(
    ratings: Ratings, named: dict[str, Indices]
) -> FrozenDict[str, tuple[tuple[float, float], ...]]:
    crowd = Crowd(ratings)
    points = crowd.map() if len(crowd.placed) else np.empty((0, 2))
    return FrozenDict(
        {
            name: tuple(map(tuple, points[np.isin(crowd.placed, places)].tolist()))
            for name, places in named.items()
        }
    )
