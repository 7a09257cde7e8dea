"""Degrees as dots that pass a threshold or fail it."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes

from trisect.base import figures
from trisect.parameters import Measure, Parameters
from trisect.render.charts import palette


def dots(ax: Axes, points: Sequence[tuple[float, float, bool]]) -> None:
    """Draw a dot at each (x, y, passes) that passes, and a cross at the others."""
    for passes, name, marker, colour in (
        (True, "passes", "o", palette.FOR),
        (False, "does not pass", "x", palette.AGAINST),
    ):
        if chosen := [(x, y) for x, y, feasible in points if feasible == passes]:
            x, y = zip(*chosen, strict=True)
            ax.plot(x, y, marker, color=colour, markersize=5, label=name)


def threshold_line(parameters: Parameters, measure: Measure) -> dict[str, Any]:
    """Matplotlib's keywords for the dashed line at the measure's threshold."""
    name = f"threshold {figures.weight(parameters.threshold(measure))}"
    return {"color": palette.INK, "linestyle": "--", "linewidth": 1, "label": name}


def axis_name(measure: Measure) -> str:
    """The measure, and which way is better."""
    return f"Best {measure} ({'higher' if measure.sign > 0 else 'lower'} is more united)"
