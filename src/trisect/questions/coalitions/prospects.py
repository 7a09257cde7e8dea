"""Who would leave which coalition, by name, and where that can be worked out."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from trisect.base.errors import InputError, mention
from trisect.base.frozen import FrozenDict
from trisect.base.rationals import Mask
from trisect.games.coalitions.contest import Contest
from trisect.games.core import Game, few_candidates
from trisect.questions.core.results import degree_dict
from trisect.render.result import Json

MOST_CANDIDATES = 20_000
# The budget of a quick check, in cliques. Each costs 1, plus 1 for every 5,000 ratings of a table.
_QUICK_CANDIDATES, _RATINGS_PER_CANDIDATE = 1200, 5000


class Leaver(NamedTuple):
    """A member's payoff where it is, and in the coalition that it would leave for."""

    agent: str
    before: Fraction
    after: Fraction

    def to_dict(self) -> Json:
        return {
            "agent": self.agent,
            "before": degree_dict(self.before),
            "after": degree_dict(self.after),
        }


@dataclass(frozen=True)
class Prospect:
    """Whether a coalition holds, and what it pays each member.

    ``blocked_by`` has the members of its highest-ranked blocker, and ``leavers`` those who are in
    both. A coalition of the core has neither. Ranks are among all coalitions, and start at 1.
    """

    members: tuple[str, ...]
    rank: int
    payoffs: Mapping[str, Fraction]
    blocked_by: tuple[str, ...] | None = None
    blocker_rank: int | None = None
    leavers: tuple[Leaver, ...] = ()

    def to_dict(self) -> Json:
        return {
            "payoffs": [
                {"agent": agent, **degree_dict(payoff)} for agent, payoff in self.payoffs.items()
            ],
            "blocked_by": None if self.blocked_by is None else list(self.blocked_by),
            "leavers": [leaver.to_dict() for leaver in self.leavers],
        }


def all_candidates(contest: Contest, exhaustive: bool | None) -> Mask:
    """The cliques that stability compares. Too many, or a local search, are refused."""
    asked = mention("stability")
    if exhaustive is False:
        raise InputError(
            f"{asked} compares all coalitions, so it cannot be used with the local search.",
            option="stability",
        )
    cliques = few_candidates(contest.rules, MOST_CANDIDATES)
    if cliques is None:
        spare = f", or leave out {mention('oversized')}" if contest.rules.oversized else ""
        raise InputError(
            f"{asked} compares at most {MOST_CANDIDATES:,} coalitions, and here there are more. "
            f"Allow fewer with {mention('with_')}, {mention('without')} or "
            f"{mention('max_members')}, or merge agents with {mention('by')}{spare}.",
            option="stability",
        )
    return cliques


def quick_candidates(contest: Contest) -> Mask | None:
    """The cliques that stability compares, if that is little work."""
    cost_of_one = 1 + contest.ratings.steps.size / _RATINGS_PER_CANDIDATE
    return few_candidates(contest.rules, int(_QUICK_CANDIDATES / cost_of_one))


class Prospects:
    """Gives each coalition's ``Prospect``, from a game that knows agents only by index."""

    def __init__(self, game: Game, agents: tuple[str, ...]) -> None:
        self._game, self._agents = game, agents
        self._index = {offer.standing.members: at for at, offer in enumerate(game.offers)}

    @property
    def core(self) -> tuple[Prospect, ...]:
        """The coalitions that hold, best first."""
        return tuple(map(self._at, self._game.core))

    @property
    def cycle(self) -> tuple[Prospect, ...]:
        """Where none holds, some that block each other in a circle."""
        return tuple(map(self._at, self._game.cycle))

    def of(self, members: tuple[int, ...]) -> Prospect:
        """The prospect of a ranked clique."""
        return self._at(self._index[members])

    def _at(self, index: int) -> Prospect:
        here, blocker = self._game.offers[index].payoffs, self._game.blockers[index]
        members = self._names(here)
        payoffs = FrozenDict(dict(zip(members, here.values(), strict=True)))
        if blocker is None:
            return Prospect(members, index + 1, payoffs)
        there = self._game.offers[blocker].payoffs
        leavers = (Leaver(self._agents[at], here[at], there[at]) for at in here if at in there)
        return Prospect(
            members, index + 1, payoffs, self._names(there), blocker + 1, tuple(leavers)
        )

    def _names(self, members: Iterable[int]) -> tuple[str, ...]:
        return tuple(self._agents[member] for member in members)
