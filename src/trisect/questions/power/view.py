"""Power in plain words: by weight, then with agreement, then over the thresholds."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias

from trisect.base.exact import number_text
from trisect.base.phrases import counted, listed
from trisect.questions.coalitions.conditions import conditions_text
from trisect.questions.core.camps import spoken_name
from trisect.questions.core.seats import quotas_text
from trisect.questions.core.wording import MEANINGS, aside, headline, requirement
from trisect.questions.power.result import AgentPower, PowerAtThreshold, VotingPower
from trisect.render import blocks
from trisect.render.blocks import Block, Figure, Fold, Paragraph, Row, Section, Table, number

_KEY = (
    "Power is the Shapley-Shubik index: if all join one by one in a random order, the chance of "
    "being the one who completes the majority."
)
_SECOND_OPINION = (
    "Banzhaf's index is the share of all the cases in which one member's leaving breaks a majority."
)
_MOST_STEPS = 6
_MOST_NAMED = 3
_NOTABLE = Fraction(1, 200)

_Column: TypeAlias = Callable[[AgentPower], Figure]


def view(result: VotingPower) -> Iterator[Block]:
    """Each part says its answer in words, and then gives a row per agent, heaviest first."""
    yield headline(result.table, "Who has the power", [_by_weight(result), _majority(result)])
    yield Section("indices", "By weight alone", _weight_blocks(result))
    title = "When a majority must also agree"
    if result.conditions:
        title += ", on your conditions"
    yield Section("agreeing", title, _agreement_blocks(result))
    if result.by_threshold:
        yield Section("thresholds", "Power at other thresholds", _threshold_blocks(result))
    yield Fold("banzhaf", "A second opinion: Banzhaf's index", _banzhaf_blocks(result))


def _weight_blocks(result: VotingPower) -> Iterator[Block]:
    def seats(chamber: int) -> _Column:
        return lambda each: number(each.seats[chamber])

    columns: dict[str, _Column] = {
        "Weight": lambda each: number(each.weight),
        "Share": lambda each: _share(each.share),
        **{f"In {each.name}": seats(at) for at, each in enumerate(result.chambers) if at},
        "Power": lambda each: _share(each.shapley),
    }
    yield _table(result, "by-weight", columns)
    yield aside(_KEY)


def _agreement_blocks(result: VotingPower) -> Iterator[Block]:
    columns: dict[str, _Column] = {
        "By weight": lambda each: _share(each.shapley),
        "Now": lambda each: _share(each.with_agreement.shapley if each.with_agreement else None),
        "Change": lambda each: Figure(_change(each), _gain(each)),
    }
    yield Paragraph(f"{_agreeing(result)} {_with_agreement(result)}")
    if _is_changed(result):
        yield _table(result, "with-agreement", columns)


def _threshold_blocks(result: VotingPower) -> Iterator[Block]:
    def at(step: PowerAtThreshold) -> _Column:
        return lambda each: _share(step.agents[each.agent].shapley)

    yield Paragraph(_over_thresholds(result))
    steps = result.telling_steps(_MOST_STEPS)
    if len(steps) > 1:
        columns = {number_text(step.threshold): at(step) for step in steps}
        yield _table(result, "by-threshold", columns, "Power by threshold")


def _banzhaf_blocks(result: VotingPower) -> Iterator[Block]:
    columns: dict[str, _Column] = {"By weight": lambda each: _share(each.banzhaf)}
    if _is_changed(result):
        columns["With agreement"] = lambda each: _share(
            each.with_agreement.banzhaf if each.with_agreement else None
        )
    yield aside(_SECOND_OPINION)
    yield _table(result, "by-banzhaf", columns)


def _table(
    result: VotingPower, key: str, columns: Mapping[str, _Column], saved_as: str = "Power"
) -> Table:
    return Table(
        key,
        ["Group" if result.table.origin.groups else "Agent", *columns],
        result.heaviest_first(),
        lambda each: Row([blocks.agents(each.agent), *(cell(each) for cell in columns.values())]),
        saved_as=saved_as,
        whole_up_to=30,
    )


def _share(value: Fraction | None) -> Figure:
    return Figure(_percent(value), value)


def _percent(share: Fraction | None) -> str:
    """A share to a tenth of a percent. It says 0% only for none at all."""
    if share is None:
        return "n/a"
    if share in (0, 1):
        return f"{share * 100}%"
    if round(share * 1000) in (0, 1000):
        return "<0.1%" if share < 0.5 else ">99.9%"
    return f"{float(round(share * 100, 1)):.1f}%"


def _change(agent: AgentPower) -> str:
    """What the need to agree adds to an agent's power, in percentage points."""
    points = round(_gain(agent) * 100, 1)
    return f"{float(points):+.1f}" if points else "0"


def _is_changed(result: VotingPower) -> bool:
    """Whether there is power with agreement, and it differs from that by weight."""
    return any(
        each.with_agreement not in (None, (each.shapley, each.banzhaf)) for each in result.agents
    )


def _majority(result: VotingPower) -> str:
    """What power means, and what it takes to win."""
    heads = f", and {result.min_members:,} of the {len(result.agents):,} members"
    return (
        "Power is how often a majority hangs on you, which can be more or less than your share of "
        f"the weight. A majority here needs {quotas_text(result.chambers)}"
        f"{heads if result.min_members > 1 else ''}."
    )


def _by_weight(result: VotingPower) -> str:
    """Who has the most power, whose differs most from its weight, and who has none."""
    # With several chambers the heaviest need not be the most powerful.
    agents = sorted(result.heaviest_first(), key=lambda each: -(each.shapley or 0))
    first = agents[0]
    if first.shapley is None:
        fine = " of too fine weights" if len(result.chambers) == 1 else ""
        return f"There are too many agents{fine} to work it out."
    if len(agents) > 1 and first.shapley == agents[-1].shapley:
        return f"All {len(agents):,} have the same power, {_percent(first.shapley)} each."
    leaders = [each for each in agents if each.shapley == first.shapley]
    said = [f"{_names(result, leaders)} have the most power, {_percent(first.shapley)} each."]
    if len(leaders) == 1:
        said = [f"{_names(result, leaders)} has the most: {_beside_weight(first)}."]
    others = [each for each in agents[len(leaders) :] if each.shapley]
    odd = max(others, key=_mismatch, default=first)
    if odd is not first and _mismatch(odd) >= 2 * _NOTABLE:
        said.append(f"{_names(result, [odd])} has {_beside_weight(odd)}.")
    if idle := [each for each in agents if each.shapley == 0]:
        said.append(f"No majority ever hangs on {_names(result, idle, 'or')}.")
    return " ".join(said)


def _agreeing(result: VotingPower) -> str:
    """What it takes for a majority to count as able to agree."""
    size = counted(result.min_order, "issue") + ("" if result.parameters.order else " or more")
    also = f", and meets these conditions: {conditions_text(result.conditions)}"
    return (
        f"Now a majority counts only if it can agree on a package of {size}, with "
        f"{requirement(result.parameters, result.measure)}{also if result.conditions else ''}. "
        f"{result.measure.capitalize()} is {MEANINGS[result.measure]}."
    )


def _with_agreement(result: VotingPower) -> str:
    """Who gains and who loses most when a majority must agree."""
    if result.too_large:
        return "There are too many agents to work this out."
    if result.agents[0].with_agreement is None:
        return "No majority can, so nobody has any power."
    if not _is_changed(result):
        return "At this threshold, that changes nobody's power."
    if result.agents[0].shapley is None:
        first = max(result.agents, key=lambda each: each.with_agreement or ())
        return f"Nobody then has more power than {_names(result, [first])}."
    gains = [_gain(each) for each in result.agents]
    if max(map(abs, gains)) < _NOTABLE:
        return "That moves nobody's power by as much as half a percentage point."
    moves = f"{_moved(result, max(gains), 'gain')} {_moved(result, min(gains), 'lose')}"
    cause = "By those conditions and the need to agree together, " if result.conditions else ""
    return cause + moves


def _over_thresholds(result: VotingPower) -> str:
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
    agents = [each for each in result.heaviest_first() if _gain(each) == gain]
    if len(agents) > 1:
        points = _change(agents[0]).lstrip("+-")
        return f"{_names(result, agents)} {verb} most, {points} percentage points each."
    before = agents[0].shapley or Fraction(0)
    return (
        f"{_names(result, agents)} {verb}s most, from {_percent(before)} of the power to "
        f"{_percent(before + gain)}."
    )


def _gain(agent: AgentPower) -> Fraction:
    if agent.with_agreement is None or agent.shapley is None:
        return Fraction(0)
    return agent.with_agreement.shapley - agent.shapley


def _mismatch(agent: AgentPower) -> Fraction:
    return abs((agent.shapley or 0) - agent.share)


def _beside_weight(agent: AgentPower) -> str:
    return f"{_percent(agent.shapley)} of the power, with {_percent(agent.share)} of the weight"


def _names(result: VotingPower, agents: Sequence[AgentPower], last: str = "and") -> str:
    return listed([spoken_name(result.table, each.agent) for each in agents], _MOST_NAMED, last)
