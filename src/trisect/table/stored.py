"""The rows of trisect's own table format, which reads back as the same table."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING

from trisect.base.data_table import Value
from trisect.table import marks

if TYPE_CHECKING:
    from trisect.table.situation import Situation

_ROWS_AT_ONCE = 1000


def margin_header(table: "Situation", *, formulas: bool) -> list[str]:
    """The headers of the columns that stand before the issues."""
    return [
        marks.NAME_HEADER if table.ratings.scale == 1 else marks.GRADED_NAME_HEADER,
        marks.WEIGHT,
        *([marks.LABEL] if table.agent_labels else []),
        *(marks.attribute_header(name, formulas=formulas) for name in table.attributes),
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
    if table.issue_labels:
        labels = (text(table.issue_labels.get(issue, "")) for issue in table.issues)
        yield [marks.LABEL, *blanks, *labels]
    for name, values in table.issue_attributes.items():
        yield [marks.attribute_header(name, formulas=formulas), *blanks, *map(text, values)]
    weights = [marks.WEIGHT, *blanks, *map(weight, table.issue_weights)]
    # In a workbook people add rows, so there the weights stay out of their way.
    if not formulas:
        yield weights
    for start in range(0, len(table.agents), _ROWS_AT_ONCE):
        block = table.ratings.of_agents(slice(start, start + _ROWS_AT_ONCE)).rows(rating)
        for at, ratings in enumerate(block, start):
            agent = table.agents[at]
            about = [table.agent_labels.get(agent, "")] if table.agent_labels else []
            about += [values[at] for values in table.attributes.values()]
            yield [text(agent), weight(table.agent_weights[at]), *map(text, about), *ratings]
    if formulas:
        yield weights
