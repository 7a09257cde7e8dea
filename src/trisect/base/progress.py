"""How long work tells its caller how far it is, and learns when to stop. It never prints."""

import math
import time
from collections.abc import Callable, Iterable, Iterator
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
    """The progress hook that does nothing."""


_ASK: ContextVar[Callable[[], None] | None] = ContextVar("ask", default=None)


@contextmanager
def stoppable_by(ask: Callable[[], None]) -> Iterator[None]:
    """Within the block, ``stop_if_asked`` calls ``ask``, which may raise KeyboardInterrupt.

    That is how work on another thread is cancelled, since Ctrl-C reaches only the main one.
    """
    with set_to(_ASK, ask):
        yield


def stop_if_asked() -> None:
    """A cancellation point: raises if the caller has asked, through ``stoppable_by``, to stop."""
    if ask := _ASK.get():
        ask()


def stoppably(items: Iterable[_Value], every: int = 1) -> Iterator[_Value]:
    """The items, with a ``stop_if_asked`` between each batch of so many and the next."""
    for at, item in enumerate(items):
        if at and not at % every:
            stop_if_asked()
        yield item


class OutOfTimeError(Exception):
    """The deadline of ``ending_at`` has passed."""


@contextmanager
def ending_at(deadline: float) -> Iterator[None]:
    """Within the block, ``stop_if_asked`` also raises ``OutOfTimeError`` from then on."""
    outer = _ASK.get()

    def ask() -> None:
        if outer:
            outer()
        if time.monotonic() >= deadline:
            raise OutOfTimeError

    with stoppable_by(ask):
        yield


_SHARED_DEADLINE: ContextVar[float] = ContextVar("shared_deadline", default=math.inf)


def deadline_after(seconds: float) -> float:
    """When a search with this time limit must end, by ``time.monotonic``."""
    return min(time.monotonic() + seconds, _SHARED_DEADLINE.get())


@contextmanager
def sharing_time_limit(seconds: float) -> Iterator[None]:
    """The searches within the block have this long together, and not each."""
    with set_to(_SHARED_DEADLINE, deadline_after(seconds)):
        yield
