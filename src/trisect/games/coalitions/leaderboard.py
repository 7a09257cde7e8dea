"""The best cliques so far, ranked in exact arithmetic."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from trisect.base.rationals import Mask
from trisect.games.coalitions.question import Question, Standing
from trisect.games.coalitions.screen import Estimates, Screen
from trisect.parameters import Measure


@dataclass
class Leaderboard:
    """Boards merge in any order to the same result, so blocks can run anywhere."""

    top: int
    standings: list[Standing] = field(default_factory=list)
    examined: int = 0
    unranked: int = 0

    @property
    def last(self) -> Standing | None:
        """The standing to beat, once the board is full."""
        return self.standings[-1] if self.top and len(self.standings) == self.top else None

    def enter(self, standings: Iterable[Standing]) -> None:
        """Add cliques, of which some may be on the board already."""
        for standing in standings:
            at = bisect_left(self.standings, standing)
            if self.standings[at : at + 1] != [standing]:
                self.standings.insert(at, standing)
        if self.top:
            del self.standings[self.top :]

    def merge(self, other: "Leaderboard") -> None:
        """Take in the result of a block."""
        self.enter(other.standings)
        self.examined += other.examined
        self.unranked += other.unranked

    def settle(self, estimates: Estimates, question: Question, screen: Screen) -> None:
        """Rank exactly each clique that could enter, the most promising first."""
        estimates = estimates.rows(self._could_enter(estimates, question, screen))
        cliques, scores, orders = estimates
        table_order = np.packbits(~cliques, axis=1).T[::-1]
        promise = np.lexsort((*table_order, cliques.sum(axis=1), -orders, -scores.round(10)))
        estimates, step = estimates.rows(promise), self.top or len(promise)
        while len(estimates.scores):
            members = (tuple(np.flatnonzero(row).tolist()) for row in estimates.cliques[:step])
            standings = [question.standing(clique) for clique in members]
            self.unranked += standings.count(None)
            self.enter(filter(None, standings))
            estimates = estimates.rows(slice(step, None))
            estimates = estimates.rows(self._could_enter(estimates, question, screen))
            step *= 2

    def _could_enter(self, estimates: Estimates, question: Question, screen: Screen) -> Mask:
        cliques, scores, orders = estimates
        last = self.last
        if last is None:
            return np.ones(len(scores), dtype=bool)
        lead = scores - float(last.score)
        close = np.abs(lead) <= screen.error
        # A close clique ties at best if no score is higher, or if unequal ones are further apart.
        is_perfect = last.score == (question.measure is Measure.CONSISTENCY)
        spacing = 1 / (screen.denominator * last.score.denominator) if screen.denominator else 0
        if not is_perfect and spacing <= 2 * screen.error:
            return np.asarray(close | (lead > 0))
        rival = np.zeros(cliques.shape[1], dtype=bool)
        rival[list(last.members)] = True
        is_earlier = cliques[np.arange(len(cliques)), (cliques != rival).argmax(axis=1)]
        size_lead, order_lead = last.size - cliques.sum(axis=1), orders + last.lost_order
        wins_tie = (order_lead > 0) | ((order_lead == 0) & (2 * size_lead + is_earlier > 0))
        return np.where(close, wins_tie, lead > 0)
