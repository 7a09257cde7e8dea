"""The further chambers in force: the table's own, unless the address names others, or none."""

from collections.abc import Sequence
from dataclasses import replace

from trisect import InputError, Situation
from trisect.base.errors import quote
from trisect.base.exact import to_fraction
from trisect.base.frozen import FrozenDict
from trisect.base.names import Directory, joined_line
from trisect.base.option import about, one_or_many
from trisect.table.quota import chamber_entries, quotas_by_column, to_seats
from trisect.workbench.query import Query


def entries_of(table: Situation) -> tuple[str, ...]:
    """The table's own chambers, each as ``COLUMN`` or ``COLUMN=QUOTA``."""
    return chamber_entries(table.origin.chambers, "")


def having(table: Situation, entries: Sequence[str]) -> Situation:
    """An edited or restored table with these chambers, so that its commands name them."""
    if not entries:
        return table
    chambers, options = FrozenDict(quotas_by_column(entries)), FrozenDict({"chamber": entries})
    return table.with_origin(replace(table.origin, chambers=chambers, options=options))


def in_force(table: Situation, query: Query) -> dict[str, str | None]:
    """Each ticked chamber's column, with its quota as typed, or None for a majority."""
    if "chamber" not in query:
        return dict(table.origin.chambers)
    columns, quotas = Directory(list(table.attributes), "column"), {}
    for entry in query.all("chamber"):
        name, quota = entry, ""
        if not columns.matches(entry):  # A column's own name may hold an equals sign.
            name, _, quota = entry.rpartition("=")
        if columns.matches(name):
            quotas[columns.spelt(name)] = quota or None
    return quotas


def check_quotas(table: Situation, query: Query) -> None:
    """Refuse a quota that is no number. The library would take it for part of a column's name."""
    for column, quota in in_force(table, query).items():
        if quota:
            with about("chamber"):
                to_fraction(quota, f"The quota of {quote(column)}")


def as_asked(table: Situation, query: Query) -> Situation:
    """The table without its unticked chambers. Its command still ignores their columns."""
    origin, kept = table.origin, in_force(table, query)
    if not (dropped := [name for name in origin.chambers if name not in kept]):
        return table
    options = {name: each for name, each in origin.options.items() if name != "chamber"}
    if unmarked := [joined_line([each.name]) for each in origin.columns if each.name in dropped]:
        options["ignore"] = [*one_or_many(options.get("ignore") or ()), *unmarked]
    return table.with_origin(replace(origin, chambers=FrozenDict({}), options=FrozenDict(options)))


def holds_seats(cells: Sequence[str]) -> bool:
    """Whether a column could be a chamber, once its empty cells are filled in."""
    try:
        return sum(to_seats(text, "") for text in set(cells) - {""}) > 0
    except InputError:
        return False
