"""What a mediator can do about a package: whom to move if it fails, what to add if it passes."""

import heapq
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from trisect.base.exact import Degree, fraction_text
from trisect.base.rationals import Floats, Indices, Rationals, magnitude, total
from trisect.engine.problem import Gains
from trisect.measures.changes import Moves
from trisect.parameters import Measure
from trisect.questions.core.naming import issue_names, member_names
from trisect.questions.core.results import degree_dict
from trisect.questions.core.study import Study, degrees_under
from trisect.render.result import Json

_MOST_CHANGES = 5
_MAX_OPERATIONS = 2**27
# Far above the rounding in an estimate, and in an NM that is itself computed in floating point.
_ESTIMATE_ERROR = 2.0**-32


@dataclass(frozen=True)
class Change:
    """Any one of ``agents`` moves from ``before`` to ``after`` on ``issue``.

    ``degree`` is what the package then has, with the clique's position worked out anew.
    """

    agents: tuple[str, ...]
    issue: str
    before: Fraction
    after: Fraction
    degree: Degree
    feasible: bool

    def to_dict(self) -> Json:
        return {
            "agents": list(self.agents),
            "issue": self.issue,
            "before": fraction_text(self.before),
            "after": fraction_text(self.after),
            **degree_dict(self.degree),
            "feasible": self.feasible,
        }


@dataclass(frozen=True)
class Advice:
    """For a package that misses its threshold, the single ``changes`` that help most; None where
    the clique is too large to try them all. For one that passes, the ``additions``: each issue
    that could join it alone and keep it passing, the most agreed first.
    """

    changes: tuple[Change, ...] | None = ()
    additions: tuple[str, ...] = ()

    def to_dict(self) -> Json:
        changes = None if self.changes is None else [change.to_dict() for change in self.changes]
        return {"changes": changes, "additions": list(self.additions)}


def advise(study: Study, measure: Measure, issues: Indices) -> Advice:
    """Advice on the strategy made of these indices in T."""
    problem = study.problem(measure)
    score = problem.score_of(issues)
    if score is not None and score < study.bound(measure):
        return Advice(changes=_changes(study, measure, issues, score))
    if score is None or not problem.admits(issues):
        return Advice()
    gains = Gains(problem, study.bound(measure))
    others = np.setdiff1d(np.flatnonzero(problem.optional), issues)
    others = others[gains.exact(others).minus(-gains.exact(issues).sum()).numerators >= 0]
    order = np.argsort(-problem.scores[others].ranks(), kind="stable")
    return Advice(additions=issue_names(study, others[order]))


def _changes(
    study: Study, measure: Measure, issues: Indices, score: Fraction
) -> tuple[Change, ...] | None:
    """Floats find the moves that could be among the best, and the measure itself tries those."""
    tally = study.tally
    members, classes = len(tally.weights), len(np.unique(tally.weights))
    per_move = members + (classes**2 if measure is Measure.NON_CONSISTENCY else 0)
    if per_move * len(issues) * min(members, 4 * classes) > _MAX_OPERATIONS:
        return None
    moves = Moves.of(tally, issues)
    if per_move * len(moves.issues) > 2 * _MAX_OPERATIONS:
        return None
    moves = _promising(study, measure, moves)
    gains = _gains(study, measure, moves)
    helpful = (at for at, gain in enumerate(gains) if gain > 0)
    best = heapq.nlargest(_MOST_CHANGES, helpful, key=gains.__getitem__)
    moves, gains = moves.only(np.array(best, dtype=np.intp)), [gains[at] for at in best]
    if best and not study.degrees(measure).exact:
        # The last bit of a rounded NM depends on the other moves of its batch.
        gains = _gains(study, measure, moves)
    whole = total(study.issue_weights[issues])
    return tuple(
        _change(study, measure, moves, at, score + gain / whole) for at, gain in enumerate(gains)
    )


def _gains(study: Study, measure: Measure, moves: Moves) -> list[Fraction]:
    """What each move adds to the score of its issue, times the issue's weight."""
    before = list(study.degrees(measure).values[moves.issues].ratios())
    weights = study.issue_weights[moves.issues].tolist()
    after: list[tuple[int, int]] = []
    for outcome in moves.outcomes(study.tally):
        after += degrees_under(measure, outcome, study.parameters).values.ratios()
    effects = list(zip(weights, before, after, strict=True))
    gains = {
        effect: measure.sign * effect[0] * (Fraction(*effect[2]) - Fraction(*effect[1]))
        for effect in set(effects)
    }
    return [gains[effect] for effect in effects]


def _promising(study: Study, measure: Measure, moves: Moves) -> Moves:
    """The allowed moves, less those that surely harm or surely help less than five others."""
    if study.setting.needs_positions and len(moves.issues):
        allowed = [study.backed_in(outcome) for outcome in moves.outcomes(study.tally)]
        moves = moves.only(np.concatenate(allowed))
    if len(moves.issues) <= _MOST_CHANGES:
        return moves
    weights = study.issue_weights[moves.issues]
    shares = Rationals(weights, magnitude(weights) or 1).floats
    gains = measure.sign * shares * _shifts(study, measure, moves)
    edge = max(np.partition(gains, -_MOST_CHANGES)[-_MOST_CHANGES], 0)
    return moves.only(gains >= edge - 2 * _ESTIMATE_ERROR)


def _shifts(study: Study, measure: Measure, moves: Moves) -> Floats:
    """About what each move adds to the degree of its issue."""
    if measure is Measure.NON_CONSISTENCY:
        return moves.non_consistency_shifts(study.tally)
    after = [
        degrees_under(measure, outcome, study.parameters).values.floats
        for outcome in moves.outcomes(study.tally)
    ]
    return np.asarray(np.concatenate(after) - study.degrees(measure).values.floats[moves.issues])


def _change(study: Study, measure: Measure, moves: Moves, at: int, score: Fraction) -> Change:
    ratings, weights = study.tally.ratings, study.tally.weights
    agent, issue = moves.agents[at], moves.issues[at]
    column = ratings.steps[:, issue]
    alike = (weights == weights[agent]) & (column == column[agent]) & ratings.mask[:, issue]
    return Change(
        agents=member_names(study, np.flatnonzero(alike)),
        issue=study.table.issues[study.issues[issue]],
        before=Fraction(int(column[agent]), ratings.scale),
        after=Fraction(int(moves.steps[at]), ratings.scale),
        degree=study.degree_of(measure, score),
        feasible=score >= study.bound(measure),
    )
