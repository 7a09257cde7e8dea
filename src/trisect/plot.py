"""Charts. Each takes a result and optionally a Matplotlib Axes, and returns the Axes."""

from trisect.questions.coalitions.chart import coalitions, frontier
from trisect.questions.deal.chart import deal
from trisect.questions.power.chart import power
from trisect.questions.relations.chart import alliance_graph, conflict_matrix
from trisect.questions.solve.chart import issue_bars, positions
from trisect.questions.sweep.chart import counts, grid, stability
from trisect.render.charts.saving import save

__all__ = [
    "alliance_graph",
    "coalitions",
    "conflict_matrix",
    "counts",
    "deal",
    "frontier",
    "grid",
    "issue_bars",
    "positions",
    "power",
    "save",
    "stability",
]
