"""The table, the report and the results, as files for the browser to keep."""

import io
import math
import tempfile
from pathlib import Path, PurePath

from flask import Response, send_file

import trisect
from trisect import InputError
from trisect.base.mentions import options_as_flags
from trisect.render.export.saving import export
from trisect.workbench.analyses import PACKAGE, VIEWS
from trisect.workbench.bench import Bench
from trisect.workbench.desk import Document
from trisect.workbench.question import Question


def download(
    bench: Bench, document: Document, question: Question, what: str, extension: str
) -> Response:
    """``what`` is the report, the table or a view. Only names from these lists reach the disk."""
    table = document.table
    if (what, extension) == ("report", "html"):
        with options_as_flags():  # It is read away from the workbench, beside its command.
            content = trisect.report(table, **question.keywords(PACKAGE.kind)).html.encode()
    elif what == "table" and extension in ("xlsx", "csv", "json"):
        content = _exported(trisect.show(table), extension, must_be_whole=True)
    elif what in VIEWS and extension in ("xlsx", "csv", "json"):
        job = bench.job(document, VIEWS[what], question)
        job.wait(math.inf)
        if job.result() is None:
            raise InputError("The search was stopped before it had a result.")
        content = _exported(job.result(), extension, must_be_whole=False)
    else:
        raise InputError("There is no such download.")
    name = f"{PurePath(document.title).stem}-{what}.{extension}"
    return send_file(io.BytesIO(content), as_attachment=True, download_name=name)


def _exported(result: trisect.Result, extension: str, *, must_be_whole: bool) -> bytes:
    with tempfile.TemporaryDirectory(prefix="trisect-") as folder:
        path = Path(folder, f"download.{extension}")
        omissions = export(result, path)
        if omissions and must_be_whole:
            raise InputError(" ".join(omissions))
        return path.read_bytes()
