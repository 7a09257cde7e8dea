"""Charts of a clique's positions, and of its packages by size."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from trisect.base.errors import check_kind
from trisect.questions.core.results import POSITIONS
from trisect.questions.core.wording import who
from trisect.questions.solve.frontier import Frontier
from trisect.questions.solve.result import Solution
from trisect.render.charts import palette
from trisect.render.charts.canvas import (
    LONGEST_LABEL,
    label,
    legend_below,
    name_rows,
    plain,
    prepared,
    prepared_with_legend,
)
from trisect.render.charts.thresholds import axis_name, dots, threshold_line
from trisect.render.naming import issue_labels

_MOST_BARS = 40
_ORDER_OF_PLACES = {"yes": 0, "tied": 1, "no": 2}
_SEGMENTS: tuple[dict[str, Any], ...] = (
    {"label": "for", "color": palette.FOR, "edgecolor": "white"},
    {"label": "neutral", "color": palette.NEUTRAL, "edgecolor": "white"},
    {"label": "against", "color": palette.AGAINST, "edgecolor": "white", "hatch": "////"},
    {"label": "missing", "color": "white", "edgecolor": palette.NEUTRAL, "hatch": "..."},
)


def issue_bars(solution: Solution, ax: Axes | None = None) -> Axes:
    """The clique's weight on each side of each issue. A dot marks the package."""
    check_kind(solution, Solution, "the result of solve")
    package, places = solution.package, solution.places
    marks = {issue: "● " if place == "yes" else "○ " for issue, place in places.items()}
    ranked = sorted(
        solution.outline.strongest_first(solution.ratings),
        key=lambda issue: _ORDER_OF_PLACES[places.get(issue, "no")],
    )
    shown = [solution.positions[issue] for issue in ranked[:_MOST_BARS]]
    title = label(f"Positions of {who(solution)}", 80)
    if package:
        title += f"\n● in the package, by {package.measure}"
        if package.pool:
            title += ", ○ tied for a place"
    if len(ranked) > len(shown):
        title += f"\nThe first {len(shown)} of {len(ranked):,} issues"
    labels = issue_labels(solution.table)
    names = [marks.get(at.issue, "") + labels.text(at.issue, LONGEST_LABEL) for at in shown]
    ax = prepared_with_legend(ax, title, labels, 9.5, 1.8 + 0.24 * len(shown))
    shares = 100 * np.array([position.shares for position in shown], dtype=np.float64)
    starts = shares.cumsum(axis=1) - shares
    for widths, left, style in zip(shares.T, starts.T, _SEGMENTS, strict=True):
        if widths.any():
            ax.barh(range(len(shown)), widths, left=left, linewidth=0.5, **style)
    name_rows(ax, names)
    for row, position in enumerate(shown):
        ax.text(101, row, POSITIONS[position.rating], va="center", **plain())
    ax.set(xlim=(0, 100), xlabel="Share of the clique's weight (%), and its position")
    legend_below(ax, 4)
    return ax


def frontier(result: Frontier, ax: Axes | None = None) -> Axes:
    """The best degree at each size of package, with the threshold."""
    check_kind(result, Frontier, "the result of frontier")
    ax = prepared(ax, "Size against agreement")
    points = [(point.order, float(point.best.degree), point.feasible) for point in result.points]
    ax.plot([x for x, _, _ in points], [y for _, y, _ in points], color=palette.NEUTRAL)
    dots(ax, points)
    threshold = result.parameters.threshold(result.measure)
    ax.axhline(float(threshold), **threshold_line(result.parameters, result.measure))
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set(xlabel="Issues in the package", ylabel=axis_name(result.measure))
    legend_below(ax, 3)
    return ax


chart = issue_bars
