"""Weights from somewhere other than the table: what ``agent_weights`` and ``issue_weights`` name.

That is a file, pairwise comparisons (Saaty's analytic hierarchy process), or the ratings of all
agents, unweighted. Irrational weights are rounded to exact ones here, once.
"""

import math
import os
from collections.abc import Sequence, Set
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path
from typing import IO, Any, TypeAlias, cast

import numpy as np

from trisect.base.errors import InputError, mention
from trisect.base.names import Directory
from trisect.base.rationals import Integers, product
from trisect.measures.sums import cuts
from trisect.readers.options import Reading, ReadOptions
from trisect.readers.reading import is_file, reading_of
from trisect.readers.weight_file import read_comparisons, read_weights
from trisect.table.ratings import Ratings
from trisect.table.roster import Weights
from trisect.table.situation import Situation

WeightSource: TypeAlias = Weights | str | os.PathLike[str] | IO[Any]
"""Weights, a two-column file, ``equal``, ``ahp:FILE``, ``entropy`` or ``max-deviation``."""

AHP = "ahp:"

ENTROPY_NOTE = (
    "Entropy weights favour issues that few support, so wording an issue as its opposite changes "
    "its weight. Unanimous issues weigh 0. The weights are rounded to 12 decimals."
)
DEVIATION_NOTE = "Maximum-deviation weights favour divisive issues. Unanimous issues weigh 0."
# Saaty's mean consistency index of random matrices, from 3 × 3 up. Larger ones use the last.
_RANDOM_INDEX = (0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49, 1.51, 1.48, 1.56, 1.57, 1.59)
_ACCEPTABLE = 0.1
_PLACES = 12


def reweighted(
    table: Situation,
    agent_weights: WeightSource | None,
    issue_weights: WeightSource | None,
    options: ReadOptions,
) -> tuple[Situation, list[str]]:
    """The table with these weights in place of its own, and notes on them."""
    if agent_weights is None and issue_weights is None:
        return table, []
    if isinstance(agent_weights, str) and agent_weights in _FROM_RATINGS:
        raise InputError(
            f"{mention('agent_weights')}: {agent_weights} gives weights to issues only."
        )
    sources = _Sources({"decimal": options.get("decimal"), "encoding": options.get("encoding")})
    if isinstance(issue_weights, str) and issue_weights in _FROM_RATINGS:
        derive, note = _FROM_RATINGS[issue_weights]
        issue_weights = derive(table.ratings)
        sources.notes.append(note)
    table = table.with_weights(
        sources.weights(agent_weights, table.agent_directory, table.origin.dropped_agents),
        sources.weights(issue_weights, table.issue_directory, table.origin.dropped_issues),
        files=sources.files,
    )
    return table, sources.notes


@dataclass
class _Sources:
    """Reads weights from wherever they are, and keeps the notes and files that this gives."""

    options: ReadOptions
    notes: list[str] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)

    def weights(
        self, source: WeightSource | None, directory: Directory, dropped: Set[str]
    ) -> Weights | None:
        if not is_file(source):
            return cast("Weights | None", source)
        if source == "equal":
            return np.ones(len(directory.names), dtype=np.int64)
        if isinstance(source, str) and source.startswith(AHP):
            reading = self._reading(source.removeprefix(AHP))
            weights, ratio = ahp_weights(read_comparisons(reading, directory))
            self.notes.append(ahp_note(reading.source, ratio))
            return weights
        return read_weights(self._reading(source), directory, dropped)

    def _reading(self, path: object) -> Reading:
        return replace(reading_of(path, self.options), notes=self.notes, files=self.files)


def entropy_weights(ratings: Ratings) -> list[Fraction]:
    """ω ∝ 1 - e, where e is the entropy of the raters' shares of x = (1 + r) / 2, over ln n."""
    columns = zip(ratings.steps.T, ratings.mask.T, strict=True)
    weights = [_concentration(steps[rated], ratings.scale) for steps, rated in columns]
    _refuse_all_zero(any(weights), "entropy")
    return rounded_shares(weights)


def deviation_weights(ratings: Ratings) -> list[Fraction]:
    """ω ∝ the mean of |r(p,t) - r(q,t)| over all ordered pairs of raters, p = q included."""
    parted = np.zeros(ratings.shape[1], dtype=object)
    for cut in cuts(ratings):
        parted += product(cut.below.sum(axis=0) * cut.above.sum(axis=0), cut.gap).astype(object)
    raters = ratings.mask.sum(axis=0).tolist()
    means = [Fraction(each, count**2 or 1) for each, count in zip(parted, raters, strict=True)]
    whole = sum(means)
    _refuse_all_zero(bool(whole), "max-deviation")
    return [mean / whole for mean in means]


def _concentration(steps: Integers, scale: int) -> float:
    """1 - e, from the tally of each value, so that the order of the agents cannot matter."""
    values, counts = (each.tolist() for each in np.unique(steps, return_counts=True))
    if len(values) < 2:
        return 0.0
    tally = [(value + scale, count) for value, count in zip(values, counts, strict=True)]
    whole, raters = sum(x * count for x, count in tally), len(steps)
    # 1 - e is the divergence from equal shares, over ln n. In this form nothing large cancels.
    divergence = math.fsum(
        count * x / whole * (math.log(x * raters) - math.log(whole)) for x, count in tally if x
    )
    return max(divergence, 0) / math.log(raters)


def _refuse_all_zero(any_weight: bool, method: str) -> None:
    if not any_weight:
        raise InputError(
            f"{mention('issue_weights')} {method}: every issue is unanimous, and would weigh 0."
        )


def ahp_weights(comparisons: Sequence[Sequence[Fraction]]) -> tuple[list[Fraction], float]:
    """The principal eigenvector of a reciprocal matrix, and its consistency ratio."""
    matrix = np.array(comparisons, dtype=np.float64)
    size = len(matrix)
    # Dividing out the rows' geometric means leaves a matrix near all ones, however wide the range.
    means = np.exp(np.log(matrix).mean(axis=1))
    values, vectors = np.linalg.eig(matrix * means / means[:, None])
    principal = int(values.real.argmax())
    weights = rounded_shares((np.abs(vectors[:, principal]) * means).tolist())
    if size < 3:
        return weights, 0.0
    consistency_index = max(float(values[principal].real) - size, 0) / (size - 1)
    random_index = _RANDOM_INDEX[min(size - 3, len(_RANDOM_INDEX) - 1)]
    return weights, consistency_index / random_index


def ahp_note(source: str, ratio: float) -> str:
    """The consistency ratio, with a warning where it is too high."""
    note = (
        f"The AHP weights from {source} are rounded to 12 decimals. "
        f"The consistency ratio is {ratio:.3f}."
    )
    if ratio <= _ACCEPTABLE:
        return note
    return f"{note} Warning: above {_ACCEPTABLE}, the comparisons are inconsistent. Review them."


def rounded_shares(weights: Sequence[float]) -> list[Fraction]:
    """Each weight's share of their sum, to 12 decimals."""
    whole = math.fsum(weights)
    return [round(Fraction(weight / whole), _PLACES) for weight in weights]


_FROM_RATINGS = {
    "entropy": (entropy_weights, ENTROPY_NOTE),
    "max-deviation": (deviation_weights, DEVIATION_NOTE),
}
