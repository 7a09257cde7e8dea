"""The frontier as coordinates, and the package at each stop of the slider as ready text."""

import math
from dataclasses import dataclass
from typing import Any

from trisect.base import figures
from trisect.base.phrases import counted
from trisect.questions.core import wording
from trisect.questions.core.results import POSITIONS
from trisect.render.blocks import Kind
from trisect.render.naming import Naming
from trisect.reporting.result import Report

_MOST_NAMED = 700
_LONGEST_NAME = 110


@dataclass(frozen=True)
class Slider:
    """``stops`` go into the page as JSON. Their x and y are percentages of the plot."""

    stops: list[dict[str, Any]]
    issues: list[tuple[str, str]]
    start: int
    threshold: float
    levels: list[tuple[float, str]]


def slider_of(result: Report, naming: Naming) -> Slider | None:
    """None where no size has a package."""
    found, points = result.findings[0], result.frontier.points
    if not points:
        return None
    values = [float(found.threshold), *(float(point.best.degree) for point in points)]
    # The axis runs between multiples of 0.05.
    low = math.floor(min(values) * 20 + 1e-9)
    high = max(math.ceil(max(values) * 20 - 1e-9), low + 1)
    span = max(points[-1].order - points[0].order, 1)

    def height(value: float) -> float:
        return round(100 * (high - 20 * value) / (high - low), 2)

    named = sorted(found.issues, key=lambda each: -found.measure.sign * each.degree)[:_MOST_NAMED]
    stops = []
    for point in points:
        best, held = point.best, set(point.best.issues)
        flags = "".join("1" if each.issue in held else "0" for each in named)
        unnamed = point.order - flags.count("1")
        ties = f" It is one of {figures.whole_number(best.ties)} that tie." if best.pool else ""
        reached = wording.reached(result.parameters, found.measure, best.degree)
        verdict = "passes" if point.feasible else "does not pass"
        stops.append(
            {
                "order": point.order,
                "x": round(100 * (point.order - points[0].order) / span, 2),
                "y": height(float(best.degree)),
                "passes": point.feasible,
                "text": f"{counted(point.order, 'issue')}: {reached}, which {verdict}.{ties}",
                "holds": flags,
                "more": f"And {counted(unnamed, 'issue')} more, not listed here."
                if unnamed
                else "",
            }
        )
    orders = [point.order for point in points]
    shown = result.package or found.nearest
    own = len(shown.issues) if shown else orders[0]
    return Slider(
        stops,
        [(naming.text(Kind.ISSUE, at.issue, _LONGEST_NAME), POSITIONS[at.rating]) for at in named],
        orders.index(own),
        height(float(found.threshold)),
        [
            (height(step / 20), f"{step / 20:.2f}")
            for step in range(low, high + 1, 1 + (high - low > 6))
        ],
    )
