"""Charts. Each takes a result and optionally a Matplotlib Axes, and returns the Axes."""

from collections.abc import Callable
from typing import Any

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
    return save_chart(_chart_for(result), result, path)


def _chart_for(result: Result) -> Callable[[Any, Any], object]:
    """The chart of the result's question. Where it has none, that of the table."""
    if isinstance(result, Frontier):
        return frontier
    for question in QUESTIONS.values():
        if question.has_chart and question.gave(result):
            return question.chart
    return positions
