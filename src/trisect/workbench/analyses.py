"""The views of a question, and the one call of the library behind each."""

from collections.abc import Callable
from typing import Any, NamedTuple

import trisect
from trisect.base.mentions import mention
from trisect.questions.coalitions.options import SearchOptions
from trisect.questions.core.options import Options
from trisect.questions.deal.function import DealOptions
from trisect.questions.power.function import PowerOptions
from trisect.questions.relations.function import RelationOptions
from trisect.workbench.question import Question

_MOST_AGENTS_RELATED = 600
_MOST_CELLS_JITTERED = 20_000


class View(NamedTuple):
    """``name`` also names its template. It ignores the options in ``passes_over``."""

    name: str
    title: str
    command: str
    kind: type
    analysis: Callable[..., Any]
    passes_over: tuple[str, ...] = ()

    @property
    def path(self) -> str:
        """The view's address, without a question."""
        return "/" if self.name == "package" else f"/{self.name}"

    @property
    def takes(self) -> tuple[str, ...]:
        """The keywords of a question that bear on it."""
        return tuple(name for name in self.kind.__annotations__ if name not in self.passes_over)

    def own(self, question: Question) -> Question:
        """The part of a question that this view answers."""
        return question.having(**dict.fromkeys(set(question.allowed) - set(self.takes)))


def _relations(table: trisect.Situation, **options: Any) -> trisect.Relations:
    if len(table.agents) > _MOST_AGENTS_RELATED and not {"by", "where"} & options.keys():
        raise trisect.InputError(
            f"The page compares at most {_MOST_AGENTS_RELATED} agents in pairs, and the table has "
            f"{len(table.agents):,}. Choose a column under {mention('by')}."
        )
    return trisect.relations(table, **options)


def _stability(table: trisect.Situation, **options: Any) -> trisect.Sweep:
    is_small = table.ratings.steps.size <= _MOST_CELLS_JITTERED
    usual: dict[str, Any] = {"measure": "consistency", "jitter": "20%" if is_small else None}
    return trisect.sweep(table, **usual | options)


def _with_figures(table: trisect.Situation, **options: Any) -> trisect.Solution:
    solution = trisect.solve(table, **options)
    solution.blocks()  # Reading the counts and the advice computes them.
    return solution


PACKAGE = View("package", "Package", "solve", Options, trisect.solve)
FIGURES = View("figures", "The figures", "solve", Options, _with_figures)
_OF_PACKAGES = Options.__annotations__.keys() - DealOptions.__annotations__.keys()
TABS = (
    PACKAGE,
    View("deal", "Fair deal", "deal", DealOptions, trisect.deal),
    View("coalitions", "Coalitions", "coalitions", SearchOptions, trisect.coalitions),
    View("power", "Power", "power", PowerOptions, trisect.power),
    View(
        "alliances",
        "Alliances",
        "relations",
        RelationOptions,
        _relations,
        ("clique", "time_limit", *_OF_PACKAGES),
    ),
    View("stability", "How stable", "sweep", Options, _stability, ("joint",)),
)
VIEWS = {view.name: view for view in (*TABS, FIGURES)}
