"""What frozen objects hold: a read-only mapping, and fields that are worked out when first read."""

import threading
from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields
from functools import partial
from typing import Any, Generic, TypeVar, cast

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")
_Class = TypeVar("_Class", bound=type)


class FrozenDict(Mapping[_Key, _Value]):
    """A read-only copy of a mapping. Unlike a mapping proxy, it can be pickled and hashed."""

    def __init__(self, items: Mapping[_Key, _Value]) -> None:
        self._items = dict(items)

    def __getitem__(self, key: _Key) -> _Value:
        return self._items[key]

    def __iter__(self) -> Iterator[_Key]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __hash__(self) -> int:
        return hash(frozenset(self._items.items()))

    def __repr__(self) -> str:
        return repr(self._items)


class Deferred(Generic[_Value]):
    """A lazy value, computed once however many threads ask, and tried again if interrupted."""

    def __init__(self, compute: Callable[..., _Value], *arguments: Any) -> None:
        self._compute: Callable[[], _Value] | None = partial(compute, *arguments)
        self._lock = threading.Lock()

    def value(self) -> _Value:
        """The value, which is computed now unless it has been."""
        with self._lock:
            if self._compute is not None:
                self._value = self._compute()
                self._compute = None
        return self._value

    def as_field(self) -> _Value:
        """This object, typed as its value, to be stored in a field that ``deferring`` names."""
        return cast(_Value, self)


def deferring(*names: str) -> Callable[[_Class], _Class]:
    """These fields of a frozen dataclass may be given a ``Deferred``, and read as its value."""

    def decorated(kind: _Class) -> _Class:
        for name in names:
            held = property(partial(_read, name), partial(_hold, name))
            held.__doc__ = None  # Or help() would show that of partial.
            setattr(kind, name, held)
        kind.__getstate__ = values_of  # type: ignore[assignment,method-assign]
        return kind

    return decorated


def values_of(holder: Any) -> dict[str, Any]:
    """Every field of a dataclass, computed now. A copy or a pickle holds these."""
    return {field.name: getattr(holder, field.name) for field in fields(holder)}


def _hold(name: str, holder: object, held: object) -> None:
    vars(holder)[name] = held


def _read(name: str, holder: object) -> object:
    held = vars(holder)[name]
    return held.value() if isinstance(held, Deferred) else held
