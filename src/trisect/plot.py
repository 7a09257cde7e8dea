"""Charts. Each takes a result and optionally a Matplotlib Axes, and returns the Axes."""

from trisect.base.errors import check_kind
from trisect.base.files import PathName
from trisect.questions import QUESTIONS
from trisect.questions.coalitions.chart import coalitions
from trisect.questions.deal.chart import deal
from trisect.questions.groups.chart import groups
from trisect.questions.power.chart import power
from trisect.questions.relations.chart import alliance_graph, conflict_matrix
from trisect.questions.show.chart import positions
from trisect.questions.solve.chart import frontier, issue_bars
from trisect.questions.solve.frontier import Frontier
from trisect.questions.sweep.chart import counts, grid, stability
from trisect.render.charts.saving import save_chart
from trisect.render.result import Result

__all__ = [
    "alliance_graph",
    "coalitions",
    "conflict_matrix",
    "counts",
    "deal",
    "frontier",
    "grid",
    "groups",
    "issue_bars",
    "positions",
    "power",
    "save",
    "stability",
]


def save(result: Result, path: PathName) -> list[str]:
    """Write the chart that fits as ``.svg``, ``.png`` or ``.pdf``. Gives any notes on it."""
    check_kind(result, Result, "the result of an analysis")
    charts = (each.chart for each in QUESTIONS.values() if each.has_chart and each.gave(result))
    chart = frontier if isinstance(result, Frontier) else next(charts, positions)
    return save_chart(chart, result, path)
