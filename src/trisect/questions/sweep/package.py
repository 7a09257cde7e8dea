"""The package of a study as the engine's ties, and what would take its place."""

import math
from dataclasses import replace
from fractions import Fraction

from trisect.engine.joint import Goal, UnprovenError, joint_optimum
from trisect.engine.optimum import Ties, largest_feasible, optimum
from trisect.parameters import Measure
from trisect.questions.core.study import Study


def package_ties(study: Study, best: Ties | None) -> Ties | None:
    """``Answers.package`` without the rest of a solve, given the best by the first measure."""
    measure = study.parameters.main_measure
    if best is None or best.score < study.bound(measure):
        return largest_feasible(study.problem(measure), study.bound(measure))
    if not study.parameters.joint:
        return best
    return _best_of_both(study, *(_goal(study, each) for each in Measure)) or best


def rival_score(
    study: Study, best: Ties | None, package: Ties, lenient: Fraction
) -> Fraction | None:
    """The strictest bound, down to ``lenient``, that admits a strategy in the package's place."""
    measure = study.parameters.main_measure
    problem, rivals = study.problem(measure), []
    if best is None or best.score < study.bound(measure):
        # A joint optimum passes no sooner than the best does, so it adds no rival here.
        rivals = [best, optimum(problem, len(package.issues) + 1, or_more=True)]
    elif study.parameters.joint:
        [other] = (_goal(study, each) for each in Measure if each is not measure)
        if not other.is_met(package.issues):
            rivals = [_best_of_both(study, Goal(problem, lenient), other)]
        elif measure is Measure.NON_CONSISTENCY:
            rivals = [_best_of_both(study, Goal(problem, lenient), _to_beat(other, package))]
    return max((each.score for each in rivals if each and each.score >= lenient), default=None)


def _goal(study: Study, measure: Measure) -> Goal:
    return Goal(study.problem(measure), study.bound(measure))


def _best_of_both(study: Study, first: Goal, second: Goal) -> Ties | None:
    """It has its score by the first measure. Nothing may rest on a search that was cut short."""
    parameters = study.parameters
    size, seconds = parameters.order or study.min_order, float(parameters.time_limit)
    found = joint_optimum(first, second, size, or_more=parameters.order is None, seconds=seconds)
    if not found.proven:
        raise UnprovenError
    if found.issues is None:
        return None
    score = study.problem(parameters.main_measure).score_of(found.issues) or Fraction(0)
    return replace(Ties.single(found.issues, len(study.issues)), score=score)


def _to_beat(goal: Goal, package: Ties) -> Goal:
    """Exactly the strategies that score more than the package meet this goal.

    A mean's denominator is at most the scores' common one times the whole weight, and two
    fractions that differ do so by at least one over the product of their denominators.
    """
    problem = goal.problem
    score = problem.score_of(package.issues) or Fraction(0)
    common = math.lcm(*{bottom for _, bottom in problem.scores.ratios()})
    widest = common * sum(problem.weights.numerators.tolist())
    return Goal(problem, score + Fraction(1, widest * score.denominator))
