"""The largest input that is read. Each limit is checked before its memory is taken."""

from trisect.base.errors import InputError, mention

MAX_AGENTS = 2_000_000
MAX_ISSUES = 100_000
MAX_CELLS = 200_000_000
MAX_BYTES = 2_000_000_000

# Room for a header, names, weights and labels, in a file whose layout is not yet known.
_MARGIN = 3
_ROOM_FOR_ATTRIBUTES = 100


def check_bytes(size: int, source: str) -> None:
    """Refuse a file that is, or unpacks to, too much."""
    if size > MAX_BYTES:
        raise InputError(f"{source} holds more than the limit of 2 GB unpacked.")


def check_table(agents: int, issues: int, source: str) -> None:
    """Refuse a table with too many agents, issues or cells."""
    for count, limit, what in (
        (agents, MAX_AGENTS, "agents"),
        (issues, MAX_ISSUES, "issues"),
        (agents * issues, MAX_CELLS, f"cells ({agents:,} agents × {issues:,} issues)"),
    ):
        if count > limit:
            raise InputError(f"{source} has {count:,} {what}, above the limit of {limit:,}.")


def check_grid(rows: int, columns: int, source: str, *, long: bool, transposed: bool) -> None:
    """Refuse a grid that no layout could bring within the limits. A long one has a row per cell."""
    longest = max(columns, 0 if long else rows) - _MARGIN
    if longest > MAX_AGENTS or max(rows - _MARGIN, 1) * max(columns - _MARGIN, 1) > MAX_CELLS:
        raise InputError(
            f"{source} has {rows:,} rows and {columns:,} columns, above the limits of "
            f"{MAX_AGENTS:,} agents and {MAX_CELLS:,} cells."
        )
    lines, what = (rows, "rows") if transposed else (columns, "columns")
    if lines > MAX_ISSUES + _ROOM_FOR_ATTRIBUTES:
        raise InputError(
            f"{source} has {lines:,} {what}, above the limit of {MAX_ISSUES:,} issues. "
            f"If they are agents, {'leave out' if transposed else 'give'} "
            f"{mention('transpose', True)}."
        )
