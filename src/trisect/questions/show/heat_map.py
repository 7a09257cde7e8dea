"""The positions of a table at a size that can be looked at."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from trisect.base.labels import Labels
from trisect.base.phrases import counted
from trisect.base.rationals import Floats, Indices
from trisect.measures.distances import bloc_order
from trisect.questions.core.camps import is_anonymous
from trisect.questions.core.wording import aside
from trisect.render import blocks
from trisect.render.blocks import Fold, Matrix
from trisect.render.naming import agent_labels
from trisect.table.situation import Situation

_MOST_GROUPS, _MOST_ISSUES = 30, 40


@dataclass(frozen=True)
class HeatMap:
    """``means[i, g]`` is the mean rating of ``issues[i]`` in ``groups[g]``, or NaN if it has none.

    Both run so that blocs stand together. In a small table each group is one agent.
    """

    groups: tuple[tuple[str, ...], ...]
    issues: tuple[str, ...]
    means: Floats = field(repr=False, compare=False)


def heat_map(table: Situation) -> HeatMap:
    """Neighbouring agents are averaged, and the issues that most rated are sampled evenly."""
    agents, issues = bloc_order(table.ratings)
    if len(issues) > _MOST_ISSUES:
        raters = table.ratings.mask.sum(axis=0)[issues]
        issues = issues[raters >= min(np.median(raters), np.sort(raters)[-_MOST_ISSUES])]
        issues = issues[spread_evenly(len(issues), _MOST_ISSUES)]
    groups = np.array_split(agents, min(len(agents), _MOST_GROUPS))
    ratings = table.ratings.on_issues(issues)
    sums = [(ratings.steps[group] / ratings.scale).sum(axis=0) for group in groups]
    counts = np.array([ratings.mask[group].sum(axis=0) for group in groups])
    return HeatMap(
        tuple(tuple(table.agents[agent] for agent in group) for group in groups),
        tuple(table.issues[issue] for issue in issues),
        (np.array(sums, dtype=np.float64) / np.where(counts, counts, np.nan)).T,
    )


def positions_fold(table: Situation, found: HeatMap) -> Fold:
    """The heat map as a block, with what it summarises."""
    agents, issues, means = len(table.agents), len(table.issues), found.means.tolist()
    columns, rows = f"one of the {agents:,} agents", "an issue"
    if len(found.groups) < agents:
        columns = f"the average of some who think alike ({agents:,} in all)"
    if len(found.issues) < issues:
        rows = f"one of {len(found.issues)} sampled issues (of {issues:,})"
    caption = (
        f"Each column is {columns} and each row {rows}, sorted so that those who think alike "
        "stand together. An empty cell has no rating."
    )
    labels, is_crowd = agent_labels(table), is_anonymous(table)
    matrix = Matrix(
        "",
        [
            counted(len(group), "person", "people") if is_crowd else group_label(group, labels, 22)
            for group in found.groups
        ],
        list(map(blocks.issues, found.issues)),
        [list(map(sign_of, row)) for row in means],
        [[None if math.isnan(mean) else mean for mean in row] for row in means],
        ("+ for", "0 neutral or split", "− against"),
    )
    return Fold("positions", "Who stands where", [aside(caption), matrix])


def group_label(agents: Sequence[str], labels: Labels, longest: int) -> str:
    """Some agents, by the one in their middle and how many others there are."""
    others = f" +{len(agents) - 1:,}" if len(agents) > 1 else ""
    return labels.text(agents[len(agents) // 2], longest - len(others)) + others


def sign_of(mean: float) -> str:
    """The sign that stands beside a colour: +, 0 or −, and nothing for NaN."""
    if math.isnan(mean):
        return ""
    return "0" if abs(mean) <= 0.25 else "+" if mean > 0 else "−"


def spread_evenly(count: int, most: int) -> Indices:
    """At most ``most`` of ``count`` indices, the first and the last included."""
    return np.unique(np.linspace(0, count - 1, min(count, most)).round().astype(np.intp))
