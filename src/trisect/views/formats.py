"""Numbers and names as a reader sees them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING

from trisect.analyses.core.options import THRESHOLDS
from trisect.base.exact import Degree, digits, fraction_text, number_text
from trisect.base.mentions import mention
from trisect.engine.counting import Count
from trisect.parameters import Measure

if TYPE_CHECKING:
    from trisect.analyses.coalitions import Ranking
    from trisect.analyses.solve import Findings
    from trisect.analyses.sweep import Stability

RATINGS: Mapping[Fraction | int, str] = {1: "for", 0: "neutral", -1: "against"}
SIGNS_KEY = "The clique's position: (+) for, (-) against, (=) left open."
SIGNS = {1: "+", -1: "-", 0: "="}
_THRESHOLD_NAMES = {
    "support_margin": "Lead needed to be for",
    "oppose_margin": "Lead needed to be against",
    "min_consistency": "Least consistency",
    "max_conflict": "Most non-consistency",
    "min_agent_share": "Least share of the agents",
    "min_issue_share": "Least share of the issues",
}
POSITIONS = {1: "for", -1: "against", 0: "left open"}

_PLACES = 3
_LONGEST_END = 24
_LONGEST_FRACTION = 10**6
_LONGEST_PLAIN_COUNT = 10**15


def decimal(value: Degree | None, places: int = _PLACES) -> str:
    """A degree for a table cell. One computed in floating point is marked with ``~``."""
    if value is None:
        return "n/a"
    return f"{'~' if isinstance(value, float) else ''}{float(value):.{places}f}"


def degree(value: Degree, beside: Fraction | None = None) -> str:
    """A degree for a sentence, with enough places to tell it from the threshold ``beside``."""
    places = _PLACES
    while beside is not None and value != beside and places < 15:
        if round(Fraction(value), places) != round(beside, places):
            break
        places += 1
    if isinstance(value, float):
        return f"about {value:.{places}f} (floating point)"
    if (value * 10**places).denominator == 1:
        return number_text(value)
    exact = f" ({fraction_text(value)})" if value.denominator < _LONGEST_FRACTION else ""
    return decimal(value, places) + exact


def admitting_threshold(value: Degree, measure: Measure) -> str:
    """A short threshold that this degree meets: it is rounded to the lenient side."""
    rounded = math.floor(measure.sign * Fraction(value) * 10**_PLACES)
    return number_text(measure.sign * Fraction(rounded, 10**_PLACES))


def rating(value: Fraction | None) -> str:
    """An agent's rating: a word, or a number where it is graded."""
    return "missing" if value is None else RATINGS.get(value) or number_text(value)


def percent(share: Fraction) -> str:
    """A share in whole percent, which says 0% and 100% only when they are exact."""
    if 0 < share < 1 and round(share * 100) in (0, 100):
        return "<1%" if share < 0.5 else ">99%"
    return f"{round(share * 100)}%"


def weight(value: Fraction) -> str:
    """A weight: as typed where that is short, and else rounded and marked with ``~``."""
    text = number_text(value)
    return text if len(text) <= 16 else f"~{Decimal(value.numerator) / value.denominator:.6g}"


def whole_number(number: int) -> str:
    """An exact count, shortened where it has too many digits to read."""
    if number < _LONGEST_PLAIN_COUNT:
        return f"{number:,}"
    return f"about {Decimal(digits(number)):.2e}"


def count(found: Count) -> str:
    """A count, or its bounds."""
    if found.exact:
        return whole_number(found.low)
    if found.high < _LONGEST_PLAIN_COUNT:
        return f"between {found.low:,} and {found.high:,} (proven bounds)"
    return "between {low} and {high} (proven bounds)".format(**found.to_dict())


def short_count(found: Count) -> str:
    """A count for a table cell: exact, rounded after ``~``, or two bounds rounded outward."""
    if found.exact:
        return whole_number(found.low).replace("about ", "~")
    return "..".join(found.rounded(3))


def threshold(name: str) -> str:
    """A parameter by its flag and its symbol."""
    return f"{mention(name)} ({THRESHOLDS[name].symbol})"


def parameter(name: str) -> str:
    """A parameter in plain words, and by its symbol."""
    return f"{_THRESHOLD_NAMES[name]} ({THRESHOLDS[name].symbol})"


def interval_in_words(stability: Stability) -> str:
    """``from 0.5 to just below 0.889 (8/9)``."""
    low, high = degree(stability.low), degree(stability.high)
    above, below = (
        "" if stability.low_closed else "just above ",
        "" if stability.high_closed else "just below ",
    )
    return f"from {above}{low} to {below}{high}"


def interval(stability: Stability) -> str:
    """An interval with its ends marked. One too long to print is rounded, and marked with ``~``."""

    def end(value: Degree) -> str:
        text = "" if isinstance(value, float) else number_text(value)
        if not 0 < len(text) <= _LONGEST_END:
            return f"~{float(value):.6f}"
        return f"{text} ≈ {float(value):.3f}" if "/" in text else text

    opening, closing = "[" if stability.low_closed else "(", "]" if stability.high_closed else ")"
    return f"{opening}{end(stability.low)}, {end(stability.high)}{closing}"


def shortened(text: str, longest: int | None) -> str:
    """The text, cut with an ellipsis."""
    if longest is None or len(text) <= longest:
        return text
    # The rows of a survey's grid differ only at the end, as in "Question [row]".
    tail = text[max(text.rfind("["), len(text) - longest // 2) :] if text.endswith("]") else ""
    return f"{text[: longest - len(tail) - 1].rstrip()}…{tail}"


def labelled(name: str, labels: Mapping[str, str], longest: int | None = None) -> str:
    """A name with its label, on one line."""
    label = " ".join(labels.get(name, "").split())
    return shortened(
        f"{name}{':' * name.isdigit()} {label}" if label and label != name else name, longest
    )


def duration(seconds: float) -> str:
    """A rough length of time."""
    for unit, length in (("years", 31_557_600), ("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{whole_number(round(seconds / length)).removeprefix('about ')} {unit}"
    return f"{max(round(seconds), 2)} seconds"


def group(agents: Sequence[str], labels: Mapping[str, str], longest: int) -> str:
    """Some agents, by the one in their middle and how many others there are."""
    others = f" +{len(agents) - 1:,}" if len(agents) > 1 else ""
    return labelled(agents[len(agents) // 2], labels, longest - len(others)) + others


def leaning(mean: float) -> str:
    """The sign that stands beside a colour: +, 0 or −, and nothing for NaN."""
    return "" if math.isnan(mean) else "0" if abs(mean) <= 0.25 else "+" if mean > 0 else "−"


def search_kind(result: Ranking) -> str:
    """How far a ranking can be trusted, in a word."""
    return "partial" if result.partial else "exhaustive" if result.exhaustive else "heuristic"


def by_position(
    ratings: Mapping[str, int], issues: Sequence[str]
) -> Iterator[tuple[str, list[str]]]:
    """Each position that occurs among the issues, with those issues."""
    for overall, side in POSITIONS.items():
        if taken := [issue for issue in issues if ratings[issue] == overall]:
            yield side, taken


def most_agreed_first(found: Findings, issues: Sequence[str]) -> list[str]:
    """Some issues by their degree, the best first, and else in table order."""
    wanted = set(issues)
    chosen = (each for each in found.issues if each.issue in wanted)
    return [
        each.issue for each in sorted(chosen, key=lambda each: -found.measure.sign * each.degree)
    ]
