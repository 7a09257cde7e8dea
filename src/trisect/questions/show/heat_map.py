"""The positions of a table at a size that can be looked at."""

from dataclasses import dataclass, field

import numpy as np

from trisect.base.rationals import Floats, Indices
from trisect.measures.blocs import bloc_order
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


def spread_evenly(count: int, most: int) -> Indices:
    """At most ``most`` of ``count`` indices, the first and the last included."""
    return np.unique(np.linspace(0, count - 1, min(count, most)).round().astype(np.intp))
