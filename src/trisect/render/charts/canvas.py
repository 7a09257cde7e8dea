"""What all charts share: a fitting Axes, plain text, and cells that carry a sign."""

import threading
from collections.abc import Sequence
from textwrap import wrap
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.transforms import ScaledTranslation

from trisect.base.errors import check_kind, printable
from trisect.base.labels import Labels
from trisect.base.phrases import shortened
from trisect.base.rationals import Floats
from trisect.render.charts import palette
from trisect.render.charts.fonts import font_for

FIT = "trisect: size to fit"
"""The label of a figure that is ours to resize."""

LONGEST_LABEL = 44

_CHARACTERS_PER_INCH = 11
_TITLE_LINE_INCHES = 0.19
_LONGEST_UPRIGHT = 3


def prepared(ax: Axes | None, title: str, width: float = 7, height: float = 4.2) -> Axes:
    """The user's Axes, or a new one of this size in inches, with a title."""
    if ax is None:
        ax = _new_figure(figsize=(width, height), layout="constrained").add_subplot()
    check_kind(ax, Axes, "a Matplotlib Axes to draw on")
    if ax.figure.get_label() == FIT:
        ax.figure.set(size_inches=(width, height))
    ax.set_title(title, loc="left", **plain(11, [title]))
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def _new_figure(**settings: Any) -> Figure:
    """A figure that pyplot will show. Only the main thread may use pyplot's list and windows."""
    if threading.current_thread() is not threading.main_thread():
        return Figure(**settings)
    from matplotlib import pyplot

    return pyplot.figure(**settings)


def plain(size: float = 9, words: Sequence[str] = ()) -> dict[str, Any]:
    """The properties of text that stays as it is written, in a font that has these words."""
    font = font_for("".join(words))
    return {"fontproperties": font, "fontsize": size, "parse_math": False, "usetex": False}


def label(text: str, longest: int) -> str:
    """A user's text, short and on one line."""
    return shortened(printable(text), longest)


def prepared_with_legend(
    ax: Axes | None, title: str, labels: Labels, width: float, height: float
) -> Axes:
    """``prepared``, with the stems of the labels used so far under the title."""
    room = int(_CHARACTERS_PER_INCH * (width - 3))
    lines = [line for letter, stem in labels.legend() for line in wrap(f"{letter} {stem}", room)]
    return prepared(ax, "\n".join([title, *lines]), width, height + _TITLE_LINE_INCHES * len(lines))


def name_rows(ax: Axes, names: Sequence[str]) -> None:
    """Label rows 0, 1, … from the top down."""
    ax.set_yticks(range(len(names)), names, **plain(words=names))
    ax.set_ylim(max(len(names), 1) - 0.5, -0.5)
    ax.tick_params(axis="y", length=0)


def name_columns(ax: Axes, names: Sequence[str]) -> None:
    """Label columns 0, 1, … from the left. The names are turned, unless all are very short."""
    fit_upright = all(len(name) <= _LONGEST_UPRIGHT and name.isascii() for name in names)
    ax.set_xticks(range(len(names)), names, rotation=0 if fit_upright else 90, **plain(words=names))


def draw_cells(
    ax: Axes,
    values: Floats,
    texts: Sequence[Sequence[str]] | None,
    colours: Sequence[str],
    limits: tuple[float, float],
) -> Any:
    """A grid of colours, with a text in each cell if there are any. NaN stays white."""
    scale = LinearSegmentedColormap.from_list("trisect", list(colours))
    edges = (np.arange(size + 1) - 0.5 for size in values.shape[::-1])
    lines = {"edgecolors": "white", "linewidth": 0.6} if texts else {"rasterized": True}
    mesh = ax.pcolormesh(*edges, values, cmap=scale, vmin=limits[0], vmax=limits[1], **lines)
    style = plain(8)
    for row, cells in enumerate(texts or ()):
        for column, text in enumerate(cells):
            red, green, blue, opacity = mesh.to_rgba(values[row, column])
            luma = 0.3 * red + 0.59 * green + 0.11 * blue
            colour = "white" if opacity and luma < 0.52 else palette.INK
            ax.text(column, row, text, ha="center", va="center", color=colour, **style)
    ax.spines[:].set_visible(False)
    ax.tick_params(length=0)
    return mesh


def legend_below(ax: Axes, columns: int) -> None:
    """A legend under the axis label, where it covers nothing."""
    lowered = ax.transAxes + ScaledTranslation(0, -0.5, ax.figure.dpi_scale_trans)
    ax.legend(
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=lowered,
        ncols=columns,
        frameon=False,
        fontsize=9,
    )


def legend_beside(
    ax: Axes, marks: Sequence[Artist], names: Sequence[str], title: str | None = None
) -> None:
    """A legend of users' names, to the right of the Axes."""
    # Matplotlib drops a label that begins with _, so the names are filled in afterwards.
    blanks = [""] * len(marks)
    legend = ax.legend(marks, blanks, title=title, loc="upper left", bbox_to_anchor=(1, 1))
    legend.set_frame_on(False)
    for text, name in zip(legend.get_texts(), names, strict=True):
        text.set(text=name, **plain(words=names))
