"""The table, the report, the results and their charts, as files for the browser to keep."""

import io
import math
import tempfile
import threading
import zipfile
from pathlib import Path, PurePath

from flask import Response, send_file

import trisect
from trisect import InputError
from trisect.base.errors import options_as_flags, printable
from trisect.render.export.forms import forms_of
from trisect.render.export.saving import export
from trisect.reporting.chapters import USUAL
from trisect.reporting.page import ReportOptions
from trisect.workbench.answers import DEAL, PLACES
from trisect.workbench.chambers import as_asked
from trisect.workbench.document import Document
from trisect.workbench.query import Query
from trisect.workbench.state import Workbench

_CHARTS = ("svg", "png")
_DRAWING = threading.Lock()  # Matplotlib's settings are shared by all threads.


def download(
    workbench: Workbench, document: Document, query: Query, what: str, extension: str
) -> Response:
    """The report, the table, the forms or a view's results, as an attachment.

    ``what`` and ``extension`` come from the address, so only known values reach the disk.
    """

    def result_of(place: str) -> trisect.Result:
        job = workbench.job(document, PLACES[place], query)
        job.wait(math.inf)
        result: trisect.Result | None = job.result()
        if result is None:
            raise InputError("The search was stopped before it had a result.")
        return result

    if what not in (DEAL.place, "report") or extension in _CHARTS:
        workbench.privacy.check()
    table, query = document.table, workbench.privacy.asked(document, query)
    if extension == "html" and (what == "report" or what in PLACES):
        if "limit" in query:
            result_of("strategies")  # A list that is too long for the page is so for the report.
        # A view's own report is the usual one, with that view in it.
        sections = [USUAL, PLACES[what].name] if what in PLACES else None
        with options_as_flags():  # It is read away from the workbench, beside its command.
            page = trisect.report(
                as_asked(table, query), **query.keywords(ReportOptions), sections=sections
            )
        content, what = page.html.encode(), _report_name(query)
    elif (what, extension) == ("forms", "zip") and table.scores:
        content = _zipped(forms_of(table))
    elif what == "table" and extension in ("xlsx", "csv", "json"):
        content = _exported(trisect.show(table), extension, must_be_whole=True)
    elif what in PLACES and extension in ("xlsx", "csv", "json"):
        content = _exported(result_of(what), extension, must_be_whole=False)
    elif what in PLACES and PLACES[what].has_chart and extension in _CHARTS:
        content = _drawn(result_of(what), extension)
    else:
        raise InputError("There is no such download.")
    name = f"{PurePath(document.title).stem}-{what}.{extension}"
    return send_file(io.BytesIO(content), as_attachment=True, download_name=name)


def _report_name(query: Query) -> str:
    """A report's file name says whose it is, so that none is handed to the wrong party."""
    if party := query.one("for_"):
        return f"for-{' '.join(printable(party).split())}"
    return "shared" if query.is_on("shared") else "report"


def _zipped(files: dict[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, each in files.items():
            archive.writestr(name, each)
    return content.getvalue()


def _drawn(result: trisect.Result, extension: str) -> bytes:
    with _DRAWING, tempfile.TemporaryDirectory(prefix="trisect-") as folder:
        path = Path(folder, f"chart.{extension}")
        trisect.plot.save(result, path)
        return path.read_bytes()


def _exported(result: trisect.Result, extension: str, *, must_be_whole: bool) -> bytes:
    with tempfile.TemporaryDirectory(prefix="trisect-") as folder:
        path = Path(folder, f"download.{extension}")
        omissions = export(result, path)
        if omissions and must_be_whole:
            raise InputError(" ".join(omissions))
        return path.read_bytes()
