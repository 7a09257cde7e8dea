"""An answer sorted for its reader: what is settled, what stays open, and who pays.

Nothing here depends on which of several tied packages is picked. What would is given as a range.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

import numpy as np

from trisect.base.rationals import Indices, Integers, Mask
from trisect.engine.optimum import Ties
from trisect.measures.consistency import backed_by_all, gives_way
from trisect.questions.core import evidence
from trisect.questions.core.camps import (
    Camp,
    grouping_of,
    groups_of,
    is_anonymous,
    named_members_of,
    spoken_name,
)
from trisect.questions.core.naming import indices_of, issue_names, member_names, ties_of
from trisect.questions.core.results import Powers
from trisect.questions.core.study import Study
from trisect.questions.solve.findings import Answers
from trisect.table.groups import Grouping


class Lead(Enum):
    """Which package an outline is of."""

    BEST = auto()
    JOINT = auto()
    LARGEST = auto()
    NEAREST = auto()
    NONE = auto()


class Span(NamedTuple):
    """The fewest and the most, over the tied packages."""

    fewest: int
    most: int


@dataclass(frozen=True)
class Cost:
    """On how many issues a group or a member gives way. It does so on ``issues`` in every tie."""

    name: str
    size: int
    span: Span
    issues: tuple[str, ...]


class GroupShare(NamedTuple):
    """How a group splits on an issue. ``powers`` is None where nobody of weight rated it."""

    name: str
    powers: Powers | None
    raters: int
    objects: bool


class Standings(NamedTuple):
    """The issues of T in table order, by whether their position is backed by all, if they have one.

    With groups, an issue is ``common`` where every group leans the way of the position. Without,
    it is where no member gives way.
    """

    common: tuple[str, ...]
    contested: tuple[str, ...]
    open: tuple[str, ...]


class Outline:
    """The package, or else the nearest strategy if none passes. ``lead`` tells which.

    Lists of issues have the strongest agreement first. Each part is worked out when first needed.
    """

    def __init__(self, study: Study, answers: Answers) -> None:
        self._study = study
        self.lead, self._ties = _lead(study, answers)

    @property
    def issues(self) -> Indices:
        """The indices in T of the issues that are in some tied package."""
        return np.union1d(self._ties.always, self._ties.pool)

    @cached_property
    def groups(self) -> tuple[Camp, ...]:
        """The clique's parties or opinion groups, if it has any."""
        return groups_of(self._study, self._grouping) if self._grouping else ()

    @property
    def grouped_by(self) -> str | None:
        """The attribute that makes the groups."""
        return self._grouping.attribute if self._grouping else None

    @cached_property
    def camps(self) -> tuple[Camp, ...]:
        """Those whose objections are named: the groups, or else a few members."""
        return self.groups or named_members_of(self._study)

    @cached_property
    def standing(self) -> Standings:
        """How each issue stands."""
        study = self._study
        if self._grouping:
            groups = (members for _, members in self._grouping.among(study.members))
            common = backed_by_all(study.tally, study.ratings, groups)
        else:
            common = self._decided & ~gives_way(study.tally.ratings, study.ratings).any(axis=0)
        parts = common, self._decided & ~common, ~self._decided
        return Standings(*(issue_names(study, np.flatnonzero(part)) for part in parts))

    @cached_property
    def favoured_by_weight(self) -> tuple[str, ...]:
        """The issues that every tied package holds, although an allowed one outside is more agreed.

        Only unequal issue weights do that, or else the second measure of a joint package.
        """
        problem = self._study.problem(self._study.parameters.main_measure)
        ranks, outside = problem.scores.ranks(), problem.optional & ~self._marking(self.issues)
        if self.lead is Lead.JOINT or not outside.any():
            return ()
        chosen = self._marking(self._ties.always) & problem.optional
        return issue_names(self._study, np.flatnonzero(chosen & (ranks < ranks[outside].max())))

    def strongest_first(self, issues: Iterable[str]) -> tuple[str, ...]:
        """These issues, the most agreed first."""
        return self._strongest_first(self._marking(indices_of(self._study, issues)))

    @cached_property
    def unopposed(self) -> tuple[str, ...]:
        """The settled issues to which no camp objects."""
        return self._strongest_first(self._settled & ~self._objected)

    @cached_property
    def opposed(self) -> tuple[str, ...]:
        """The settled issues to which some camp objects."""
        return self._strongest_first(self._settled & self._objected)

    @cached_property
    def optional(self) -> tuple[str, ...]:
        """The issues with a position among which the tied packages must choose."""
        return self._strongest_first(self._marking(self.issues) & self._decided & ~self._settled)

    @cached_property
    def common_ground(self) -> tuple[str, ...]:
        """The issues that every camp backs, and that no tied package holds all the same."""
        return self._strongest_first(self._outside & self._backed)

    @cached_property
    def outside(self) -> tuple[str, ...]:
        """The other issues with a position that no tied package holds."""
        return self._strongest_first(self._outside & ~self._backed)

    @cached_property
    def left_open(self) -> tuple[str, ...]:
        """All the issues without a position. Those with the largest minority come first."""
        positive, _, negative = (power.floats for power in self._study.tally.powers)
        issues = np.flatnonzero(~self._decided)
        order = np.lexsort(
            (-self._study.tally.raters[issues], -np.minimum(positive, negative)[issues])
        )
        return issue_names(self._study, issues[order])

    @cached_property
    def polarised(self) -> int:
        """On how many of the open issues two camps lean opposite ways."""
        some_for, some_against = (self._sides > 0).any(axis=0), (self._sides < 0).any(axis=0)
        return int(np.count_nonzero(some_for & some_against & ~self._decided))

    @property
    def lopsided(self) -> int:
        """How many of the settled issues next to nobody contests, in a large table."""
        return evidence.lopsided(self._study, np.flatnonzero(self._settled))

    @property
    def settles(self) -> int:
        """The most issues with a position that one of the tied packages holds."""
        return self._spans(self._decided[np.newaxis])[0].most

    @cached_property
    def costs(self) -> tuple[Cost, ...]:
        """What each camp gives up, or else each member of a named crowd. The most comes first."""
        study = self._study
        if self.camps:
            who, objections = [(camp.name, camp.size) for camp in self.camps], self._objections
        elif is_anonymous(study.table):
            return ()
        else:
            who = [(spoken_name(study.table, name), 1) for name in member_names(study)]
            objections = gives_way(study.tally.ratings, study.ratings)
        always = self._marking(self._ties.always)
        costs = (
            Cost(name, size, span, issue_names(study, np.flatnonzero(row & always)))
            for (name, size), span, row in zip(
                who, self._spans(objections), objections, strict=True
            )
        )
        return tuple(sorted(costs, key=lambda cost: (-cost.span.most, -cost.span.fewest)))

    @cached_property
    def yielding(self) -> Span:
        """Bounds on how many members give way on anything: in every tie, and in some."""
        fewest, most = self._ties.span(gives_way(self._study.tally.ratings, self._study.ratings))
        return Span(int(np.count_nonzero(fewest)), int(np.count_nonzero(most)))

    def objectors(self, issue: str) -> tuple[str, ...]:
        """The camps that lean against the clique's position on an issue."""
        objects = self._objections[:, self._study.index_by_name[issue]]
        return tuple(camp.name for camp, does in zip(self.camps, objects, strict=True) if does)

    def undecided(self, issue: str) -> tuple[str, ...]:
        """The groups that lean neither way on an issue with a position."""
        at = self._study.index_by_name[issue]
        is_decided = self._study.ratings[at] != 0
        return tuple(group.name for group in self.groups if is_decided and not group.sides[at])

    def shares(self, issue: str) -> tuple[GroupShare, ...]:
        """How each group splits on an issue."""
        at, shares = self._study.index_by_name[issue], []
        for group, objects in zip(self.groups, self._objections[:, at].tolist(), strict=False):
            tally = group.tally
            powers = Powers(*(power[at] for power in tally.powers)) if tally.present[at] else None
            shares.append(GroupShare(group.name, powers, int(tally.raters[at]), objects))
        return tuple(shares)

    @cached_property
    def _grouping(self) -> Grouping | None:
        return grouping_of(self._study)

    @property
    def _decided(self) -> Mask:
        return np.asarray(self._study.ratings != 0)

    @cached_property
    def _settled(self) -> Mask:
        """The issues with a position that every tie holds, and the tied ones if all fit at once."""
        ties = self._ties
        all_fit = np.count_nonzero(self._decided[ties.pool]) <= ties.choose[1]
        return self._marking(self.issues if all_fit else ties.always) & self._decided

    @cached_property
    def _sides(self) -> Integers:
        """Camps × issues: the side that each camp leans to."""
        sides = np.array([camp.sides for camp in self.camps], dtype=np.int8)
        return sides.reshape(len(self.camps), len(self._study.issues))

    @cached_property
    def _objections(self) -> Mask:
        return np.asarray(self._sides * self._study.ratings < 0)

    @property
    def _outside(self) -> Mask:
        return ~self._marking(self.issues) & self._decided

    @property
    def _backed(self) -> Mask:
        """The issues on which there are camps, and all lean the way of the position."""
        return np.asarray((self._sides == self._study.ratings).all(axis=0) & bool(self.camps))

    @property
    def _objected(self) -> Mask:
        return np.asarray(self._objections.any(axis=0))

    def _marking(self, issues: Indices) -> Mask:
        """These indices as a mask over T."""
        return np.isin(np.arange(len(self._study.issues)), issues)

    def _spans(self, marked: Mask) -> list[Span]:
        fewest, most = self._ties.span(marked)
        return list(map(Span, fewest.tolist(), most.tolist()))

    def _strongest_first(self, marked: Mask) -> tuple[str, ...]:
        """The marked issues, the most agreed first, and then those that more members rated."""
        study, issues = self._study, np.flatnonzero(marked)
        measure = study.parameters.main_measure
        ranks = study.degrees(measure).values[issues].ranks()
        order = np.lexsort((-study.tally.raters[issues], -measure.sign * ranks))
        return issue_names(study, issues[order])


def _lead(study: Study, answers: Answers) -> tuple[Lead, Ties]:
    if package := answers.package:
        return Lead[package.kind.name], ties_of(study, package)
    if nearest := answers.findings[0].nearest:
        return Lead.NEAREST, ties_of(study, nearest)
    return Lead.NONE, Ties.single(study.issues[:0], len(study.issues))
