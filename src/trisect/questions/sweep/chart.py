"""Charts of how the answer depends on the thresholds."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from trisect.base import figures
from trisect.base.errors import InputError, check_kind, mention
from trisect.base.exact import number_text
from trisect.base.option import to_choice
from trisect.base.phrases import counted
from trisect.parameters import Measure
from trisect.questions.core.options import THRESHOLDS
from trisect.questions.core.wording import threshold_name
from trisect.questions.sweep.ranges import Axis
from trisect.questions.sweep.result import Sweep
from trisect.render.charts import palette
from trisect.render.charts.canvas import draw_cells, legend_below, name_rows, plain, prepared

_LARGEST_LINEAR = 10**5
_MOST_LABELLED = 12


def chart(result: Sweep, ax: Axes | None = None) -> Axes:
    """The chart for the number of parameters that are varied."""
    if not result.axes:
        return stability(result, ax)
    return counts(result, ax) if len(result.axes) == 1 else grid(result, ax)


def counts(result: Sweep, ax: Axes | None = None, *, measure: str | None = None) -> Axes:
    """How many strategies are feasible, against the one varied parameter, such as λ or τ."""
    [axis], chosen = _axes(result, 1), _measure(result, measure)
    # The values may be listed in any order, and a line must not double back.
    points = sorted(result.points, key=lambda point: getattr(point.parameters, axis.name))
    values = sorted(map(float, axis.values))
    findings = [point.under(chosen) for point in points]
    series = [("of any size", "o-", palette.FOR, [found.feasible for found in findings])]
    if of_order := [found.feasible_of_order for found in findings if found.feasible_of_order]:
        size = "the size asked for"
        if axis.name != "order" and result.parameters.order:
            size = counted(result.parameters.order, "issue")
        series.append((f"of {size}", "s--", palette.AGAINST, of_order))
    ax = prepared(ax, f"Packages that pass by {chosen}")
    is_log = max(found.feasible.high for found in findings) > _LARGEST_LINEAR
    height = _log10 if is_log else float
    for name, style, colour, found in series:
        low, high = [height(count.low) for count in found], [height(count.high) for count in found]
        bounded = "" if all(count.exact for count in found) else " (between proven bounds)"
        ax.plot(values, low, style, color=colour, markersize=4, label=name + bounded)
        ax.fill_between(values, low, high, color=colour, alpha=0.25, linewidth=0)
    empty = [at for at, found in zip(values, findings, strict=True) if not found.feasible.high]
    if is_log and empty:
        # A count of 0 has no logarithm, so it is marked on the axis itself.
        on_axis: dict[str, Any] = {"transform": ax.get_xaxis_transform(), "clip_on": False}
        ax.plot(empty, [0] * len(empty), "x", color=palette.INK, label="none passes", **on_axis)
    if axis.name == "order":
        ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    ax.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    ax.set(xlabel=_axis_name(axis), ylabel="Packages (power of ten)" if is_log else "Packages")
    legend_below(ax, 3)
    return ax


def grid(result: Sweep, ax: Axes | None = None, *, measure: str | None = None) -> Axes:
    """How many strategies are feasible over two parameters, such as μ × ν. ★ marks an optimum."""
    (down, across), chosen = _axes(result, 2), _measure(result, measure)
    findings = [point.under(chosen) for point in result.points]
    shape = len(down.values), len(across.values)
    cells = [
        figures.short_count(found.feasible, between=" to\n") + (" ★" if found.answer else "")
        for found in findings
    ]
    labelled = max(shape) <= _MOST_LABELLED
    title = f"Packages that pass by {chosen}" + (" (★ a best package exists)" if labelled else "")
    ax = prepared(ax, title, min(max(2 + 1.05 * shape[1], 7), 14), min(1.6 + 0.5 * shape[0], 8))
    digits = np.array([_log10(found.feasible.low + 1) for found in findings]).reshape(shape)
    texts = np.reshape(cells, shape).tolist() if labelled else None
    mesh = draw_cells(ax, digits, texts, ["#eef5fa", palette.FOR], (0, digits.max() or 1))
    if not labelled:
        ax.figure.colorbar(mesh, ax=ax, label="At least this power of ten")
    for axis, set_ticks in ((down, ax.set_yticks), (across, ax.set_xticks)):
        ticks = range(0, len(axis.values), math.ceil(len(axis.values) / _MOST_LABELLED))
        set_ticks(ticks, [number_text(axis.values[tick]) for tick in ticks], **plain())
    ax.set(xlabel=_axis_name(across), ylabel=_axis_name(down), ylim=(shape[0] - 0.5, -0.5))
    return ax


def stability(result: Sweep, ax: Axes | None = None) -> Axes:
    """Each threshold's stability interval, from a sweep that varies nothing.

    They are the package's. Where there is none, they are those under each measure.
    """
    _axes(result, 0)
    intervals = result.package_stability or result.stability
    title = "Where the answer stays the same"
    if not result.package_stability:
        has_package = result.points[0].package is not None
        title = f"{'' if has_package else 'No package. '}Where the best or nearest stays the same"
    ax = prepared(ax, title, 8, 1.9 + 0.4 * len(intervals))
    for row, each in enumerate(intervals):
        limits = THRESHOLDS[each.parameter]
        low, high = float(each.low), float(each.high)
        ax.hlines(row, float(limits.low), float(limits.high), palette.NEUTRAL, linewidth=1)
        ax.plot([low, high], [row, row], color=palette.FOR, linewidth=3)
        for end, closed in ((low, each.low_closed), (high, each.high_closed)):
            face = palette.FOR if closed else "white"
            ax.plot(end, row, "o", color=palette.FOR, markerfacecolor=face)
        name = "its value now" if row == 0 else "_nolegend_"
        ax.plot(float(each.value), row - 0.25, "v", color=palette.INK, label=name)
    for name, face in (("end included", palette.FOR), ("end not included", "white")):
        ax.plot([], [], "o", color=palette.FOR, markerfacecolor=face, label=name)
    name_rows(ax, [f"{threshold_name(at.parameter)}, by {at.measure.symbol}" for at in intervals])
    ax.set(xlabel="The threshold")
    legend_below(ax, 3)
    return ax


def _axes(result: Sweep, count: int) -> tuple[Axis, ...]:
    """The sweep's axes, of which there must be ``count``."""
    check_kind(result, Sweep, "the result of sweep")
    if len(result.axes) != count:
        raise InputError(f"This chart is for a sweep that varies {count}, not {len(result.axes)}.")
    return result.axes


def _measure(result: Sweep, given: str | None) -> Measure:
    """The measure to draw: that asked for, else one whose threshold is varied, else the first."""
    measures, varied = result.parameters.measures, {axis.name for axis in result.axes}
    chosen = next((each for each in measures if each.threshold_name in varied), measures[0])
    chosen = chosen if given is None else to_choice(given, mention("measure"), Measure)
    if chosen not in measures:
        raise InputError(f"The sweep was not run by {chosen}.")
    return chosen


def _axis_name(axis: Axis) -> str:
    return "Issues in a package (L)" if axis.name == "order" else threshold_name(axis.name)


def _log10(count: int) -> float:
    """NaN for 0, which Matplotlib leaves out."""
    return math.log10(count) if count else math.nan
