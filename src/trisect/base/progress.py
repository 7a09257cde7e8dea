"""How long work tells its caller how far it is. The library itself never prints."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeAlias, TypeVar

_Value = TypeVar("_Value")
Progress: TypeAlias = Callable[[str, int, int], None]
"""Called with what is being done, how much of it is done, and how much there is."""


@contextmanager
def set_to(variable: ContextVar[_Value], value: _Value) -> Iterator[None]:
    """Give a variable this value within the block, and its old one after."""
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


def silently(_task: str, _done: int, _total: int) -> None:
    """Report to nobody."""


_ASK: ContextVar[Callable[[], None] | None] = ContextVar("ask", default=None)


@contextmanager
def stoppable_by(ask: Callable[[], None]) -> Iterator[None]:
    """Ctrl-C reaches only the main thread. In another, ``ask`` may raise KeyboardInterrupt."""
    with set_to(_ASK, ask):
        yield


def stop_if_asked() -> None:
    """For long work that has no progress to report."""
    if ask := _ASK.get():
        ask()
