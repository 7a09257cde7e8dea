"""Fields of a frozen dataclass that are worked out when they are first read."""

import threading
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar, cast

_Value = TypeVar("_Value")


class _Promise:
    """Computes once, however many threads ask. An attempt that is interrupted can be repeated."""

    def __init__(self, compute: Callable[[], object]) -> None:
        self._compute: Callable[[], object] | None = compute
        self._value: object = None
        self._lock = threading.Lock()

    def value(self) -> object:
        with self._lock:
            if self._compute is not None:
                self._value = self._compute()
                self._compute = None
        return self._value


def deferred(compute: Callable[[], _Value]) -> _Value:
    """A stand-in for a value. Its only use is as a field of a ``HasDeferredFields``."""
    return cast(_Value, _Promise(compute))


class HasDeferredFields:
    """No reader meets a stand-in: not by attribute, nor through ``vars``, a copy or a pickle."""

    # A type checker that saw this method would accept any attribute.
    if not TYPE_CHECKING:

        def __getattribute__(self, name: str) -> Any:
            found = super().__getattribute__(name)
            if name == "__dict__":
                found.update({field: _plain(value) for field, value in found.items()})
            return _plain(found)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self)


def work_out(holder: HasDeferredFields) -> None:
    """Compute every field now."""
    vars(holder)


def is_set(holder: HasDeferredFields, field: str) -> bool:
    """Whether a field is other than None, without computing it. No stand-in is for None."""
    return object.__getattribute__(holder, field) is not None


def _plain(value: object) -> object:
    return value.value() if isinstance(value, _Promise) else value
