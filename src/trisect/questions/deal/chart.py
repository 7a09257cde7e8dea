"""The charts of a deal."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from trisect.base.errors import check_kind
from trisect.questions.deal.result import Deal, DealMember
from trisect.render.charts import palette
from trisect.render.charts.canvas import LONGEST_LABEL, legend_below, name_rows, plain, prepared
from trisect.render.naming import agent_labels


def deal(result: Deal, ax: Axes | None = None) -> Axes:
    """Each member's satisfaction with the deal, beside its walk-away point or majority rule.

    For two parties of a score sheet, it is their frontier of efficient deals instead.
    """
    check_kind(result, Deal, "the result of deal")
    what = "the fair deal" if result.passes else "the nearest deal"
    if not result.proven:
        what += " (not proven fairest)"
    if result.table.scores and result.alternatives.frontier and result.positions:
        return _frontier(result, prepared(ax, f"The efficient deals, and {what}", 6.4, 5.6))
    places = [at for at, each in enumerate(result.members) if each.best != each.worst]
    title = f"Satisfaction with {what}" if result.positions else "No deal is possible"
    return _ranges(result, places, prepared(ax, title, 7, 1.6 + 0.36 * len(places)))


def _ranges(result: Deal, places: Sequence[int], ax: Axes) -> Axes:
    """A row for each member at ``places``, from its worst deal (0%) to its best (100%)."""
    members, rows = [result.members[at] for at in places], range(len(places))
    with_deal = _floats(each.degree for each in members)
    if any(each.majority is not None for each in members):
        by_majority = _floats(each.majority for each in members)
        ax.hlines(rows, by_majority, with_deal, color=palette.NEUTRAL, zorder=1)
        ax.scatter(
            by_majority, rows, 70, "white", edgecolors=palette.AGAINST, label="majority rule"
        )
    else:
        ax.hlines(rows, 0, 1, color=palette.NEUTRAL, zorder=1, label="worst to best")
    ax.scatter(with_deal, rows, 36, palette.FOR, label="the deal", zorder=3)
    if any(each.walk_away is not None for each in members):
        limits = _floats(_share(each, each.walk_away) for each in members)
        ax.scatter(limits, rows, 220, palette.AGAINST, marker="|", label="walk-away point")
    if offer := result.offer:
        offered = _floats(_share(result.members[at], offer.members[at].points) for at in places)
        ax.scatter(offered, rows, 36, "black", marker="x", label="the offer")
    labels = agent_labels(result.table)
    name_rows(ax, [labels.text(each.agent, LONGEST_LABEL) for each in members])
    ax.set_xlim(-0.02, 1.02)
    ax.xaxis.set_major_formatter(PercentFormatter(1))
    legend_below(ax, 4)
    return ax


def _frontier(result: Deal, ax: Axes) -> Axes:
    """The Pareto frontier of two parties, with the deal and its rivals marked."""
    across, up = map(_floats, zip(*result.alternatives.frontier, strict=True))
    ax.plot(across, up, ".-", color=palette.NEUTRAL, linewidth=1, label="efficient deals")
    one, other = result.members
    for line, member in ((ax.axvline, one), (ax.axhline, other)):
        if member.walk_away is not None:
            line(float(member.walk_away), color=palette.AGAINST, linestyle="--", linewidth=1)
    if one.walk_away is not None or other.walk_away is not None:
        ax.plot([], [], "--", color=palette.AGAINST, linewidth=1, label="walk-away point")
    own = _floats([one.points, other.points])
    ax.scatter(own[0], own[1], 70, palette.FOR, label="the deal", zorder=3)
    for title, marker, found in (("Nash deal", "+", result.nash), ("the offer", "x", result.offer)):
        if found:
            points = _floats(each.points for each in found.members)
            ax.scatter(points[0], points[1], 60, "black", marker=marker, label=title, zorder=4)
    labels = agent_labels(result.table)
    names = [f"Points of {labels.text(each.agent, LONGEST_LABEL)}" for each in result.members]
    ax.set_xlabel(names[0], **plain(10, names))
    ax.set_ylabel(names[1], **plain(10, names))
    legend_below(ax, 3)
    return ax


def _share(member: DealMember, points: Fraction | None) -> Fraction | None:
    """How far these points are on the way from the member's worst total to its best."""
    if points is None or member.best is None or member.worst is None:
        return None
    return (points - member.worst) / (member.best - member.worst)


def _floats(values: Iterable[Fraction | None]) -> list[float]:
    """Floats, with NaN for None, which Matplotlib leaves out."""
    return [float("nan" if value is None else value) for value in values]


chart = deal
