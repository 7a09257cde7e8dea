"""The Jinja environment of every page. Here users' text is made harmless for a browser."""

import re
from collections.abc import Iterable
from functools import cache
from typing import Any

import jinja2
from markupsafe import Markup, escape

from trisect.base import figures
from trisect.base.errors import printable
from trisect.base.exact import number_text
from trisect.base.phrases import counted, listed
from trisect.measures.trisection import State
from trisect.questions.core.camps import is_anonymous
from trisect.questions.core.options import THRESHOLDS
from trisect.questions.core.results import POSITIONS
from trisect.render.charts import palette
from trisect.table.ratings import rating_text
from trisect.table.situation import Situation
from trisect.views import formats, power, prospects, sentences, summary, trades

_RIGHT_TO_LEFT = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"
_RUN = f"[{_RIGHT_TO_LEFT}](?:[{_RIGHT_TO_LEFT}\\d \u200c-]*[{_RIGHT_TO_LEFT}])?"
_MOST_NAMES = 500


def isolating(names: Iterable[str]) -> re.Pattern[str]:
    """Finds these names where they read from right to left, and any other run of such letters."""
    turned = [name for name in map(printable, names) if re.search(_RUN, name)][:_MOST_NAMES]
    longest_first = sorted(turned, key=len, reverse=True)
    return re.compile(f"({'|'.join([*map(re.escape, longest_first), _RUN])})")


def plain(value: object) -> Markup:
    """Text for a place that takes no tags, such as an attribute."""
    return escape(printable(str(value)))


@jinja2.pass_context
def _as_text(context: Any, value: object) -> Markup:
    """Without ``bdi``, a right-to-left name pulls the numbers and names beside it out of order."""
    if isinstance(value, Markup):
        return value
    text = printable(str(value))
    if text.isascii():
        return escape(text)
    pieces = (context.get("isolated") or isolating(())).split(text)
    return Markup().join(
        Markup("<bdi>{}</bdi>").format(piece) if at % 2 else piece
        for at, piece in enumerate(pieces)
    )


@cache
def environment(*packages: str) -> jinja2.Environment:
    """For the templates of these packages, and the parts that all pages share."""
    loaders = [jinja2.PackageLoader(each) for each in (*packages, "trisect.views")]
    made = jinja2.Environment(
        loader=jinja2.ChoiceLoader(loaders),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_as_text,
    )
    made.filters["plain"] = plain
    made.filters["numbered"] = lambda items: list(enumerate(items, 1))
    made.globals.update(
        figures=figures,
        formats=formats,
        POSITIONS=POSITIONS,
        rating_text=rating_text,
        palette=palette,
        prospects=prospects,
        power_words=power,
        sentences=sentences,
        summary=summary,
        trades=trades,
        counted=counted,
        listed=listed,
        number_text=number_text,
        states=list(State),
        thresholds=THRESHOLDS,
    )
    return made


def names_of(table: Situation) -> dict[str, Any]:
    """What the templates' parts need to show a table's names."""
    return {
        "table": table,
        "anonymous": is_anonymous(table),
        "issue_labels": formats.issue_labels(table),
        "agent_labels": formats.agent_labels(table),
        "isolated": isolating([*table.agents, *table.agent_labels.values(), *table.issues]),
    }
