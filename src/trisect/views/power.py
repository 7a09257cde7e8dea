"""What the power indices say, in the sentences that the text and the pages share."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from trisect.base import figures
from trisect.base.exact import number_text
from trisect.base.phrases import counted, listed
from trisect.questions.core.camps import spoken_name
from trisect.questions.solve.findings import requirement
from trisect.views.sentences import MEANINGS

if TYPE_CHECKING:
    from trisect.questions.power.result import AgentPower, VotingPower

KEY = (
    "Power is the Shapley-Shubik index: if all join one by one in a random order, the chance of "
    "being the one who completes the majority. Banzhaf's index is a second opinion: the share of "
    "all the cases in which one member's leaving breaks a majority."
)
_MOST_NAMED = 3
_NOTABLE = Fraction(1, 200)


def percent(share: Fraction | None) -> str:
    """A share to a tenth of a percent. It says 0% only for none at all."""
    if share is None:
        return "n/a"
    if share in (0, 1):
        return f"{share * 100}%"
    if round(share * 1000) in (0, 1000):
        return "<0.1%" if share < 0.5 else ">99.9%"
    return f"{float(round(share * 100, 1)):.1f}%"


def change(agent: AgentPower) -> str:
    """What the need to agree adds to an agent's power, in percentage points."""
    points = round(_gain(agent) * 100, 1)
    return f"{float(points):+.1f}" if points else "0"


def heaviest_first(result: VotingPower) -> list[AgentPower]:
    """The agents by falling weight, and else in table order."""
    return sorted(result.agents, key=lambda each: -each.weight)


def is_changed(result: VotingPower) -> bool:
    """Whether there is power with agreement, and it differs from that by weight."""
    return any(
        each.with_agreement not in (None, (each.shapley, each.banzhaf)) for each in result.agents
    )


def majority(result: VotingPower) -> str:
    """What power means, and what it takes to win."""
    whole = figures.weight(result.table.agent_weights.sum())
    heads = f", and {result.min_members:,} of the {len(result.agents):,} members"
    return (
        "Power is how often a majority hangs on you, which can be more or less than your share of "
        f"the weight. A majority here needs a weight of {figures.weight(result.quota)} out of "
        f"{whole}{heads if result.min_members > 1 else ''}."
    )


def by_weight(result: VotingPower) -> str:
    """Who has the most power, whose differs most from its weight, and who has none."""
    agents = heaviest_first(result)
    first = agents[0]
    if first.shapley is None:
        return "There are too many agents of too fine weights to work it out."
    if len(agents) > 1 and first.shapley == agents[-1].shapley:
        return f"All {len(agents):,} have the same power, {percent(first.shapley)} each."
    leaders = [each for each in agents if each.shapley == first.shapley]
    said = [f"{_names(result, leaders)} have the most power, {percent(first.shapley)} each."]
    if len(leaders) == 1:
        said = [f"{_names(result, leaders)} has the most: {_beside_weight(first)}."]
    others = [each for each in agents[len(leaders) :] if each.shapley]
    odd = max(others, key=_mismatch, default=first)
    if odd is not first and _mismatch(odd) >= 2 * _NOTABLE:
        said.append(f"{_names(result, [odd])} has {_beside_weight(odd)}.")
    if idle := [each for each in agents if each.shapley == 0]:
        said.append(f"No majority ever hangs on {_names(result, idle, 'or')}.")
    return " ".join(said)


def agreeing(result: VotingPower) -> str:
    """What it takes for a majority to count as able to agree."""
    size = counted(result.min_order, "issue") + ("" if result.parameters.order else " or more")
    return (
        f"Now a majority counts only if it can agree on a package of {size}, with "
        f"{requirement(result.parameters, result.measure)}. "
        f"{result.measure.capitalize()} is {MEANINGS[result.measure]}."
    )


def with_agreement(result: VotingPower) -> str:
    """Who gains and who loses most when a majority must agree."""
    if result.too_large:
        return "There are too many agents to work this out."
    if result.agents[0].with_agreement is None:
        return "No majority can, so nobody has any power."
    if not is_changed(result):
        return "At this threshold, that changes nobody's power."
    if result.agents[0].shapley is None:
        first = max(result.agents, key=lambda each: each.with_agreement or ())
        return f"Nobody then has more power than {_names(result, [first])}."
    gains = [_gain(each) for each in result.agents]
    if max(map(abs, gains)) < _NOTABLE:
        return "That moves nobody's power by as much as half a percentage point."
    return f"{_moved(result, max(gains), 'gain')} {_moved(result, min(gains), 'lose')}"


def over_thresholds(result: VotingPower) -> str:
    """Where power starts to shift, and where the last majority falls apart."""
    steps, measure = result.changing_steps(), result.measure
    first, last = number_text(steps[0].threshold), number_text(steps[-1].threshold)
    way = "up" if measure.sign > 0 else "down"
    is_by_weight = all(
        steps[0].agents[each.agent] == (each.shapley, each.banzhaf) for each in result.agents
    )
    same = "as by weight alone" if is_by_weight else "the same"
    said = []
    if len(steps) < len(result.by_threshold):
        said.append(f"Power stays {same} {way} to a {measure} of {first}.")
    if len(steps) > 1:
        said.append("The stricter the threshold, the fewer majorities can agree, and power shifts.")
    if steps[-1].threshold not in (0, 1):
        said.append(f"In steps of 0.01, {last} is the strictest at which any majority can agree.")
    return " ".join(said)


def _moved(result: VotingPower, gain: Fraction, verb: str) -> str:
    agents = [each for each in heaviest_first(result) if _gain(each) == gain]
    if len(agents) > 1:
        points = change(agents[0]).lstrip("+-")
        return f"{_names(result, agents)} {verb} most, {points} percentage points each."
    before = agents[0].shapley or Fraction(0)
    return (
        f"{_names(result, agents)} {verb}s most, from {percent(before)} of the power to "
        f"{percent(before + gain)}."
    )


def _gain(agent: AgentPower) -> Fraction:
    if agent.with_agreement is None or agent.shapley is None:
        return Fraction(0)
    return agent.with_agreement.shapley - agent.shapley


def _mismatch(agent: AgentPower) -> Fraction:
    return abs((agent.shapley or 0) - agent.share)


def _beside_weight(agent: AgentPower) -> str:
    return f"{percent(agent.shapley)} of the power, with {percent(agent.share)} of the weight"


def _names(result: VotingPower, agents: Sequence[AgentPower], last: str = "and") -> str:
    return listed([spoken_name(result.table, each.agent) for each in agents], _MOST_NAMED, last)
