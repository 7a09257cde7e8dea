"""Numbers as a reader sees them. One that is too long to read is rounded, and says so."""

from decimal import Decimal
from fractions import Fraction

from trisect.base.count import PLAIN_BELOW, Count
from trisect.base.exact import Degree, digits, fraction_text, number_text

PLACES = 3
_MOST_PLACES = 15
_LONGEST_FRACTION = 10**6


def decimal(value: Degree | None, places: int = PLACES) -> str:
    """A degree for a table cell. One computed in floating point is marked with ``~``."""
    if value is None:
        return "n/a"
    return f"{'~' if isinstance(value, float) else ''}{float(value):.{places}f}"


def degree(value: Degree, beside: Fraction | None = None, *, fraction: bool = True) -> str:
    """A degree for a sentence, with enough places to tell it from the threshold ``beside``."""
    places = PLACES
    if beside is not None and value != beside:
        while places < _MOST_PLACES and round(Fraction(value), places) == round(beside, places):
            places += 1
    if isinstance(value, float):
        return f"about {value:.{places}f} (floating point)"
    if (value * 10**places).denominator == 1:
        return number_text(value)
    is_readable = fraction and value.denominator < _LONGEST_FRACTION
    exact = f" ({fraction_text(value)})" if is_readable else ""
    return decimal(value, places) + exact


def percent(share: Fraction | float) -> str:
    """A share in whole percent, which says 0% and 100% only when they are exact."""
    if 0 < share < 1 and round(share * 100) in (0, 100):
        return "<1%" if share < 0.5 else ">99%"
    return f"{round(share * 100)}%"


def weight(value: Fraction) -> str:
    """A weight: as typed where that is short, and else rounded and marked with ``~``."""
    text = number_text(value)
    return text if len(text) <= 16 else f"~{Decimal(value.numerator) / value.denominator:.6g}"


def whole_number(number: int, rounded: str = "about ") -> str:
    """An exact count, or one with too many digits to read, shortened after ``rounded``."""
    if number < PLAIN_BELOW:
        return f"{number:,}"
    return f"{rounded}{Decimal(digits(number)):.2e}"


def count(found: Count) -> str:
    """A count, or its bounds."""
    if found.exact:
        return whole_number(found.low)
    if found.high < PLAIN_BELOW:
        return f"between {found.low:,} and {found.high:,} (proven bounds)"
    return "between {low} and {high} (proven bounds)".format(**found.to_dict())


def short_count(found: Count, between: str = "..") -> str:
    """A count for a table cell: exact, rounded after ``~``, or two bounds rounded outward."""
    if found.exact:
        return whole_number(found.low, rounded="~")
    return between.join(found.rounded(3))


def duration(seconds: float) -> str:
    """A rough length of time."""
    for unit, length in (("years", 31_557_600), ("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{whole_number(round(seconds / length), rounded='')} {unit}"
    return f"{max(round(seconds), 2)} seconds"
