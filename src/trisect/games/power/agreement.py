"""The agreement game: a set wins if it contains a winning clique that reaches a score.

A clique's level is the number of thresholds that its best strategy reaches, and a set's level is
the highest among its subsets. So one pass over the cliques gives the game at every threshold.
A set is coded by a number whose bits are the agents who may be members.
"""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from trisect.base.progress import Progress
from trisect.base.rationals import Indices, Integers, Mask, total
from trisect.base.threads import single_threaded
from trisect.games.coalitions.candidates import Tree
from trisect.games.coalitions.contest import Contest
from trisect.games.coalitions.screen import FloatScreen
from trisect.games.power.seats import PowerIndex, power_indices, swings_from_wins
from trisect.measures import non_consistency
from trisect.parameters import Measure

MOST_AGREEING = 20
_BLOCK = 2**10
_LONGEST_MULTIPLE = 40
_NO_POWER = PowerIndex(Fraction(0), Fraction(0))


class AgreementPower(NamedTuple):
    """All agents' indices at each threshold, up to the last at which some set wins.

    They are not ``exact`` if a close call was left to a non-consistency in floating point.
    """

    by_threshold: list[tuple[PowerIndex, ...]]
    exact: bool


@single_threaded()
def agreement_power(
    contest: Contest, thresholds: Sequence[Fraction], progress: Progress
) -> AgreementPower:
    """The indices at each of the rising ``thresholds``, which are scores.

    Levels are int8, so there may be at most 127. The time doubles with each allowed agent.
    """
    allowed, agents = contest.rules.allowed.tolist(), len(contest.rules.weights)
    levels, at_most = _screened(contest, thresholds, progress)
    solved = _settle(contest, thresholds, levels, at_most, progress)
    by_threshold = []
    for wins in _wins_by_threshold(levels, len(allowed)):
        # An agent who is in no clique swings nothing, and changes nobody's share.
        index_of = dict(zip(allowed, power_indices(swings_from_wins(wins)), strict=True))
        by_threshold.append(tuple(index_of.get(agent, _NO_POWER) for agent in range(agents)))
    return AgreementPower(by_threshold, exact=not solved or _has_exact_degrees(contest))


def _winning(contest: Contest) -> Indices:
    """The codes of the cliques that win and meet the conditions, minimal or not."""
    tree = Tree(replace(contest.rules, oversized=True))
    batches = (batch for block in tree.blocks(_BLOCK, 1) for batch in tree.candidates(block))
    return np.concatenate([np.arange(0), *(_codes(contest, batch) for batch in batches)])


def _codes(contest: Contest, cliques: Mask) -> Indices:
    allowed = contest.rules.allowed
    return np.asarray(cliques[:, allowed] @ (1 << np.arange(len(allowed))))


def _cliques(contest: Contest, codes: Indices) -> Mask:
    allowed = contest.rules.allowed
    cliques = np.zeros((len(codes), len(contest.rules.weights)), dtype=bool)
    cliques[:, allowed] = (codes[:, None] >> np.arange(len(allowed))) & 1
    return cliques


def _screened(
    contest: Contest, thresholds: Sequence[Fraction], progress: Progress
) -> tuple[Integers, Integers]:
    """The least and the most that each clique's level can be, going by floats."""
    screen, allowed, winning = FloatScreen(contest), contest.rules.allowed, _winning(contest)
    scores, doubt = np.array(thresholds, dtype=np.float64), 2 * screen.error
    ties_show = np.array([_near_means_equal(contest, screen, each) for each in thresholds])
    surely_from = np.where(ties_show, scores - screen.error, scores + doubt)
    perhaps_from = np.where(ties_show, scores - screen.error, scores - doubt)
    # Whoever reaches one threshold reaches those below it.
    surely_from = np.minimum.accumulate(surely_from[::-1])[::-1]
    perhaps_from = np.minimum.accumulate(perhaps_from[::-1])[::-1]
    at_least, at_most = np.zeros((2, 2 ** len(allowed)), dtype=np.int8)
    for start in range(0, len(winning), screen.chunk):
        found, _ = screen(_cliques(contest, winning[start : start + screen.chunk]))
        codes = _codes(contest, found.cliques)
        surely = np.searchsorted(surely_from, found.scores, side="right")
        at_least[codes] = np.where(np.isfinite(found.scores), surely, 0)
        at_most[codes] = np.searchsorted(perhaps_from, found.scores, side="right")
        progress("Trying every majority", min(start + screen.chunk, len(winning)), len(winning))
    return at_least, at_most


def _near_means_equal(contest: Contest, screen: FloatScreen, score: Fraction) -> bool:
    """Whether unequal scores lie too far from this one to be taken for it.

    Then the many cliques that sit exactly on a threshold need not be solved one by one.
    """
    weights = contest.rules.weights[contest.rules.allowed]
    whole, scale = total(weights), contest.ratings.scale
    units = whole // int(np.gcd.reduce(weights))
    issue_units = total(contest.issue_weights) // int(np.gcd.reduce(contest.issue_weights))
    is_consistency = contest.measure is Measure.CONSISTENCY
    if score == (1 if is_consistency else 0):
        # The least flaw is one step by the lightest member on the lightest issue.
        lightest = int(weights[weights > 0].min())
        gap = Fraction(lightest, 2 * scale * whole * len(weights) ** 2 * issue_units)
    elif is_consistency and contest.ratings.rated is not None and units <= _LONGEST_MULTIPLE:
        # An issue's raters may weigh anything up to the whole.
        common = 2 * scale * math.lcm(*range(1, units + 1))
        gap = Fraction(1, common * issue_units * score.denominator)
    else:
        return not screen.may_hide_a_lead(score, screen.error)
    return gap > 4 * screen.error


def _settle(
    contest: Contest,
    thresholds: Sequence[Fraction],
    levels: Integers,
    at_most: Integers,
    progress: Progress,
) -> int:
    """Turn the cliques' least levels into the sets' true ones, and count the cliques solved.

    Small cliques go first, since one that reaches a threshold settles it for all that contain it.
    """
    _spread_upward(levels)
    doubtful = np.flatnonzero(at_most > levels)
    sizes, solved, done = np.bitwise_count(doubtful), 0, 0
    for size in np.unique(sizes):
        codes = doubtful[sizes == size]
        for code in codes[at_most[codes] > levels[codes]]:
            if standing := contest.standing(_cliques(contest, np.array([code]))[0]):
                levels[code] = max(levels[code], bisect_right(thresholds, standing.score))
            solved += 1
            progress("Settling close calls", done + int(codes.searchsorted(code)), len(doubtful))
        done += len(codes)
        _spread_upward(levels)
    return solved


def _spread_upward(levels: Integers) -> None:
    """Give each set the highest level among its subsets."""
    for place in range(len(levels).bit_length() - 1):
        without, with_it = levels.reshape(-1, 2, 1 << place).swapaxes(0, 1)
        np.maximum(with_it, without, out=with_it)


def _wins_by_threshold(levels: Integers, agents: int) -> Integers:
    """At ``[threshold, p, k]``, how many winning sets of k members hold p."""
    shape = int(levels[-1]) + 1, agents + 1
    kinds = np.ravel_multi_index((levels, np.bitwise_count(np.arange(len(levels)))), shape)
    # The middle axis is the agent's bit, so index 1 picks the sets that hold it.
    holding = (kinds.reshape(-1, 2, 1 << place)[:, 1].ravel() for place in range(agents))
    counts = [np.bincount(each, minlength=math.prod(shape)).reshape(shape) for each in holding]
    at_level_or_above = np.stack(counts, axis=1)[::-1].cumsum(axis=0)[::-1]
    return np.asarray(at_level_or_above[1:])


def _has_exact_degrees(contest: Contest) -> bool:
    if contest.measure is Measure.CONSISTENCY:
        return True
    weights = contest.rules.weights[contest.rules.allowed]
    classes = np.unique(weights[weights > 0]) // np.gcd.reduce(weights)
    most = non_consistency.MAX_EXACT_BITS
    return non_consistency.common_kernel_denominator(classes, most) is not None
