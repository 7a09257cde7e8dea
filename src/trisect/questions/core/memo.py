"""Sharing work between the variants of one study, such as the points of a sweep."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar, cast

from trisect.parameters import Measure
from trisect.questions.core.study import Study

_Value = TypeVar("_Value")


class Memo:
    """A cache for one clique and one table. A key must hold all else that its value depends on."""

    def __init__(self) -> None:
        self._values: dict[Hashable, Any] = {}

    def cached(self, key: Hashable, compute: Callable[..., _Value], *arguments: Any) -> _Value:
        """The value under this key, which is computed now if there is none."""
        if key not in self._values:
            self._values[key] = compute(*arguments)
        return cast(_Value, self._values[key])

    def shared(self, key: Hashable, value: _Value) -> _Value:
        """The first value that was given under this key. So a ``Deferred`` is computed once."""
        return cast(_Value, self._values.setdefault(key, value))


def ratings_key(study: Study) -> bytes:
    """The cache key of the clique's positions R. The margins matter only through them."""
    return study.ratings.astype("int8").tobytes()


def problem_key(study: Study, measure: Measure) -> Hashable:
    """The cache key of a study's problem. NM depends on R only through what is barred."""
    setting = study.setting
    uses_ratings = measure is Measure.CONSISTENCY or len(setting.veto) or setting.needs_positions
    ratings = ratings_key(study) if uses_ratings else None
    return measure, ratings, setting.required.tobytes(), setting.veto.tobytes()
