"""The answer of ``deal``."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from trisect.base.data_table import DataTable, Exact
from trisect.base.exact import fraction_text
from trisect.questions.core.results import LeftOut, degree_dict, json_number
from trisect.render.result import Json, Result
from trisect.table.ratings import rating_text


@dataclass(frozen=True)
class DealPosition:
    """An issue's ``rating`` in the deal and by the ``majority``. The user ``settled`` some."""

    issue: str
    rating: Fraction
    majority: Fraction
    settled: bool

    def to_dict(self) -> Json:
        return vars(self) | {
            "rating": json_number(self.rating),
            "majority": json_number(self.majority),
            "fraction": fraction_text(self.rating),
        }


@dataclass(frozen=True)
class DealMember:
    """A member's satisfaction with the deal (``degree``), and with the ``majority`` outcome.

    Both are None where nothing that it rated matters to it. It ``wins`` the issues on which the
    deal is its own rating, and ``concedes`` the others that it rated. Beside the majority outcome
    it ``gets`` those on which the deal is closer to it, and ``gives_up`` those on which it is
    further. Each list has what matters most to the member first.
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


@dataclass(frozen=True, kw_only=True)
class Deal(Result):
    """A rating for every issue. Only where it is ``proven`` is no deal fairer."""

    proven: bool
    positions: tuple[DealPosition, ...] = field(repr=False)
    members: tuple[DealMember, ...]
    left_out: tuple[LeftOut, ...] = field(repr=False)

    @property
    def departures(self) -> tuple[DealPosition, ...]:
        """The issues on which the deal is not the majority outcome."""
        return tuple(each for each in self.positions if each.rating != each.majority)

    @property
    def following(self) -> tuple[DealPosition, ...]:
        """The issues on which the deal is the majority outcome."""
        return tuple(each for each in self.positions if each.rating == each.majority)

    def _content(self) -> Json:
        return {
            "proven": self.proven,
            "positions": [position.to_dict() for position in self.positions],
            "members": [self._member(member) for member in self.members],
            "left_out": [entry._asdict() for entry in self.left_out],
        }

    def _member(self, member: DealMember) -> Json:
        lists = {
            key: sorted(getattr(member, key), key=self._places.__getitem__)
            for key in ("wins", "concedes", "gets", "gives_up")
        }
        return {
            "agent": member.agent,
            "weight": fraction_text(member.weight),
            **degree_dict(member.degree),
            "majority": degree_dict(member.majority),
            "own_priorities": member.own_priorities,
            **lists,
        }

    @cached_property
    def _places(self) -> dict[str, int]:
        return {each.issue: at for at, each in enumerate(self.positions)}

    def tables(self) -> Iterator[DataTable]:
        labels = self.table.issue_labels
        yield DataTable(
            "The deal",
            ["issue", "label", "deal", "majority", "settled by you", "proven fairest"],
            [
                [
                    at.issue,
                    labels.get(at.issue, ""),
                    rating_text(at.rating),
                    rating_text(at.majority),
                    at.settled,
                    self.proven,
                ]
                for at in self.positions
            ],
        )
        yield DataTable(
            "Members",
            [
                "agent",
                "satisfaction",
                "under majority rule",
                "gives up",
                "gets",
                "wins",
                "concedes",
            ],
            [
                [
                    each.agent,
                    Exact(each.degree),
                    Exact(each.majority),
                    each.gives_up,
                    each.gets,
                    each.wins,
                    each.concedes,
                ]
                for each in self.members
            ],
        )
