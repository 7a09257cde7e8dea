"""The keywords that all analyses share. Each is the plain name of a flag."""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from typing import TypeAlias

from trisect.base.exact import Number
from trisect.base.names import NameList
from trisect.readers.options import ReadOptions
from trisect.table.situation import Situation
from trisect.weighting import WeightSource

TableSource: TypeAlias = Situation | str | PathLike[str]
"""A table, or anything that ``read`` takes."""


class TableOptions(ReadOptions, total=False):
    """How to read the table, and weights in place of its own: numbers, a file or a method."""

    agent_weights: WeightSource | None
    issue_weights: WeightSource | None


class ModelOptions(TableOptions, total=False):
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
    require: NameList | None
    exclude: NameList | None
    veto: NameList | None


class Options(ModelOptions, total=False):
    """The clique, by its members' names or by attributes such as ``{"party": "democrat"}``."""

    clique: NameList | None
    joint: bool
    time_limit: Number | None
    where: str | Iterable[str] | Mapping[str, object] | None
