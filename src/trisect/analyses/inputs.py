"""From what a user passes as a table, and as weights, to a Situation."""

from trisect.analyses.options import TableSource, WeightOptions
from trisect.readers import read
from trisect.situation import Situation
from trisect.weighting import reweighted


def weighted_table(source: TableSource, options: WeightOptions) -> tuple[Situation, list[str]]:
    """The table with the weights that the options ask for, and the notes so far."""
    table = source if isinstance(source, Situation) else read(source)
    table, notes = reweighted(table, options.get("agent_weights"), options.get("issue_weights"))
    return table, [*table.origin.notes, *notes]
