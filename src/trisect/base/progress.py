"""How long work tells its caller how far it is. The library itself never prints."""

from collections.abc import Callable
from typing import TypeAlias

Progress: TypeAlias = Callable[[str, int, int], None]
"""Called with what is being done, how much of it is done, and how much there is."""


def silently(_task: str, _done: int, _total: int) -> None:
    """Report to nobody."""
