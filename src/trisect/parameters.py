"""The thresholds of the model, with their defaults and ranges."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

from trisect.base.errors import InputError, quote
from trisect.base.exact import fraction_text, to_fraction_within, to_whole_number
from trisect.base.phrases import flag_of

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


class Threshold(NamedTuple):
    """A numeric parameter: its plain name, the paper's name and symbol, and its range."""

    name: str
    alias: str
    symbol: str
    low: Fraction
    high: Fraction

    @property
    def flag(self) -> str:
        """The flag that sets it."""
        return flag_of(self.name)

    def read(self, value: object) -> Fraction:
        """The value as a fraction, checked against the range."""
        what = f"{self.flag} ({flag_of(self.alias)})"
        return to_fraction_within(value, what, self.low, self.high)


THRESHOLDS = {
    threshold.name: threshold
    for threshold in (
        Threshold("support_margin", "mu", "μ", Fraction(0), Fraction(1)),
        Threshold("oppose_margin", "nu", "ν", Fraction(-1), Fraction(0)),
        Threshold("min_consistency", "lambda", "λ", HALF, Fraction(1)),
        Threshold("max_conflict", "tau", "τ", Fraction(0), HALF),
        Threshold("min_agent_share", "gamma_p", "γ_P", Fraction(0), Fraction(1)),
        Threshold("min_issue_share", "gamma_t", "γ_T", Fraction(0), Fraction(1)),
    )
}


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
        """Check the parameters among a user's options. None means the default."""
        values = {
            name: read(options[name])
            for name, read in _READERS.items()
            if options.get(name) is not None
        }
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
        """λ or τ."""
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
        """The same, with the default of γ_T filled in for this many issues."""
        return replace(self, min_issue_share=self.issue_share(issues))

    def min_order(self, issues: int) -> int:
        """⌈γ_T · |T|⌉, and at least 1."""
        return max(math.ceil(self.issue_share(issues) * issues), 1)

    def to_dict(self) -> dict[str, Any]:
        """Each parameter under its plain name, with numbers as fraction text."""
        return {name: _plain(value) for name, value in vars(self).items()}


_Choice = TypeVar("_Choice", bound=StrEnum)


def to_choice(value: object, choices: type[_Choice], flag: str) -> _Choice:
    """One of an enumeration's values, whatever its letter case."""
    try:
        return choices(str(value).strip().lower().replace("_", "-"))
    except ValueError:
        *others, last = choices
        raise InputError(
            f"{flag} must be {', '.join(others)} or {last}, not {quote(value)}."
        ) from None


def to_switch(value: object, flag: str) -> bool:
    """True or False. Text such as "no" would otherwise count as true."""
    if value not in (True, False):
        raise InputError(f"{flag} must be True or False, not {quote(value)}.")
    return bool(value)


def to_bands(value: object, flag: str, least: Fraction | int = 0) -> Bands:
    """Two thresholds from ``"0.65,0.85"`` or a pair of numbers."""
    ends = value.split(",") if isinstance(value, str) else value
    if not isinstance(ends, Sequence) or len(ends) != 2:
        raise InputError(f"{flag} takes two numbers, the lower first, not {quote(value)}.")
    bands = Bands(*(to_fraction_within(end, flag, least, 1) for end in ends))
    if bands.low > bands.high:
        raise InputError(f"{flag} takes the lower number first, not {quote(value)}.")
    return bands


def _plain(value: object) -> object:
    if isinstance(value, Bands):
        return [fraction_text(end) for end in value]
    if isinstance(value, Fraction):
        return fraction_text(value)
    return value.value if isinstance(value, StrEnum) else value


_READERS: dict[str, Any] = {
    **{name: threshold.read for name, threshold in THRESHOLDS.items()},
    "order": lambda value: to_whole_number(value, "--order", 1),
    "consistency_bands": lambda value: to_bands(value, "--consistency-bands", HALF),
    "conflict_bands": lambda value: to_bands(value, "--conflict-bands"),
    "missing": lambda value: to_choice(value, Missing, "--missing"),
    "min_coverage": lambda value: to_fraction_within(value, "--min-coverage", 0, 1),
    "joint": lambda value: to_switch(value, "--joint"),
    "time_limit": lambda value: to_fraction_within(value, "--time-limit", 0, 10**9),
    "measure": lambda value: to_choice(value, Measure, "--measure"),
}
