"""The rows of trisect's own table format, which reads back as the same table."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING

from trisect.base.data_table import Value
from trisect.table import marks
from trisect.table.roster import Roster

if TYPE_CHECKING:
    from trisect.table.situation import Situation

_ROWS_AT_ONCE = 1000


def margin_header(table: "Situation", *, formulas: bool) -> list[str]:
    """The headers of the columns that stand before the issues."""
    return [
        marks.NAME_HEADER if table.ratings.scale == 1 else marks.GRADED_NAME_HEADER,
        marks.WEIGHT,
        *(header for header, _ in _descriptions(table.agent_roster, formulas)),
    ]


def stored_rows(
    table: "Situation",
    rating: Callable[[Fraction], Value],
    weight: Callable[[Fraction], Value],
    *,
    formulas: bool,
) -> Iterator[list[Value]]:
    """``formulas`` tells whether the format would run text that looks like one."""
    text = partial(marks.escaped, formulas=formulas)
    margin = margin_header(table, formulas=formulas)
    blanks = [None] * (len(margin) - 1)
    yield [*margin, *map(text, table.issues)]
    for header, texts in _descriptions(table.issue_roster, formulas):
        yield [header, *blanks, *map(text, texts)]
    weights = [marks.WEIGHT, *blanks, *map(weight, table.issue_weights)]
    # In a workbook people add rows, so there the weights stay out of their way.
    if not formulas:
        yield weights
    about_agents = list(_descriptions(table.agent_roster, formulas))
    for start in range(0, len(table.agents), _ROWS_AT_ONCE):
        block = table.ratings.of_agents(slice(start, start + _ROWS_AT_ONCE)).rows(rating)
        for at, ratings in enumerate(block, start):
            about = (text(texts[at]) for _, texts in about_agents)
            yield [text(table.agents[at]), weight(table.agent_weights[at]), *about, *ratings]
    if formulas:
        yield weights


def _descriptions(roster: Roster, formulas: bool) -> Iterator[tuple[str, Sequence[str]]]:
    """The labels and each attribute: a header, and a text per name."""
    if roster.labels:
        yield marks.LABEL, [roster.labels.get(name, "") for name in roster.names]
    for name, values in roster.attributes.items():
        yield marks.attribute_header(name, formulas=formulas), values
