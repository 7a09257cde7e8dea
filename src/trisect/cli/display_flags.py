"""The flags that say how a result is given. A file's name is checked before the work begins."""

from typing import Annotated

from trisect.cli.groups import Flags, Text, flag
from trisect.views.charts import saving as charts
from trisect.views.export import saving as exports
from trisect.views.files import check_target


class DisplayFlags(Flags):
    """Text or JSON, and a file."""

    everything: Annotated[bool, flag("--all", help="Do not cut long lists short.")] = False
    as_json: Annotated[bool, flag("--json", help="Print one JSON document instead of text.")] = (
        False
    )
    output: Annotated[
        Text,
        flag("--output", "-o", takes="FILE", help="Also save it: .csv, .xlsx, .md, .json or .tex."),
    ] = None

    def check(self) -> None:
        if self.output is not None:
            check_target(self.output, exports.FORMATS)


class ChartFlags(DisplayFlags):
    """The same for a result that has a chart."""

    plot: Annotated[
        Text, flag("--plot", takes="FILE", help="Draw a chart: .svg, .png or .pdf.")
    ] = None

    def check(self) -> None:
        super().check()
        if self.plot is not None:
            check_target(self.plot, charts.FORMATS)
