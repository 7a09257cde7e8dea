"""The measures on tables too large for the other tests, and NM in floating point."""

import math
import tracemalloc
from fractions import Fraction
from random import Random

import numpy as np
import pytest

import cases
import reference
import trisect
from trisect.measures import kernel, non_consistency, sums

TOLERANCE = 1e-12

WEIGHTS = {
    "close": lambda random: 10**12 + random.randint(0, 10**6),
    "uniform": lambda random: Fraction(random.randint(10**9, 10**10), 10**9),
    "heavy-tailed": lambda random: int(10**6 * random.paretovariate(0.4)),
    "repeated or 0": lambda random: random.randint(0, 80) ** 7,
    "600 decades": lambda random: random.randint(1, 99) * Fraction(10) ** random.randint(-300, 300),
    "two far clusters": lambda random: (
        random.randint(10**6, 10**7) * Fraction(10) ** random.choice([-300, 300])
    ),
}
RATINGS = {
    "three-valued": (-1, 0, 1),
    "gaps": (-1, 0, 1, 1, None),
    "graded": (-1, Fraction(-5, 7), 0, Fraction(1, 9), 1, None),
    "finely graded": (-1, Fraction(-1, 3), Fraction(10**29 + 1, 10**30), 1, None),
}

each_weighting = pytest.mark.parametrize("weighting", WEIGHTS)


def random_table(weighting, scale="gaps", agents=300, issues=6):
    random = Random(f"{weighting} {scale}")
    rows = [random.choices(RATINGS[scale], k=issues) for _ in range(agents)]
    return rows, [Fraction(WEIGHTS[weighting](random)) for _ in rows]


def rounded_degrees(rows, weights):
    clique = trisect.Clique(trisect.Situation(rows, agent_weights=weights))
    degrees = list(clique.degrees("non-consistency").values())
    assert all(isinstance(degree, float) for degree in degrees)
    return degrees


def pairwise_degrees(rows, weights):
    """The definition, pair by pair. Each term is rounded once or twice, and their sum once."""
    common = math.lcm(*(weight.denominator for weight in weights))
    whole = [int(weight * common) for weight in weights]
    shares = np.array([[min(a, b) / (a + b or 1) for b in whole] for a in whole])
    degrees = []
    for column in np.array(rows, dtype=float).T:
        rated = ~np.isnan(column)
        conflicts = np.abs(column[rated, None] - column[rated]) * shares[np.ix_(rated, rated)]
        degrees.append(math.fsum(conflicts.ravel().tolist()) / rated.sum() ** 2)
    return degrees


@each_weighting
@pytest.mark.parametrize("scale", RATINGS)
def test_rounded_degrees_match_the_pairwise_definition(weighting, scale):
    rows, weights = random_table(weighting, scale, issues=3)
    expected = pairwise_degrees(rows, weights)
    assert rounded_degrees(rows, weights) == pytest.approx(expected, rel=0, abs=TOLERANCE)


@pytest.mark.parametrize("growth", [1e-9, 0.0012, 0.004, 0.0042, 0.014])
@pytest.mark.parametrize("scale", ["three-valued", "graded"])
@pytest.mark.parametrize("cells", [2**22, 3000])
def test_steadily_rising_weights_match_the_pairwise_definition(growth, scale, cells, monkeypatch):
    """Each agent outweighs the last by ``growth``."""
    monkeypatch.setattr(kernel, "_CELLS_PER_STRETCH", cells)
    rows, _ = random_table("close", scale, agents=1100, issues=2)
    # A column that follows the weights keeps the errors from cancelling.
    rows = [[*row, 1 if at % 64 < 32 else -1] for at, row in enumerate(rows)]
    weights = [round(10**12 * (1 + growth) ** at) * (1 + (at > 900)) for at in range(1000)]
    weights += weights[-1:] * 100
    expected = pairwise_degrees(rows, weights)
    assert rounded_degrees(rows, weights) == pytest.approx(expected, rel=0, abs=1e-14)


@pytest.mark.parametrize("seed", range(100))
def test_rounding_forced_on_the_small_cases(seed, monkeypatch):
    monkeypatch.setattr(non_consistency, "MAX_EXACT_BITS", 0)
    monkeypatch.setattr(kernel, "_BLOCK", 1 + seed % 3)
    case = cases.case(seed)
    found = trisect.Clique(case.situation, **case.options).degrees("non-consistency").values()
    expected = case.strategies["non_consistency"].degrees.values()
    for degree, truth in zip(found, expected, strict=True):
        assert isinstance(degree, float)
        assert degree >= 0
        assert abs(degree - truth) <= TOLERANCE


def test_weights_of_thousands_of_digits_cost_no_accuracy():
    random = Random(0)
    for _ in range(10):
        weights = [Fraction(random.getrandbits(60_000)) for _ in range(3)]
        rows = [[1, 1], [-1, 0], [-1, -1]]
        expected = pairwise_degrees(rows, weights)
        assert rounded_degrees(rows, weights) == pytest.approx(expected, rel=0, abs=1e-14)


@each_weighting
def test_equal_and_mirrored_columns_tie_when_rounded(weighting):
    rows, weights = random_table(weighting, issues=11)
    rows = [[*row, *(each and -each for each in reversed(row)), *row, 1] for row in rows]
    degrees = rounded_degrees(rows, weights)
    assert degrees[:11] == degrees[21:10:-1] == degrees[22:33]
    assert degrees[-1] == 0


@each_weighting
def test_rounded_degrees_ignore_the_order_of_rows_and_columns(weighting):
    rows, weights = random_table(weighting, issues=11)
    order = Random(0).sample(range(len(rows)), len(rows))
    shuffled = rounded_degrees([rows[p][::-1] for p in order], [weights[p] for p in order])
    assert shuffled[::-1] == rounded_degrees(rows, weights)


@each_weighting
@pytest.mark.parametrize("factor", [3, Fraction(1, 7), 10**350], ids=["3", "1/7", "1e350"])
def test_rounded_degrees_ignore_the_scale_of_the_weights(weighting, factor):
    rows, weights = random_table(weighting)
    scaled = [weight * factor for weight in weights]
    assert rounded_degrees(rows, scaled) == rounded_degrees(rows, weights)


def test_a_rounded_degree_never_passes_for_exact():
    rows, weights = random_table("uniform")
    table, options = trisect.Situation(rows, agent_weights=weights), {"max_conflict": 0.5}
    solved = trisect.solve(table, **options).to_dict()
    rounded = solved["non_consistency"]
    options["measure"] = "non-consistency"
    parts = [
        *rounded["issues"],
        rounded["optimal"],
        rounded["largest"],
        *trisect.strategies(table, limit=2, **options).to_dict()["strategies"],
        trisect.frontier(table, **options).to_dict()["points"][0]["best"],
        trisect.evaluate(table, "t1,t2", **options).to_dict()["non_consistency"],
    ]
    assert all(part["fraction"] is None and 0 < part["degree"] < 0.5 for part in parts)
    assert any("floating point" in note for note in solved["notes"])
    assert all(issue["fraction"] for issue in solved["consistency"]["issues"])


@pytest.mark.parametrize("palette", [range(21), (1, 2**40 + 1, 2**61, 2**61 + 1, 10**40)])
@pytest.mark.parametrize("scale", RATINGS)
def test_few_distinct_weights_keep_a_larger_table_exact(palette, scale):
    random = Random(scale)
    rows = [random.choices(RATINGS[scale], k=2) for _ in range(40)]
    table = reference.Table(rows, list(map(Fraction, random.choices(palette, k=40))), [1, 1])
    clique, expected = trisect.Clique(cases.situation_of(table)), reference.Clique(table, range(40))
    for measure in cases.MEASURES:
        degrees = [getattr(expected, measure)(t) for t in table.issues]
        assert list(clique.degrees(measure).values()) == degrees


def test_leans_stay_exact_over_many_rows_of_long_weights():
    random = np.random.default_rng(0)
    ratings, weights = random.integers(-1, 2, (30_000, 3)), random.integers(2**61, 2**62, 30_000)
    clique = trisect.Clique(trisect.Situation(ratings, agent_weights=weights))
    nets = weights.astype(object) @ ratings.astype(object)
    leans = [Fraction(net, sum(weights.tolist())) for net in nets]
    assert list(map(clique.lean, clique.issues)) == leans


@pytest.mark.parametrize("rows", [1, 2047, 2048, 9000])
@pytest.mark.parametrize("largest", [1, 3, 2**11])
def test_sums_stay_exact_where_one_limb_gives_way_to_two(rows, largest):
    cells = np.full((rows, 64), largest)
    cells[::7, 1], cells[:, 2] = 0, -largest
    for bits in range(50):
        weights = np.full(rows, 2**bits - 1)
        exact = weights.astype(object) @ cells[:, :3].astype(object)
        signed = sums.weighted_sums(weights, cells, largest)
        absolute = sums.weighted_sums(weights, cells, largest, np.abs)
        assert signed[:3].tolist() == exact.tolist()
        assert absolute[:3].tolist() == np.abs(exact).tolist()


def test_one_heavy_agent_is_three_light_ones_for_consistency_only():
    heavy = trisect.Clique(trisect.Situation([[1], [-1]], agent_weights=[3, 1]))
    light = trisect.Clique(trisect.Situation([[1], [1], [1], [-1]]))
    assert heavy.consistency() == light.consistency() == Fraction(3, 4)
    assert (heavy.non_consistency(), light.non_consistency()) == (Fraction(1, 4), Fraction(3, 8))


@pytest.mark.parametrize("distinct_weights", [1, 30, 10**9])
def test_non_consistency_builds_no_matrix_of_agents(distinct_weights):
    agents, random = 10_000, np.random.default_rng(0)
    table = trisect.Situation(
        random.integers(-1, 2, (agents, 5)),
        agent_weights=random.integers(1, distinct_weights + 1, agents),
    )
    tracemalloc.start()
    try:
        trisect.Clique(table).non_consistency()
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    # Even at one bit for each pair, a matrix would take this much.
    assert peak < agents**2 / 8


def test_issues_under_distinct_weights_ignore_order_and_mirroring():
    random = Random(0)
    weights = random.sample(range(1, 10**6), 296)
    rows = [random.choices([-1, 0, 1], k=5) for _ in weights]
    degrees = rounded_degrees(rows, weights)
    assert degrees == pytest.approx(pairwise_degrees(rows, weights), rel=0, abs=1e-12)
    turned = [[-row[4], row[3], -row[2], row[1], row[0]] for row in rows]
    assert rounded_degrees(turned[::-1], weights[::-1]) == degrees[::-1]
