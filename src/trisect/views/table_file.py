"""A Situation as a file in trisect's own table format."""

import csv
import io

from trisect.exact import number_text
from trisect.situation import Situation
from trisect.views.files import PathName, format_for, write_whole


def write_table(table: Situation, path: PathName) -> None:
    """Save a table as CSV, so that ``read`` gives it back."""
    write_whole(path, [format_for(path, {".csv": table_csv})(table).encode()])


def table_csv(table: Situation) -> str:
    """The table as CSV text."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["agent", "weight", *table.issues])
    for agent, weight, ratings in zip(
        table.agents, table.agent_weights, table.ratings.rows(number_text), strict=True
    ):
        writer.writerow([agent, number_text(weight), *ratings])
    writer.writerow(["weight", "", *map(number_text, table.issue_weights)])
    return text.getvalue()
