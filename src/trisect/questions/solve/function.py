"""What can this clique agree on?"""

from fractions import Fraction
from functools import cache
from itertools import starmap
from typing import Unpack

from trisect.base.exact import Degree
from trisect.base.frozen import Deferred
from trisect.base.option import checked, documented
from trisect.engine.counting import Count, count_feasible
from trisect.engine.optimum import Ties, largest_feasible
from trisect.measures.trisection import trisect_degrees
from trisect.parameters import Measure
from trisect.questions import Usage
from trisect.questions.core.advice import Advice, advise, obstacles
from trisect.questions.core.evidence import thin_issues
from trisect.questions.core.members import Member, members_under
from trisect.questions.core.memo import Memo, problem_key, ratings_key
from trisect.questions.core.naming import common_fields, issue_names, named_optimum
from trisect.questions.core.options import SolveOptions, TableSource
from trisect.questions.core.results import IssueDegree, Optimum
from trisect.questions.core.selection import study_of
from trisect.questions.core.study import Study
from trisect.questions.solve.findings import Answers, Findings, find_joint
from trisect.questions.solve.outline import Outline
from trisect.questions.solve.result import Solution
from trisect.questions.solve.support import cabinet_of

# For a larger crowd, ``evaluate`` gives each member's agreement.
_MOST_MEMBERS_LISTED = 20_000


USAGE = Usage(SolveOptions, is_usual=lambda _: True)


@documented
def solve(table: TableSource, **options: Unpack[SolveOptions]) -> Solution:
    """Find the feasible and optimal strategies of a clique, under both measures.

    The optima are exact and include every tie. A count is exact or a pair of proven bounds.
    Unlike the paper's Algorithms 2 and 4, γ_T applies before the best degree is taken. The counts
    and the advice are computed when they are first read. With a quota, a chamber or weights that
    are called seats, a clique that does not win also gets its ``support``.

    >>> import trisect
    >>> clique = ["p1", "p2", "p3", "p6", "p9"]
    >>> result = solve(trisect.example("nba"), clique=clique, min_consistency=0.94, order=5)
    >>> result.consistency.optimal.issues, result.consistency.optimal.degree
    (('t1', 't2', 't3', 't7', 't9'), Fraction(847, 900))
    """
    return solution_of(study_of(table, checked(options, SolveOptions)))


def solution_of(study: Study) -> Solution:
    """What ``solve`` gives, for a clique and options that are already checked."""
    answers = answers_of(study, Memo())
    outline = Outline(study, answers)
    notes = (*answers.caveats, *thin_issues(study, outline.issues))
    return Solution(
        **common_fields(study, study.parameters.measures_used, notes),
        **vars(answers),
        outline=outline,
        cabinet=cabinet_of(study),
    )


def answers_of(study: Study, memo: Memo) -> Answers:
    """The findings that a study's parameters ask for."""
    found = {measure: _find(study, measure, memo) for measure in study.parameters.measures}
    return Answers(
        consistency=found.get(Measure.CONSISTENCY),
        non_consistency=found.get(Measure.NON_CONSISTENCY),
        joint=find_joint(study) if study.parameters.joint else None,
    )


def _find(study: Study, measure: Measure, memo: Memo) -> Findings:
    order, key = study.parameters.order, problem_key(study, measure)
    problem, bound = study.problem(measure), study.bound(measure)

    def count(order: int | None) -> Count:
        later = Deferred(count_feasible, problem, bound, order)
        return memo.shared(("count", key, bound, order), later).as_field()

    def best(order: int | None) -> Ties | None:
        return memo.cached(("best", key, study.min_order, order), study.best, measure, order)

    def named(ties: Ties | None) -> Optimum | None:
        if ties is None:
            return None
        return memo.cached(("named", measure, ties), named_optimum, study, measure, ties)

    def passing(ties: Ties | None) -> Ties | None:
        return ties if ties and ties.score >= bound else None

    package = best(order)
    passes = passing(package) is not None
    issues_key = "issues", measure, ratings_key(study)
    return Findings(
        measure=measure,
        threshold=study.parameters.threshold(measure),
        min_order=study.min_order,
        exact=study.degrees(measure).exact,
        issues=memo.shared(issues_key, Deferred(issue_degrees, study, measure)).as_field(),
        feasible=count(None),
        feasible_of_order=None if order is None else count(order),
        optimal=named(passing(best(None))),
        optimal_of_order=None if order is None else named(passing(package)),
        largest=named(memo.cached(("largest", key, bound), largest_feasible, problem, bound)),
        nearest=None if passes else named(package),
        obstacles=() if passes else obstacles(study, measure),
        members=None if package is None else _members(study, package, memo),
        advice=None if package is None else _advice(study, measure, package, memo),
    )


def _members(study: Study, ties: Ties, memo: Memo) -> tuple[Member, ...] | None:
    if len(study.members) > _MOST_MEMBERS_LISTED:
        return None
    key = "members", ratings_key(study), ties.always.tobytes(), ties.pool.tobytes(), ties.choose
    return memo.cached(key, members_under, study, ties)


def _advice(study: Study, measure: Measure, ties: Ties, memo: Memo) -> Advice:
    parameters, issues = study.parameters, ties.issues
    # The margins also decide where a member's change tips R.
    tipping = parameters.support_margin, parameters.oppose_margin
    margins = tipping if measure is Measure.CONSISTENCY or study.setting.needs_positions else None
    key = "advice", problem_key(study, measure), study.bound(measure), margins, issues.tobytes()
    return memo.shared(key, Deferred(advise, study, measure, issues)).as_field()


def issue_degrees(study: Study, measure: Measure) -> tuple[IssueDegree, ...]:
    """The rating, degree and state of each issue of T."""
    degrees = study.degrees(measure)
    states = trisect_degrees(degrees.values, study.parameters.bands(measure), measure)
    ratings, raters = study.ratings.tolist(), study.tally.raters.tolist()

    # Among many issues most degrees repeat, and a fraction is slow to make.
    @cache
    def degree_of(numerator: int, denominator: int) -> Degree:
        return degrees.reported(Fraction(numerator, denominator))

    reported = starmap(degree_of, degrees.values.ratios())
    return tuple(map(IssueDegree, issue_names(study), ratings, reported, states, raters))
