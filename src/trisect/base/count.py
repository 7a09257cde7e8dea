"""A number of things, known exactly or between proven bounds."""

from dataclasses import dataclass
from decimal import MAX_EMAX, ROUND_CEILING, ROUND_FLOOR, Context

from trisect.base.exact import digits

_SIGNIFICANT_DIGITS = 6
PLAIN_BELOW = 10**15
"""A count from here up has too many digits to read."""


@dataclass(frozen=True, repr=False)
class Count:
    """The true number is from ``low`` to ``high``."""

    low: int
    high: int

    @property
    def exact(self) -> bool:
        """Whether the bounds meet."""
        return self.low == self.high

    def to_dict(self) -> dict[str, str]:
        """Both bounds as text: all their digits, or rounded outward if long and not exact."""
        if self.exact or self.high < PLAIN_BELOW:
            return {"low": digits(self.low), "high": digits(self.high)}
        low, high = self.rounded(_SIGNIFICANT_DIGITS)
        return {"low": low, "high": high}

    def rounded(self, precision: int) -> tuple[str, str]:
        """The bounds to this many significant digits, rounded outward."""
        low, high = (
            format(Context(precision, rounding, Emax=MAX_EMAX).create_decimal(bound), "g")
            for bound, rounding in ((self.low, ROUND_FLOOR), (self.high, ROUND_CEILING))
        )
        return low, high

    def __repr__(self) -> str:
        return "Count(low={low}, high={high})".format(**self.to_dict())
