"""Derived weights."""

import math
from fractions import Fraction

import numpy as np
import pytest
from scipy.stats import entropy

import trisect

TABLE = trisect.Situation([[1, 0, -1]] * 3, "ABC", "xyz")


def random_table(seed):
    values = [1, 0, -1, None, *[Fraction(1, 2)] * (seed % 2)]
    ratings = np.random.default_rng(seed).choice(values, (12, 6))
    return np.column_stack([ratings, [-1] * 12, [1] + [None] * 11])


def raters(column):
    return [rating for rating in column if rating is not None]


@pytest.mark.parametrize("seed", range(6))
def test_entropy_weights_against_scipy(seed):
    ratings = random_table(seed)
    shown = trisect.show(trisect.Situation(ratings), issue_weights="entropy")
    columns = [[float(1 + r) / 2 for r in raters(column)] for column in ratings.T[:6]]
    raw = [1 - entropy(column) / math.log(len(column)) for column in columns]
    weights = shown.table.issue_weights
    assert weights.floats == pytest.approx([*np.divide(raw, sum(raw)), 0, 0], abs=1e-12)
    assert all(10**12 % weight.denominator == 0 for weight in weights)
    assert "few support" in shown.notes[0]


@pytest.mark.parametrize("seed", range(6))
def test_maximum_deviation_weights(seed):
    ratings = random_table(seed)
    shown = trisect.show(trisect.Situation(ratings), issue_weights="max-deviation")
    raw = [
        Fraction(sum(abs(a - b) for a in c for b in c), len(c) ** 2) for c in map(raters, ratings.T)
    ]
    assert shown.table.issue_weights == [each / sum(raw) for each in raw]
    assert "divisive" in shown.notes[0]


@pytest.mark.parametrize(
    "comparisons",
    [
        ",x,y,z\nx,1,2,6\ny,1/2,1,3\nz,1/6,1/3,1\n",
        "Ours\n;z;y;x\nx;6;2;\ny;3;;\n",
        ",x,y,z\nx,1,2,6\ny,0.5,1,3\nz,0.167,0.33,1\n",
        "1,,\n1/2,1,\n1/6,1/3,1\n",
    ],
)
def test_ahp_recovers_the_weights_of_a_consistent_table(write, comparisons):
    shown = trisect.show(TABLE, issue_weights=f"ahp:{write(comparisons)}")
    assert shown.table.issue_weights == [Fraction(6, 10), Fraction(3, 10), Fraction(1, 10)]
    assert shown.notes[0].endswith("ratio is 0.000.")


def test_ahp_warns_of_an_inconsistent_table(write):
    path = write("-,A,B,C\nA,1,3,1/3\nB,,1,3\n")
    shown = trisect.show(TABLE, agent_weights=f"ahp:{path}")
    # A cycle: the weights are equal, and the eigenvalue is 1 + 3 + 1/3.
    assert set(shown.table.agent_weights) == {Fraction(333333333333, 10**12)}
    assert f"{(13 / 3 - 3) / 2 / 0.58:.3f}. Warning" in shown.notes[0]


@pytest.mark.parametrize(
    ("comparisons", "message"),
    [
        (",x,y,z\nx,1,2,6\ny,2,1,3\n", "row 3, column 2.*not reciprocal"),
        (",x,y,z\nx,1,3,6\ny,0.3,1,3\n", "not reciprocal"),
        (",x,y,z\nx,1,2,6\n", "'y' and 'z' are not compared"),
        (",x,y,z\nx,2,2,6\ny,,1,3\n", "diagonal"),
        (",x,y,z\nx,1,0,6\ny,,1,3\n", "between"),
        (",x,y,w\nx,1,2,6\n", "no issue 'w'"),
    ],
)
def test_bad_comparisons_are_refused(write, comparisons, message):
    with pytest.raises(trisect.InputError, match=message):
        trisect.show(TABLE, issue_weights=f"ahp:{write(comparisons)}")


@pytest.mark.parametrize(
    ("options", "message"),
    [({"issue_weights": "entropy"}, "unanimous"), ({"agent_weights": "entropy"}, "issues only")],
)
def test_weights_that_cannot_be_derived_are_refused(options, message):
    with pytest.raises(trisect.InputError, match=message):
        trisect.show(TABLE, **options)
