"""The thresholds of the model, with their defaults."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from enum import StrEnum
from fractions import Fraction
from typing import Any, NamedTuple

from trisect.base.errors import InputError, quote
from trisect.base.exact import fraction_text, to_fraction_within

HALF = Fraction(1, 2)


class Measure(StrEnum):
    """The paper's two ways to judge a clique on an issue."""

    CONSISTENCY = "consistency"
    NON_CONSISTENCY = "non-consistency"

    @property
    def key(self) -> str:
        """The name of this measure's attribute and JSON key."""
        return self.name.lower()

    @property
    def symbol(self) -> str:
        """The paper's name for its degree."""
        return "CM" if self is Measure.CONSISTENCY else "NM"

    @property
    def threshold_name(self) -> str:
        """The parameter that bounds it: λ or τ."""
        return "min_consistency" if self is Measure.CONSISTENCY else "max_conflict"

    @property
    def sign(self) -> int:
        """Times a degree, this gives a score for which higher is better."""
        return 1 if self is Measure.CONSISTENCY else -1


class Missing(StrEnum):
    """What to do with a missing rating."""

    SKIP = "skip"
    NEUTRAL = "neutral"
    ERROR = "error"


class Bands(NamedTuple):
    """The two thresholds β ≤ α of a trisection."""

    low: Fraction
    high: Fraction


_CONSISTENCY_BANDS = Bands(Fraction(65, 100), Fraction(85, 100))
_CONFLICT_BANDS = Bands(Fraction(15, 100), Fraction(35, 100))


@dataclass(frozen=True)
class Parameters:
    """The parameters of one analysis, as exact numbers.

    ``min_issue_share`` is None until the number of issues settles its default.
    """

    support_margin: Fraction = Fraction(3, 10)
    oppose_margin: Fraction = Fraction(-3, 10)
    min_consistency: Fraction = Fraction(3, 4)
    max_conflict: Fraction = Fraction(1, 4)
    min_agent_share: Fraction = Fraction(0)
    min_issue_share: Fraction | None = None
    order: int | None = None
    consistency_bands: Bands = _CONSISTENCY_BANDS
    conflict_bands: Bands = _CONFLICT_BANDS
    missing: Missing = Missing.SKIP
    min_coverage: Fraction = Fraction(1, 20)
    measure: Measure | None = None
    joint: bool = False
    time_limit: Fraction = Fraction(60)

    @classmethod
    def read(cls, options: Mapping[str, Any]) -> "Parameters":
        """The parameters among a user's checked options. Unless it is given, ν is -μ."""
        values = {each.name: options[each.name] for each in fields(cls) if each.name in options}
        values.setdefault("oppose_margin", -values.get("support_margin", cls.support_margin))
        return cls(**values)

    @property
    def measures(self) -> tuple[Measure, ...]:
        """The measures asked for; both by default."""
        return tuple(Measure) if self.measure is None else (self.measure,)

    @property
    def measures_used(self) -> tuple[Measure, ...]:
        """The measures that an answer rests on. A joint one rests on both."""
        return tuple(Measure) if self.joint else self.measures

    @property
    def main_measure(self) -> Measure:
        """The measure for an analysis that needs a single one."""
        return self.measures[0]

    def threshold(self, measure: Measure) -> Fraction:
        """The bound on this measure's degree: λ or τ."""
        return self.min_consistency if measure is Measure.CONSISTENCY else self.max_conflict

    def bands(self, measure: Measure) -> Bands:
        """The thresholds that trisect this measure's degrees."""
        return self.consistency_bands if measure is Measure.CONSISTENCY else self.conflict_bands

    def issue_share(self, issues: int) -> Fraction:
        """γ_T. Its default yields to a smaller order, so that asking for one gives an answer."""
        if self.min_issue_share is not None:
            return self.min_issue_share
        return HALF if self.order is None else min(HALF, Fraction(self.order, issues))

    def settled(self, issues: int) -> "Parameters":
        """These parameters, with the default of γ_T filled in for this many issues."""
        return replace(self, min_issue_share=self.issue_share(issues))

    def min_order(self, issues: int) -> int:
        """The fewest issues that γ_T allows: ⌈γ_T · |T|⌉, and at least 1."""
        return max(math.ceil(self.issue_share(issues) * issues), 1)

    def by_symbol(self) -> dict[str, Fraction | int | str | None]:
        """The parameters by the paper's symbols, with None for one that plays no part."""
        used = self.measures_used
        return {
            "mu": self.support_margin,
            "nu": self.oppose_margin,
            "lambda": self.min_consistency if Measure.CONSISTENCY in used else None,
            "tau": self.max_conflict if Measure.NON_CONSISTENCY in used else None,
            "gamma_p": self.min_agent_share,
            "gamma_t": self.min_issue_share,
            "order": self.order,
        }

    def to_dict(self) -> dict[str, Any]:
        """Each parameter under its plain name, with numbers as fraction text."""
        return {name: _plain(value) for name, value in vars(self).items()}


def to_bands(value: object, what: str, least: Fraction | int = 0) -> Bands:
    """Two thresholds from ``"0.65,0.85"`` or a pair of numbers."""
    ends = value.split(",") if isinstance(value, str) else value
    if not isinstance(ends, Sequence) or len(ends) != 2:
        raise InputError(f"{what} takes two numbers, the lower first, not {quote(value)}.")
    bands = Bands(*(to_fraction_within(end, what, least, 1) for end in ends))
    if bands.low > bands.high:
        raise InputError(f"{what} takes the lower number first, not {quote(value)}.")
    return bands


def _plain(value: object) -> object:
    if isinstance(value, Bands):
        return [fraction_text(end) for end in value]
    if isinstance(value, Fraction):
        return fraction_text(value)
    return value.value if isinstance(value, StrEnum) else value
