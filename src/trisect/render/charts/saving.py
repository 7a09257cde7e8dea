"""Drawing a chart into a file."""

import io
import re
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from matplotlib import rcParams
from matplotlib.figure import Figure
from matplotlib.text import Text

from trisect.base.files import (
    CHART_EXTENSIONS,
    PathName,
    check_target,
    refuse_overwriting,
    write_whole,
)
from trisect.render.charts.canvas import FIT
from trisect.render.charts.fonts import lacking
from trisect.render.result import Result

# Without a date, the same result gives the same bytes.
_UNDATED = {".svg": {"Date": None}, ".pdf": {"CreationDate": None}}
_SVG_SETTINGS: Any = {"svg.fonttype": "none", "svg.hashsalt": "trisect"}
_NO_GLYPH_WARNINGS = ("ignore", re.compile("Glyph|Matplotlib currently does not"), Warning, None, 0)
_SAVING = threading.Lock()


def save_chart(chart: Callable[[Any, Any], object], result: Result, path: PathName) -> list[str]:
    """Draw a result, and write it whole or not at all. Gives any notes on it."""
    extension = check_target(path, CHART_EXTENSIONS)
    refuse_overwriting(path, result.table.origin.files)
    buffer, metadata = io.BytesIO(), _UNDATED.get(extension)
    with _saving_settings():
        figure = Figure(layout="constrained", label=FIT)
        chart(result, figure.add_subplot())
        figure.savefig(
            buffer, format=extension[1:], dpi=150, metadata=metadata, bbox_inches="tight"
        )
    write_whole(path, [buffer.getvalue()])
    if extension != ".svg" and _lacks_glyphs(figure):
        return ["No installed font has every character of the names. An .svg chart keeps them."]
    return []


@contextmanager
def _saving_settings() -> Iterator[None]:
    """These exist only for the whole process, so one thread at a time sets them.

    ``rc_context`` and ``catch_warnings`` would also undo what other threads change meanwhile.
    """
    with _SAVING:
        before = {key: rcParams[key] for key in _SVG_SETTINGS}
        filters: Any = warnings.filters
        filters.insert(0, _NO_GLYPH_WARNINGS)
        rcParams.update(_SVG_SETTINGS)
        try:
            yield
        finally:
            rcParams.update(before)
            filters.remove(_NO_GLYPH_WARNINGS)


def _lacks_glyphs(figure: Figure) -> bool:
    return any(lacking(text.get_text(), text.get_fontproperties()) for text in figure.findobj(Text))
