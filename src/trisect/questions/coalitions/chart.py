"""The chart of a ranking."""

from textwrap import fill

from matplotlib.axes import Axes

from trisect.base import figures
from trisect.base.errors import check_kind
from trisect.base.phrases import listed
from trisect.questions.coalitions.result import Ranking
from trisect.render.charts.canvas import label, legend_below, name_rows, plain, prepared
from trisect.render.charts.thresholds import axis_name, dots, threshold_line

_MOST_COALITIONS = 25


def coalitions(result: Ranking, ax: Axes | None = None) -> Axes:
    """The degree of each ranked coalition's best package."""
    check_kind(result, Ranking, "the result of coalitions")
    shown, labels = result.coalitions[:_MOST_COALITIONS], result.table.agent_labels
    ax = prepared(ax, _title(result), 10, 1.8 + 0.42 * len(shown))
    dots(ax, [(float(each.best.degree), row, each.feasible) for row, each in enumerate(shown)])
    names = (", ".join(labels.get(member, member) for member in each.members) for each in shown)
    name_rows(ax, [fill(label(f"{rank}. {text}", 105), 58) for rank, text in enumerate(names, 1)])
    for row, each in enumerate(shown):
        marks = f"{figures.decimal(each.best.degree)}, weight {figures.weight(each.weight)}"
        ax.text(1.01, row, marks, va="center", transform=ax.get_yaxis_transform(), **plain())
    threshold = result.parameters.threshold(result.measure)
    ax.axvline(float(threshold), **threshold_line(result.parameters, result.measure))
    ax.grid(axis="y", color="#eeeeee")
    ax.set(xlabel=axis_name(result.measure), axisbelow=True)
    legend_below(ax, 3)
    return ax


def _title(result: Ranking) -> str:
    title = f"The best coalitions ({result.search_kind} search)"
    if result.order_remark:
        title += f", {result.order_remark}"
    if result.conditions:
        conditions = "; ".join(
            f"{name.replace('_', ' ')} {listed(values, 4)}"
            for name, values in result.conditions.items()
        )
        title += f"\n{label(conditions, 90)}"
    return title


chart = coalitions
