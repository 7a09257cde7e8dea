"""Solving at each point of a grid of thresholds."""

from fractions import Fraction
from functools import partial
from itertools import product
from typing import Annotated, TypedDict, Unpack

from trisect.base.exact import Number
from trisect.base.names import NameList
from trisect.base.option import Names, Option, Whole, Within, about, checked, documented
from trisect.base.progress import silently
from trisect.questions.core.memo import Memo, ratings_key
from trisect.questions.core.naming import common_fields, find_issues, issue_names, named_ratings
from trisect.questions.core.options import Integer, Options, TableSource
from trisect.questions.core.selection import study_of
from trisect.questions.core.study import Study
from trisect.questions.solve.findings import count_and_advise
from trisect.questions.solve.function import answers_of
from trisect.questions.sweep.coarse import CoarseForm
from trisect.questions.sweep.intervals import stabilities
from trisect.questions.sweep.jitter import jitters
from trisect.questions.sweep.points import SweepPoint
from trisect.questions.sweep.ranges import Vary, parse_axes
from trisect.questions.sweep.result import Sweep

_VARY = "What to vary"


# fmt: off
class _AxesKeywords(TypedDict, total=False):
    vary: Annotated[Vary | None, Option(
        _VARY, "NAME=VALUES",
        "One or two of mu, nu, lambda, tau, gamma-t and order, over a range (mu=0:1:0.2) or a "
        "list (mu=0,0.2).",
        otherwise="how far each threshold can move", repeats=True)]


class _SweepKeywords(TypedDict, total=False):
    issues: Annotated[NameList | None, Names(
        _VARY, "ISSUES", "Also show the position on these, and their degrees.")]
    jitter: Annotated[Number | None, Within(
        _VARY, "SHARE",
        "Change every weight at random by up to this much, such as 20%, and count how often the "
        "answer survives.")]
    trials: Annotated[Integer, Whole(_VARY, "N", "How many draws of the jitter.", 200, least=1)]
    seed: Annotated[Integer, Whole(_VARY, "N", "The seed of the jitter.", 0)]
# fmt: on


class SweepOptions(_SweepKeywords, Options):
    """Those of ``sweep``."""


class SweepCommandOptions(_AxesKeywords, SweepOptions):
    """The same with ``vary``, which Python also takes by position."""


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
    coarse = CoarseForm(study) if study.table.ratings.scale > 1 else None
    for number, each in enumerate(studies, 1):
        ratings = memo.once(("ratings", ratings_key(each)), partial(named_ratings, each))
        answers = answers_of(each, memo)
        count_and_advise(answers)  # Here, so that the progress is that of all the work.
        margins = each.parameters.support_margin, each.parameters.oppose_margin
        changes = memo.once(("coarse", margins), partial(coarse.changes, each)) if coarse else None
        points.append(
            SweepPoint(
                **vars(answers), parameters=each.settled, ratings=ratings, coarse_changes=changes
            )
        )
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
