"""Solving at each point of a grid of thresholds."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import product
from typing import Annotated, Any, TypedDict, Unpack

from trisect.base.errors import mention
from trisect.base.exact import Number
from trisect.base.names import NameList
from trisect.base.option import Names, Option, Whole, Within, about, checked, documented
from trisect.base.progress import Progress, silently
from trisect.engine.joint import UnprovenError
from trisect.parameters import Measure
from trisect.questions import Usage
from trisect.questions.core.memo import Memo, ratings_key
from trisect.questions.core.naming import common_fields, find_issues, issue_names, named_ratings
from trisect.questions.core.options import Integer, Options, TableSource
from trisect.questions.core.selection import study_of
from trisect.questions.core.study import Study
from trisect.questions.solve.findings import count_and_advise
from trisect.questions.solve.function import answers_of
from trisect.questions.sweep.intervals import Stability, package_stabilities, stabilities
from trisect.questions.sweep.jitter import Samples, shake
from trisect.questions.sweep.points import CoarseForm, SweepPoint
from trisect.questions.sweep.ranges import Vary, parse_axes
from trisect.questions.sweep.result import Sweep
from trisect.table.situation import Situation

USUAL_JITTER, MOST_CELLS_JITTERED = Fraction(1, 5), 20_000
_MOST_ISSUES_IN_A_REPORT = 1000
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
    """The options of ``sweep``."""


class SweepCommandOptions(_AxesKeywords, SweepOptions):
    """The options of ``sweep`` with ``vary``, which Python also takes by position."""


def _page_defaults(table: Situation, asked: Mapping[str, Any]) -> dict[str, Any]:
    """A page tests the package alone, and shakes the weights where each draw is quick."""
    if "vary" in asked:
        return {}
    is_quick = table.ratings.steps.size <= MOST_CELLS_JITTERED and not asked.get("joint")
    return {"measure": Measure.CONSISTENCY.value} | ({"jitter": USUAL_JITTER} if is_quick else {})


USAGE = Usage(
    SweepCommandOptions,
    page_defaults=_page_defaults,
    is_usual=lambda _: True,
    is_quick=lambda study: len(study.issues) <= _MOST_ISSUES_IN_A_REPORT,
)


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
    spread, seed, trials = given["jitter"], given["seed"], given["trials"]
    study, progress = study_of(table, given), given["progress"] or silently
    shown = find_issues(study, given["issues"], "issues") if "issues" in given else study.issues[:0]
    follows = "oppose_margin" not in given
    studies = [
        _at(study, {axis.name: value for axis, value in zip(axes, values, strict=True)}, follows)
        for values in product(*(axis.values for axis in axes))
    ]
    points = _solved(studies, progress)
    notes = [note for point in points for note in point.caveats]
    is_proven = not notes
    measures = () if axes else study.parameters.measures
    stability = tuple(each for measure in measures for each in stabilities(study, measure))
    # None stands for a figure that is left out because a joint search was cut short.
    package_stability: tuple[Stability, ...] | None = () if axes else None
    if is_proven and not axes:
        with suppress(UnprovenError):
            package_stability = package_stabilities(study, stability)
    jitter, package_jitter = Samples((), ())
    if spread is not None:
        jitter, package_jitter = shake(study, spread, seed, trials, progress, of_package=is_proven)
    notes += [
        f"The package's {what} is left out: a search under both measures was cut short "
        f"(see {mention('time_limit')})."
        for what, found in (("stability", package_stability), ("jitter", package_jitter))
        if found is None
    ]
    if spread is not None:
        notes.append(f"The jitter figures are a random sample (seed {seed}), not exact chances.")
    return Sweep(
        **common_fields(study, study.parameters.measures_used, dict.fromkeys(notes)),
        axes=axes,
        issues=issue_names(study, shown),
        points=points,
        stability=stability,
        jitter=jitter,
        package_stability=package_stability or (),
        package_jitter=package_jitter or (),
    )


def _solved(studies: Sequence[Study], progress: Progress) -> tuple[SweepPoint, ...]:
    """A point for each variant of one study. They share whatever they have in common."""
    points, memo = [], Memo()
    coarse = CoarseForm(studies[0]) if studies[0].table.ratings.scale > 1 else None
    for done, study in enumerate(studies, 1):
        ratings = memo.cached(("ratings", ratings_key(study)), named_ratings, study)
        answers = answers_of(study, memo)
        count_and_advise(answers)  # Here, so that the progress is that of all the work.
        margins = study.parameters.support_margin, study.parameters.oppose_margin
        changes = memo.cached(("coarse", margins), coarse.changes, study) if coarse else None
        points.append(
            SweepPoint(
                **vars(answers), parameters=study.settled, ratings=ratings, coarse_changes=changes
            )
        )
        progress("Solving each point", done, len(studies))
    return tuple(points)


def _at(study: Study, values: dict[str, Fraction | int], oppose_follows: bool) -> Study:
    """The study at one point of the grid. With ``oppose_follows``, ν is -μ unless it is varied."""
    if oppose_follows and "support_margin" in values:
        values.setdefault("oppose_margin", -values["support_margin"])
    varied = study.varied(**values)
    varied.setting.check()
    varied.setting.check_issues(varied.issues)
    return varied
