"""The chart of voting power."""

from fractions import Fraction

from matplotlib.axes import Axes

from trisect.base import figures
from trisect.base.errors import check_kind
from trisect.questions.core.wording import threshold_name
from trisect.questions.power.result import VotingPower
from trisect.render.charts import palette
from trisect.render.charts.canvas import (
    LONGEST_LABEL,
    legend_below,
    legend_beside,
    name_rows,
    prepared,
)
from trisect.render.naming import agent_labels

_MOST_BARS = 30
_MOST_LINES = len(palette.SERIES)
# Steps drawn before power first changes, to show the level that it starts from.
_LEADING_STEPS = 3


def power(result: VotingPower, ax: Axes | None = None) -> Axes:
    """Each agent's Shapley-Shubik index with agreement, over the thresholds at which it changes.

    Where none changes it, the chart sets each agent's power beside its share of the weight.
    """
    check_kind(result, VotingPower, "the result of power")
    return _lines(result, ax) if len(result.changing_steps()) > 1 else _bars(result, ax)


def _lines(result: VotingPower, ax: Axes | None) -> Axes:
    steps = result.by_threshold[-len(result.changing_steps()) - _LEADING_STEPS :]
    thresholds = [float(step.threshold) for step in steps]
    shares = {
        each.agent: [float(step.agents[each.agent].shapley) for step in steps]
        for each in result.heaviest_first()
    }
    named = sorted(shares, key=lambda agent: -sum(shares[agent]))[:_MOST_LINES]
    labels = agent_labels(result.table)
    ax = prepared(ax, "Power when a majority must also agree", 9, 5)
    lines, names = [], []
    for agent, colour, marker in zip(named, palette.SERIES, "osD^vP*X", strict=False):
        lines += ax.plot(
            thresholds, shares[agent], color=colour, marker=marker, markersize=4, clip_on=False
        )
        names.append(labels.text(agent, LONGEST_LABEL))
    if others := [each for agent, each in shares.items() if agent not in named]:
        for each in others:
            [line] = ax.plot(thresholds, each, color=palette.NEUTRAL, linewidth=1, zorder=1)
        lines.append(line)
        names.append(f"{len(others):,} more")
    if min(thresholds) <= float(result.threshold) <= max(thresholds):
        lines.append(ax.axvline(float(result.threshold), color=palette.INK, ls="--", linewidth=1))
        names.append(f"threshold {figures.weight(result.threshold)}")
    legend_beside(ax, lines, names)
    ax.xaxis.set_inverted(result.measure.sign < 0)
    ax.yaxis.set_major_formatter(_percent)
    ax.set_ylim(bottom=0)
    ax.set_xlabel(f"{threshold_name(result.measure.threshold_name)}, stricter to the right")
    ax.set_ylabel("Share of the power (Shapley-Shubik)")
    return ax


def _percent(share: float, _tick: float) -> str:
    return f"{100 * share:g}%"


def _bars(result: VotingPower, ax: Axes | None) -> Axes:
    agents, labels = result.heaviest_first()[:_MOST_BARS], agent_labels(result.table)
    some = f", for the {len(agents)} heaviest" if len(agents) < len(result.agents) else ""
    ax = prepared(ax, f"Weight and power{some}", 8, 1.8 + 0.34 * len(agents))
    agreeing = [each.with_agreement.shapley if each.with_agreement else None for each in agents]
    series: list[tuple[str, str, list[Fraction | None]]] = [
        ("weight", palette.NEUTRAL, [each.share for each in agents]),
        ("power (Shapley-Shubik)", palette.FOR, [each.shapley for each in agents]),
        ("power with agreement", palette.AGAINST, agreeing),
    ]
    known = [(name, colour, shares) for name, colour, shares in series if None not in shares]
    height = 0.8 / len(known)
    for place, (name, colour, shares) in enumerate(known):
        rows = [row - 0.4 + height * (place + 0.5) for row in range(len(agents))]
        ax.barh(rows, [float(share or 0) for share in shares], height, color=colour, label=name)
    name_rows(ax, [labels.text(each.agent, LONGEST_LABEL) for each in agents])
    ax.xaxis.set_major_formatter(_percent)
    ax.set_xlabel("Share")
    legend_below(ax, 3)
    return ax


chart = power
