"""Which constraints stand between a clique and a package that passes."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from trisect.base.errors import mention, quote
from trisect.base.phrases import counted, listed
from trisect.base.rationals import Indices
from trisect.parameters import Measure
from trisect.questions.core.naming import constraints, issue_names, left_out, named_ratings
from trisect.questions.core.setting import Setting
from trisect.questions.core.study import Study
from trisect.render.result import Json

_MOST_TRIED_SINGLY = 20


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
    if not study.large_enough or not (
        len(setting.required) or study.vetoed or study.unbacked.any()
    ):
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
