"""Tables and results as data frames."""

from typing import Any

from trisect.analyses.core.results import Result
from trisect.base.errors import InputError, quote
from trisect.table.situation import Situation
from trisect.views.export.results import situation_table, tables_of


def frame_of(subject: Situation | Result, backend: str) -> Any:
    """The subject's main table."""
    table = situation_table(subject) if isinstance(subject, Situation) else next(tables_of(subject))
    header, *rows = table.flat()
    names: list[str] = []
    for name in map(str, header):
        # An issue may be called what one of our own columns is.
        names.append(name if name not in names else f"{name} ({len(names) + 1})")
    if backend == "pandas":
        import pandas

        return pandas.DataFrame(rows, columns=names)
    if backend != "polars":
        raise InputError(f"The backend must be polars or pandas, not {quote(backend)}.")
    import polars

    return polars.DataFrame(rows, schema=names, orient="row", infer_schema_length=None)
