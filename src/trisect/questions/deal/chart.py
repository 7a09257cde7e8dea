"""The chart of a deal."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from trisect.base.errors import check_kind
from trisect.questions.deal.result import Deal
from trisect.render.charts import palette
from trisect.render.charts.canvas import LONGEST_LABEL, legend_below, name_rows, prepared
from trisect.render.naming import agent_labels


def deal(result: Deal, ax: Axes | None = None) -> Axes:
    """Each member's satisfaction with the deal, beside that with the majority outcome."""
    check_kind(result, Deal, "the result of deal")
    members = [each for each in result.members if each.degree is not None]
    title = "Satisfaction with the fair deal" + ("" if result.proven else " (not proven fairest)")
    ax = prepared(ax, title, 7, 1.6 + 0.36 * len(members))
    rows = np.arange(len(members))
    with_deal = [float(each.degree or 0) for each in members]
    by_majority = [float(each.majority or 0) for each in members]
    ax.hlines(rows, by_majority, with_deal, color=palette.NEUTRAL, zorder=1)
    ax.scatter(by_majority, rows, 70, "white", edgecolors=palette.AGAINST, label="majority rule")
    ax.scatter(with_deal, rows, 36, palette.FOR, label="the deal")
    labels = agent_labels(result.table)
    name_rows(ax, [labels.text(each.agent, LONGEST_LABEL) for each in members])
    ax.set_xlim(-0.02, 1.02)
    ax.xaxis.set_major_formatter(PercentFormatter(1))
    legend_below(ax, 2)
    return ax


chart = deal
