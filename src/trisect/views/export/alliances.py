"""The table of alliances, which ``relations`` and ``compare`` share."""

from trisect.analyses.relations import Relations
from trisect.views.export.table import DataTable


def alliances_table(found: Relations, title_ending: str = "") -> DataTable:
    """A row per alliance. The title tells whether these are all."""
    title = ("Alliances" if found.complete else "Some alliances") + title_ending
    return DataTable(title, ["size", "alliance"], ([len(each), each] for each in found.alliances))
