"""Tables and results as HTML for Jupyter."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import islice

import numpy as np

from trisect.analyses.core.results import Result
from trisect.analyses.show import Overview
from trisect.base.errors import printable
from trisect.table.situation import Situation
from trisect.views import formats
from trisect.views.export.results import printed_tables
from trisect.views.export.table import Cell, DataTable, cell_text

_MOST_ROWS, _MOST_COLUMNS, _LONGEST_CELL = 30, 20, 300


def html_of(subject: Situation | Result) -> str:
    """The start of each of the subject's tables."""
    if isinstance(subject, Situation | Overview):
        return _situation_html(subject if isinstance(subject, Situation) else subject.table)
    return "".join(_html(printed_tables(subject), subject.notes))


def _situation_html(table: Situation) -> str:
    issues = table.issues[:_MOST_COLUMNS]
    corner = table.ratings.of_agents(slice(_MOST_ROWS + 1)).on_issues(np.arange(len(issues)))
    rows: list[list[Cell]] = [
        [table.agents[at], table.agent_weights[at], *ratings]
        for at, ratings in enumerate(corner.rows(formats.rating))
    ]
    more = ["…"] * (len(table.issues) > len(issues))
    shown = DataTable(repr(table).strip("<>"), ["agent", "weight", *issues, *more], rows)
    return "".join(_html([shown], table.origin.notes))


def _html(tables: Iterable[DataTable], notes: Sequence[str]) -> Iterator[str]:
    # These classes keep MathJax from reading a dollar sign in a name as mathematics.
    yield '<div class="tex2jax_ignore mathjax_ignore">'
    for table in tables:
        rows = list(islice(table.rows, _MOST_ROWS + 1))
        yield f"<table><caption>{_text(table.title)}</caption>"
        yield f"<thead><tr>{''.join(f'<th>{_text(name)}</th>' for name in table.header)}</tr>"
        yield "</thead>"
        for row in rows[:_MOST_ROWS]:
            yield f"<tr>{''.join(f'<td>{_text(cell_text(cell))}</td>' for cell in row)}</tr>"
        yield "<tr><td>…</td></tr></table>" if len(rows) > _MOST_ROWS else "</table>"
    yield from (f"<p><small>{escape(printable(note))}</small></p>" for note in notes)
    yield "</div>"


def _text(text: str) -> str:
    return escape(printable(formats.shortened(text, _LONGEST_CELL)))
