"""Numbers as they were typed, to fractions and back to text."""

import numbers
import re
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from trisect.base.errors import InputError, quote

Number: TypeAlias = int | float | str | Fraction | Decimal
"""What a user may give for a number: ``0.1``, ``"1/3"`` and ``"25%"`` all mean what they say."""

Degree: TypeAlias = Fraction | float
"""A result. It is a float only where it was computed in floating point."""

# Wide enough for every double, and small enough to expand at once.
MAX_LENGTH = 1000
MAX_EXPONENT = 400
MOST_PLACES = 20

_TO_ASCII = str.maketrans("−０１２３４５６７８９．／％", "-0123456789./%")
_DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE](?P<exponent>[+-]?[0-9]+))?"
_NUMBER = re.compile(
    rf"(?P<value>[+-]?{_DECIMAL})\s*(?:/\s*(?P<divisor>[0-9]+\.?[0-9]*)|(?P<percent>%))?"
)


def to_fraction(value: object, what: str) -> Fraction:
    """Read a number exactly. A float means its shortest decimal form.

    ``what`` names the flag or cell, for the error.

    >>> to_fraction(0.1, "x") + to_fraction("20%", "x") == to_fraction("3/10", "x")
    True
    """
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    text = str(value).strip().translate(_TO_ASCII)
    if len(text) > MAX_LENGTH:
        raise InputError(f"{what}: {quote(text)} is longer than {MAX_LENGTH} characters.")
    match = _NUMBER.fullmatch(text)
    if match is None:
        raise InputError(f"{what}: {quote(value)} is not a finite number such as 2, 0.25 or 1/3.")
    if abs(int(match["exponent"] or 0)) > MAX_EXPONENT:
        raise InputError(f"{what}: the exponent of {quote(value)} is beyond ±{MAX_EXPONENT}.")
    divisor = Fraction(100 if match["percent"] else match["divisor"] or 1)
    if divisor == 0:
        raise InputError(f"{what}: {quote(value)} divides by zero.")
    return Fraction(match["value"]) / divisor


def is_percentage(value: object) -> bool:
    """Whether a number was typed with a percent sign, in any form that ``to_fraction`` reads."""
    return str(value).strip().translate(_TO_ASCII).endswith("%")


def to_fraction_within(
    value: object, what: str, low: Fraction | int, high: Fraction | int
) -> Fraction:
    """Read a number that must lie from ``low`` to ``high``, both included."""
    number = to_fraction(value, what)
    if not low <= number <= high:
        raise InputError(
            f"{what} must be between {number_text(low)} and {number_text(high)}, "
            f"not {quote(value)}."
        )
    return number


def to_whole_number(value: object, what: str, least: int) -> int:
    """Read a whole number of at least ``least``."""
    number = to_fraction(value, what)
    if number.denominator != 1 or number < least:
        raise InputError(f"{what} must be a whole number of at least {least}, not {quote(value)}.")
    return int(number)


def digits(number: int) -> str:
    """All the digits of an integer, also past the 4,300 at which ``str`` gives up."""
    return format(Decimal(number), "f")


def fraction_text(number: Fraction | int) -> str:
    """``"269/364"``, or ``"1"`` for a whole number."""
    if number.denominator == 1:
        return digits(number.numerator)
    return f"{digits(number.numerator)}/{digits(number.denominator)}"


def number_text(number: Fraction | int) -> str:
    """Exact text as a person would type it: a decimal where a short one exists.

    >>> number_text(Fraction(3, 4)), number_text(Fraction(1, 3))
    ('0.75', '1/3')
    """
    places = next((n for n in range(1, MOST_PLACES + 1) if 10**n % number.denominator == 0), None)
    if number.denominator == 1 or places is None:
        return fraction_text(number)
    whole, rest = divmod(int(abs(number) * 10**places), 10**places)
    return f"{'-' if number < 0 else ''}{digits(whole)}.{rest:0{places}}"
