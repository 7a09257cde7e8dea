"""Charts of who is allied with whom."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from trisect.base.errors import check_kind
from trisect.base.rationals import Floats
from trisect.measures.trisection import State
from trisect.questions.relations.function import Relations
from trisect.render.charts import palette
from trisect.render.charts.canvas import draw_cells, name_columns, name_rows, plain, prepared
from trisect.render.naming import agent_labels

_MOST_NUMBERED, _MOST_NAMED = 20, 50
_MOST_NAMED_ON_A_CIRCLE = 150
_MOST_WITH_CONFLICT_LINES = 20


def conflict_matrix(result: Relations, ax: Axes | None = None) -> Axes:
    """The conflict degree of each pair, sorted so that blocs show. Darker is more conflict."""
    check_kind(result, Relations, "the result of relations")
    order, size = result.pairs.bloc_order(), len(result.agents)
    side = 3.6 + min(0.36 * size, 6.5)
    ax = prepared(ax, f"Conflict degrees, by the {result.distance} distance", side + 1, side)
    matrix = result.pairs.matrix()[np.ix_(order, order)]
    texts = (
        [["" if np.isnan(value) else f"{value:.2f}" for value in row] for row in matrix]
        if size <= _MOST_NUMBERED
        else None
    )
    mesh = draw_cells(ax, matrix, texts, ["#fdf1e7", palette.AGAINST, "#4a2000"], (0, 1))
    bar = ax.figure.colorbar(
        mesh, ax=ax, shrink=0.7, label="0 = the same views, 1 = opposite views"
    )
    for end in result.bands:
        bar.ax.axhline(float(end), color=palette.INK, linewidth=1)
    names = _names(result)
    shown = [names[at] for at in order] if size <= _MOST_NAMED else []
    name_rows(ax, shown)
    name_columns(ax, shown)
    ax.set(ylim=(size - 0.5, -0.5), xlabel="" if shown else f"{size:,} agents, sorted by bloc")
    return ax


chart = conflict_matrix


def alliance_graph(result: Relations, ax: Axes | None = None) -> Axes:
    """Agents on a circle, sorted by bloc. Allies are joined, and among few also enemies."""
    check_kind(result, Relations, "the result of relations")
    ax = prepared(ax, "Who is allied with whom", 8, 8)
    size = len(result.agents)
    angles = np.empty(size)
    angles[result.pairs.bloc_order()] = np.linspace(np.pi / 2, -1.5 * np.pi, size, endpoint=False)
    places = np.column_stack([np.cos(angles), np.sin(angles)])
    styles = [(State.ALLIANCE, "allied", palette.FOR, "solid")]
    if size <= _MOST_WITH_CONFLICT_LINES:
        styles.append((State.CONFLICT, "in conflict", palette.AGAINST, "dotted"))
    for state, name, colour, style in styles:
        pairs = np.argwhere(np.triu(result.pairs.in_state(state)))
        lines = LineCollection(list(places[pairs]), colors=colour, linestyles=style, label=name)
        lines.set(linewidth=min(1.5, 25 / size), rasterized=size > _MOST_NAMED)
        ax.add_collection(lines)
    ax.plot(*places.T, "o", color=palette.INK, markersize=min(7, 300 / size))
    if size <= _MOST_NAMED_ON_A_CIRCLE:
        _name_around(ax, _names(result), angles)
    ax.set(xlim=(-1.7, 1.7), ylim=(-1.7, 1.7), aspect="equal")
    ax.set_axis_off()
    ax.legend(loc="lower right", frameon=False)
    return ax


def _name_around(ax: Axes, names: list[str], angles: Floats) -> None:
    """Write each name outwards from its place on the circle, and never upside down."""
    lettering = plain(9 if len(names) <= _MOST_NAMED else 6, names)
    for name, angle in zip(names, angles, strict=True):
        x, y = np.cos(angle), np.sin(angle)
        is_on_the_right = x > -1e-9
        ax.text(
            1.05 * x,
            1.05 * y,
            name,
            rotation=np.degrees(angle) + (0 if is_on_the_right else 180),
            rotation_mode="anchor",
            ha="left" if is_on_the_right else "right",
            va="center",
            **lettering,
        )


def _names(result: Relations) -> list[str]:
    labels = agent_labels(result.table)
    return [labels.text(agent, 22) for agent in result.agents]
