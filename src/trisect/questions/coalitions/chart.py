"""Charts of how good the best packages are."""

from collections.abc import Sequence
from textwrap import fill
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from trisect.base import figures
from trisect.base.errors import check_kind
from trisect.base.phrases import listed
from trisect.parameters import Measure, Parameters
from trisect.questions.coalitions.result import Ranking
from trisect.questions.solve.frontier import Frontier
from trisect.render.charts import palette
from trisect.render.charts.canvas import label, legend_below, name_rows, plain, prepared

_MOST_COALITIONS = 25


def frontier(result: Frontier, ax: Axes | None = None) -> Axes:
    """The best degree at each size of package, with the threshold."""
    check_kind(result, Frontier, "the result of frontier")
    ax = prepared(ax, "Size against agreement")
    points = [(point.order, float(point.best.degree), point.feasible) for point in result.points]
    ax.plot([x for x, _, _ in points], [y for _, y, _ in points], color=palette.NEUTRAL)
    _dots(ax, points)
    threshold = result.parameters.threshold(result.measure)
    ax.axhline(float(threshold), **_threshold_line(result.parameters, result.measure))
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set(xlabel="Issues in the package", ylabel=_axis_name(result.measure))
    legend_below(ax, 3)
    return ax


def coalitions(result: Ranking, ax: Axes | None = None) -> Axes:
    """The degree of each ranked coalition's best package."""
    check_kind(result, Ranking, "the result of coalitions")
    shown, labels = result.coalitions[:_MOST_COALITIONS], result.table.agent_labels
    title = f"The best coalitions ({result.search_kind} search)"
    title += f", {result.order_remark}" if result.order_remark else ""
    given = (
        f"{name.replace('_', ' ')} {listed(values, 4)}"
        for name, values in result.conditions.items()
    )
    title += f"\n{label('; '.join(given), 90)}" if result.conditions else ""
    ax = prepared(ax, title, 10, 1.8 + 0.42 * len(shown))
    _dots(ax, [(float(each.best.degree), row, each.feasible) for row, each in enumerate(shown)])
    names = (", ".join(labels.get(member, member) for member in each.members) for each in shown)
    name_rows(ax, [fill(label(f"{rank}. {text}", 105), 58) for rank, text in enumerate(names, 1)])
    for row, each in enumerate(shown):
        marks = f"{figures.decimal(each.best.degree)}, weight {figures.weight(each.weight)}"
        ax.text(1.01, row, marks, va="center", transform=ax.get_yaxis_transform(), **plain())
    threshold = result.parameters.threshold(result.measure)
    ax.axvline(float(threshold), **_threshold_line(result.parameters, result.measure))
    ax.grid(axis="y", color="#eeeeee")
    ax.set(xlabel=_axis_name(result.measure), axisbelow=True)
    legend_below(ax, 3)
    return ax


chart = coalitions


def _dots(ax: Axes, points: Sequence[tuple[float, float, bool]]) -> None:
    for passes, name, marker, colour in (
        (True, "passes", "o", palette.FOR),
        (False, "does not pass", "x", palette.AGAINST),
    ):
        if chosen := [(x, y) for x, y, feasible in points if feasible == passes]:
            x, y = zip(*chosen, strict=True)
            ax.plot(x, y, marker, color=colour, markersize=5, label=name)


def _threshold_line(parameters: Parameters, measure: Measure) -> dict[str, Any]:
    name = f"threshold {figures.weight(parameters.threshold(measure))}"
    return {"color": palette.INK, "linestyle": "--", "linewidth": 1, "label": name}


def _axis_name(measure: Measure) -> str:
    return f"Best {measure} ({'higher' if measure.sign > 0 else 'lower'} is more united)"
