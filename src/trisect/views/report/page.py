"""From a table to the page."""

from dataclasses import dataclass, field
from html import escape
from typing import Any, Unpack

from trisect.analyses.briefing import Briefing, briefing
from trisect.analyses.core.members import yielding_first
from trisect.analyses.core.options import THRESHOLDS, ReportOptions, TableSource
from trisect.analyses.core.results import POSITIONS
from trisect.analyses.core.selection import study_of
from trisect.analyses.findings import verdict
from trisect.base import figures
from trisect.base.errors import printable
from trisect.base.exact import number_text
from trisect.base.files import PathName, check_target, encoded, refuse_overwriting, write_whole
from trisect.base.option import checked, documented
from trisect.base.phrases import counted, listed
from trisect.base.progress import silently
from trisect.measures.trisection import State
from trisect.table.ratings import rating_text
from trisect.views import formats, sentences
from trisect.views.charts import palette
from trisect.views.report import captions
from trisect.views.report.command import remake_command
from trisect.views.report.slider import slider

_EXTENSIONS = (".html", ".htm")


@dataclass(frozen=True, kw_only=True)
class Report(Briefing):
    """The answer of ``report``: that of ``solve``, what surrounds it, and the page as ``html``."""

    html: str = field(repr=False)

    def _repr_html_(self) -> str:
        # The sandbox lets the page's script run, but not reach the notebook.
        return (
            f'<iframe srcdoc="{escape(self.html)}" sandbox="allow-scripts" title="Report" '
            'style="width: 100%; height: 80vh; border: 0"></iframe>'
        )


@documented
def report(
    table: TableSource, output: PathName | None = None, **options: Unpack[ReportOptions]
) -> Report:
    """Make one HTML page with the answer and its reasons, and write it to ``output`` if given.

    The page makes no network request, and the same input gives the same bytes. Large tables are
    summarised, so that it stays under 5 MB.

    >>> page = report("example:middle-east", clique="p2,p5")
    >>> "Together, Egypt and Syria can agree" in page.html
    True
    """
    given = checked(options, ReportOptions)
    study = study_of(table, given)
    if output is not None:
        check_target(output, _EXTENSIONS)
        refuse_overwriting(output, study.table.origin.files)
    result = briefing(study, given["progress"] or silently)
    issue_labels = formats.issue_labels(result.table)
    html = (
        _environment()
        .get_template("report.html")
        .render(
            result=result,
            title=given["title"] or f"What {sentences.who(result)} can agree on",
            issue_labels=issue_labels,
            agent_labels=formats.agent_labels(result.table),
            slider=slider(result, issue_labels),
            command=remake_command(table, study.table, given),
        )
    )
    if output is not None:
        write_whole(output, encoded([html]))
    return Report(**vars(result), html=html)


def _environment() -> Any:
    import jinja2
    from markupsafe import Markup

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: value if isinstance(value, Markup) else printable(str(value)),
    )
    environment.globals.update(
        captions=captions,
        figures=figures,
        formats=formats,
        POSITIONS=POSITIONS,
        rating_text=rating_text,
        verdict=verdict,
        palette=palette,
        sentences=sentences,
        counted=counted,
        yielding_first=yielding_first,
        listed=listed,
        number_text=number_text,
        states=list(State),
        thresholds=THRESHOLDS,
    )
    return environment
