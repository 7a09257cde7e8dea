"""The paper's three cases, as exact fractions."""

from fractions import Fraction
from itertools import product

import pytest

import cases
import reference
import trisect
from cases import PUBLISHED
from trisect import Count

MIDDLE_EAST, NBA = PUBLISHED["middle-east"], PUBLISHED["nba"]
KEYWORDS = {
    "clique": "clique",
    "mu": "support_margin",
    "nu": "oppose_margin",
    "lambda": "min_consistency",
    "tau": "max_conflict",
    "gamma_p": "min_agent_share",
    "gamma_t": "min_issue_share",
    "order": "order",
}

each_case = pytest.mark.parametrize("name", PUBLISHED)
each_measure = pytest.mark.parametrize("measure", cases.MEASURES)


def options_of(published, **changes):
    return {KEYWORDS[key]: published[key] for key in KEYWORDS if key in published} | changes


def solve(name, **changes):
    return trisect.solve(trisect.example(name), **options_of(PUBLISHED[name], **changes))


def listed(name, **options):
    found = trisect.strategies(trisect.example(name), limit=0, **options)
    return {" ".join(strategy.issues): strategy.degree for strategy in found}


def exactly(count):
    return Count(count, count)


def fractions(texts):
    return {key: Fraction(text) for key, text in texts.items()}


def spelt(optimum):
    """An optimum as the paper's tables write it. None of theirs is tied."""
    if optimum is None:
        return ""
    assert optimum.ties == 1
    return " ".join(optimum.issues)


@each_case
@each_measure
def test_ratings_and_degrees_of_the_issues(name, measure):
    issues = getattr(solve(name), measure).issues
    assert [issue.rating for issue in issues] == PUBLISHED[name]["ratings"]
    degrees = [issue.to_dict()["fraction"] for issue in issues]
    assert degrees == PUBLISHED[name][measure]["issue_degrees"]


@each_case
@each_measure
def test_feasible_strategies(name, measure):
    expected, found = PUBLISHED[name][measure], getattr(solve(name), measure)
    options = options_of(PUBLISHED[name], measure=measure)
    assert listed(name, **options | {"order": None}).keys() == set(expected["feasible"])
    assert listed(name, **options).keys() == set(expected["feasible_of_order"])
    assert found.feasible == exactly(len(expected["feasible"]))
    assert found.feasible_of_order == exactly(len(expected["feasible_of_order"]))


@each_case
@each_measure
def test_optimal_strategies(name, measure):
    found = getattr(solve(name), measure)
    for optimum in (found.optimal, found.optimal_of_order):
        assert {spelt(optimum): optimum.degree} == fractions(PUBLISHED[name][measure]["optimal"])
    assert found.nearest is None


@each_measure
def test_tables_2_and_4_every_middle_east_strategy(measure):
    expected = MIDDLE_EAST[measure]
    degrees = fractions(expected["all_strategies"])
    table, options = trisect.example("middle-east"), options_of(MIDDLE_EAST, measure=measure)
    lenient = options | {"order": None, "min_consistency": "1/2", "max_conflict": "1/2"}
    assert listed("middle-east", **lenient) == degrees
    for strategy, degree in degrees.items():
        [verdict] = trisect.evaluate(table, strategy.split(), **options).verdicts
        assert (verdict.degree, verdict.feasible) == (degree, strategy in expected["feasible"])


def test_table_3_conflict_degrees():
    table = trisect.example("middle-east")
    clique = trisect.Clique(table)
    found = [[str(clique.conflict(p, q, "t1")) for q in table.agents] for p in table.agents]
    assert found == MIDDLE_EAST["conflict_degrees_t1"]


def test_powers_of_the_middle_east_coalitions():
    clique = trisect.Clique(trisect.example("middle-east"), MIDDLE_EAST["clique"])
    found = [list(map(str, clique.powers(issue))) for issue in clique.issues]
    assert found == MIDDLE_EAST["powers"]


@pytest.mark.parametrize(("row", "column"), list(product(range(6), repeat=2)))
def test_tables_9_to_13_the_grid_of_margins(row, column):
    grid = NBA["mu_nu_grid"]
    found = solve("nba", support_margin=grid["mu"][row], oppose_margin=grid["nu"][column])
    found = found.consistency
    assert found.issues[4].rating == grid["rating_t5"][row][column]
    assert found.issues[4].degree == Fraction(grid["consistency_t5"][row][column])
    assert found.feasible == exactly(grid["feasible"][row][column])
    assert found.feasible_of_order == exactly(grid["feasible_of_order"][row][column])
    assert spelt(found.optimal) == spelt(found.optimal_of_order) == grid["optimal"][row][column]


@pytest.mark.parametrize(
    ("symbol", "measure"), [("lambda", "consistency"), ("tau", "non_consistency")]
)
def test_table_14_and_figures_2_and_3_the_sweeps(symbol, measure):
    for threshold, expected in NBA[f"{symbol}_sweep"].items():
        found = getattr(solve("nba", **{KEYWORDS[symbol]: threshold}), measure)
        assert found.feasible == exactly(expected["feasible"])
        assert found.feasible_of_order == exactly(expected["feasible_of_order"])
        assert spelt(found.optimal) == spelt(found.optimal_of_order) == expected["optimal"]


@pytest.mark.parametrize("expected", NBA["against_xu"]["cliques"])
def test_tables_15_to_18_the_weighted_model(expected):
    options = options_of(NBA["against_xu"], clique=expected["clique"], order=None)
    clique = trisect.Clique(trisect.example("nba"), **options)
    assert list(map(clique.rating, clique.issues)) == expected["weighted"]["ratings"]
    assert listed("nba", **options) == fractions(expected["weighted"]["feasible"])


@pytest.mark.parametrize("expected", NBA["against_xu"]["cliques"])
def test_tables_15_to_18_xus_model_is_equal_weights_and_no_margins(expected):
    table = trisect.example("nba").with_weights([1] * 10, [1] * 9)
    options = options_of(NBA["against_xu"], clique=expected["clique"])
    found = trisect.solve(table, **options | {"support_margin": 0, "oppose_margin": 0}).consistency
    xu = expected["xu"]
    assert [issue.rating for issue in found.issues] == xu["ratings"]
    assert [str(issue.degree) for issue in found.issues] == xu["issue_degrees"]
    assert spelt(found.optimal_of_order) == xu["dominant"]
    assert found.optimal_of_order.degree == Fraction(xu["degree"])


@each_case
@each_measure
def test_the_reference_itself_gives_the_published_answers(name, measure):
    published, example = PUBLISHED[name], trisect.example(name)
    table = reference.Table(
        example.ratings.rows(), list(example.agent_weights), list(example.issue_weights)
    )
    members = cases.positions(published["clique"])
    clique = reference.Clique(table, members, Fraction(published["mu"]), Fraction(published["nu"]))
    strategies = reference.Strategies(
        {t: getattr(clique, measure)(t) for t in clique.issues},
        table.issue_weights,
        Fraction(published["lambda" if measure == "consistency" else "tau"]),
        higher_is_better=measure == "consistency",
    )
    expected = published[measure]
    feasible = [" ".join(cases.issue_names(each)) for each in strategies.feasible()]
    optimal = {
        " ".join(cases.issue_names(each)): strategies.degree(each)
        for each in strategies.optimal(Fraction(published["gamma_t"]))
    }
    assert list(map(str, strategies.degrees.values())) == expected["issue_degrees"]
    assert feasible == expected["feasible"]
    assert optimal == fractions(expected["optimal"])
