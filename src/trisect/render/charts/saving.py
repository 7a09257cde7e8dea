"""Drawing the chart that fits a result into a file."""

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

from trisect.base.errors import check_kind
from trisect.base.files import (
    CHART_EXTENSIONS,
    PathName,
    check_target,
    refuse_overwriting,
    write_whole,
)
from trisect.questions.coalitions import chart as strategies
from trisect.questions.coalitions.result import Ranking
from trisect.questions.core.results import Result
from trisect.questions.deal.chart import deal
from trisect.questions.deal.result import Deal
from trisect.questions.power import chart as power
from trisect.questions.power.result import VotingPower
from trisect.questions.relations import chart as relations
from trisect.questions.relations.function import Relations
from trisect.questions.solve import chart as positions
from trisect.questions.solve.frontier import Frontier
from trisect.questions.solve.function import Solution
from trisect.questions.sweep import chart as sweeps
from trisect.questions.sweep.result import Sweep
from trisect.render.charts.canvas import FIT
from trisect.render.charts.fonts import lacking

# Without a date, the same result gives the same bytes.
_UNDATED = {".svg": {"Date": None}, ".pdf": {"CreationDate": None}}
_SVG_SETTINGS: Any = {"svg.fonttype": "none", "svg.hashsalt": "trisect"}
_NO_GLYPH_WARNINGS = ("ignore", re.compile("Glyph|Matplotlib currently does not"), Warning, None, 0)
_SAVING = threading.Lock()
_CHARTS: dict[type, Callable[..., Any]] = {
    Solution: positions.issue_bars,
    Deal: deal,
    Frontier: strategies.frontier,
    Ranking: strategies.coalitions,
    Relations: relations.conflict_matrix,
    VotingPower: power.power,
}


def save(result: Result, path: PathName) -> list[str]:
    """Write the chart that fits as ``.svg``, ``.png`` or ``.pdf``. Gives any notes on it."""
    check_kind(result, Result, "the result of an analysis")
    extension = check_target(path, CHART_EXTENSIONS)
    refuse_overwriting(path, result.table.origin.files)
    buffer, metadata = io.BytesIO(), _UNDATED.get(extension)
    with _saving_settings():
        figure = Figure(layout="constrained", label=FIT)
        _chart_for(result)(result, figure.add_subplot())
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


def _chart_for(result: Result) -> Callable[..., Any]:
    if isinstance(result, Sweep):
        return (sweeps.stability, sweeps.counts, sweeps.grid)[len(result.axes)]
    return next(
        (chart for kind, chart in _CHARTS.items() if isinstance(result, kind)), positions.positions
    )
