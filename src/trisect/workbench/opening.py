"""The ways to bring a table: the buttons of the first screen, and the import screen."""

import io
from collections.abc import Callable
from pathlib import PurePath

from flask import request
from werkzeug.datastructures import FileStorage

import trisect
from trisect import Origin
from trisect.examples import EXAMPLES
from trisect.workbench import current, screens
from trisect.workbench.answers import PACKAGE
from trisect.workbench.current import START, Reply
from trisect.workbench.documents import StaleError
from trisect.workbench.importing import Import
from trisect.workbench.query import Query

_PASTED = "Pasted table"


def show_upload(name: str) -> Reply:
    """The import screen, with the choices of the address."""
    chosen = _chosen(name)
    return screens.import_page(current.workbench(), name, chosen), 200 if chosen.table else 400


def open_upload(name: str, *, as_sheet: bool = False) -> Reply:
    """Put an upload in the open table's place as it reads, or else stay on its import screen."""
    current.workbench().privacy.check()
    chosen = _chosen(name)
    upload, table = chosen.upload, chosen.drafted_sheet if as_sheet else chosen.table
    if table is None:
        return show_upload(name)
    documents, is_pasted = current.workbench().documents, upload.title == _PASTED
    title = documents.unused_title(_PASTED) if is_pasted else upload.title
    # The user's file holds neither a paste nor the choices of the import screen.
    is_kept = not is_pasted and not chosen.pairs and not as_sheet
    if as_sheet:
        title = _title_of_draft(upload.title)
    elif table.scores and upload.parts:
        title = "Returned forms"
    try:
        documents.open(upload.adopted(table), title, current.version(), is_kept=is_kept)
    except StaleError:
        alert = "The open table was changed in another tab. Ask again to put this one in its place."
        return screens.import_page(current.workbench(), name, chosen, alert), 409
    return current.shown("table" if as_sheet else PACKAGE.place, Query()).html


def _title_of_draft(title: str) -> str:
    return current.workbench().documents.unused_title(f"{PurePath(title).stem} scores")


def _draft_sheet() -> Reply:
    current.workbench().privacy.check()
    page = current.page(current.query())
    sheet = trisect.sheet(page.table)
    title = _title_of_draft(page.document.title)
    sheet = sheet.with_origin(Origin(title))
    page.workbench.documents.open(sheet, title, current.version(), is_kept=False)
    return current.shown("table", Query()).html


def _chosen(name: str) -> Import:
    return Import.of(current.workbench().uploads.get(name), current.arguments())


def _upload() -> Reply:
    return _stored([file for file in request.files.getlist("files") if file.filename])


def _paste() -> Reply:
    cells = request.form.get("cells", "").encode(errors="replace")
    return _stored([FileStorage(io.BytesIO(cells), _PASTED)] if cells.strip() else [])


def _stored(files: list[FileStorage]) -> Reply:
    workbench = current.workbench()
    name = workbench.uploads.add(files)
    return screens.import_page(workbench, name, Import.of(workbench.uploads.get(name), {}))


def _example() -> Reply:
    name = request.form.get("value", "")
    table = trisect.example(name)
    is_blank = name not in EXAMPLES
    documents = current.workbench().documents
    title = (
        documents.unused_title("New sheet" if table.scores else "New table") if is_blank else name
    )
    documents.open(table, title, current.version(), is_kept=True)
    return current.shown("table" if is_blank else PACKAGE.place, Query()).html


def _resume() -> Reply:
    current.workbench().documents.resume(request.form.get("value", ""), current.version())
    return current.shown("table", Query()).html


def _discard() -> Reply:
    current.workbench().documents.discard(request.form.get("value", ""))
    return current.shown(START, current.query()).html


def _bring_back() -> Reply:
    current.workbench().documents.drafts.bring_back(request.form.get("value", ""))
    return current.shown(START, current.query()).html


def _reopen() -> Reply:
    current.workbench().documents.open_named(current.version())
    return current.shown(PACKAGE.place, Query()).html


WAYS_IN: dict[str, Callable[[], Reply]] = {
    "upload": _upload,
    "paste": _paste,
    "example": _example,
    "draft-sheet": _draft_sheet,
    "resume": _resume,
    "discard": _discard,
    "bring-back": _bring_back,
    "reopen": _reopen,
}
