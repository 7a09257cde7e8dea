"""``optimise``, held to a listing of every strategy and to ``solve``."""

import math
import pickle
import random
from fractions import Fraction
from itertools import combinations

import pandas as pd
import pytest

import trisect


@pytest.mark.parametrize("seed", range(150))
def test_any_degrees_give_what_a_listing_does(seed):
    draw, size = random.Random(seed), seed % 6 + 1
    unit, sign = (
        draw.choice([Fraction(1, 7), Fraction(1), Fraction(10**25, 3)]),
        draw.choice([1, -1]),
    )
    degrees = {f"t{at}": draw.randint(-4, 4) * unit for at in range(size)}
    weights = {name: draw.randint(name == "t0", 3) for name in degrees}
    threshold, share = draw.randint(-5, 5) * unit, Fraction(draw.randint(0, 4), 4)
    order = draw.choice([None, draw.randint(1, size)])
    found = trisect.optimise(
        degrees,
        weights,
        threshold=threshold,
        higher_is_better=sign > 0,
        min_issue_share=share,
        order=order,
    )
    every = {
        issues: sum(weights[t] * degrees[t] for t in issues) / whole
        for count in range(1, size + 1)
        for issues in combinations(degrees, count)
        if (whole := sum(weights[t] for t in issues))
    }
    feasible = [each for each in every if sign * every[each] >= sign * threshold]
    large = [each for each in every if len(each) >= math.ceil(share * size)]
    asked = [each for each in every if order in (None, len(each))]

    def check(optimum, *lists):
        among = set(every).intersection(*lists)
        best = max((every[each] for each in among), key=lambda degree: sign * degree, default=None)
        ties = [each for each in among if every[each] == best]
        assert (optimum and (optimum.degree, optimum.ties)) == ((best, len(ties)) if ties else None)
        assert not optimum or optimum.issues in ties

    assert (found.feasible.low, found.feasible.high) == (len(feasible), len(feasible))
    check(found.optimal, feasible, large)
    check(found.optimal_of_order, feasible, large, asked if order else [])
    check(found.largest, [each for each in feasible if len(each) == max(map(len, feasible))])
    check(found.nearest, large, [] if set(feasible) & set(large) & set(asked) else asked)
    listed = list(found.strategies())
    assert {each.issues: each.degree for each in listed} == {
        each: every[each] for each in feasible if each in asked
    }
    assert listed == sorted(listed, key=lambda each: -sign * each.degree)


@pytest.mark.parametrize("measure", list(trisect.Measure))
def test_the_papers_own_degrees_give_what_solve_does(measure):
    table = trisect.example("nba")
    solved = trisect.solve(table, measure=measure, order=4).findings[0]
    found = trisect.optimise(
        pd.Series({each.issue: each.degree for each in solved.issues}),
        table.issue_weights,
        threshold=solved.threshold,
        higher_is_better=measure.sign > 0,
        order=4,
    )
    for name in (
        "feasible",
        "feasible_of_order",
        "optimal",
        "optimal_of_order",
        "largest",
        "nearest",
    ):
        assert getattr(found, name) == getattr(solved, name)
    assert pickle.loads(pickle.dumps(found)).to_dict() == found.to_dict()


@pytest.mark.parametrize(
    ("degrees", "options", "message"),
    [
        ([0.5], {}, "must map each issue"),
        ({}, {}, "must map each issue"),
        ({"a": math.nan}, {}, "The degree of 'a'"),
        ({"a": 1}, {"weights": [0]}, "weighs 0"),
        ({"a": 1}, {"weights": {"b": 1}}, "'b'"),
        ({"a": 1}, {"order": 2}, "from 1 to 1"),
        ({"a": 1}, {"min_issue_share": 2}, "min_issue_share"),
    ],
)
def test_bad_input_is_refused(degrees, options, message):
    with pytest.raises(trisect.InputError, match=message):
        trisect.optimise(degrees, threshold=0.5, **options)
