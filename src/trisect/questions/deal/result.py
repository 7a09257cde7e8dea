"""The answer of ``deal``."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from trisect.base.data_table import DataTable
from trisect.base.exact import fraction_text
from trisect.base.frozen import deferring
from trisect.questions.core.results import LeftOut, degree_dict, json_fields, json_number
from trisect.questions.deal.tables import printed_sheet_tables, saved_tables
from trisect.render.result import Json, Result, Settings


@dataclass(frozen=True)
class DealPosition:
    """The ``option`` that the deal takes on an issue. The user ``settled`` some.

    In an ordinary table that is a ``rating``, beside that of the ``majority``.
    """

    issue: str
    rating: Fraction | None
    majority: Fraction | None
    settled: bool
    option: str

    def to_dict(self) -> Json:
        rating, majority = self.rating, self.majority
        return vars(self) | {
            "rating": None if rating is None else json_number(rating),
            "majority": None if majority is None else json_number(majority),
            "fraction": _exact(rating),
        }


@dataclass(frozen=True)
class DealMember:
    """A member's satisfaction with the deal (``degree``), and with the ``majority`` outcome.

    Both are None where nothing that it rated matters to it. It ``wins`` the issues on which the
    deal is its own rating, and ``concedes`` the others that it rated. Beside the majority outcome
    it ``gets`` those on which the deal is closer to it, and ``gives_up`` those on which it is
    further. Each list has what matters most to the member first. On a score sheet it wins the
    issues on which it has its best option, and there is no majority.

    Its ``points`` lie from its ``worst`` to its ``best``, and it ``accepts`` if they are at least
    its ``walk_away`` point, or it has none.
    """

    agent: str
    weight: Fraction
    degree: Fraction | None
    majority: Fraction | None
    own_priorities: bool
    wins: tuple[str, ...] = field(repr=False)
    concedes: tuple[str, ...] = field(repr=False)
    gets: tuple[str, ...] = field(repr=False)
    gives_up: tuple[str, ...] = field(repr=False)
    points: Fraction | None = field(repr=False)
    accepts: bool = field(repr=False)
    walk_away: Fraction | None = field(repr=False)
    worst: Fraction | None = field(repr=False)
    best: Fraction | None = field(repr=False)


class Reaction(NamedTuple):
    """A member's view of a proposal. It has no ``points`` where that crosses its red line."""

    agent: str
    points: Fraction | None
    accepts: bool

    def to_dict(self) -> Json:
        return self._asdict() | {"points": _exact(self.points)}


@dataclass(frozen=True)
class Proposal:
    """A deal, as its ``options`` by issue. One that is not ``valid`` ``breaks`` some conditions."""

    options: Mapping[str, str]
    cost: Fraction | None
    valid: bool
    passes: bool
    members: tuple[Reaction, ...]
    breaks: tuple[str, ...] = field(default=(), repr=False)

    def to_dict(self) -> Json:
        return json_fields(self, "options", "cost", "valid", "passes", "members")


class DealCounts(NamedTuple):
    """How many deals there are of each kind, or None where they are too many to count."""

    all: int
    valid: int | None
    passing: int | None
    unanimous: int | None
    efficient: int | None

    def to_dict(self) -> Json:
        return {kind: _exact(count) for kind, count in self._asdict().items()}


@dataclass(frozen=True)
class Alternatives:
    """The counts of deals, the Nash deal and the runners-up.

    For two members, ``frontier`` is the Pareto frontier, as pairs of points.
    """

    deals: DealCounts | None = None
    nash: Proposal | None = None
    runners_up: tuple[Proposal, ...] = ()
    frontier: tuple[tuple[Fraction | None, ...], ...] = ()
    notes: tuple[str, ...] = ()


@deferring("alternatives")
@dataclass(frozen=True, kw_only=True)
class Deal(Result):
    """An option for every issue. Only where it is ``proven`` is no deal fairer.

    Unless it ``passes``, it is only the nearest deal; or it is empty, and ``conflict`` says which
    conditions clash. One that ``is_private`` has at most one member, and nothing of the others.
    For an ordinary table, the ``alternatives`` are worked out when they are first read.
    """

    proven: bool
    positions: tuple[DealPosition, ...] = field(repr=False)
    members: tuple[DealMember, ...]
    left_out: tuple[LeftOut, ...] = field(repr=False)
    passes: bool
    cost: Fraction | None = field(default=None, repr=False)
    budget: Fraction | None = field(default=None, repr=False)
    holdouts: int = field(default=0, repr=False)
    essential: tuple[str, ...] = field(default=(), repr=False)
    vetoes: tuple[str, ...] = field(default=(), repr=False)
    conflict: tuple[str, ...] = field(default=(), repr=False)
    offer: Proposal | None = field(default=None, repr=False)
    improvement: Proposal | None = field(default=None, repr=False)
    alternatives: Alternatives = field(repr=False)
    is_private: bool = field(default=False, repr=False)

    @property
    def deals(self) -> DealCounts | None:
        """How many deals there are, are valid, pass, are unanimous, and are efficient."""
        return self.alternatives.deals

    @property
    def nash(self) -> Proposal | None:
        """The unanimous deal with the greatest product of the members' gains over their floors."""
        return self.alternatives.nash

    @property
    def runners_up(self) -> tuple[Proposal, ...]:
        """The next efficient deals in the order of fairness."""
        return self.alternatives.runners_up

    @property
    def departures(self) -> tuple[DealPosition, ...]:
        """The issues on which the deal is not the majority outcome."""
        return tuple(each for each in self.positions if each.majority not in (None, each.rating))

    @property
    def following(self) -> tuple[DealPosition, ...]:
        """The issues on which the deal is the majority outcome."""
        return tuple(
            each
            for each in self.positions
            if each.majority is not None and each.majority == each.rating
        )

    @property
    def saved_notes(self) -> tuple[str, ...]:
        return *self.notes, *self.alternatives.notes

    @property
    def settings(self) -> Settings:
        return {"budget": self.budget, "holdouts": self.holdouts or None}

    def _content(self) -> Json:
        return {
            "proven": self.proven,
            "positions": [position.to_dict() for position in self.positions],
            "members": [self._member(member) for member in self.members],
            "left_out": [entry._asdict() for entry in self.left_out],
            **json_fields(self, "passes", "deals", "nash", "runners_up"),
            **json_fields(self, "offer", "improvement", "conflict"),
        }

    def _member(self, member: DealMember) -> Json:
        lists = {
            key: sorted(getattr(member, key), key=self._places.__getitem__)
            for key in ("wins", "concedes", "gets", "gives_up")
        }
        has_majority = not (self.table.scores or self.is_private)
        return {
            "agent": member.agent,
            "weight": fraction_text(member.weight),
            **degree_dict(member.degree),
            "majority": degree_dict(member.majority) if has_majority else None,
            "own_priorities": member.own_priorities,
            **lists,
            "points": _exact(member.points),
            "accepts": member.accepts,
        }

    @cached_property
    def _places(self) -> dict[str, int]:
        return {each.issue: at for at, each in enumerate(self.positions)}

    def tables(self) -> Iterator[DataTable]:
        return saved_tables(self)

    def printed_tables(self) -> Iterator[DataTable]:
        is_of_options = self.positions and all(at.rating is None for at in self.positions)
        return printed_sheet_tables(self) if is_of_options else self.tables()

    def proposals(self) -> dict[str, Proposal]:
        """The offer, its improvement, the Nash deal and the runners-up, if any, by title."""
        named = {"Offer": self.offer, "Improvement": self.improvement, "Nash deal": self.nash}
        named |= {f"Runner-up {rank}": each for rank, each in enumerate(self.runners_up, 1)}
        return {title: each for title, each in named.items() if each}


def _exact(number: Fraction | int | None) -> str | None:
    return None if number is None else fraction_text(number)
