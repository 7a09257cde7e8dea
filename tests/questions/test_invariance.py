"""What must not change an answer: the order of the table, and the unit of the weights."""

from decimal import Decimal
from fractions import Fraction
from random import Random

import numpy as np
import pytest

import cases
import reference
import trisect

each_seed = pytest.mark.parametrize("seed", range(60))


def answers(table, options):
    """All that ``solve`` finds, in a form that does not depend on the order of the table."""
    result = trisect.solve(table, **options)

    def unordered(optimum):
        return optimum and (
            optimum.degree,
            optimum.ties,
            len(optimum.issues),
            set(optimum.always),
            set(optimum.pool),
            optimum.choose,
        )

    return set(result.left_out), [
        (
            set(found.issues),
            found.feasible,
            found.feasible_of_order,
            *map(unordered, (found.optimal, found.optimal_of_order, found.largest, found.nearest)),
        )
        for found in result.findings
    ]


def shuffled(table, random):
    agents = random.sample(table.agents, len(table.agents))
    issues = random.sample(table.issues, len(table.issues))
    return trisect.Situation(
        [[table.ratings[p][t] for t in issues] for p in agents],
        agents=cases.agent_names(agents),
        issues=cases.issue_names(issues),
        agent_weights=[table.agent_weights[p] for p in agents],
        issue_weights=[table.issue_weights[t] for t in issues],
    )


def scaled(table, random):
    factors = random.sample([Fraction(1, 10), Fraction(7, 3), 2**61, Fraction(1, 10**200)], 2)
    return trisect.Situation(
        table.ratings,
        agent_weights=[weight * factors[0] for weight in table.agent_weights],
        issue_weights=[weight * factors[1] for weight in table.issue_weights],
    )


@each_seed
@pytest.mark.parametrize("change", [shuffled, scaled])
def test_no_answer_changes(seed, change):
    case = cases.case(seed)
    changed = change(case.table, Random(seed))
    assert answers(changed, case.options) == answers(case.situation, case.options)


@pytest.mark.parametrize("change", [shuffled, scaled])
def test_not_even_the_bounds_on_a_count_change(change, monkeypatch):
    monkeypatch.setattr("trisect.engine.counting.bounds._MAX_CELLS", 2**12)
    monkeypatch.setattr("trisect.engine.counting.exact._MAX_OPERATIONS", 1000)
    random = Random(0)
    table = reference.Table(
        [random.choices([-1, 0, 1, 1, None], k=70) for _ in range(12)],
        [random.randint(1, 50) for _ in range(12)],
        [random.randint(1, 10**6) for _ in range(70)],
    )
    options = {"order": 30, "min_consistency": 0.7}
    assert not trisect.solve(cases.situation_of(table), **options).consistency.feasible.exact
    assert answers(change(table, random), options) == answers(cases.situation_of(table), options)


@pytest.mark.parametrize(
    "weights",
    [
        [0.1, 0.2, 0.3],
        np.array([0.1, 0.2, 0.3]),
        np.array([0.1, 0.2, 0.3], dtype=np.float32),
        ["10%", "1/5", "3e-1"],
        [Decimal("0.1"), Decimal("0.2"), Decimal("0.3")],
    ],
)
def test_a_tenth_and_two_tenths_tie_with_three_tenths(weights):
    table = trisect.Situation([[1, -1], [1, -1], [-1, 1]], agent_weights=weights)
    clique = trisect.Clique(table, support_margin=0)
    assert [(clique.lean(issue), clique.rating(issue)) for issue in table.issues] == [(0, 0)] * 2

    # The issues' degrees are 1, 1 and 1/2, so all three together reach 3/4 exactly.
    table = trisect.Situation([[1, 1, 1], [1, 1, -1]], issue_weights=weights)
    largest = trisect.solve(table, min_consistency=0.75).consistency.largest
    assert (largest.issues, largest.degree) == (table.issues, Fraction(3, 4))
