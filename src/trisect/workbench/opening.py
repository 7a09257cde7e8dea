"""The ways to bring a table: the buttons of the first screen, and the import screen."""

import io
from collections.abc import Callable

from flask import request
from werkzeug.datastructures import FileStorage

import trisect
from trisect.workbench import screens, visit
from trisect.workbench.answers import PACKAGE
from trisect.workbench.desk import StaleError
from trisect.workbench.importing import Import
from trisect.workbench.query import Query
from trisect.workbench.visit import START, Reply

_PASTED = "Pasted table"


def show_upload(name: str) -> Reply:
    """The import screen, with the choices of the address."""
    chosen = _chosen(name)
    return screens.import_page(visit.bench(), name, chosen), 200 if chosen.preview.table else 400


def open_upload(name: str) -> Reply:
    """Put an upload on the desk as it reads, or else stay on its import screen."""
    chosen = _chosen(name)
    upload, table = chosen.upload, chosen.preview.table
    if table is None:
        return show_upload(name)
    try:
        visit.bench().desk.open(
            upload.adopted(table), upload.title, visit.version(), is_kept=upload.title != _PASTED
        )
    except StaleError:
        alert = "The open table was changed in another tab. Ask again to put this one in its place."
        return screens.import_page(visit.bench(), name, chosen, alert), 409
    return visit.shown(PACKAGE.place, Query()).html


def _chosen(name: str) -> Import:
    return Import.of(visit.bench().uploads.get(name), visit.arguments())


def _upload() -> Reply:
    return _stored([file for file in request.files.getlist("files") if file.filename])


def _paste() -> Reply:
    cells = request.form.get("cells", "").encode(errors="replace")
    return _stored([FileStorage(io.BytesIO(cells), _PASTED)] if cells.strip() else [])


def _stored(files: list[FileStorage]) -> Reply:
    bench = visit.bench()
    name = bench.uploads.add(files)
    return screens.import_page(bench, name, Import.of(bench.uploads.get(name), {}))


def _example() -> Reply:
    name = request.form.get("value", "")
    table = trisect.example(name)
    is_blank = not table.ratings.mask.any()
    visit.bench().desk.open(table, "New table" if is_blank else name, visit.version(), is_kept=True)
    return visit.shown("table" if is_blank else PACKAGE.place, Query()).html


def _resume() -> Reply:
    visit.bench().desk.resume(request.form.get("value", ""), visit.version())
    return visit.shown("table", Query()).html


def _discard() -> Reply:
    visit.bench().desk.drafts.discard(request.form.get("value", ""))
    return visit.shown(START, visit.query()).html


WAYS_IN: dict[str, Callable[[], Reply]] = {
    "upload": _upload,
    "paste": _paste,
    "example": _example,
    "resume": _resume,
    "discard": _discard,
}
