"""The package's stability and jitter, held to what ``solve`` gives, and how they are shown."""

from fractions import Fraction
from random import Random

import pytest

import cases
import trisect
from trisect.engine.joint import JointBest
from trisect.questions.core.options import THRESHOLDS
from trisect.questions.sweep import intervals, jitter
from trisect.questions.sweep.view import view
from trisect.render.blocks import Fold, Section, Table

HAIR = Fraction(1, 10**1500)
# Rare draws, in which a looser threshold lets in another strategy that passes both measures.
JOINT_RIVALS = 445, 1525, 1557, 1655, 2021, 2285, 2547, 4985
# No five issues reach this, and four do.
STRICT = {"clique": "p1,p2,p3,p6,p9", "min_consistency": Fraction(95, 100)}
STRICT_FLAGS = "sweep", "example:nba", "--clique", STRICT["clique"], "--lambda", 0.95


def question(seed):
    """Half are crowded three-valued tables, on which the two measures often disagree."""
    random, case = Random(seed), cases.case(seed)
    table, options = case.situation, case.options
    if seed % 2:
        rows = [random.choices([-1, 0, 1, 1], k=6) for _ in range(5)]
        table = trisect.Situation(
            rows,
            agent_weights=random.choices([1, 1, 2, 5], k=5),
            issue_weights=[*random.choices([0, 1, 1, 1, 2], k=5), 1],
            attributes={"party": ["a", "a", "b", "b", "b"]},
        )
        options = {
            "support_margin": Fraction(random.randint(0, 7), 10),
            "oppose_margin": Fraction(-3, 10),
            "min_consistency": Fraction(random.randint(10, 17), 20),
            "max_conflict": Fraction(random.randint(4, 9), 20),
            "order": random.choice([None, None, 2, 4]),
            "across": random.choice([None, None, None, None, "party"]),
            "require": random.choice([None, None, None, "t6"]),
        }
    return table, options | {
        "measure": random.choice([None, "non-consistency"]),
        "joint": random.random() < 0.5,
        "veto": random.choice([None, None, None, "p1"]),
        "decided": random.random() < 0.25,
    }


def settlement(table, options):
    solved = trisect.solve(table, **options)
    return solved.package and solved.package.settlement(solved.ratings)


@pytest.mark.parametrize("seed", [*range(200), *JOINT_RIVALS])
@pytest.mark.usefixtures("always_exact")
def test_the_package_holds_over_each_interval_and_no_further(seed):
    table, options = question(seed)
    now, intervals = settlement(table, options), trisect.sweep(table, **options).package_stability
    assert len(intervals) == (3 if now else 0)
    for each in intervals:
        limits = THRESHOLDS[each.parameter]
        assert each.low <= each.value <= each.high
        assert not each.of_nearest
        probes = {each.low + (each.high - each.low) * step / 4: True for step in (1, 2, 3)}
        for end, closed, outward in (
            (each.low, each.low_closed, -HAIR),
            (each.high, each.high_closed, HAIR),
        ):
            probes |= (
                {end: True, end + outward: False} if closed else {end - outward: True, end: False}
            )
        for value, is_same in probes.items():
            if limits.low <= value <= limits.high:
                assert (settlement(table, options | {each.parameter: value}) == now) == is_same


@pytest.mark.parametrize("seed", range(40))
def test_the_jitter_counts_the_packages_of_its_draws(seed, monkeypatch):
    table, options = question(seed)
    drawn, shaken = [], jitter._shaken
    monkeypatch.setattr(jitter, "_shaken", lambda *a: drawn.append(shaken(*a)) or drawn[-1])
    result = trisect.sweep(table, jitter=0.4, trials=4, **options)
    now = result.points[0].package
    assert len(result.package_jitter) == (now is not None)
    for sample in result.package_jitter:
        weights = zip(drawn[::2], drawn[1::2], strict=True)
        draws = [trisect.solve(table.with_weights(*pair), **options) for pair in weights]
        found = [(set(at.package.issues), at.ratings) for at in draws if at.package]
        same = [
            set(now.always) <= issues <= {*now.always, *now.pool}
            and now.choose[0] <= len(issues) - len(now.always) <= now.choose[1]
            and all(ratings[issue] == result.ratings[issue] for issue in issues)
            for issues, ratings in found
        ]
        assert (len(draws), sample.feasible_trials) == (4, len(found))
        assert sample.surviving_trials == sum(same)
        assert 4 * sum(sample.issues.values()) == sum(len(issues) for issues, _ in found)


def test_where_the_package_is_the_optimum_its_figures_are_the_same():
    result = trisect.sweep("example:nba", jitter=0.2, trials=10)
    assert result.package_stability == result.stability[:3]
    assert result.package_jitter == result.jitter[:1]
    assert trisect.sweep("example:nba", "mu=0,1").package_stability == ()


def test_nothing_rests_on_a_search_that_was_cut_short(monkeypatch):
    monkeypatch.setattr(intervals, "joint_optimum", lambda *_, **__: JointBest(None, proven=False))
    result = trisect.sweep("example:nba", joint=True, jitter=0.2, trials=2)
    assert result.package_stability == result.package_jitter == ()
    assert result.stability
    assert result.jitter
    assert sum("cut short" in note for note in result.notes) == 2


def test_the_text_leads_with_the_package_and_not_the_nearest(run):
    text = run(*STRICT_FLAGS).prose
    assert "The package has 4 issues. It is the largest that passes." in text
    assert "Agreement needed 0.95 from just above 0.941 to" in text
    assert "nearest" not in text
    assert "The nearest strategy has 5 issues" in run(*STRICT_FLAGS, "--all").prose
    assert "There is no package" in run("sweep", "example:nba", "--lambda", 1).prose


def test_the_saved_tables_have_the_package():
    result = trisect.sweep("example:nba", **STRICT)
    last = result.to_frame().row(2, named=True)
    assert (last["of"], last["to"]) == ("nearest", 1)
    assert last["package to"] == float(result.points[0].package.degree)
    assert next(result.printed_tables()).title == "The package"
    grid = trisect.sweep("example:nba", "lambda=0.9,0.95", clique=STRICT["clique"]).to_frame()
    assert grid.select("Best package (CM)", "Package", "Package size").rows() == [
        ("#1", "#1", 5),
        ("none", "#2", 4),
    ]


def within(blocks):
    for block in blocks:
        yield block
        if isinstance(block, Section | Fold):
            yield from within(block.blocks)


@pytest.mark.parametrize("seed", range(30))
def test_each_table_of_the_view_is_saved(seed):
    table, options = question(seed)
    vary = [None, "mu=0,0.5", ["mu=0,0.5", "lambda=0.5,0.9"]][seed % 3]
    result = trisect.sweep(table, vary, jitter=0.2, trials=2, **options)
    blocks = list(within(view(result)))
    ids = [block.id for block in blocks if hasattr(block, "id")]
    assert len(ids) == len(set(ids))
    saved = {each.title: list(each.flat()) for each in result.tables()}
    for each in (block for block in blocks if isinstance(block, Table)):
        assert len(saved[each.saved_as]) > len(each.items)
        assert all(len(each.row(item).cells) == len(each.headings) for item in each.items)
