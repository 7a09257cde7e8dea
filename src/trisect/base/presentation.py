"""Lets tables and results offer views of themselves without importing the views."""

from collections.abc import Callable
from typing import Any, ClassVar


class Presentable:
    """Something that makes a data frame, and displays in Jupyter."""

    _view: ClassVar[Callable[[str], Any]]
    """Gives the module that does the work. The package sets it, since it knows every layer."""

    def to_frame(self, backend: str = "polars") -> Any:
        """The main table, as a ``"polars"`` or a ``"pandas"`` data frame."""
        return Presentable._view("frames").frame_of(self, backend)

    def _repr_html_(self) -> str:
        return str(Presentable._view("notebook").html_of(self))
