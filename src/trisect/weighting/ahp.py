"""Weights from pairwise comparisons, by Saaty's analytic hierarchy process."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from trisect.weighting.rounding import rounded_shares

# Saaty's mean consistency index of random matrices, from 3 × 3 up. Larger ones use the last.
_RANDOM_INDEX = (0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49, 1.51, 1.48, 1.56, 1.57, 1.59)
_ACCEPTABLE = 0.1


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
    index = max(float(values[principal].real) - size, 0) / (size - 1)
    return weights, index / _RANDOM_INDEX[min(size - 3, len(_RANDOM_INDEX) - 1)]


def ahp_note(source: str, ratio: float) -> str:
    """The consistency ratio, with a warning where it is too high."""
    note = (
        f"The AHP weights from {source} are rounded to 12 decimals. "
        f"The consistency ratio is {ratio:.3f}."
    )
    if ratio <= _ACCEPTABLE:
        return note
    return f"{note} Warning: above {_ACCEPTABLE}, the comparisons are inconsistent. Review them."
