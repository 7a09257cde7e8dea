"""A number of strategies, known exactly or between proven bounds."""

from dataclasses import dataclass
from decimal import MAX_EMAX, ROUND_CEILING, ROUND_FLOOR, Context

from trisect.exact import digits

_SIGNIFICANT_DIGITS = 6
_PLAIN_BELOW = 10**15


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
        """Plain digits where exact. Long bounds are rounded outward."""
        if self.exact or self.high < _PLAIN_BELOW:
            return {"low": digits(self.low), "high": digits(self.high)}
        return {"low": _rounded(self.low, ROUND_FLOOR), "high": _rounded(self.high, ROUND_CEILING)}

    def __repr__(self) -> str:
        return "Count(low={low}, high={high})".format(**self.to_dict())


def _rounded(number: int, rounding: str) -> str:
    context = Context(prec=_SIGNIFICANT_DIGITS, rounding=rounding, Emax=MAX_EMAX)
    return format(context.create_decimal(number), "g")
