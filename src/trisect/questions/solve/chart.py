"""Charts of who stands where."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from trisect.base.errors import check_kind
from trisect.questions.core.results import POSITIONS
from trisect.questions.show.heat_map import heat_map
from trisect.questions.solve.function import Solution
from trisect.render.charts import palette
from trisect.render.charts.canvas import (
    LONGEST_LABEL,
    draw_cells,
    label,
    legend_below,
    name_rows,
    plain,
    prepared_with_legend,
)
from trisect.render.result import Result
from trisect.table.situation import Situation
from trisect.views import formats, sentences

_MOST_BARS = 40
_SEGMENTS: tuple[dict[str, Any], ...] = (
    {"label": "for", "color": palette.FOR, "edgecolor": "white"},
    {"label": "neutral", "color": palette.NEUTRAL, "edgecolor": "white"},
    {"label": "against", "color": palette.AGAINST, "edgecolor": "white", "hatch": "////"},
    {"label": "missing", "color": "white", "edgecolor": palette.NEUTRAL, "hatch": "..."},
)


def positions(table: Situation | Result, ax: Axes | None = None) -> Axes:
    """The ratings as a heat map, sorted so that blocs show. A large table is summarised."""
    check_kind(table, (Situation, Result), "a Situation or a result")
    table = table.table if isinstance(table, Result) else table
    found = heat_map(table)
    rows, columns = found.means.shape
    title = "Positions: + for, 0 neutral, − against, blank missing"
    if (columns, rows) != table.ratings.shape:
        title += f"\n{rows} of {len(table.issues):,} issues; "
        title += f"{len(table.agents):,} agents in {columns} columns"
    labels, agents = formats.issue_labels(table), formats.agent_labels(table)
    issues = [labels.text(issue, LONGEST_LABEL) for issue in found.issues]
    ax = prepared_with_legend(ax, title, labels, max(3.8 + 0.26 * columns, 8), 2.2 + 0.22 * rows)
    signs = [[formats.leaning(mean) for mean in row] for row in found.means.tolist()]
    draw_cells(ax, found.means, signs, [palette.AGAINST, "#e8e8e8", palette.FOR], (-1, 1))
    name_rows(ax, issues)
    names = [formats.group(group, agents, 18) for group in found.groups]
    ax.set_xticks(range(columns), names, rotation=90, **plain(words=names))
    return ax


def issue_bars(solution: Solution, ax: Axes | None = None) -> Axes:
    """The clique's weight on each side of each issue. A dot marks the first measure's package."""
    check_kind(solution, Solution, "the result of solve")
    found = solution.findings[0]
    always, pool = (found.package.always, found.package.pool) if found.package else ((), ())
    marks = dict.fromkeys(always, "● ") | dict.fromkeys(pool, "○ ")
    others = [issue for issue in solution.ratings if issue not in marks]
    ranked = [
        issue for part in (always, pool, others) for issue in formats.most_agreed_first(found, part)
    ]
    shown = [solution.positions[issue] for issue in ranked[:_MOST_BARS]]
    title = label(f"Positions of {sentences.who(solution)}", 80)
    if found.package:
        title += f"\n● in the {'best' if found.answer else 'nearest'} package by {found.measure}"
        title += ", ○ tied for a place" if pool else ""
    if len(ranked) > len(shown):
        title += f"\nThe first {len(shown)} of {len(ranked):,} issues"
    labels = formats.issue_labels(solution.table)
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
