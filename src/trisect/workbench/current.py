"""What the current request asks, and the page that answers it."""

from typing import TypeAlias
from urllib.parse import parse_qs

from flask import Response, current_app, request

from trisect import InputError
from trisect.workbench import screens
from trisect.workbench.answers import DEAL, OF_A_SHEET, PACKAGE, PLACES
from trisect.workbench.pages import EDITORS, Page, Seen, Shown
from trisect.workbench.privacy import HIDDEN
from trisect.workbench.query import Query
from trisect.workbench.state import Workbench

Reply: TypeAlias = str | tuple[str, int] | Response

START = "open"
_NEEDS_RATINGS = "This needs ratings for and against, and a score sheet has options and points."


def workbench() -> Workbench:
    """The server's workbench."""
    held: Workbench = current_app.config["WORKBENCH"]
    return held


def arguments() -> dict[str, list[str]]:
    """The request's query parameters, without the token."""
    return {name: texts for name, texts in request.args.lists() if name != "token"}


def query() -> Query:
    """The question that the address holds, as far as a page may show it."""
    return workbench().privacy.public(Query.of(arguments()))


def version() -> str:
    """The version of the table that the tab showed when it asked for a change."""
    return request.form.get("version", "")


def page(asked: Query) -> Page:
    """The ``Page`` for a query about the open table."""
    document = workbench().documents.document
    if document is None:
        raise InputError("No table is open.")
    whole_lists = request.headers.get("X-Whole-Lists", "").split()
    return Page.of(workbench(), document, asked, _seen(), whole_lists)


def shown(place: str, asked: Query, alert: str = "") -> Shown:
    """Render a view or an editor, or the first screen if no table is open."""
    if place == START or workbench().documents.document is None:
        return Shown(screens.start_page(workbench(), asked, alert))
    asked_page = page(asked)
    is_sheet, is_hidden = bool(asked_page.document.table.scores), asked_page.workbench.privacy.is_on
    if place == PACKAGE.place and (is_sheet or is_hidden):
        place = DEAL.place  # Every way in leads to the first address.
    if is_hidden and place != DEAL.place:
        return Shown(asked_page.closed(place, HIDDEN, alert))
    if is_sheet and place == "table":
        return Shown(asked_page.editor(place, alert))
    if is_sheet and PLACES.get(place) not in OF_A_SHEET:
        return Shown(asked_page.closed(place, _NEEDS_RATINGS, alert))
    if place in EDITORS:
        # The script has already drawn an accepted rating or priority, and a large grid is slow.
        needs_cells = bool(alert) or "X-Has-Cells" not in request.headers
        html = asked_page.editor(place, alert, has_cells=needs_cells)
        return Shown(
            html,
            asked_page.workbench.job(asked_page.document, PACKAGE, asked_page.query).is_refused,
        )
    # The page's script can wait for a slow answer in its own way, and any other reader cannot.
    must_answer = place == PACKAGE.place and not alert and "X-Seen-Version" not in request.headers
    return asked_page.view(PLACES[place], alert, must_answer=must_answer)


def _seen() -> Seen | None:
    if "X-Seen-Version" not in request.headers:
        return None
    given = parse_qs(request.headers.get("X-Seen-Question", ""), keep_blank_values=True)
    try:
        return Seen(request.headers["X-Seen-Version"], workbench().privacy.public(Query.of(given)))
    except InputError:
        return None
