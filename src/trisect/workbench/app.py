"""The routes of the workbench. A GET never changes the table, and every reply is a page."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from flask import Blueprint, Flask, Response, abort, current_app, request
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from trisect import InputError
from trisect.base.errors import options_as_fields
from trisect.workbench import current, opening, screens, uploads
from trisect.workbench.answers import PACKAGE, PLACES
from trisect.workbench.current import START, Reply
from trisect.workbench.document import Document
from trisect.workbench.documents import StaleError
from trisect.workbench.downloads import download
from trisect.workbench.fields import LABELS
from trisect.workbench.guards import Guard
from trisect.workbench.pages import EDITORS, Page
from trisect.workbench.query import Query
from trisect.workbench.state import Workbench

routes = Blueprint("workbench", __name__)
_PLACES = [*(place for place in PLACES if place != PACKAGE.place), *EDITORS, START]
_PLACE = f"/<any({', '.join(_PLACES)}):place>"
_FIGURES = "figures"
_SWITCHES = ("hide", "reveal")
_FAULT = "trisect has a fault here, and the terminal has its details. Your table is unchanged."


def application(workbench: Workbench, guard: Guard) -> Callable[..., object]:
    """The WSGI application, whose messages name options as the page's fields do."""
    app = Flask(__name__)
    app.config.update(
        WORKBENCH=workbench,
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
def show(place: str = PACKAGE.place) -> Reply:
    """A view, an editor or the first screen."""
    query = current.query()
    # A view refuses its own options in the answer's place.
    query.check(but=PLACES[place].takes if place in PLACES else ())
    html, is_refused = current.shown(place, query)
    # A table that has no answer yet, such as a blank one, is not a bad request.
    return html, 400 if is_refused and query.entries else 200


@routes.post("/")
@routes.post(_PLACE)
def act(place: str = PACKAGE.place) -> Reply:
    """Do what a button asks, and show where that leads."""
    action = request.form.get("action", "")
    if action in _SWITCHES:
        return current.shown(place, _switch_privacy(action, current.query())).html
    query = current.query()
    if action in opening.WAYS_IN:
        return opening.WAYS_IN[action]()
    page = current.page(query)
    if action in ("stop", "restart"):
        _stop_search(page, to_restart=action == "restart")
        return current.shown(place, query).html
    page.workbench.privacy.check()
    before = page.document
    after = page.workbench.documents.change(current.version(), _change(page, action))
    query = page.query.carried(before.table, after.table)
    if action == "undo" and (earlier := before.steps[-1].question):
        query = query.with_dropped(earlier, earlier.carried(after.table, before.table))
    return current.shown(place, query).html


@routes.get("/part/<name>")
@routes.get("/part/<name>/<form>")
def part(name: str, form: str = "") -> Reply:
    """A slow part of a page, or its progress: a view, its ``brief``, or one of its folds."""
    if name == _FIGURES and not form:
        name, form = PACKAGE.place, _FIGURES
    if name not in PLACES:
        abort(404)
    page = current.page(current.query())
    if form in ("", "brief"):
        return page.part(PLACES[name], form=form).html
    return page.fold(PLACES[name], form) or abort(404)


@routes.route("/import/<name>", methods=["GET", "POST"])
def read_upload(name: str) -> Reply:
    """The import screen of an upload. A POST opens the table as it is read there."""
    if request.method != "POST":
        return opening.show_upload(name)
    action = request.form.get("action", "")
    if action in _SWITCHES:
        _switch_privacy(action, Query())
        return opening.show_upload(name)
    if action in opening.WAYS_IN:
        return opening.WAYS_IN[action]()
    if action not in ("open", "draft-from-upload"):
        raise InputError("The import screen has no such button.")
    return opening.open_upload(name, as_sheet=action == "draft-from-upload")


@routes.get("/download/<what>.<extension>")
def get_file(what: str, extension: str) -> Reply:
    """The report, the table or a view's results."""
    page = current.page(current.query())
    if page.seen and page.seen.version != page.document.version:
        raise StaleError
    what = PACKAGE.place if what == _FIGURES else what
    return download(page.workbench, page.document, page.query, what, extension)


@routes.get("/workbench.css")
def style() -> Reply:
    """The report's styles and the workbench's own."""
    return Response(screens.rendered("workbench.css"), mimetype="text/css")


@routes.get("/lists.js")
def lists_script() -> Reply:
    """The script that the workbench shares with the report."""
    return Response(screens.rendered("lists.js"), mimetype="text/javascript")


@routes.app_errorhandler(InputError)
def refuse(error: InputError) -> Reply:
    """The page that the user was on, with what went wrong."""
    place = (request.view_args or {}).get("place", PACKAGE.place)
    if request.path.startswith("/import/"):
        place = START
    status = 409 if isinstance(error, StaleError) else 400
    try:
        query = current.query()
    except InputError:
        query = Query()
    return current.shown(place, query, current.workbench().privacy.reason(error)).html, status


@routes.app_errorhandler(Exception)
def fail(error: Exception) -> Reply:
    """Show any other error on the first screen, which runs no analysis and so cannot fail too."""
    if isinstance(error, RequestEntityTooLarge):
        message, status = uploads.TOO_LARGE, 413
    elif isinstance(error, HTTPException):
        message, status = f"{error.name}.", error.code or 400
    else:
        current_app.logger.exception("A request failed.")
        message, status = _FAULT, 500
    return current.shown(START, Query(), message).html, status


def _switch_privacy(action: str, query: Query) -> Query:
    """Hide or reveal the private figures, and return the query for the next page."""
    privacy, document = current.workbench().privacy, current.workbench().documents.document
    if action == "reveal":
        return privacy.reveal(document, query)
    privacy.hide(document, query)
    return privacy.public(query)


def _change(page: Page, action: str) -> Callable[[Document], Document]:
    documents, anyway = page.workbench.documents, request.form.get("value") == "anyway"
    beside_edits: dict[str, Callable[[Document], Document]] = {
        "undo": documents.undone,
        "redo": Document.after_redo,
        "save": partial(documents.saved, anyway=anyway, over_theirs=False),
        "keep-mine": partial(documents.saved, anyway=anyway, over_theirs=True),
        "load-theirs": documents.with_theirs,
        "cancel": partial(replace, cause=""),
    }
    edit = partial(Document.with_edit, edit=request.form, question=page.query)
    return beside_edits.get(action, edit)


def _stop_search(page: Page, *, to_restart: bool) -> None:
    question = PLACES.get(request.form.get("view", ""))
    if question is None:
        raise InputError("There is no such search.")
    job = page.workbench.jobs.find(page.workbench.key(page.document, question, page.query))
    if job and to_restart:
        job.abandon()
    elif job:
        job.stop()
