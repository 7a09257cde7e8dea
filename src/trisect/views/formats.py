"""Labels and orders that the text, the charts and the report share."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from trisect.base import figures
from trisect.base.labels import Labels
from trisect.questions.core.options import THRESHOLDS
from trisect.questions.core.results import POSITIONS

if TYPE_CHECKING:
    from trisect.questions.solve.findings import Findings
    from trisect.questions.sweep.intervals import Stability
    from trisect.table.situation import Situation

SIGNS_KEY = "The clique's position: (+) for, (-) against, (=) left open."
_THRESHOLD_NAMES = {
    "support_margin": "Lead needed to be for",
    "oppose_margin": "Lead needed to be against",
    "min_consistency": "Least consistency",
    "max_conflict": "Most non-consistency",
    "min_agent_share": "Least share of the agents",
    "min_issue_share": "Least share of the issues",
}


def parameter(name: str) -> str:
    """A parameter in plain words, and by its symbol."""
    return f"{_THRESHOLD_NAMES[name]} ({THRESHOLDS[name].symbol})"


def interval_in_words(stability: Stability) -> str:
    """``from 0.5 to just below 0.889 (8/9)``."""
    low, high = figures.degree(stability.low), figures.degree(stability.high)
    above = "" if stability.low_closed else "just above "
    below = "" if stability.high_closed else "just below "
    return f"from {above}{low} to {below}{high}"


def issue_labels(table: Situation) -> Labels:
    """The texts of the issues. Whoever shows them also shows their legend."""
    return Labels(table.issues, table.issue_labels, stems=True)


def agent_labels(table: Situation) -> Labels:
    """The texts of the agents."""
    return Labels(table.agents, table.agent_labels)


def group(agents: Sequence[str], labels: Labels, longest: int) -> str:
    """Some agents, by the one in their middle and how many others there are."""
    others = f" +{len(agents) - 1:,}" if len(agents) > 1 else ""
    return labels.text(agents[len(agents) // 2], longest - len(others)) + others


def leaning(mean: float) -> str:
    """The sign that stands beside a colour: +, 0 or −, and nothing for NaN."""
    if math.isnan(mean):
        return ""
    return "0" if abs(mean) <= 0.25 else "+" if mean > 0 else "−"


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
    ranked = sorted(chosen, key=lambda each: -found.measure.sign * each.degree)
    return [each.issue for each in ranked]
