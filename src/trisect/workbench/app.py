"""The addresses of the workbench. A GET never changes the table, and every reply is a page."""

import io
from collections.abc import Callable
from functools import partial
from typing import TypeAlias
from urllib.parse import parse_qs

from flask import Blueprint, Flask, Response, abort, current_app, g, request
from werkzeug.datastructures import FileStorage
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

import trisect
from trisect import InputError
from trisect.base.mentions import options_as_fields
from trisect.workbench import desk, pages, uploads
from trisect.workbench.analyses import PACKAGE, TABS, VIEWS
from trisect.workbench.bench import Bench, key_of
from trisect.workbench.downloads import download
from trisect.workbench.fields import LABELS
from trisect.workbench.guards import Guard
from trisect.workbench.importing import Import
from trisect.workbench.pages import EDITORS, Page, Seen
from trisect.workbench.question import Question

Reply: TypeAlias = str | tuple[str, int] | Response

routes = Blueprint("workbench", __name__)
_PLACES = [*(view.name for view in TABS if view is not PACKAGE), *EDITORS, "open"]
_PLACE = f"/<any({', '.join(_PLACES)}):place>"
_FAULT = "trisect has a fault here, and the terminal has its details. Your table is unchanged."


def application(bench: Bench, guard: Guard) -> Callable[..., object]:
    """The WSGI application, whose messages name options as the page's fields do."""
    app = Flask(__name__)
    app.config.update(
        BENCH=bench,
        MAX_CONTENT_LENGTH=uploads.MOST_BYTES,
        MAX_FORM_MEMORY_SIZE=uploads.MOST_BYTES,
        MAX_FORM_PARTS=uploads.MOST_FILES + 2,  # The action and the version are parts too.
    )
    app.before_request(guard.check)
    app.after_request(guard.seal)
    app.register_blueprint(routes)
    return options_as_fields(LABELS)(app.wsgi_app)


@routes.get("/")
@routes.get(_PLACE)
def show(place: str = PACKAGE.name) -> Reply:
    """A view, an editor or the first screen."""
    return _place(place, _question())


@routes.post("/")
@routes.post(_PLACE)
def act(place: str = PACKAGE.name) -> Reply:
    """Do what a button asks, and show where that leads."""
    action, version = request.form.get("action", ""), request.form.get("version", "")
    bench, question = _bench(), _question()
    if action in _WAYS_IN:
        return _WAYS_IN[action](version)
    before = bench.desk.document
    if action in ("stop", "restart") and before and request.form.get("view") in VIEWS:
        key = key_of(before.version, VIEWS[request.form["view"]], _page(question).question)
        if job := bench.jobs.find(key):
            job.is_stopped, job.is_abandoned = True, action == "restart"
        return _place(place, question)
    steps = {"undo": desk.undone, "redo": desk.redone, "save": desk.saved}
    after = bench.desk.change(
        version, steps.get(action, partial(desk.with_edit, edit=request.form))
    )
    return _place(place, question.carried((before or after).table, after.table))


@routes.get("/part/<name>")
@routes.get("/part/<name>/<any(brief):form>")
def part(name: str, form: str = "") -> Reply:
    """A slow part of a page, or its progress."""
    if name not in VIEWS:
        abort(404)
    return _page(_question()).part(VIEWS[name], form=form).html


@routes.route("/import/<name>", methods=["GET", "POST"])
def read_upload(name: str) -> Reply:
    """How an upload reads. A POST opens it so."""
    bench = _bench()
    chosen = g.importing = Import.of(bench.uploads.get(name), _arguments())
    table = chosen.preview.table
    if request.method == "GET" or table is None:
        return pages.import_page(bench, name, chosen), 200 if table else 400
    upload, version = chosen.upload, request.form.get("version", "")
    is_kept = upload.title != _PASTED
    bench.desk.open(upload.adopted(table), upload.title, version, is_kept=is_kept)
    return _place(PACKAGE.name, Question())


@routes.get("/download/<what>.<extension>")
def get_file(what: str, extension: str) -> Reply:
    """The report, the table or a view's results."""
    page = _page(_question())
    return download(page.bench, page.document, page.question, what, extension)


@routes.get("/workbench.css")
def style() -> Reply:
    """The report's styles and the workbench's own."""
    return Response(pages.rendered("workbench.css"), mimetype="text/css")


@routes.app_errorhandler(Exception)
def explain(error: Exception) -> Reply:
    """The page that the user was on, with what went wrong."""
    message, status = _FAULT, 500
    if isinstance(error, InputError):
        message, status = error.reason, 409 if isinstance(error, desk.StaleError) else 400
    elif isinstance(error, RequestEntityTooLarge):
        message, status = uploads.TOO_LARGE, 413
    elif isinstance(error, HTTPException):
        message, status = f"{error.name}.", error.code or 400
    else:
        current_app.logger.exception("A request failed.")
    return _page_beside(message, is_fault=status == 500), status


def _page_beside(message: str, *, is_fault: bool) -> str:
    place = (request.view_args or {}).get("place", PACKAGE.name)
    if is_fault or request.path.startswith("/import/"):
        if "importing" in g and not is_fault:
            return pages.import_page(
                _bench(), request.path.rpartition("/")[2], g.importing, message
            )
        place = "open"
    try:
        question = _question()
    except InputError:
        question = Question()
    return _place(place, question, message)[0]


def _place(place: str, question: Question, alert: str = "") -> tuple[str, int]:
    if _bench().desk.document is None or place == "open":
        return pages.start_page(_bench(), question, alert), 200
    if place in EDITORS:
        return _page(question).editor(place, alert), 200
    # The page's script can wait for a slow answer in its own way, and any other reader cannot.
    must_answer = place == PACKAGE.name and "X-Seen-Version" not in request.headers
    html, is_refused = _page(question).view(VIEWS[place], alert, must_answer=must_answer)
    return html, 400 if is_refused and request.method == "GET" else 200


def _upload(_version: str) -> Reply:
    return _import_screen([file for file in request.files.getlist("files") if file.filename])


def _paste(_version: str) -> Reply:
    cells = request.form.get("cells", "").encode(errors="replace")
    return _import_screen([FileStorage(io.BytesIO(cells), _PASTED)] if cells.strip() else [])


def _import_screen(files: list[FileStorage]) -> Reply:
    bench = _bench()
    name = bench.uploads.add(files)
    return pages.import_page(bench, name, Import.of(bench.uploads.get(name), {}))


def _example(version: str) -> Reply:
    name = request.form.get("value", "")
    table = trisect.example(name)
    is_blank = not table.ratings.mask.any()
    _bench().desk.open(table, "New table" if is_blank else name, version, is_kept=True)
    return _place("table" if is_blank else PACKAGE.name, Question())


def _resume(version: str) -> Reply:
    _bench().desk.resume(request.form.get("value", ""), version)
    return _place("table", Question())


def _discard(_version: str) -> Reply:
    _bench().desk.drafts.discard(request.form.get("value", ""))
    return _place("open", _question())


_PASTED = "Pasted table"
_WAYS_IN: dict[str, Callable[[str], Reply]] = {
    "upload": _upload,
    "paste": _paste,
    "example": _example,
    "resume": _resume,
    "discard": _discard,
}


def _bench() -> Bench:
    bench: Bench = current_app.config["BENCH"]
    return bench


def _arguments() -> dict[str, list[str]]:
    return {name: texts for name, texts in request.args.lists() if name != "token"}


def _question() -> Question:
    return Question.of(_arguments())


def _page(question: Question) -> Page:
    document = _bench().desk.document
    if document is None:
        raise InputError("No table is open.")
    return Page.of(_bench(), document, question, _seen())


def _seen() -> Seen | None:
    if "X-Seen-Version" not in request.headers:
        return None
    try:
        question = Question.of(parse_qs(request.headers.get("X-Seen-Question", "")))
    except InputError:
        return None
    return Seen(request.headers["X-Seen-Version"], question)
