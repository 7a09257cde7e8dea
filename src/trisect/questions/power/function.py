"""Shares of the power: by weight alone, and where a majority must also be able to agree."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple, Unpack

import numpy as np

from trisect.base.errors import mention
from trisect.base.frozen import FrozenDict
from trisect.base.option import Given, checked, documented
from trisect.base.progress import Progress, silently
from trisect.games.power.agreement import MOST_AGREEING, agreement_power
from trisect.games.power.chambers import MOST_IN_CHAMBERS, chamber_power
from trisect.games.power.seats import MOST_OF_ANY_WEIGHT, seat_power
from trisect.parameters import Measure
from trisect.questions import Usage
from trisect.questions.coalitions.conditions import (
    SearchOptions,
    WinningKeywords,
    conditions_of,
    conditions_text,
)
from trisect.questions.coalitions.contest import (
    OutOfReachError,
    contest_of,
    has_seats,
    rating_notes,
)
from trisect.questions.core.options import ModelOptions, TableSource
from trisect.questions.core.seats import held, sizes_of
from trisect.questions.core.setting import Setting
from trisect.questions.core.study import Study
from trisect.questions.core.wording import requirement
from trisect.questions.power.result import AgentPower, PowerAtThreshold, VotingPower
from trisect.readers.preparing import turnover_notes

_GRID = {
    Measure.CONSISTENCY: [Fraction(step, 100) for step in range(50, 101)],
    Measure.NON_CONSISTENCY: [Fraction(step, 100) for step in range(51)],
}
_MOST_CELLS_IN_A_REPORT = 2**21
_FLOATING_POINT_NOTE = (
    "The agents have too many different weights for exact fractions, so whether a majority at the "
    "very edge of a threshold can agree was decided in floating point, to within 1e-12."
)


class PowerOptions(WinningKeywords, ModelOptions):
    """The keywords of ``power``."""


def is_quick(study: Study) -> bool:
    """Whether every set of agents can be tried within a report."""
    agents, issues = study.table.ratings.shape
    return issues * (1 << agents) <= _MOST_CELLS_IN_A_REPORT


USAGE = Usage(PowerOptions, is_usual=has_seats, is_quick=is_quick)


@documented
def power(table: TableSource, **options: Unpack[PowerOptions]) -> VotingPower:
    """Each agent's Shapley-Shubik and Banzhaf index, as exact fractions, in table order.

    By weight alone, a set wins if it meets the quota and ``min_agent_share``. That is given for 40
    agents of any weights, and for at least 200 whose whole weights add up to 10,000; with
    further chambers, in each of which it must win too, for 24. With agreement, a set wins if it
    contains such a clique that meets the other conditions and has a feasible strategy of the
    required size. That is given where at most 20 agents may be members.

    >>> weights = [4, 4, 4, 2, 2, 1]
    >>> first = power("example:middle-east", agent_weights=weights, quota=12).agents[0]
    >>> first.share, first.shapley, first.banzhaf
    (Fraction(4, 17), Fraction(7, 30), Fraction(5, 21))
    """
    given = checked(options, PowerOptions)
    setting = Setting.of(table, given)
    setting.check_issues(setting.issues)
    return _power(setting, given, given["progress"] or silently)


def power_in(setting: Setting, progress: Progress) -> VotingPower:
    """The power where more than half the weight wins, and any agents may sit together."""
    return _power(setting, checked({}, PowerOptions), progress)


class _Agreement(NamedTuple):
    """Power with agreement at each threshold, or only the notes on why there is none."""

    notes: Sequence[str]
    conditions: Mapping[str, tuple[str, ...]] = FrozenDict({})
    by_threshold: tuple[PowerAtThreshold, ...] = ()
    too_large: bool = False


def _power(setting: Setting, given: Given, progress: Progress) -> VotingPower:
    table, parameters = setting.table, setting.parameters.settled(len(setting.issues))
    chambers, measure = setting.chambers, parameters.main_measure
    first, weights = chambers[0], table.agent_weights.numerators.tolist()
    fewest = max(math.ceil(parameters.min_agent_share * len(weights)), 1)
    try:
        agreement = _agreement(setting, given, progress)
    except OutOfReachError as error:
        if any(each.needed > each.held_by() for each in chambers):
            raise
        agreement = _Agreement([f"There is no power with agreement. {error}"])
    if len(chambers) > 1:
        by_weight = chamber_power(chambers, fewest)
    else:
        by_weight = seat_power(weights, first.quota, fewest, progress)
    beyond = [] if by_weight else [_beyond_note(len(chambers))]
    asked, whole = parameters.threshold(measure), first.held_by()
    agreeing = next((at.agents for at in agreement.by_threshold if at.threshold == asked), {})
    return VotingPower(
        table=table,
        notes=(*setting.notes, *turnover_notes(table), *beyond, *agreement.notes),
        parameters=parameters,
        measure=measure,
        quota=first.needed,
        chambers=sizes_of(chambers),
        min_members=fewest,
        min_order=parameters.order or parameters.min_order(len(setting.issues)),
        conditions=agreement.conditions,
        too_large=agreement.too_large,
        agents=tuple(
            AgentPower(
                agent,
                table.agent_weights[at],
                table.agent_weights[at] / whole,
                by_weight[at].shapley if by_weight else None,
                by_weight[at].banzhaf if by_weight else None,
                agreeing.get(agent),
                held(chambers, np.array([at])),
            )
            for at, agent in enumerate(table.agents)
        ),
        by_threshold=agreement.by_threshold,
    )


def _beyond_note(chambers: int) -> str:
    if chambers > 1:
        return (
            f"Power by weight is not worked out: with {mention('chamber')} the limit is "
            f"{MOST_IN_CHAMBERS} agents. Merge them into groups with {mention('by')}."
        )
    return (
        f"Power by weight is not worked out: the limit is {MOST_OF_ANY_WEIGHT} agents of any "
        "weights, or about 200 whose whole weights add up to 10,000. Round the weights, or merge "
        f"the agents into groups with {mention('by')}."
    )


def _agreement(setting: Setting, given: Given, progress: Progress) -> _Agreement:
    contest = contest_of(setting, Given(SearchOptions, given))
    allowed, measure = contest.rules.allowed, contest.measure
    conditions = FrozenDict(conditions_of(setting, contest.rules, given))
    if len(allowed) > MOST_AGREEING:
        note = (
            f"Power with agreement is not worked out: the limit is {MOST_AGREEING} agents, and "
            f"there are {len(allowed):,}. Merge them into groups with {mention('by')}, or keep "
            f"some out of every majority with {mention('without')}."
        )
        return _Agreement([note], conditions, too_large=True)

    asked = setting.parameters.threshold(measure)
    scores = sorted(measure.sign * each for each in {*_GRID[measure], asked})
    found = agreement_power(contest, scores, progress)
    # The thresholds at which no set wins, which are the strictest, have no entry.
    steps = tuple(
        PowerAtThreshold(abs(score), FrozenDict(dict(zip(setting.table.agents, each, strict=True))))
        for score, each in zip(scores, found.by_threshold, strict=False)
    )
    notes = list(rating_notes(setting, allowed))
    if conditions:
        notes.append(f"These count only for power with agreement: {conditions_text(conditions)}.")
    if all(step.threshold != asked for step in steps):
        needed = f" with {requirement(setting.parameters, measure)}" if steps else ""
        which = "allowed majority" if conditions else "majority"
        notes.append(
            f"There is no power with agreement: no {which} "
            f"has a package of the required size{needed}."
        )
    if not found.exact:
        notes.append(_FLOATING_POINT_NOTE)
    return _Agreement(notes, conditions, steps)
