"""Drawing the chart that fits a result into a file."""

import io
import warnings
from collections.abc import Callable
from typing import Any

from trisect.analyses.coalitions import Ranking
from trisect.analyses.core.results import Result
from trisect.analyses.frontier import Frontier
from trisect.analyses.relations import Relations
from trisect.analyses.solve import Solution
from trisect.analyses.sweep import Sweep
from trisect.base.files import (
    CHART_EXTENSIONS,
    PathName,
    check_target,
    refuse_overwriting,
    write_whole,
)
from trisect.views.charts import positions, relations, strategies, sweeps
from trisect.views.charts.canvas import FIT

# Without a date, the same result gives the same bytes.
_UNDATED = {".svg": {"Date": None}, ".pdf": {"CreationDate": None}}
_CHARTS: dict[type, Callable[..., Any]] = {
    Solution: positions.issue_bars,
    Frontier: strategies.frontier,
    Ranking: strategies.coalitions,
    Relations: relations.conflict_matrix,
}


def save(result: Result, path: PathName) -> list[str]:
    """Write the chart that fits as ``.svg``, ``.png`` or ``.pdf``. Gives any notes on it."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    extension = check_target(path, CHART_EXTENSIONS)
    refuse_overwriting(path, result.table.origin.files)
    buffer, figure = io.BytesIO(), Figure(layout="constrained")
    figure.set_label(FIT)
    settings: Any = {"svg.fonttype": "none", "svg.hashsalt": "trisect"}
    with rc_context(settings), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        _chart_for(result)(result, figure.add_subplot())
        figure.savefig(
            buffer,
            format=extension[1:],
            dpi=150,
            metadata=_UNDATED.get(extension),
            bbox_inches="tight",
        )
    write_whole(path, [buffer.getvalue()])
    if extension != ".svg" and any("Glyph" in str(warning.message) for warning in caught):
        return ["No installed font has every character of the names. An .svg chart keeps them."]
    return []


def _chart_for(result: Result) -> Callable[..., Any]:
    if isinstance(result, Sweep):
        return (sweeps.stability, sweeps.counts, sweeps.grid)[len(result.axes)]
    return next(
        (chart for kind, chart in _CHARTS.items() if isinstance(result, kind)), positions.positions
    )
