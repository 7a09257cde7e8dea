"""The keywords that all analyses share. Each is the plain name of a flag."""

import difflib
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from typing import TypeAlias, TypedDict

from trisect.exact import Number
from trisect.names import NameList
from trisect.parameters import THRESHOLDS
from trisect.situation import Situation
from trisect.weighting import WeightSource

TableSource: TypeAlias = Situation | str | PathLike[str]
"""A table, or anything that ``read`` takes."""


class WeightOptions(TypedDict, total=False):
    """Weights in place of the table's: numbers, a two-column file, or a method's name."""

    agent_weights: WeightSource | None
    issue_weights: WeightSource | None


class ModelOptions(WeightOptions, total=False):
    """Everything but the choice of the clique. None means the default."""

    measure: str | None
    support_margin: Number | None
    oppose_margin: Number | None
    min_consistency: Number | None
    max_conflict: Number | None
    min_agent_share: Number | None
    min_issue_share: Number | None
    order: int | str | None
    consistency_bands: str | Sequence[Number] | None
    conflict_bands: str | Sequence[Number] | None
    missing: str | None
    min_coverage: Number | None


class Options(ModelOptions, total=False):
    """The clique, by its members' names or by attributes such as ``{"party": "democrat"}``."""

    clique: NameList | None
    where: str | Iterable[str] | Mapping[str, object] | None


def check_keywords(given: Iterable[str], known: Iterable[str]) -> None:
    """Refuse a misspelt keyword, as Python does for a function that lists its own."""
    plain_names = {threshold.alias: name for name, threshold in THRESHOLDS.items()}
    known = sorted(known)
    for keyword in given:
        if keyword not in known:
            close = difflib.get_close_matches(plain_names.get(keyword.rstrip("_"), keyword), known)
            hint = f" Did you mean {close[0]!r}?" if close else ""
            raise TypeError(f"Unexpected keyword argument {keyword!r}.{hint}")
