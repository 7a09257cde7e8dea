"""Lets tables and results offer views of themselves without importing the views.

``trisect.views.notebook`` registers the implementations.
"""

from functools import singledispatch
from typing import Any


@singledispatch
def as_frame(subject: object, backend: str | None) -> Any:
    """A data frame of the subject."""
    raise TypeError(f"No data frame is registered for {type(subject).__name__}.")


@singledispatch
def as_html(subject: object) -> str:
    """An HTML fragment of the subject."""
    raise TypeError(f"No HTML is registered for {type(subject).__name__}.")


class Presentable:
    """Something that makes a data frame, and displays in Jupyter."""

    def to_frame(self, backend: str | None = None) -> Any:
        """A ``"polars"`` data frame by default, or a ``"pandas"`` one. Degrees are floats here."""
        return as_frame(self, backend)

    def _repr_html_(self) -> str:
        return as_html(self)
