"""What the search asks of each clique, and the exact answer."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from trisect.analyses.core.setting import Setting
from trisect.analyses.core.study import Study
from trisect.engine.optimum import optimum
from trisect.engine.ties import Ties
from trisect.games.coalitions.rules import Rules
from trisect.parameters import Measure


class Standing(NamedTuple):
    """A ranked clique. These sort best first."""

    lost_score: Fraction
    lost_order: int
    size: int
    members: tuple[int, ...]

    @property
    def score(self) -> Fraction:
        """The best score of its strategies."""
        return -self.lost_score


@dataclass(frozen=True)
class Question:
    """All that a block of the search needs. ``top`` cliques are kept, or all if it is 0."""

    setting: Setting
    rules: Rules
    top: int

    @property
    def measure(self) -> Measure:
        """The measure that ranks."""
        return self.setting.parameters.main_measure

    @property
    def or_more(self) -> bool:
        """Whether a strategy may have more than ``order`` issues."""
        return self.setting.parameters.order is None

    @property
    def order(self) -> int:
        """The size asked of a strategy. It is fixed once, so that absence is not rewarded."""
        parameters = self.setting.parameters
        return parameters.order or parameters.min_order(len(self.setting.issues))

    def answer(self, members: tuple[int, ...]) -> tuple[Study, Ties | None]:
        """A clique's best strategies of the size asked for, if it has any."""
        study = Study.on(self.setting, np.array(members), quorum=True)
        if not len(study.issues):
            return study, None
        return study, optimum(study.problem(self.measure), self.order, or_more=self.or_more)

    def standing(self, members: tuple[int, ...]) -> Standing | None:
        """Where a clique ranks."""
        _, best = self.answer(members)
        return Standing(-best.score, -len(best.issues), len(members), members) if best else None
