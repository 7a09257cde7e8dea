"""Charts of who stands where."""

from typing import TYPE_CHECKING

import numpy as np

from trisect.analyses.core.results import POSITIONS, Result
from trisect.analyses.heat_map import heat_map
from trisect.analyses.solve import Solution
from trisect.base.phrases import labelled
from trisect.table.situation import Situation
from trisect.views import formats, sentences
from trisect.views.charts import palette
from trisect.views.charts.canvas import draw_cells, label, legend_below, name_rows, plain, prepared

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_BARS = 40
_SEGMENTS = (
    ("for", palette.FOR, ""),
    ("neutral", palette.NEUTRAL, ""),
    ("against", palette.AGAINST, "////"),
    ("missing", "white", "..."),
)


def positions(table: Situation | Result, ax: "Axes | None" = None) -> "Axes":
    """The ratings as a heat map, sorted so that blocs show. A large table is summarised."""
    table = table.table if isinstance(table, Result) else table
    found = heat_map(table)
    rows, columns = found.means.shape
    title = "Positions: + for, 0 neutral, − against, blank missing"
    if (columns, rows) != table.ratings.shape:
        title += f"\n{rows} of {len(table.issues):,} issues; "
        title += f"{len(table.agents):,} agents in {columns} columns"
    ax = prepared(ax, title, max(3.8 + 0.26 * columns, 8), 2.2 + 0.22 * rows)
    signs = [[formats.leaning(mean) for mean in row] for row in found.means.tolist()]
    draw_cells(ax, found.means, signs, [palette.AGAINST, "#e8e8e8", palette.FOR], (-1, 1))
    name_rows(ax, [label(labelled(issue, table.issue_labels)) for issue in found.issues])
    names = [label(formats.group(group, table.agent_labels, 18)) for group in found.groups]
    ax.set_xticks(range(columns), names, rotation=90, **plain())
    return ax


def issue_bars(solution: Solution, ax: "Axes | None" = None) -> "Axes":
    """The clique's weight on each side of each issue. A dot marks the first measure's package."""
    found = solution.findings[0]
    best = found.package
    marks = (
        {} if best is None else dict.fromkeys(best.always, "● ") | dict.fromkeys(best.pool, "○ ")
    )
    ranked = sorted(
        found.issues,
        key=lambda each: (
            marks.get(each.issue) != "● ",
            each.issue not in marks,
            -found.measure.sign * each.degree,
        ),
    )
    shown = [solution.positions[each.issue] for each in ranked[:_MOST_BARS]]
    title = f"● in the {'best' if found.answer else 'nearest'} package by {found.measure}"
    title += ", ○ tied for a place" if best and best.pool else ""
    title += (
        f"\nThe first {len(shown)} of {len(ranked):,} issues" if len(ranked) > len(shown) else ""
    )
    ax = prepared(
        ax,
        label(f"Positions of {sentences.who(solution)}", 80) + (f"\n{title}" if best else ""),
        9.5,
        1.8 + 0.24 * len(shown),
    )
    shares = 100 * np.array([position.shares for position in shown], dtype=np.float64)
    for widths, ends, (name, colour, hatch) in zip(
        shares.T, shares.cumsum(axis=1).T, _SEGMENTS, strict=True
    ):
        if widths.any():
            edge = "white" if colour != "white" else palette.NEUTRAL
            ax.barh(
                range(len(shown)),
                widths,
                left=ends - widths,
                color=colour,
                hatch=hatch,
                edgecolor=edge,
                linewidth=0.5,
                label=name,
            )
    labels = solution.table.issue_labels
    name_rows(ax, [marks.get(at.issue, "") + label(labelled(at.issue, labels)) for at in shown])
    for row, position in enumerate(shown):
        ax.text(101, row, POSITIONS[position.rating], va="center", **plain())
    ax.set(xlim=(0, 100), xlabel="Share of the clique's weight (%), and its position")
    legend_below(ax, 4)
    return ax
