"""Sharing work between the variants of one study, such as the points of a sweep."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from trisect.base.frozen import Deferred
from trisect.parameters import Measure
from trisect.questions.core.study import Study

_Value = TypeVar("_Value")


class Memo:
    """Values by a key that holds all that they depend on, given one clique and one table."""

    def __init__(self) -> None:
        self._values: dict[Hashable, Deferred[Any]] = {}

    def deferred(
        self, key: Hashable, compute: Callable[..., _Value], *arguments: Any
    ) -> Deferred[_Value]:
        """The one computation that all share who ask under this key."""
        return self._values.setdefault(key, Deferred(compute, *arguments))

    def once(self, key: Hashable, compute: Callable[..., _Value], *arguments: Any) -> _Value:
        """Its value, now."""
        return self.deferred(key, compute, *arguments).value()


def ratings_key(study: Study) -> bytes:
    """R, as a key. The margins matter only through it."""
    return study.ratings.astype("int8").tobytes()


def problem_key(study: Study, measure: Measure) -> Hashable:
    """All that a study's problem depends on. NM depends on R only through what is barred."""
    setting = study.setting
    uses_ratings = measure is Measure.CONSISTENCY or len(setting.veto) or setting.needs_positions
    ratings = ratings_key(study) if uses_ratings else None
    return measure, ratings, setting.required.tobytes(), setting.veto.tobytes()
