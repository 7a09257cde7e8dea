"""From what a user passes as a table, and as weights, to a Situation."""

from typing import cast

from trisect.analyses.core.options import TableOptions, TableSource
from trisect.readers import read
from trisect.readers.options import ReadOptions
from trisect.table.situation import Situation
from trisect.weighting import reweighted


def weighted_table(source: TableSource, options: TableOptions) -> tuple[Situation, list[str]]:
    """The table with the weights that the options ask for, and the notes so far."""
    reading = cast(
        "ReadOptions",
        {key: value for key, value in options.items() if key in ReadOptions.__annotations__},
    )
    table, notes = reweighted(
        read(source, **reading), options.get("agent_weights"), options.get("issue_weights"), reading
    )
    return table, [*table.origin.notes, *notes]
