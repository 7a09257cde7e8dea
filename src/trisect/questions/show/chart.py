"""The chart of a table."""

from matplotlib.axes import Axes

from trisect.base.errors import InputError, check_kind
from trisect.questions.show.heat_map import group_label, heat_map, sign_of
from trisect.render.charts import palette
from trisect.render.charts.canvas import (
    LONGEST_LABEL,
    draw_cells,
    name_columns,
    name_rows,
    prepared_with_legend,
)
from trisect.render.naming import agent_labels, issue_labels
from trisect.render.result import Result
from trisect.table.situation import Situation


def positions(table: Situation | Result, ax: Axes | None = None) -> Axes:
    """The ratings as a heat map, sorted so that blocs show. A large table is summarised."""
    check_kind(table, (Situation, Result), "a Situation or a result")
    table = table.table if isinstance(table, Result) else table
    if table.scores:
        raise InputError(
            "A score sheet has no positions to draw. The chart of deal shows each party's range."
        )
    found = heat_map(table)
    rows, columns = found.means.shape
    title = "Positions: + for, 0 neutral, − against, blank missing"
    if (columns, rows) != table.ratings.shape:
        title += f"\n{rows} of {len(table.issues):,} issues; "
        title += f"{len(table.agents):,} agents in {columns} columns"
    labels, agents = issue_labels(table), agent_labels(table)
    issues = [labels.text(issue, LONGEST_LABEL) for issue in found.issues]
    ax = prepared_with_legend(ax, title, labels, max(3.8 + 0.26 * columns, 8), 2.2 + 0.22 * rows)
    signs = [[sign_of(mean) for mean in row] for row in found.means.tolist()]
    draw_cells(ax, found.means, signs, [palette.AGAINST, "#e8e8e8", palette.FOR], (-1, 1))
    name_rows(ax, issues)
    name_columns(ax, [group_label(group, agents, 18) for group in found.groups])
    return ax
