"""From a table to the page."""

from dataclasses import dataclass, field
from html import escape
from typing import Annotated, TypedDict, Unpack

from trisect.base.deferred import HasDeferredFields, deferred
from trisect.base.files import PathName, check_target, encoded, refuse_overwriting, write_whole
from trisect.base.option import Text, checked, documented
from trisect.base.progress import silently
from trisect.questions.core.call import remake_command
from trisect.questions.core.camps import is_anonymous
from trisect.questions.core.options import Options, TableSource
from trisect.questions.core.selection import study_of
from trisect.questions.solve.findings import verdict
from trisect.reporting import captions
from trisect.reporting.briefing import Briefing, briefing, quick_ranking
from trisect.reporting.slider import slider
from trisect.views import summary

_EXTENSIONS = (".html", ".htm")


# fmt: off
class _PageKeywords(TypedDict, total=False):
    title: Annotated[str | None, Text("Page", "TEXT", "The page's heading.")]
# fmt: on


class ReportOptions(_PageKeywords, Options):
    """Those of ``report``."""


@dataclass(frozen=True, kw_only=True)
class Report(Briefing, HasDeferredFields):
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
    >>> "What Egypt and Syria can agree on" in page.html
    True
    """
    given = checked(options, ReportOptions)
    study = study_of(table, given)
    if output is not None:
        check_target(output, _EXTENSIONS)
        refuse_overwriting(output, study.table.origin.files)
    result = briefing(study, given["progress"] or silently)
    command = remake_command("report", table, study.table, given)
    html = _rendered(result, given["title"], f"{command} -o report.html")
    if output is not None:
        write_whole(output, encoded([html]))
    fields = dict(vars(result))
    if is_anonymous(study.table):  # The page has no ranking, so it waits until it is read.
        fields["ranking"] = deferred(lambda: quick_ranking(study, silently))
    return Report(**fields, html=html)


def _rendered(result: Briefing, title: str | None, command: str) -> str:
    from trisect.render.html import environment, names_of

    names = names_of(result.table)
    return (
        environment(__package__)
        .get_template("report.html")
        .render(
            **names,
            result=result,
            captions=captions,
            verdict=verdict,
            title=title or summary.heading(result),
            slider=slider(result, names["issue_labels"]),
            command=command,
        )
    )
