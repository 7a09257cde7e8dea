"""Each agent's power, as data and as tables."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from trisect.base.data_table import DataTable, Exact
from trisect.base.exact import fraction_text
from trisect.games.power.seats import PowerIndex
from trisect.parameters import Measure, Parameters
from trisect.questions.core.results import degree_dict, json_fields
from trisect.questions.core.seats import ChamberSize
from trisect.questions.core.wording import requirement
from trisect.render.result import Json, Result, Settings


@dataclass(frozen=True)
class AgentPower:
    """An agent's ``share`` of the weight, and its shares of the power.

    ``shapley`` and ``banzhaf`` go by weight alone. What could not be given is None, with a note.
    ``seats`` has its weight in each chamber, θ first.
    """

    agent: str
    weight: Fraction
    share: Fraction
    shapley: Fraction | None
    banzhaf: Fraction | None
    with_agreement: PowerIndex | None
    seats: tuple[Fraction, ...] = field(default=(), repr=False)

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
    chambers: tuple[ChamberSize, ...] = field(default=(), repr=False)

    @property
    def threshold(self) -> Fraction:
        """The λ or τ of ``with_agreement``."""
        return self.parameters.threshold(self.measure)

    @property
    def settings(self) -> Settings:
        quotas: Settings = {f"quota of {each.name}": each.quota for each in self.chambers}
        return quotas | replace(self.parameters, measure=self.measure).by_symbol()

    def _content(self) -> Json:
        asked = json_fields(self, "parameters", "measure", "quota", "min_members", "min_order")
        return asked | json_fields(
            self, "conditions", "too_large", "chambers", "agents", "by_threshold"
        )

    def tables(self) -> Iterator[DataTable]:
        indices = ["Shapley-Shubik", "Banzhaf"]
        agreeing = [f"{name} with agreement" for name in indices]
        further = [f"seats in {each.name}" for each in self.chambers[1:]]
        yield DataTable(
            "Power",
            ["agent", "weight", "share", *indices, *agreeing, *further],
            [
                [
                    each.agent,
                    each.weight,
                    *map(Exact, (each.share, each.shapley, each.banzhaf)),
                    *map(Exact, each.with_agreement or (None, None)),
                    *each.seats[1:],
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

    def heaviest_first(self) -> list[AgentPower]:
        """The agents by falling weight, and else in table order."""
        return sorted(self.agents, key=lambda each: -each.weight)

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
