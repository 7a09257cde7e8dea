"""The addresses of the workbench. A GET never changes the table, and every reply is a page."""

from collections.abc import Callable
from functools import partial

from flask import Blueprint, Flask, Response, abort, current_app, request
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from trisect import InputError
from trisect.base.mentions import options_as_fields
from trisect.workbench import desk, opening, screens, uploads, visit
from trisect.workbench.analyses import PACKAGE, TABS, VIEWS
from trisect.workbench.bench import Bench, key_of
from trisect.workbench.downloads import download
from trisect.workbench.fields import LABELS
from trisect.workbench.guards import Guard
from trisect.workbench.pages import EDITORS, Page
from trisect.workbench.question import Question
from trisect.workbench.visit import START, Reply

routes = Blueprint("workbench", __name__)
_PLACES = [*(view.name for view in TABS if view is not PACKAGE), *EDITORS, START]
_PLACE = f"/<any({', '.join(_PLACES)}):place>"
_FAULT = "trisect has a fault here, and the terminal has its details. Your table is unchanged."
_BESIDE_EDITS = {"undo": desk.undone, "redo": desk.redone, "save": desk.saved}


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
    question = visit.question()
    # A view refuses its own options in the answer's place.
    question.check(but=VIEWS[place].takes if place in VIEWS else ())
    html, is_refused = visit.shown(place, question)
    # A table that has no answer yet, such as a blank one, is not a bad request.
    return html, 400 if is_refused and question.entries else 200


@routes.post("/")
@routes.post(_PLACE)
def act(place: str = PACKAGE.name) -> Reply:
    """Do what a button asks, and show where that leads."""
    action, question = request.form.get("action", ""), visit.question()
    if action in opening.WAYS_IN:
        return opening.WAYS_IN[action]()
    page = visit.page(question)
    if action in ("stop", "restart"):
        _stop_search(page, to_restart=action == "restart")
        return visit.shown(place, question).html
    change = _BESIDE_EDITS.get(action, partial(desk.with_edit, edit=request.form))
    after = page.bench.desk.change(visit.version(), change)
    return visit.shown(place, page.question.carried(page.document.table, after.table)).html


@routes.get("/part/<name>")
@routes.get("/part/<name>/<any(brief):form>")
def part(name: str, form: str = "") -> Reply:
    """A slow part of a page, or its progress."""
    if name not in VIEWS or (form and name != PACKAGE.name):
        abort(404)
    return visit.page(visit.question()).part(VIEWS[name], form=form).html


@routes.route("/import/<name>", methods=["GET", "POST"])
def read_upload(name: str) -> Reply:
    """How an upload reads. A POST opens it so."""
    return opening.open_upload(name) if request.method == "POST" else opening.show_upload(name)


@routes.get("/download/<what>.<extension>")
def get_file(what: str, extension: str) -> Reply:
    """The report, the table or a view's results."""
    page = visit.page(visit.question())
    return download(page.bench, page.document, page.question, what, extension)


@routes.get("/workbench.css")
def style() -> Reply:
    """The report's styles and the workbench's own."""
    return Response(screens.rendered("workbench.css"), mimetype="text/css")


@routes.app_errorhandler(InputError)
def refuse(error: InputError) -> Reply:
    """The page that the user was on, with what went wrong."""
    place = (request.view_args or {}).get("place", PACKAGE.name)
    if request.path.startswith("/import/"):
        place = START
    status = 409 if isinstance(error, desk.StaleError) else 400
    try:
        question = visit.question()
    except InputError:
        question = Question()
    return visit.shown(place, question, error.reason).html, status


@routes.app_errorhandler(Exception)
def fail(error: Exception) -> Reply:
    """The first screen, which needs no analysis and so cannot fail in the same way."""
    if isinstance(error, RequestEntityTooLarge):
        message, status = uploads.TOO_LARGE, 413
    elif isinstance(error, HTTPException):
        message, status = f"{error.name}.", error.code or 400
    else:
        current_app.logger.exception("A request failed.")
        message, status = _FAULT, 500
    return visit.shown(START, Question(), message).html, status


def _stop_search(page: Page, *, to_restart: bool) -> None:
    view = VIEWS.get(request.form.get("view", ""))
    if view is None:
        raise InputError("There is no such search.")
    job = page.bench.jobs.find(key_of(page.document.version, view, page.question))
    if job and to_restart:
        job.abandon()
    elif job:
        job.stop()
