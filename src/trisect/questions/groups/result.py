"""The answer of ``groups``. Its figures are statistics, in floating point."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from trisect.base.data_table import Cell, DataTable
from trisect.base.figures import percent
from trisect.base.frozen import deferring
from trisect.base.phrases import labelled
from trisect.questions.core.camps import group_name
from trisect.questions.core.results import json_fields
from trisect.render.result import Json, Result
from trisect.table.groups import GroupSearch

SIDES = ("for", "against")
FEWEST_TO_UNITE = 10
CAVEAT = (
    "The 95% intervals assume a random sample, which an open poll is not, and make no allowance "
    "for the number of issues. Groups that are found from the votes differ on those votes by "
    "construction. The figures are in floating point."
)


class Estimate(NamedTuple):
    """A share of the raters' weight, with Wilson's interval. With no rater it is None."""

    share: float | None
    low: float
    high: float

    def to_dict(self) -> Json:
        return self._asdict()

    def __str__(self) -> str:
        bounds = f"{round(100 * self.low)}–{round(100 * self.high)}"
        return "n/a" if self.share is None else f"{percent(self.share)} ({bounds})"


class GroupShares(NamedTuple):
    """How the ``raters`` of a group stand on one issue."""

    name: str
    raters: int
    for_: Estimate
    against: Estimate

    def on(self, side: str) -> Estimate:
        """The estimate for one of the two sides."""
        return self.for_ if side == "for" else self.against

    def to_dict(self) -> Json:
        estimates = {side: self.on(side).to_dict() for side in SIDES}
        return {"name": self.name, "raters": self.raters, **estimates}


@dataclass(frozen=True)
class IssueShares:
    """An issue with its ``strength``, and the ``side`` on which it unites, if it does.

    ``telling_side`` is the one that gives it its strength, whether it unites or divides.
    """

    issue: str
    strength: float | None
    side: str | None
    groups: tuple[GroupShares, ...] = field(repr=False)
    telling_side: str = field(repr=False)

    def to_dict(self) -> Json:
        return json_fields(self, "issue", "strength", "side", "groups")


class Trait(NamedTuple):
    """A side that a group takes more than all the others do, with both their shares."""

    issue: str
    side: str
    own: GroupShares
    others: GroupShares

    def to_dict(self) -> Json:
        return {"issue": self.issue, "side": self.side}


@dataclass(frozen=True)
class Group:
    """A group's members, and its ``profile``: what sets it apart, the largest gap first."""

    name: str
    members: tuple[str, ...] = field(repr=False)
    profile: tuple[Trait, ...] = field(repr=False)

    def to_dict(self) -> Json:
        return json_fields(self)


@deferring("map")
@dataclass(frozen=True, kw_only=True)
class Groups(Result):
    """The groups ``by`` an attribute, and the issues in three lists, the strongest first.

    ``unplaced`` counts the members in no group. ``map`` has two coordinates for each member with
    enough ratings, by group and in no order that names anyone. It is made when first read.
    """

    by: str
    search: GroupSearch | None = field(repr=False)
    groups: tuple[Group, ...]
    unplaced: int = field(repr=False)
    unites: tuple[IssueShares, ...] = field(repr=False)
    divides: tuple[IssueShares, ...] = field(repr=False)
    unclear: tuple[IssueShares, ...] = field(repr=False)
    map: Mapping[str, tuple[tuple[float, float], ...]] = field(repr=False, compare=False)

    @property
    def found(self) -> bool:
        """Whether the groups come from the ratings, and not from a column."""
        return self.search is not None

    @property
    def stability(self) -> float | None:
        """Of found groups, the mean adjusted Rand index against fits with fewer ratings."""
        return self.search.stability if self.search else None

    @property
    def too_small(self) -> tuple[Group, ...]:
        """The groups that have no say in what unites."""
        small = tuple(each for each in self.groups if len(each.members) < FEWEST_TO_UNITE)
        return small if len(small) < len(self.groups) else ()

    @property
    def saved_notes(self) -> tuple[str, ...]:
        return *self.notes, CAVEAT

    def _content(self) -> Json:
        lists = json_fields(self, "groups", "unites", "divides", "unclear")
        return json_fields(self, "by", "found", "stability") | lists

    def tables(self) -> Iterator[DataTable]:
        figures = [f"{side}{bound}" for side in SIDES for bound in ("", ", low", ", high")]
        columns = [
            f"{group_name(group.name)}: {figure}"
            for group in self.groups
            for figure in ("raters", *figures)
        ]
        header = ["issue", "label", "verdict", "side", "strength", *columns]
        yield DataTable("Issues", header, self._issue_rows())
        traits = (
            [group.name, at.issue, at.side, *at.own.on(at.side), *at.others.on(at.side)]
            for group in self.groups
            for at in group.profile
        )
        shares = [f"{whose}{part}" for whose in ("", "others' ") for part in Estimate._fields]
        yield DataTable("Profiles", ["group", "issue", "side", *shares], traits)
        members = ([agent, group.name] for group in self.groups for agent in group.members)
        yield DataTable("Members", ["agent", self.by if self.by != "agent" else "group"], members)

    def printed_tables(self) -> Iterator[DataTable]:
        sizes: list[list[Cell]] = [[group.name, len(group.members)] for group in self.groups]
        yield DataTable("Groups", ["group", "members"], sizes)
        lists = {"What unites": self.unites, "What divides": self.divides, "Unclear": self.unclear}
        for title, entries in lists.items():
            rows: list[list[Cell]] = [
                [
                    "" if place else labelled(at.issue, self.table.issue_labels),
                    *(its.name, its.raters, str(its.for_), str(its.against)),
                ]
                for at in entries
                for place, its in enumerate(at.groups)
            ]
            if rows:
                header = ["issue", "group", "raters", *SIDES]
                yield DataTable(title, header, rows, remark="with 95% intervals")

    def _issue_rows(self) -> Iterator[list[Cell]]:
        for verdict in ("unites", "divides", "unclear"):
            for at in getattr(self, verdict):
                label = self.table.issue_labels.get(at.issue, "")
                cells = (
                    cell for its in at.groups for cell in (its.raters, *its.for_, *its.against)
                )
                yield [at.issue, label, verdict, at.side or "", at.strength, *cells]
