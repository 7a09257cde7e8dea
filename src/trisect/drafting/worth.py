"""The options of one issue, and what each is worth to each party, from 0 to 1."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from trisect.base.errors import InputError
from trisect.base.exact import to_fraction
from trisect.base.names import folded, normal_form
from trisect.readers.numbers import readings
from trisect.table.ratings import rating_text

_AMOUNT = re.compile(r"([$€£¥]?) ?([-+]?[.,]?[0-9](?:[0-9.,' ]*[0-9])?) ?([^0-9]*)")
_NO_DEMAND = ("", "?", "-", "–", "n/a")


class Worths(NamedTuple):
    """A row per party, with a worth for each of the ``options``. It is None for a silent one."""

    options: list[str]
    rows: list[list[Fraction] | None]


def of_ratings(ratings: Sequence[Fraction | None], words: Mapping[Fraction, str]) -> Worths:
    """The options are the ratings that are held, each under its word if it has one."""
    held = sorted({each for each in ratings if each is not None}, reverse=True)
    names = [words.get(each) or rating_text(each) for each in held]
    return _on_a_line(dict(zip(held, names, strict=True)), ratings, Fraction(2))


def of_demands(texts: Sequence[str], decimal: str) -> Worths:
    """The worths of demands. Amounts count by their distance, and of others only its own counts."""
    keys = [None if folded(text) in _NO_DEMAND else folded(text) for text in texts]
    names: dict[str, str] = {}
    for key, text in zip(keys, texts, strict=True):
        if key is not None:
            names.setdefault(key, normal_form(text))
    if amounts := amounts_in(list(names), decimal):
        named = {amounts[key]: names[key] for key in reversed(names)}
        points = [None if key is None else amounts[key] for key in keys]
        return _on_a_line(dict(sorted(named.items())), points, max(named) - min(named))
    rows = [None if key is None else [Fraction(key == each) for each in names] for key in keys]
    return Worths(list(names.values()), rows)


def amounts_in(texts: Sequence[str], decimal: str = ".") -> dict[str, Fraction]:
    """The number in each text if all have one unit, and else nothing.

    >>> amounts_in(["1 year", "2,5 years"]), amounts_in(["2%", "36h"])
    ({'1 year': Fraction(1, 1), '2,5 years': Fraction(5, 2)}, {})
    """
    parts = [match.groups() for text in texts if (match := _AMOUNT.fullmatch(text))]
    units = {(before, after.removesuffix("s")) for before, _, after in parts}
    numbers = [readings(number) for _, number, _ in parts]
    if len(parts) < len(texts) or len(units) != 1 or not all(numbers):
        return {}
    # One "2,5" shows what a "1,250" beside it means.
    shown = {mark for found in numbers if len(found) == 1 for mark in found}
    mark = shown.pop() if len(shown) == 1 else decimal
    try:
        plain = (found.get(mark) or next(iter(found.values())) for found in numbers)
        return {text: to_fraction(each, "") for text, each in zip(texts, plain, strict=True)}
    except InputError:
        return {}


def _on_a_line(
    options: Mapping[Fraction, str], own: Sequence[Fraction | None], span: Fraction
) -> Worths:
    """Worths that fall from 1 at a party's own position to 0 at a distance of ``span``."""
    rows = [
        None if at is None else [1 - abs(each - at) / (span or 1) for each in options] for at in own
    ]
    return Worths(list(options.values()), rows)
