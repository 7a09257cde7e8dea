"""Who has the power: by weight alone, and where a majority must also be able to agree."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, Unpack

from trisect.analyses.coalitions.conditions import (
    OutOfReachError,
    conditions_of,
    conditions_text,
    question_of,
    rating_notes,
)
from trisect.analyses.core.options import PowerOptions, SearchOptions, TableSource
from trisect.analyses.core.results import Json, Result, degree_dict
from trisect.analyses.core.setting import Setting
from trisect.analyses.findings import requirement
from trisect.base.data_table import DataTable, Exact
from trisect.base.exact import fraction_text
from trisect.base.frozen import FrozenDict
from trisect.base.mentions import mention
from trisect.base.option import Given, about, checked, documented
from trisect.base.progress import Progress, silently
from trisect.games.power.agreement import MOST_AGREEING, agreement_power
from trisect.games.power.indices import PowerIndex
from trisect.games.power.seats import MOST_OF_ANY_WEIGHT, seat_power
from trisect.parameters import Measure, Parameters
from trisect.table.quota import in_table_units, least_winning_weight

_GRID = {
    Measure.CONSISTENCY: [Fraction(step, 100) for step in range(50, 101)],
    Measure.NON_CONSISTENCY: [Fraction(step, 100) for step in range(51)],
}
_FLOATING_POINT_NOTE = (
    "The agents have too many different weights for exact fractions, so whether a majority at the "
    "very edge of a threshold can agree was decided in floating point, to within 1e-12."
)


@dataclass(frozen=True)
class AgentPower:
    """An agent's ``share`` of the weight, and its shares of the power.

    ``shapley`` and ``banzhaf`` go by weight alone. What could not be given is None, with a note.
    """

    agent: str
    weight: Fraction
    share: Fraction
    shapley: Fraction | None
    banzhaf: Fraction | None
    with_agreement: PowerIndex | None

    def to_dict(self) -> Json:
        return {
            "agent": self.agent,
            "weight": fraction_text(self.weight),
            "share": degree_dict(self.share),
            **_index_dict(self.shapley, self.banzhaf),
            "with_agreement": self.with_agreement and _index_dict(*self.with_agreement),
        }


@dataclass(frozen=True)
class PowerAtThreshold:
    """Each agent's power with agreement, at one value of λ or τ."""

    threshold: Fraction
    agents: Mapping[str, PowerIndex]

    def to_dict(self) -> Json:
        return {
            "threshold": fraction_text(self.threshold),
            "agents": [{"agent": name, **_index_dict(*each)} for name, each in self.agents.items()],
        }


@dataclass(frozen=True, kw_only=True)
class VotingPower(Result):
    """The answer of ``power``. A set wins with a weight of ``quota`` and ``min_members`` members.

    ``by_threshold`` goes in steps of 0.01 from the loosest threshold to the strictest at which
    some set wins, and has the one asked for too. ``too_large`` says that it was not worked out.
    """

    parameters: Parameters = field(repr=False)
    measure: Measure
    quota: Fraction
    min_members: int
    min_order: int
    conditions: Mapping[str, tuple[str, ...]]
    too_large: bool
    agents: tuple[AgentPower, ...]
    by_threshold: tuple[PowerAtThreshold, ...] = field(repr=False)

    @property
    def threshold(self) -> Fraction:
        """The λ or τ of ``with_agreement``."""
        return self.parameters.threshold(self.measure)

    def _content(self) -> Json:
        return {
            "parameters": self.parameters.to_dict(),
            "measure": self.measure.value,
            "quota": fraction_text(self.quota),
            "min_members": self.min_members,
            "min_order": self.min_order,
            "conditions": {name: list(values) for name, values in self.conditions.items()},
            "too_large": self.too_large,
            "agents": [each.to_dict() for each in self.agents],
            "by_threshold": [each.to_dict() for each in self.by_threshold],
        }

    def tables(self) -> Iterator[DataTable]:
        indices = ["Shapley-Shubik", "Banzhaf"]
        agreeing = [f"{name} with agreement" for name in indices]
        yield DataTable(
            "Power",
            ["agent", "weight", "share", *indices, *agreeing],
            [
                [
                    each.agent,
                    each.weight,
                    *map(Exact, (each.share, each.shapley, each.banzhaf)),
                    *map(Exact, each.with_agreement or (None, None)),
                ]
                for each in self.agents
            ],
            remark=f"where agreement is {requirement(self.parameters, self.measure)}",
        )
        if self.by_threshold:
            yield DataTable(
                "Power by threshold",
                [self.measure.value, "agent", *indices],
                [
                    [step.threshold, agent, *map(Exact, index)]
                    for step in self.by_threshold
                    for agent, index in step.agents.items()
                ],
            )

    def printed_tables(self) -> Iterator[DataTable]:
        yield next(self.tables())
        if steps := self.telling_steps(8):
            yield DataTable(
                f"Shapley-Shubik with agreement, by threshold of {self.measure}",
                ["agent", *(step.threshold for step in steps)],
                [
                    [each.agent, *(float(step.agents[each.agent].shapley) for step in steps)]
                    for each in self.agents
                ],
            )

    def changing_steps(self) -> Sequence[PowerAtThreshold]:
        """``by_threshold``, from the last step at which power is as at the loosest."""
        steps = self.by_threshold
        changes = (at for at, step in enumerate(steps) if step.agents != steps[0].agents)
        return steps[next(changes, len(steps)) - 1 :]

    def telling_steps(self, most: int) -> Sequence[PowerAtThreshold]:
        """At most ``most`` of ``changing_steps``: those at round thresholds, and the last."""
        steps = self.changing_steps()
        choices = (
            [step for step in steps if step.threshold * 100 % stride == 0 or step is steps[-1]]
            for stride in (1, 2, 5, 10, 20, 50)
        )
        return next((chosen for chosen in choices if len(chosen) <= most), steps[-1:])


def _index_dict(shapley: Fraction | None, banzhaf: Fraction | None) -> Json:
    return {"shapley": degree_dict(shapley), "banzhaf": degree_dict(banzhaf)}


@documented
def power(table: TableSource, **options: Unpack[PowerOptions]) -> VotingPower:
    """Each agent's Shapley-Shubik and Banzhaf index, as exact fractions, in table order.

    By weight alone, a set wins if it meets the quota and ``min_agent_share``. That is given for 40
    agents of any weights, and for at least 200 whose whole weights add up to 10,000. With
    agreement, a set wins if it contains such a clique that meets the other conditions and has a
    feasible strategy of the required size. That is given where at most 20 agents may be members.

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
    notes: Sequence[str]
    conditions: Mapping[str, tuple[str, ...]] = FrozenDict({})
    by_threshold: tuple[PowerAtThreshold, ...] = ()
    too_large: bool = False


def _power(setting: Setting, given: Given, progress: Progress) -> VotingPower:
    table, parameters = setting.table, setting.parameters.settled(len(setting.issues))
    weights = table.agent_weights.numerators.tolist()
    whole, measure = sum(weights), parameters.main_measure
    with about("quota"):
        quota = least_winning_weight(table, given["quota"])
    fewest = max(math.ceil(parameters.min_agent_share * len(weights)), 1)
    try:
        agreement = _agreement(setting, given, progress)
    except OutOfReachError as error:
        if quota > whole:
            raise
        agreement = _Agreement([f"There is no power with agreement. {error}"])
    by_weight = seat_power(weights, quota, fewest, progress)
    asked = parameters.threshold(measure)
    agreeing = next((at.agents for at in agreement.by_threshold if at.threshold == asked), {})
    return VotingPower(
        table=table,
        notes=(*setting.notes, *([] if by_weight else [_beyond_note()]), *agreement.notes),
        parameters=parameters,
        measure=measure,
        quota=in_table_units(table, quota),
        min_members=fewest,
        min_order=parameters.order or parameters.min_order(len(setting.issues)),
        conditions=agreement.conditions,
        too_large=agreement.too_large,
        agents=tuple(
            AgentPower(
                agent,
                in_table_units(table, weights[at]),
                Fraction(weights[at], whole),
                by_weight[at].shapley if by_weight else None,
                by_weight[at].banzhaf if by_weight else None,
                agreeing.get(agent),
            )
            for at, agent in enumerate(table.agents)
        ),
        by_threshold=agreement.by_threshold,
    )


def _beyond_note() -> str:
    return (
        f"Power by weight is not worked out: the limit is {MOST_OF_ANY_WEIGHT} agents of any "
        "weights, or about 200 whose whole weights add up to 10,000. Round the weights, or merge "
        f"the agents into groups with {mention('by')}."
    )


def _agreement(setting: Setting, given: Given, progress: Progress) -> _Agreement:
    question = question_of(setting, Given(SearchOptions, given))
    allowed, measure = question.rules.allowed, question.measure
    conditions = FrozenDict(conditions_of(setting, question.rules))
    if len(allowed) > MOST_AGREEING:
        note = (
            f"Power with agreement is not worked out: the limit is {MOST_AGREEING} agents, and "
            f"there are {len(allowed):,}. Merge them into groups with {mention('by')}, or keep "
            f"some out of every majority with {mention('without')}."
        )
        return _Agreement([note], conditions, too_large=True)

    asked = setting.parameters.threshold(measure)
    scores = sorted(measure.sign * each for each in {*_GRID[measure], asked})
    found = agreement_power(question, scores, progress)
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
