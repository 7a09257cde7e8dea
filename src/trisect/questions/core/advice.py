"""Why no package passes, and what would mend it."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from trisect.base.errors import mention, quote
from trisect.base.exact import Degree
from trisect.base.phrases import counted, listed
from trisect.base.rationals import Floats, Indices, Rationals, magnitude, total
from trisect.engine.problem import Gains
from trisect.measures.changes import Moves
from trisect.parameters import Measure
from trisect.questions.core.naming import (
    constraints,
    issue_names,
    left_out,
    member_names,
    named_ratings,
)
from trisect.questions.core.results import degree_dict, json_fields
from trisect.questions.core.setting import Setting
from trisect.questions.core.study import Study, degrees_under
from trisect.render.result import Json

_MOST_CHANGES = 5
_MAX_OPERATIONS = 2**27
# Far above the rounding in an estimate, and in an NM that is itself computed in floating point.
_ESTIMATE_ERROR = 2.0**-32
_MOST_TRIED_SINGLY = 20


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
        move = json_fields(self, "agents", "issue", "before", "after")
        return {**move, **degree_dict(self.degree), "feasible": self.feasible}


@dataclass(frozen=True)
class Advice:
    """For a package that misses its threshold, the single ``changes`` that help most; None where
    the clique is too large to try them all. For one that passes, the ``additions``: each issue
    that could join it alone and keep it passing, the most agreed first.
    """

    changes: tuple[Change, ...] | None = ()
    additions: tuple[str, ...] = ()

    def to_dict(self) -> Json:
        return json_fields(self)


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
    surplus = gains.exact(issues).sum()
    others = others[gains.exact(others).minus(-surplus).numerators >= 0]
    order = np.argsort(-problem.scores[others].ranks(), kind="stable")
    return Advice(additions=issue_names(study, others[order]))


def _changes(
    study: Study, measure: Measure, issues: Indices, score: Fraction
) -> tuple[Change, ...] | None:
    """The single moves that raise the score most, or None if there are too many to try.

    Floats find the moves that could be among the best, and the measure itself tries those.
    """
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
    # Many moves have the same effect, and a fraction is slow to make.
    gains = {
        (weight, old, new): measure.sign * weight * (Fraction(*new) - Fraction(*old))
        for weight, old, new in set(effects)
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


@dataclass(frozen=True)
class Obstacle:
    """A constraint that blocks: ``require``, ``decided``, ``across``, or an agent's ``veto``."""

    constraint: str
    agent: str | None
    issues: tuple[str, ...]
    reason: str

    def to_dict(self) -> Json:
        return vars(self) | {"issues": list(self.issues)}


def conflicts(study: Study, required: Indices) -> Iterator[Obstacle]:
    """Why some of these issues, given as indices in the table, can be in no strategy."""
    reasons, in_force = dict(left_out(study)), constraints(study)
    ratings, unbacked = named_ratings(study), set(in_force.unbacked)
    for issue in (study.table.issues[at] for at in required.tolist()):
        if why := reasons.get(issue):
            reason = f"{quote(issue)} is required, but left out, because {why}."
            yield Obstacle("require", None, (issue,), reason)
        for agent, barred in in_force.vetoes.items():
            if issue in barred:
                reason = f"{quote(agent)} vetoes {quote(issue)}, which the package must hold."
                yield Obstacle("veto", agent, (issue,), reason)
        if issue in unbacked:
            is_open = ratings[issue] == 0
            for constraint in _demands(study.setting, decided=is_open):
                why = "it is left open" if is_open else "not every group backs it"
                reason = f"{quote(issue)} is required, but {mention(constraint)} bars it: {why}."
                yield Obstacle(constraint, None, (issue,), reason)


def _demands(setting: Setting, *, decided: bool) -> list[str]:
    in_force = {"decided": decided and setting.decided, "across": setting.across is not None}
    return [constraint for constraint, holds in in_force.items() if holds]


def breaches(study: Study, issues: Indices) -> Iterator[Obstacle]:
    """The constraints that the strategy made of these indices in T breaks."""
    for issue in np.setdiff1d(study.setting.required, study.issues[issues]).tolist():
        name = study.table.issues[issue]
        yield Obstacle("require", None, (name,), f"The package lacks the required {quote(name)}.")
    yield from conflicts(study, study.issues[issues])


def obstacles(study: Study, measure: Measure) -> tuple[Obstacle, ...]:
    """For a study with no optimum: the constraints without which it would have one.

    Where it would not even then, but the constraints leave no strategy of the size asked for,
    those that leave none.
    """
    setting = study.setting
    is_constrained = len(setting.required) or study.vetoed or study.unbacked.any()
    if not (study.large_enough and is_constrained):
        return ()
    if hard := tuple(conflicts(study, setting.required)):
        return hard
    order = study.parameters.order
    has_size = study.best(measure, order) is not None
    outcome = "a package would pass" if has_size else "there would be a package of this size"

    def helps(relaxed: Setting) -> bool:
        best = replace(study, setting=relaxed).best(measure, order)
        return best is not None and (not has_size or best.score >= study.bound(measure))

    if not helps(setting.unconstrained()):
        return ()
    suspects = list(_suspects(study))
    culprits = [suspect for suspect, rest in suspects[:_MOST_TRIED_SINGLY] if helps(rest)]
    ending = f"Without it, {outcome}." if culprits else f"Without all constraints, {outcome}."
    return tuple(
        replace(obstacle, reason=f"{obstacle.reason} {ending}")
        for obstacle in culprits or [suspect for suspect, _ in suspects]
    )


def _suspects(study: Study) -> Iterator[tuple[Obstacle, Setting]]:
    """Each constraint, with the setting that remains without it."""
    table, setting, in_force = study.table, study.setting, constraints(study)
    required, veto = setting.required, setting.veto
    for holder in veto.tolist():
        agent = table.agents[holder]
        if barred := in_force.vetoes.get(agent):
            reason = f"The veto of {quote(agent)} bars {listed([quote(at) for at in barred], 4)}."
            yield (
                Obstacle("veto", agent, barred, reason),
                replace(setting, veto=veto[veto != holder]),
            )
    for issue in required.tolist():
        name = table.issues[issue]
        obstacle = Obstacle("require", None, (name,), f"{quote(name)} is required.")
        yield obstacle, replace(setting, required=required[required != issue])
    left_open = issue_names(study, np.flatnonzero(study.ratings == 0))
    if setting.decided and left_open:
        reason = f"{mention('decided')} bars {counted(len(left_open), 'issue')}."
        yield Obstacle("decided", None, left_open, reason), replace(setting, decided=False)
    if setting.across and in_force.unbacked:
        reason = f"{mention('across')} bars {counted(len(in_force.unbacked), 'issue')}."
        yield Obstacle("across", None, in_force.unbacked, reason), replace(setting, across=None)
