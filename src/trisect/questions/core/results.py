"""The parts that results are made of, and their JSON forms."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from enum import Enum
from fractions import Fraction
from typing import Any, NamedTuple

from trisect.base.exact import Degree, digits, fraction_text
from trisect.measures.trisection import State
from trisect.parameters import Parameters
from trisect.render.result import Json, Result, Settings

_MOST_IN_A_CAPTION = 10
POSITIONS = {1: "for", -1: "against", 0: "left open"}


def degree_dict(degree: Degree | None) -> Json:
    """The pair of keys that stands for a degree. Only an exact one has a fraction."""
    return {
        "degree": None if degree is None else float(degree),
        "fraction": fraction_text(degree) if isinstance(degree, Fraction) else None,
    }


def json_number(rating: Fraction) -> int | float:
    """A rating as a number."""
    return int(rating) if rating.denominator == 1 else float(rating)


def optional_dict(part: Any) -> Json | None:
    """The JSON form of a part that may be absent."""
    return None if part is None else dict(part.to_dict())


def json_fields(part: Any, *names: str) -> Json:
    """The JSON forms of these fields of a dataclass, or of all. A fraction becomes exact text."""
    names = names or tuple(each.name for each in fields(part))
    return {name: _json_form(getattr(part, name)) for name in names}


def _json_form(value: Any) -> Any:
    if hasattr(value, "to_dict"):
        return value.to_dict()
    if isinstance(value, tuple):
        return [each if type(each) is str else _json_form(each) for each in value]
    if isinstance(value, Mapping):
        return {key: _json_form(each) for key, each in value.items()}
    if isinstance(value, Fraction):
        return fraction_text(value)
    return value.value if isinstance(value, Enum) else value


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a search that has a best so far, which is ``result``."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result


@dataclass(frozen=True)
class Membership:
    """The clique G, its weight θ(G), and whether it has the heads that γ_P asks for."""

    members: tuple[str, ...]
    weight: Fraction
    large_enough: bool

    def to_dict(self) -> Json:
        return json_fields(self)


class LeftOut(NamedTuple):
    """An issue that is not in T, and why."""

    issue: str
    reason: str


@dataclass(frozen=True)
class Constraints:
    """The required and excluded issues, and for each member with a veto the issues that it bars.

    ``unbacked`` has the issues that ``decided`` bars, or ``across`` an attribute.
    """

    required: tuple[str, ...]
    excluded: tuple[str, ...]
    vetoes: Mapping[str, tuple[str, ...]]
    decided: bool = False
    across: str | None = None
    unbacked: tuple[str, ...] = ()

    def to_dict(self) -> Json:
        vetoes = [{"agent": agent, "bars": list(bars)} for agent, bars in self.vetoes.items()]
        return json_fields(self) | {"vetoes": vetoes}


@dataclass(frozen=True, kw_only=True)
class CliqueResult(Result):
    """An answer about one clique.

    For each issue of T, ``ratings`` has R, and ``positions`` the figures behind it.
    """

    parameters: Parameters = field(repr=False)
    clique: Membership
    left_out: tuple[LeftOut, ...] = field(repr=False)
    constraints: Constraints
    ratings: Mapping[str, int] = field(repr=False)
    positions: Mapping[str, "Position"] = field(repr=False, compare=False)

    @property
    def settings(self) -> Settings:
        members = self.clique.members
        is_few = len(members) <= _MOST_IN_A_CAPTION
        clique = ", ".join(members) if is_few else f"{len(members):,} members"
        return {"clique": clique, **self.parameters.by_symbol()}

    def _content(self) -> Json:
        return {
            "parameters": self.parameters.to_dict(),
            "clique": self.clique.to_dict(),
            "left_out": [entry._asdict() for entry in self.left_out],
            "constraints": self.constraints.to_dict(),
        }


class Powers(NamedTuple):
    """ρ⁺, ρ⁰ and ρ⁻: the shares of the raters' weight that are for, neutral and against."""

    positive: Fraction
    neutral: Fraction
    negative: Fraction


@dataclass(frozen=True)
class Position:
    """Where the clique stands on one issue.

    ``rating`` is R: 1 for, -1 against, 0 left open. ``weight`` is the issue's own, ``raters``
    counts the members who rated it, and ``absent`` is the others' share of the clique's weight.
    """

    issue: str
    rating: int
    lean: Fraction
    powers: Powers
    weight: Fraction
    raters: int
    absent: Fraction

    @property
    def shares(self) -> tuple[Fraction, ...]:
        """The shares of the whole clique's weight that are for, neutral, against and missing."""
        return *(power * (1 - self.absent) for power in self.powers), self.absent


@dataclass(frozen=True)
class IssueDegree:
    """One issue under one measure. ``raters`` counts the members who rated it."""

    issue: str
    rating: int
    degree: Degree
    state: State
    raters: int = field(default=0, compare=False)

    def to_dict(self) -> Json:
        return {
            "issue": self.issue,
            "rating": self.rating,
            **degree_dict(self.degree),
            "state": self.state.value,
            "raters": self.raters,
        }


@dataclass(frozen=True)
class Strategy:
    """A package of issues, in table order, and its degree."""

    issues: tuple[str, ...]
    degree: Degree

    def to_dict(self) -> Json:
        return {"issues": list(self.issues), **degree_dict(self.degree)}


@dataclass(frozen=True)
class Optimum(Strategy):
    """All the strategies that share a best degree.

    They are ``always`` plus from ``choose[0]`` to ``choose[1]`` issues of ``pool``, less any
    choice that weighs 0 in all. ``ties`` counts them. ``issues`` is the largest of them, and of
    those the earliest in table order.
    """

    ties: int = field(repr=False)
    always: tuple[str, ...] = field(repr=False)
    pool: tuple[str, ...] = field(repr=False)
    choose: tuple[int, int] = field(repr=False)

    @property
    def tie_set(self) -> tuple[tuple[str, ...], tuple[str, ...], tuple[int, int]]:
        """What two optima share if they are the same strategies, whatever their degrees."""
        return self.always, self.pool, self.choose

    def settlement(self, ratings: Mapping[str, int]) -> object:
        """What two optima share if they also take the same positions."""
        return self.tie_set, tuple(ratings[issue] for issue in self.always + self.pool)

    def to_dict(self) -> Json:
        return super().to_dict() | {
            "ties": digits(self.ties),
            "always": list(self.always),
            "pool": list(self.pool),
            "choose": list(self.choose),
        }
