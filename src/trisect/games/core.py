"""Which cliques hold together: the core of the hedonic game among the ranked cliques.

A clique blocks another if they share a member, and every shared member has a strictly higher
payoff in it. The core is the cliques that none blocks, and it can be empty.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from trisect.base.progress import Progress
from trisect.base.rationals import Integers, Mask, Rationals
from trisect.base.threads import single_threaded
from trisect.games.coalitions.candidates import Tree
from trisect.games.coalitions.contest import Contest, Rules, Standing
from trisect.games.coalitions.execution import Runner

_CLIQUES_PER_BLOCK = 128
_OUTSIDER = -1


class Offer(NamedTuple):
    """A ranked clique, and the payoff of each of its members."""

    standing: Standing
    payoffs: dict[int, Fraction]


@dataclass(frozen=True)
class Game:
    """All ranked cliques, best first, and the index of each one's highest-ranked blocker."""

    offers: Sequence[Offer]
    blockers: Sequence[int | None]

    @classmethod
    def among(cls, cliques: Mask, contest: Contest, runner: Runner, progress: Progress) -> "Game":
        """Solve each of these cliques exactly, and set each against all the others."""
        starts = range(0, len(cliques), _CLIQUES_PER_BLOCK)
        blocks = (
            partial(_offers, contest, cliques[start : start + _CLIQUES_PER_BLOCK])
            for start in starts
        )
        offers: list[Offer] = []
        for done, found in enumerate(runner.results(blocks), 1):
            offers += found
            progress("Finding each member's payoffs", done, len(starts))
        offers.sort(key=lambda offer: contest.rank_by.key(offer.standing))
        return cls(offers, _first_blockers(_levels(offers, cliques.shape[1]), progress))

    @property
    def core(self) -> list[int]:
        """The cliques that none blocks."""
        return [clique for clique, blocker in enumerate(self.blockers) if blocker is None]

    @property
    def cycle(self) -> list[int]:
        """Where the core is empty, cliques of which each is blocked by the next, in a circle.

        Every clique then has a blocker, so the walk from the first must come round.
        """
        if self.core or not self.offers:
            return []
        step_at: dict[int, int] = {}
        clique: int | None = 0
        while clique not in step_at:
            assert clique is not None
            step_at[clique] = len(step_at)
            clique = self.blockers[clique]
        return list(step_at)[step_at[clique] :]


def few_candidates(rules: Rules, most: int) -> Mask | None:
    """All the cliques that the rules allow, or None as soon as there are more than ``most``."""
    batches, count = [np.zeros((0, len(rules.weights)), dtype=bool)], 0
    for batch in Tree(rules).all_candidates():
        batches.append(batch)
        count += len(batch)
        if count > most:
            return None
    return np.concatenate(batches)


@single_threaded()
def _offers(contest: Contest, cliques: Mask) -> list[Offer]:
    return [
        Offer(outcome.standing, dict(zip(outcome.members.tolist(), outcome.payoffs, strict=True)))
        for outcome in map(contest.outcome, cliques)
        if outcome is not None
    ]


def _levels(offers: Sequence[Offer], agents: int) -> Integers:
    """By agent and clique, integers that compare as the payoffs do. An outsider's is lowest."""
    members = np.zeros((len(offers), agents), dtype=bool)
    for row, offer in zip(members, offers, strict=True):
        row[list(offer.payoffs)] = True
    payoffs = Rationals.of(payoff for offer in offers for payoff in offer.payoffs.values())
    levels = np.full(members.shape, _OUTSIDER, dtype=np.int32)
    levels[members] = np.unique(payoffs.ranks(), return_inverse=True)[1]
    return np.ascontiguousarray(levels.T)


def _first_blockers(levels: Integers, progress: Progress) -> list[int | None]:
    """The highest-ranked blocker of each clique, or None.

    Each rival, in rank order, is set against the cliques that no earlier one blocks.
    """
    cliques = levels.shape[1]
    blockers: list[int | None] = [None] * cliques
    unblocked, their_levels = np.arange(cliques), levels
    for rival, offered in enumerate(levels.T):
        members = np.flatnonzero(offered != _OUTSIDER)
        present = their_levels[members]
        # An outsider's level is the lowest, so only the shared members can fail to gain.
        all_gain = (present < offered[members, None]).all(axis=0)
        share_a_member = (present != _OUTSIDER).any(axis=0)
        blocked = all_gain & share_a_member
        if blocked.any():
            for clique in unblocked[blocked].tolist():
                blockers[clique] = rival
            unblocked, their_levels = unblocked[~blocked], their_levels.compress(~blocked, axis=1)
        progress("Finding who would leave", rival + 1, cliques)
    return blockers
