"""The frame of every page, and the screens that ask no question: the first one and the import."""

from typing import Any
from urllib.parse import urlencode

from trisect.base.errors import mention, mention_all
from trisect.base.option import Switch
from trisect.examples import EXAMPLES
from trisect.questions.core.wording import TO_GROUPS, named
from trisect.render.blocks import Kind
from trisect.render.html import environment
from trisect.workbench import changes, fields, uploads
from trisect.workbench.answers import path_of
from trisect.workbench.choices import ROLES
from trisect.workbench.drafts import DAYS_IN_THE_BIN
from trisect.workbench.importing import Import
from trisect.workbench.privacy import HIDDEN
from trisect.workbench.query import Query, item
from trisect.workbench.sheet_edits import cell_text
from trisect.workbench.state import Workbench

_TEMPLATE_GLOBALS = {
    "Kind": Kind,
    "Switch": Switch,
    "TO_GROUPS": TO_GROUPS,
    "cell_text": cell_text,
    "effects": changes.EFFECTS,
    "fields": fields,
    "isinstance": isinstance,
    "item": item,
    "mention": mention,
    "mention_all": mention_all,
    "named": named,
    "path_of": path_of,
    "short_names": changes.short_names,
    "uploads": uploads,
}


def rendered(template: str, **context: Any) -> str:
    """The text of one of the workbench's templates."""
    found = environment("trisect.workbench").get_template(template)
    return found.render(**_TEMPLATE_GLOBALS, **context)


def start_page(workbench: Workbench, query: Query, alert: str = "") -> str:
    """The first screen: the ways to bring a table, and the drafts."""
    documents = workbench.documents
    document = documents.document
    return rendered(
        "start.html",
        **frame(workbench, "/open", query.pairs, alert),
        examples=EXAMPLES,
        named_file=None if document and document.source_file else documents.named,
        drafts=documents.other_drafts(),
        discarded=documents.drafts.discarded(),
        days_in_the_bin=DAYS_IN_THE_BIN,
    )


def import_page(workbench: Workbench, name: str, chosen: Import, alert: str = "") -> str:
    """The import screen, which shows how an upload reads."""
    path = f"/import/{name}"
    if workbench.privacy.is_on:  # The address too may hold a cell.
        return rendered("closed.html", **frame(workbench, path, [], alert), reason=HIDDEN)
    return rendered(
        "import.html",
        **frame(workbench, path, chosen.pairs, alert),
        chosen=chosen,
        ROLES=ROLES,
        urlencode=urlencode,
    )


def frame(
    workbench: Workbench, path: str, pairs: list[tuple[str, str]], alert: str
) -> dict[str, Any]:
    """What ``frame.html`` needs."""
    address = f"{path}?{urlencode(pairs, safe=',/')}" if pairs else path
    return {
        "path": path,
        "address": address,
        "pairs": urlencode(pairs),
        "document": workbench.documents.document,
        "is_hidden": workbench.privacy.is_on,
        "alert": alert,
        "page": None,
    }
