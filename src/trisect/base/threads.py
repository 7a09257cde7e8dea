"""Keeping the linear algebra library on one thread."""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import Any

# The limit holds for the whole process, so the first user sets it and the last one lifts it.
_LOCK = threading.Lock()
_LIMIT = ExitStack()
_USERS: set[object] = set()


@contextmanager
def single_threaded() -> Iterator[None]:
    """Limit BLAS to one thread. Small products gain nothing from more, and stall under load."""
    user = object()
    try:
        with _LOCK:
            _USERS.add(user)
            if len(_USERS) == 1:
                _LIMIT.enter_context(_controller().limit(limits=1, user_api="blas"))
        yield
    finally:
        with _LOCK:
            _USERS.discard(user)
            if not _USERS:
                _LIMIT.close()


@cache
def _controller() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
