"""The map of a crowd."""

from itertools import cycle

import numpy as np
from matplotlib.axes import Axes

from trisect.base.errors import check_kind
from trisect.questions.core.camps import group_name
from trisect.questions.groups.result import Groups
from trisect.render.charts import palette
from trisect.render.charts.canvas import LONGEST_LABEL, label, legend_beside, prepared

_MOST_MARKS_AS_VECTORS = 5000


def groups(result: Groups, ax: Axes | None = None) -> Axes:
    """A mark for each member, with no name. Those who rate alike lie close together."""
    check_kind(result, Groups, "the result of groups")
    ax = prepared(ax, "Who rates alike (the first two principal axes)", 8, 5.2)
    shown = result.groups[: len(palette.GROUPS)]
    is_large = sum(map(len, result.map.values())) > _MOST_MARKS_AS_VECTORS
    marks, names = [], []
    for group, colour, marker in zip(shown, palette.GROUPS, cycle("os^D"), strict=False):
        across, down = np.reshape(result.map[group.name], (-1, 2)).T
        drawn = ax.scatter(across, -down, 3 if is_large else 22, colour, marker=marker, alpha=0.75)
        drawn.set(linewidth=0, rasterized=is_large)
        marks.append(drawn)
        names.append(f"{label(group_name(group.name), LONGEST_LABEL)} ({len(group.members):,})")
    title = f"The {len(shown)} largest" if len(shown) < len(result.groups) else None
    legend_beside(ax, marks, names, title)
    ax.set(xticks=[], yticks=[])
    return ax


chart = groups
