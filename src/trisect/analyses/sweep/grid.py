"""Solving at each point of a grid of thresholds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Unpack

from trisect.analyses.core.memo import Memo, ratings_key
from trisect.analyses.core.naming import common_fields, find_issues, issue_names, named_ratings
from trisect.analyses.core.options import (
    SweepCommandOptions,
    SweepOptions,
    TableSource,
    Vary,
)
from trisect.analyses.core.results import CliqueResult, Json
from trisect.analyses.core.selection import study_of
from trisect.analyses.core.study import Study
from trisect.analyses.solve import Answers, answers_of
from trisect.analyses.sweep.jitter import Jitter, jitters
from trisect.analyses.sweep.ranges import ALIASES, Axis, parse_axes
from trisect.analyses.sweep.stability import Stability, stabilities
from trisect.base.option import about, checked, documented
from trisect.base.progress import silently
from trisect.parameters import Parameters


@dataclass(frozen=True, kw_only=True)
class SweepPoint(Answers):
    """What ``solve`` gives under these parameters. ``ratings`` has R for each issue."""

    parameters: Parameters
    ratings: Mapping[str, int] = field(repr=False)

    def to_dict(self) -> Json:
        plain = self.parameters.to_dict()
        return {
            "parameters": {alias: plain[name] for name, alias in ALIASES.items()},
            **self.blocks(),
        }


@dataclass(frozen=True, kw_only=True)
class Sweep(CliqueResult):
    """The answer of ``sweep``. The first axis is the outermost in ``points``.

    With no axis there is one point, and ``stability`` is filled. ``issues`` are those whose rating
    and degree a table of the sweep shows.
    """

    axes: tuple[Axis, ...]
    issues: tuple[str, ...]
    points: tuple[SweepPoint, ...] = field(repr=False)
    stability: tuple[Stability, ...]
    jitter: tuple[Jitter, ...]

    @property
    def grid(self) -> list[tuple[SweepPoint, ...]]:
        """The points, with a row for each value of the first axis."""
        width = len(self.axes[1].values) if len(self.axes) > 1 else 1
        return [self.points[start : start + width] for start in range(0, len(self.points), width)]

    def _content(self) -> Json:
        return super()._content() | {
            "varied": [axis.alias for axis in self.axes],
            "points": (point.to_dict() for point in self.points),
            "stability": [interval.to_dict() for interval in self.stability],
            "jitter": [sample.to_dict() for sample in self.jitter],
        }


@documented
def sweep(table: TableSource, vary: Vary | None = None, **options: Unpack[SweepOptions]) -> Sweep:
    """Solve over a grid of one or two parameters or, with none, find their stability intervals.

    Where ν is neither given nor varied, it follows -μ. Whatever does not change between points
    is computed once. ``vary`` is text such as ``"mu=0:1:0.2"``, two such, or a mapping.

    >>> found = sweep("example:nba", "lambda=0.85:0.95:0.05", clique="p1,p2,p3,p6,p9")
    >>> [point.consistency.feasible.low for point in found.points]
    [110, 45, 12]
    """
    given = checked({**options, "vary": vary}, SweepCommandOptions)
    with about("vary"):
        axes = parse_axes(given.get("vary", ()))
    spread = given["jitter"]
    draws = given["seed"], given["trials"]
    study, progress = study_of(table, given), given["progress"] or silently
    shown = find_issues(study, given["issues"], "issues") if "issues" in given else study.issues[:0]
    follows = "oppose_margin" not in given
    studies = [
        _at(study, {axis.name: value for axis, value in zip(axes, values, strict=True)}, follows)
        for values in product(*(axis.values for axis in axes))
    ]
    points, memo = [], Memo()
    for number, each in enumerate(studies, 1):
        ratings = memo.once(("ratings", ratings_key(each)), partial(named_ratings, each))
        answers = answers_of(each, memo)
        points.append(SweepPoint(**vars(answers), parameters=each.settled, ratings=ratings))
        progress("Solving each point", number, len(studies))
    measures = study.parameters.measures
    notes = [note for point in points for note in point.caveats]
    if study.parameters.joint and (spread is not None or not axes):
        notes.append(
            "Stability and jitter are of each measure on its own, not of the joint optimum."
        )
    if spread is not None:
        notes.append(
            f"The jitter figures are a random sample (seed {draws[0]}), not exact chances."
        )
    return Sweep(
        **common_fields(study, study.parameters.measures_used, dict.fromkeys(notes)),
        axes=axes,
        issues=issue_names(study, shown),
        points=tuple(points),
        stability=()
        if axes
        else tuple(each for measure in measures for each in stabilities(study, measure)),
        jitter=() if spread is None else tuple(jitters(study, spread, *draws, progress)),
    )


def _at(study: Study, values: dict[str, Fraction | int], oppose_follows: bool) -> Study:
    if oppose_follows and "support_margin" in values:
        values.setdefault("oppose_margin", -values["support_margin"])
    varied = study.varied(**values)
    varied.setting.check()
    varied.setting.check_issues(varied.issues)
    return varied
