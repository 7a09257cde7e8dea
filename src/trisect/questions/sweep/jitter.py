"""How often the answer survives an error in the weights. These are samples, not proofs."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

import numpy as np

from trisect.base.exact import fraction_text
from trisect.base.frozen import FrozenDict
from trisect.base.progress import Progress
from trisect.base.rationals import Integers, Rationals, product, widened
from trisect.engine.ties import Ties
from trisect.parameters import Measure
from trisect.questions.core.naming import issue_names
from trisect.questions.core.study import Study
from trisect.render.result import Json

_STEPS_EACH_WAY = 1000


@dataclass(frozen=True)
class Jitter:
    """Of ``trials`` draws of the weights, how many had an optimum, and how many the same one.

    The optimum survives where the new one is among the old ties, with the same positions. If
    there was none (``of_nearest``), this is said of the nearest. ``issues`` is the share of draws
    whose best package, passing or not, held each issue; tied issues share a draw equally.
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
        return vars(self) | {
            "measure": self.measure.value,
            "spread": fraction_text(self.spread),
            "issues": [
                {"issue": issue, "share": float(share)} for issue, share in self.issues.items()
            ],
        }


def jitters(
    study: Study, spread: Fraction, seed: int, trials: int, progress: Progress
) -> Iterator[Jitter]:
    """Multiply every weight by a factor of its own, uniform in 1 ± ``spread``, and solve again."""
    order, random = study.parameters.order, np.random.default_rng(seed)
    records = [
        _Record(study, measure, best)
        for measure in study.parameters.measures
        if (best := study.best(measure, order))
    ]
    for trial in range(trials if records else 0):
        weights = study.table.agent_weights, study.table.issue_weights
        table = study.table.with_weights(*(_shaken(each, spread, random) for each in weights))
        shaken = Study.on(replace(study.setting, table=table), study.members)
        for record in records:
            record.add(shaken)
        progress("Shaking the weights", trial + 1, trials)
    for record in records:
        shares = {
            name: held / trials
            for name, held in zip(issue_names(study), record.held(), strict=True)
        }
        yield Jitter(
            record.measure,
            spread,
            seed,
            trials,
            record.of_nearest,
            record.passes,
            record.survives,
            FrozenDict(shares),
        )


def _shaken(weights: Rationals, spread: Fraction, random: np.random.Generator) -> Rationals:
    """The factors are exact, and never 0, so the same issues stay left out."""
    steps = random.integers(1 - _STEPS_EACH_WAY, _STEPS_EACH_WAY, len(weights))
    unit = _STEPS_EACH_WAY * spread.denominator
    factors = widened(product(steps, spread.numerator), 2 * unit) + unit
    return Rationals(product(weights.numerators, factors))


class _Record:
    """The draws so far under one measure."""

    def __init__(self, study: Study, measure: Measure, best: Ties) -> None:
        self.measure, self.of_nearest = measure, best.score < study.bound(measure)
        self.passes = self.survives = 0
        self._study, self._best = study, best
        self._times: dict[Fraction, Integers] = {}

    def add(self, shaken: Study) -> None:
        best = shaken.best(self.measure, shaken.parameters.order)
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

    def held(self) -> list[Fraction]:
        """In how many draws each issue was in the best package."""
        return [
            sum(
                (share * int(times[issue]) for share, times in self._times.items() if times[issue]),
                Fraction(),
            )
            for issue in range(len(self._study.issues))
        ]
