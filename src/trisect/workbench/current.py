"""What the current request asks, and the page that answers it."""

from typing import NamedTuple, TypeAlias
from urllib.parse import parse_qs

from flask import Response, current_app, request

from trisect import InputError
from trisect.workbench import screens
from trisect.workbench.answers import DEAL, OF_A_SHEET, PACKAGE, PLACES
from trisect.workbench.pages import EDITORS, Page, Seen
from trisect.workbench.privacy import HIDDEN
from trisect.workbench.query import Query
from trisect.workbench.state import Workbench

Reply: TypeAlias = str | tuple[str, int] | Response

START = "open"
_NEEDS_RATINGS = "This needs ratings for and against, and a score sheet has options and points."


class Shown(NamedTuple):
    """A whole page, and whether a refusal stands in the place of its answer."""

    html: str
    is_refused: bool = False


def workbench() -> Workbench:
    """The server's workbench."""
    held: Workbench = current_app.config["WORKBENCH"]
    return held


def arguments() -> dict[str, list[str]]:
    """All that the address holds, but for the token."""
    return {name: texts for name, texts in request.args.lists() if name != "token"}


def query() -> Query:
    """The question that the address holds, as far as a page may show it."""
    return workbench().privacy.public(Query.of(arguments()))


def version() -> str:
    """The version of the table that the tab showed when it asked for a change."""
    return request.form.get("version", "")


def page(asked: Query) -> Page:
    """A question about the open table."""
    document = workbench().documents.document
    if document is None:
        raise InputError("No table is open.")
    return Page.of(
        workbench(), document, asked, _seen(), request.headers.get("X-Whole-Lists", "").split()
    )


def shown(place: str, asked: Query, alert: str = "") -> Shown:
    """A view or an editor. With no table, each of them is the first screen."""
    if place == START or workbench().documents.document is None:
        return Shown(screens.start_page(workbench(), asked, alert))
    own = page(asked)
    is_sheet, is_hidden = bool(own.document.table.scores), own.workbench.privacy.is_on
    if place == PACKAGE.place and (is_sheet or is_hidden):
        place = DEAL.place  # Every way in leads to the first address.
    if is_hidden and place != DEAL.place:
        return Shown(own.closed(place, HIDDEN, alert))
    if is_sheet and place == "table":
        return Shown(own.editor(place, alert))
    if is_sheet and PLACES.get(place) not in OF_A_SHEET:
        return Shown(own.closed(place, _NEEDS_RATINGS, alert))
    if place in EDITORS:
        # The script has already drawn a rating that was accepted, and a large grid is slow.
        html = own.editor(
            place, alert, has_cells=bool(alert) or "X-Has-Cells" not in request.headers
        )
        return Shown(html, own.workbench.job(own.document, PACKAGE, own.query).is_refused)
    # The page's script can wait for a slow answer in its own way, and any other reader cannot.
    must_answer = place == PACKAGE.place and not alert and "X-Seen-Version" not in request.headers
    return Shown(*own.view(PLACES[place], alert, must_answer=must_answer))


def _seen() -> Seen | None:
    if "X-Seen-Version" not in request.headers:
        return None
    given = parse_qs(request.headers.get("X-Seen-Question", ""), keep_blank_values=True)
    try:
        return Seen(request.headers["X-Seen-Version"], workbench().privacy.public(Query.of(given)))
    except InputError:
        return None
