"""Charts. Each takes a result and optionally a Matplotlib Axes, and returns the Axes."""

from trisect.views.charts.deal import deal
from trisect.views.charts.positions import issue_bars, positions
from trisect.views.charts.power import power
from trisect.views.charts.relations import alliance_graph, conflict_matrix
from trisect.views.charts.saving import save
from trisect.views.charts.strategies import coalitions, frontier
from trisect.views.charts.sweeps import counts, grid, stability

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
