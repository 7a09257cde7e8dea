"""How far each threshold can move before the answer changes."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import takewhile

import numpy as np

from trisect.base.exact import Degree, fraction_text
from trisect.engine.ties import Ties
from trisect.parameters import Measure
from trisect.questions.core.memo import problem_key
from trisect.questions.core.options import THRESHOLDS
from trisect.questions.core.results import degree_dict
from trisect.questions.core.study import Study
from trisect.questions.sweep.ranges import ALIASES
from trisect.render.result import Json

MARGINS = {"support_margin": 1, "oppose_margin": -1}


@dataclass(frozen=True)
class Stability:
    """The widest interval around ``value`` with the same optimal strategies and positions.

    Every other parameter stays fixed. ``of_nearest`` means that there is no optimum: over the
    interval there stays none, and the nearest strategies stay the same. An end is a float
    where it is a degree that was computed in floating point.
    """

    measure: Measure
    parameter: str
    value: Fraction
    low: Degree
    high: Degree
    low_closed: bool
    high_closed: bool
    of_nearest: bool

    @property
    def alias(self) -> str:
        """The paper's name for the parameter, which a sweep's output goes by."""
        return ALIASES[self.parameter]

    def to_dict(self) -> Json:
        return vars(self) | {
            "measure": self.measure.value,
            "parameter": self.alias,
            "value": fraction_text(self.value),
            "low": degree_dict(self.low),
            "high": degree_dict(self.high),
        }


def stabilities(
    study: Study, measure: Measure, most_probes: int | None = None
) -> Iterator[Stability]:
    """The intervals of μ, ν and the measure's own threshold, if there is a strategy to speak of.

    A margin is left out if the answer is still the same after ``most_probes`` steps either way.
    """
    best = study.best(measure, study.parameters.order)
    if best is None:
        return
    passes, degree = best.score >= study.bound(measure), study.degree_of(measure, best.score)

    def interval(name: str, near: Fraction, far: Degree, closed: tuple[bool, bool]) -> Stability:
        (low, low_closed), (high, high_closed) = sorted(zip((near, far), closed, strict=True))
        value = getattr(study.parameters, name)
        return Stability(measure, name, value, low, high, low_closed, high_closed, not passes)

    for margin, sign in MARGINS.items():
        if ends := _margin_ends(study, measure, best, margin, sign, most_probes):
            yield interval(margin, *ends)
    threshold = THRESHOLDS[measure.threshold_name]
    lenient, strict = threshold.low, threshold.high
    if measure is Measure.NON_CONSISTENCY:
        lenient, strict = strict, lenient
    yield interval(threshold.name, lenient if passes else strict, degree, (True, passes))


def _margin_ends(
    study: Study, measure: Measure, best: Ties, name: str, sign: int, most_probes: int | None
) -> tuple[Fraction, Fraction, tuple[bool, bool]] | None:
    """R changes only where a margin meets a lean, so walk from lean to lean in both directions.

    The comparison is strict, so each stretch of sign · margin includes its start and not its end.
    """
    value = sign * getattr(study.parameters, name)
    leans = {Fraction(sign * top, bottom) for top, bottom in set(study.tally.lean.ratios())}
    starts = sorted({Fraction(0)} | {lean for lean in leans if lean > 0})
    answer, key = _answer(study, measure, best), problem_key(study, measure)

    def stays(start: Fraction) -> bool:
        probe = study.varied(**{name: sign * start})
        is_same_problem = problem_key(probe, measure) == key
        its_best = best if is_same_problem else probe.best(measure, probe.parameters.order)
        return its_best is not None and _answer(probe, measure, its_best) == answer

    below = [start for start in reversed(starts) if start <= value]
    above = [start for start in starts if start > value]
    down = sum(1 for _ in takewhile(stays, below[:most_probes]))
    up = 0 if down == most_probes else sum(1 for _ in takewhile(stays, above[:most_probes]))
    if most_probes in (down, up):
        return None
    near, far = below[down - 1], next(iter(above[up:]), None)
    return sign * near, sign * (far or Fraction(1)), (True, far is None)


def _answer(study: Study, measure: Measure, best: Ties) -> object:
    """Whether the ties pass, which they are, and the position on each of their issues."""
    issues = np.concatenate([best.always, best.pool])
    return (
        best.score >= study.bound(measure),
        len(best.always),
        best.choose,
        issues.tolist(),
        study.ratings[issues].tolist(),
    )
