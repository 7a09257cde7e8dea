"""Settings that hold for one block of one thread."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

_Value = TypeVar("_Value")


@contextmanager
def set_to(variable: ContextVar[_Value], value: _Value) -> Iterator[None]:
    """Give a variable this value within the block, and its old one after."""
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)
