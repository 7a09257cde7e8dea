"""Every way of counting, forced in turn. Exact ones must be right, and bounds must hold."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import product
from math import comb
from random import Random

import pytest

import cases
from trisect.engine.counting import Count, bounds, count_feasible, exact, feasible
from trisect.engine.counting.bounds import count_within_bounds
from trisect.engine.counting.exact import count_by_groups, count_by_halves, count_by_polynomial
from trisect.engine.counting.knapsack import Knapsack

EXACT_METHODS = (count_by_halves, count_by_polynomial, count_by_groups)


class Watched:
    """A method that keeps its answers, since one that declines is silently replaced by bounds."""

    def __init__(self, method):
        self.method, self.answers = method, []

    def __call__(self, knapsack):
        self.answers.append(self.method(knapsack))
        return self.answers[-1]

    @property
    def did_the_work(self):
        return bool(self.answers) and None not in self.answers


def problem_with_gains(gains):
    """A problem whose issues gain exactly this much over the bound 0."""
    scores = [(gain > 0) - (gain < 0) for gain in gains]
    return cases.plain_problem(scores, [abs(gain) or 1 for gain in gains])


def count_gains(gains, order=None, method=None):
    return count_feasible(problem_with_gains(gains), Fraction(0), order, method)


def count_plainly(gains, order=None):
    """The non-empty subsets whose gains add up to at least 0, by tallying every total."""
    totals = Counter({(0, 0): 1})
    for gain in gains:
        for (size, total), sets in list(totals.items()):
            if order is None or size < order:
                totals[size + 1 if order else 1, total + gain] += sets
    return sum(
        sets for (size, total), sets in totals.items() if size == (order or 1) and total >= 0
    )


def exactly(count):
    return Count(count, count)


@cache
def small_questions():
    """Each is a problem, a bound, an order and the true count."""
    questions = []
    for seed in range(330):
        strategies = cases.engine_case(seed)
        problem = cases.problem_of(strategies)
        for order in (None, Random(seed).randint(1, len(strategies.degrees))):
            questions.append((problem, strategies.bound, order, len(strategies.feasible(order))))
    return questions


@pytest.fixture
def grid_cells(monkeypatch):
    """Sets the size of the grid behind the bounds. A coarse one widens them, and is quick."""
    return lambda cells: monkeypatch.setattr(bounds, "_MAX_CELLS", cells)


def test_small_counts_are_exact():
    for problem, bound, order, truth in small_questions():
        assert count_feasible(problem, bound, order) == exactly(truth)


@pytest.mark.parametrize("method", EXACT_METHODS)
def test_each_exact_method_on_the_small_cases(method, grid_cells):
    grid_cells(2**10)
    answered = 0
    for problem, bound, order, truth in small_questions():
        watched = Watched(method)
        count = count_feasible(problem, bound, order, watched)
        assert count.low <= truth <= count.high
        assert count.exact or None in watched.answers
        answered += watched.did_the_work
        # Only the polynomial needs small integers.
        assert None not in watched.answers or method is count_by_polynomial
    assert answered >= 150


@pytest.mark.parametrize("cells", [2, 2**7, 2**14])
def test_bounds_contain_the_small_counts(cells, grid_cells):
    grid_cells(cells)
    watched = Watched(count_within_bounds)
    for problem, bound, order, truth in small_questions():
        count = count_feasible(problem, bound, order, watched)
        assert count.low <= truth <= count.high
    assert sum(not count.exact for count in watched.answers) >= 20


@pytest.mark.parametrize("seed", range(60))
def test_each_method_counts_the_sets_that_define_a_knapsack(seed, grid_cells):
    grid_cells(2**12)
    random = Random(seed)
    capacity, steps = random.choice([0, 1, 5, 40]), random.choice([[0], [-1, 1], [-1, 1, 1, 1]])
    flips = sorted((random.randint(0, capacity), random.choice(steps)) for _ in range(seed % 11))
    truth = sum(
        sum(cost for cost, _ in chosen) <= capacity and sum(step for _, step in chosen) == 0
        for chosen in product(*([flip, (0, 0)] for flip in flips))
    )
    knapsack = Knapsack(flips, capacity)
    for method in EXACT_METHODS:
        assert method(knapsack) == exactly(truth), method.__name__
    count = count_within_bounds(knapsack)
    assert count.low <= truth <= count.high


@pytest.mark.parametrize(
    ("issues", "order"), [(30, None), (30, 15), (34, 4), (36, 28), (60, 25), (200, None), (200, 6)]
)
@pytest.mark.parametrize("drift", [-1, 0, 1])
def test_exact_methods_on_many_small_gains(issues, order, drift):
    sizes = Random(issues).choices(range(9), k=issues // 2)
    gains = [drift + side * size for size in sizes for side in (1, -1)]
    truth = exactly(count_plainly(gains, order))
    assert count_gains(gains, order) == truth
    for method in EXACT_METHODS if issues <= exact.MAX_FLIPS else EXACT_METHODS[1:]:
        watched = Watched(method)
        assert count_gains(gains, order, watched) == truth
        assert watched.did_the_work, method.__name__


def uniform_size(random):
    return random.randint(1, 10**12)


def heavy_tailed_size(random):
    return int(1000 * random.paretovariate(0.6))


def size_of_any_magnitude(random):
    return random.randint(1, 9) * 10 ** random.randint(0, 400)


def nearly_equal_size(random):
    return 10**18 + random.randint(0, 3)


def small_size(random):
    return random.randint(0, 12)


def small_heavy_tailed_size(random):
    return min(int(random.paretovariate(0.9)), 150)


def random_gains(random, issues, size):
    share_positive = random.choice([0.15, 0.35, 0.5, 0.5, 0.7])
    return [size(random) * (1 if random.random() < share_positive else -1) for _ in range(issues)]


@pytest.mark.parametrize(
    ("size", "issues", "exact_method"),
    [
        (uniform_size, 30, count_by_halves),
        (heavy_tailed_size, 30, count_by_halves),
        (size_of_any_magnitude, 22, count_by_halves),
        (nearly_equal_size, 30, count_by_groups),
        (nearly_equal_size, 60, count_by_groups),
        (small_size, 100, count_by_polynomial),
        (small_heavy_tailed_size, 100, count_by_polynomial),
        (small_size, 200, count_by_polynomial),
    ],
)
@pytest.mark.parametrize("seed", range(4))
def test_bounds_contain_the_larger_counts(size, issues, exact_method, seed, grid_cells):
    random = Random(f"{size.__name__} {issues} {seed}")
    gains = random_gains(random, issues, size)
    for order in (None, random.randint(2, issues // 2)):
        truth = count_gains(gains, order, exact_method)
        assert truth.exact
        for cells in (2, 2**8, 2**14):
            grid_cells(cells)
            count = count_gains(gains, order, count_within_bounds)
            assert count.low <= truth.low <= count.high


def test_close_bounds_still_contain_the_count():
    random = Random(0)
    gains = [random.randint(-1000, 900) for _ in range(200)]
    truth = count_gains(gains, method=count_by_polynomial)
    count = count_gains(gains, method=count_within_bounds)
    assert count.low < truth.low == truth.high < count.high < count.low * Fraction(101, 100)


def test_an_exact_method_declines_work_beyond_its_budget(monkeypatch):
    knapsack = Knapsack([(cost, 0) for cost in range(1, 13)], 30)
    assert all(method(knapsack) for method in EXACT_METHODS)
    monkeypatch.setattr(exact, "MAX_FLIPS", 11)
    monkeypatch.setattr(exact, "_MAX_BIT_OPERATIONS", 100)
    monkeypatch.setattr(exact, "_MAX_OPERATIONS", 10)
    assert not any(method(knapsack) for method in EXACT_METHODS)


def test_44_issues_are_counted_exactly():
    # Modulo 64 these are all 1, so only the whole set and the empty one gain exactly 0.
    # Of any other set and its complement, just one passes.
    random = Random(0)
    gains = [64 * random.randint(-(2**40), 2**40) + 1 for _ in range(43)]
    assert count_gains([*gains, -sum(gains)]) == exactly(2**43)


@pytest.mark.parametrize("seed", range(60))
def test_halves_settles_near_and_exact_ties_among_long_gains(seed, monkeypatch):
    random = Random(seed)
    # Sums that tie on one scale are decided on the next, and some tie on all of them.
    scales = [1, *(random.getrandbits(bits) | 1 for bits in random.sample(range(40, 700), 3))]
    gains = [sum(random.randint(-1, 1) * scale for scale in scales) for _ in range(7)]
    gains += [random.choice([-1, 0, 0, 1]) - gain for gain in gains[:5]]
    refining = []
    refined = exact._refined
    monkeypatch.setattr(exact, "_refined", lambda *args: refining.append(1) or refined(*args))
    for order in (None, random.choice([4, 6])):
        assert count_gains(gains, order, count_by_halves) == exactly(count_plainly(gains, order))
    assert len(refining) > 2


@pytest.mark.parametrize("bits", [1, 6, 256])
def test_rounded_gains_give_bounds_that_contain_the_count(bits, monkeypatch):
    monkeypatch.setattr(feasible, "_MAX_BITS_IN_ALL", 0)
    monkeypatch.setattr(feasible, "_ROUNDING_BITS", bits)
    counts = []
    for problem, bound, order, truth in small_questions():
        counts.append(count_feasible(problem, bound, order))
        assert counts[-1].low <= truth <= counts[-1].high
    assert 0 < sum(not count.exact for count in counts) < len(counts) / 2


def test_two_kinds_of_issue_are_counted_exactly_by_the_thousand():
    gains = [10**30 + 1] * 400 + [-(10**30)] * 600
    truth = sum(comb(400, good) * comb(600, 500 - good) for good in range(250, 401))
    assert count_gains(gains, 500) == exactly(truth)


def test_a_count_is_written_in_full_and_bounds_are_rounded_outward():
    assert exactly(10**5000).to_dict()["low"] == "1" + "0" * 5000
    assert Count(999, 1001).to_dict() == {"low": "999", "high": "1001"}
    rounded = Count(1234569 * 10**5000, 1234571 * 10**5000).to_dict()
    assert rounded == {"low": "1.23456e+5006", "high": "1.23458e+5006"}
