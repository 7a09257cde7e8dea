"""An optimum for the stances after Sun et al. 2016 and 2020, and Lang, Luo and Yao 2020.

Liu, Hu and Lang say that those models have one, and not what it is. Ours is the non-empty strategy
with the most supporters among all agents, on the ratings as they stand. Every strategy is tried.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple, Unpack

import numpy as np

from trisect.base.data_table import Cell, DataTable
from trisect.base.errors import InputError
from trisect.base.exact import Number
from trisect.base.option import checked, documented
from trisect.base.phrases import counted
from trisect.base.progress import Progress, silently
from trisect.base.rationals import Indices, Integers
from trisect.questions.compare.account import ISSUES, Account, Case, SupportOptions, some
from trisect.questions.compare.stances import StanceModel, stance_models
from trisect.questions.core.options import TableOptions, TableSource
from trisect.questions.core.setting import weighted_table
from trisect.render.result import Json
from trisect.table.situation import Situation

_MOST_ISSUES = 20
_MOST_TESTS = 2**32
_MOST_LISTED = 100
_NOTE = (
    "The most supported strategy is on the outline of Sun and Lang, and its formula is trisect's "
    "own. It takes the ratings as they stand, and by inclusion an agent can support a strategy "
    "while it is for nothing in it."
)


class MostSupported(NamedTuple):
    """``strategies`` has the first 100 of the ``ties``: the shortest first, then in table order."""

    supporters: int
    strategies: tuple[tuple[str, ...], ...]
    ties: int

    def to_dict(self) -> Json:
        return self._asdict() | {"strategies": list(map(list, self.strategies))}


class _TooLargeError(InputError):
    """There are too many strategies to try."""


@documented
def most_supported_after_sun(
    table: TableSource, stance_share: Number | None = 1, **options: Unpack[TableOptions]
) -> MostSupported:
    """The strategy that most agents support by ``stances_after_sun``, for up to 20 issues.

    The outline is that of Sun et al. 2016 and 2020, and the formula is trisect's own.

    >>> most_supported_after_sun("example:middle-east")
    MostSupported(supporters=5, strategies=(('t1', 't2', 't5'), ('t1', 't2', 't4', 't5')), ties=2)
    """
    share = 1 if stance_share is None else stance_share
    return _asked(table, {**options, "stance_share": share}, by_coverage=False)


@documented
def most_supported_after_lang(
    table: TableSource, stance_share: Number | None = "1/2", **options: Unpack[TableOptions]
) -> MostSupported:
    """The strategy that most agents support by ``stances_after_lang``, for up to 20 issues.

    The outline is that of Lang, Luo and Yao 2020, and the formula is trisect's own.
    """
    return _asked(table, {**options, "stance_share": stance_share}, by_coverage=True)


def accounts(case: Case) -> Iterator[Account]:
    """The optimum of each stance model, over the issues that are not excluded."""
    setting, models = case.study.setting, stance_models(case.given["stance_share"])
    progress = case.given["progress"] or silently
    try:
        optima = [_find(setting.table, setting.issues, model, progress) for model in models]
    except _TooLargeError as error:
        glances = tuple(model.glance("Its own optimum is not sought.") for model in models)
        yield Account("most_supported", None, None, notes=(error.reason,), glances=glances)
        return
    for model, found in zip(models, optima, strict=True):
        first = found.strategies[0]
        row: list[Cell] = [model.name, found.supporters, first, found.ties]
        title = "The most supported strategy (our formula)"
        table = DataTable(title, ["after", "supporters", ISSUES, "ties"], [row])
        answer = f"Its own optimum has {found.supporters:,} for it: {some(first, 'issue')}."
        yield Account(
            model.key,
            found,
            found.to_dict(),
            tables=(table,),
            family="most_supported",
            glances=(model.glance(answer),),
            assumptions=(_NOTE,),
        )


def _asked(source: TableSource, keywords: dict[str, Any], *, by_coverage: bool) -> MostSupported:
    given = checked(keywords, SupportOptions)
    table, _ = weighted_table(source, given)
    model = StanceModel("", given["stance_share"], by_coverage)
    return _find(table, np.arange(len(table.issues)), model, given["progress"] or silently)


def _find(
    table: Situation, issues: Indices, model: StanceModel, progress: Progress
) -> MostSupported:
    """Try every strategy, each as a bit mask whose highest bit is the first issue."""
    if len(issues) > _MOST_ISSUES:
        raise _TooLargeError(
            f"The most supported strategy is sought among at most {_MOST_ISSUES} issues."
        )
    bits = 1 << np.arange(len(issues))[::-1]
    steps = table.ratings.on_issues(issues).steps
    sides = np.column_stack([(steps > 0) @ bits, (steps < 0) @ bits])
    kinds, heads = np.unique(sides, axis=0, return_counts=True)
    if len(kinds) << len(issues) > _MOST_TESTS:
        raise _TooLargeError(
            f"The most supported strategy is not sought: {counted(len(issues), 'issue')} allow at "
            f"most {_MOST_TESTS >> len(issues):,} different rows of ratings."
        )
    supporters = _supporters(kinds, heads, len(issues), model, progress)
    most = supporters[1:].max()  # Strategy 0 is the empty one.
    tied = 1 + np.flatnonzero(supporters[1:] == most)
    first = tied[np.lexsort((-tied, np.bitwise_count(tied)))[:_MOST_LISTED]]
    names = (tuple(table.issues[at] for at in issues[(each & bits) > 0]) for each in first)
    return MostSupported(int(most), tuple(names), len(tied))


def _supporters(
    kinds: Integers, heads: Integers, issues: int, model: StanceModel, progress: Progress
) -> Integers:
    """How many agents support each strategy, from the two sides of each kind of agent."""
    low_bits = issues // 2
    highs, lows = np.arange(1 << (issues - low_bits)) << low_bits, np.arange(1 << low_bits)

    def shared_with(side: int) -> Integers:
        """How many issues of a side each strategy holds."""
        return np.ravel(np.bitwise_count(highs & side)[:, None] + np.bitwise_count(lows & side))

    needed = np.array([math.ceil(model.share * whole) for whole in range(issues + 1)], np.uint8)
    by_size = needed[shared_with((1 << issues) - 1)]
    heads = heads.astype(np.min_scalar_type(heads.sum()))
    supporters = np.zeros(1 << issues, dtype=heads.dtype)
    for done, (sides, count) in enumerate(zip(kinds.tolist(), heads, strict=True)):
        progress("Seeking the most supported strategy", done, len(kinds))
        supports, opposes = (
            shared_with(side) >= (by_size if model.by_coverage else needed[side.bit_count()])
            for side in sides
        )
        supporters += count * (supports & ~opposes)
    return supporters
