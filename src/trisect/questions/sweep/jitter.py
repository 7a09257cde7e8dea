"""How often the answer survives an error in the weights. These are samples, not proofs."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from trisect.base.frozen import FrozenDict
from trisect.base.progress import Progress
from trisect.base.rationals import Integers, Rationals, product, widened
from trisect.engine.joint import UnprovenError
from trisect.engine.optimum import Ties
from trisect.parameters import Measure
from trisect.questions.core.naming import issue_names
from trisect.questions.core.results import json_fields
from trisect.questions.core.study import Study
from trisect.questions.sweep.intervals import package_ties
from trisect.render.result import Json

_STEPS_EACH_WAY = 1000


@dataclass(frozen=True)
class Jitter:
    """Of ``trials`` draws of the weights, how many had an optimum, and how many the same one.

    The optimum survives where the new one is among the old ties, with the same positions. If
    there was none (``of_nearest``), this is said of the nearest. ``issues`` is the share of draws
    whose best package, passing or not, held each issue; tied issues share a draw equally.
    In the jitter of the package, all this is said of the package.
    """

    measure: Measure
    spread: Fraction
    seed: int
    trials: int
    of_nearest: bool
    feasible_trials: int
    surviving_trials: int
    issues: Mapping[str, Fraction] = field(repr=False)

    def to_dict(self) -> Json:
        shares = [{"issue": issue, "share": float(share)} for issue, share in self.issues.items()]
        return json_fields(self) | {"issues": shares}


class Samples(NamedTuple):
    """The jitter of the optimum under each measure, and that of the package if there is one."""

    of_optima: tuple[Jitter, ...]
    of_package: tuple[Jitter, ...] | None


def jitters(
    study: Study, spread: Fraction, seed: int, trials: int, progress: Progress
) -> Iterator[Jitter]:
    """The jitter of the optimum, or else of the nearest, under each measure."""
    yield from shake(study, spread, seed, trials, progress, of_package=False).of_optima


def shake(
    study: Study, spread: Fraction, seed: int, trials: int, progress: Progress, *, of_package: bool
) -> Samples:
    """Multiply every weight by a factor of its own, uniform in 1 ± ``spread``, and solve again.

    The same draws give a jitter for each measure, and one for the package. That is None unless
    it is asked for and no joint search is cut short.
    """
    order, first = study.parameters.order, study.parameters.main_measure
    bests = {measure: study.best(measure, order) for measure in study.parameters.measures}
    records = [_Record(study, measure, best) for measure, best in bests.items() if best]
    packages, random = [], np.random.default_rng(seed)
    try:
        if of_package and (package := package_ties(study, bests[first])):
            packages.append(_Record(study, first, package))
    except UnprovenError:
        of_package = False
    for trial in range(trials if records or packages else 0):
        weights = study.table.agent_weights, study.table.issue_weights
        table = study.table.with_weights(*(_shaken(each, spread, random) for each in weights))
        shaken = Study.on(replace(study.setting, table=table), study.members)
        bests = {measure: shaken.best(measure, order) for measure in bests}
        for record in records:
            record.add(shaken, bests[record.measure])
        try:
            for record in packages:
                record.add(shaken, package_ties(shaken, bests[first]))
        except UnprovenError:
            packages, of_package = [], False
        progress("Shaking the weights", trial + 1, trials)
    return Samples(
        tuple(record.jitter(spread, seed, trials) for record in records),
        tuple(record.jitter(spread, seed, trials) for record in packages) if of_package else None,
    )


def _shaken(weights: Rationals, spread: Fraction, random: np.random.Generator) -> Rationals:
    """Each weight times a random factor. None is 0, so the same issues stay left out."""
    steps = random.integers(1 - _STEPS_EACH_WAY, _STEPS_EACH_WAY, len(weights))
    unit = _STEPS_EACH_WAY * spread.denominator
    factors = widened(product(steps, spread.numerator), 2 * unit) + unit
    return Rationals(product(weights.numerators, factors))


class _Record:
    """How an optimum, with its ties, has fared in the draws so far."""

    def __init__(self, study: Study, measure: Measure, best: Ties) -> None:
        self.measure, self.of_nearest = measure, best.score < study.bound(measure)
        self.passes = self.survives = 0
        self._study, self._best = study, best
        # For each share of a draw, how often each issue has earned it.
        self._times: dict[Fraction, Integers] = {}

    def add(self, shaken: Study, best: Ties | None) -> None:
        if best is None:
            return
        passes = best.score >= shaken.bound(self.measure)
        same_positions = (shaken.ratings == self._study.ratings)[best.issues].all()
        self.passes += passes
        self.survives += bool(
            (passes or self.of_nearest) and same_positions and self._best.holds(best.issues)
        )
        for issues, share in (
            (best.always, Fraction(1)),
            (best.pool, Fraction(best.choose[1], len(best.pool) or 1)),
        ):
            self._times.setdefault(share, np.zeros(len(shaken.issues), dtype=np.int64))[issues] += 1

    def jitter(self, spread: Fraction, seed: int, trials: int) -> Jitter:
        def held(issue: int) -> Fraction:
            each = (share * int(at[issue]) for share, at in self._times.items() if at[issue])
            return sum(each, Fraction()) / trials

        shares = FrozenDict({name: held(at) for at, name in enumerate(issue_names(self._study))})
        return Jitter(
            measure=self.measure,
            spread=spread,
            seed=seed,
            trials=trials,
            of_nearest=self.of_nearest,
            feasible_trials=self.passes,
            surviving_trials=self.survives,
            issues=shares,
        )
