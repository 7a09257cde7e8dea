"""Constraints, the joint optimum and advice, against plain enumeration."""

from dataclasses import replace
from fractions import Fraction
from random import Random

import numpy as np
import pytest

import cases
import trisect
from cases import MEASURES, agent_names, issue_names, positions
from checks import assert_is_tie_of, exactly
from trisect.engine import joint
from trisect.engine.joint import Goal, count_joint, joint_optimum

MIDDLE_EAST = ("example:middle-east", "--clique", "p1,p3,p4,p6", "--mu", 0.25)


pytestmark = pytest.mark.usefixtures("always_exact")


def constrained(seed):
    """A case's options with constraints added, and its strategies under each measure."""
    case, random = cases.case(seed), Random(seed)
    clique, table = case.clique, case.table
    kept = [t for t in clique.issues if random.random() < 0.85]
    if not any(table.issue_weights[t] for t in kept):
        kept = clique.issues
    excluded = set(clique.issues) - set(kept)
    required = [t for t in table.issues if t not in excluded and random.random() < 0.15]
    veto = [p for p in table.agents if random.random() < 0.2]
    barred = {t for p in veto if p in clique.members for t in clique.gives_way(p, kept)}
    order = case.order and max(min(case.order, len(kept)), len(required))
    options = case.options | {
        "require": issue_names(required),
        "exclude": issue_names(excluded),
        "veto": agent_names(veto),
        "order": order if order and order <= len(kept) else None,
        "min_issue_share": case.issue_share,
    }
    strategies = {
        measure: replace(
            each,
            degrees={t: each.degrees[t] for t in kept},
            required=frozenset(required),
            barred=frozenset(barred),
        )
        for measure, each in case.strategies.items()
    }
    return case, options, strategies


@pytest.mark.parametrize("seed", range(250))
def test_solve_and_strategies_respect_constraints(seed):
    case, options, expected = constrained(seed)
    order, share = options["order"], case.issue_share
    result = trisect.solve(case.situation, **options, joint=True)
    for measure, strategies in expected.items():
        found = getattr(result, measure)
        assert found.feasible == exactly(strategies.feasible())
        assert_is_tie_of(found.optimal, strategies.optimal(share), strategies)
        assert_is_tie_of(found.largest, strategies.largest(), strategies)
        assert_is_tie_of(found.package, strategies.nearest(share, order), strategies)
        listed = trisect.strategies(case.situation, **options, measure=measure, limit=0)
        assert sorted(positions(each.issues) for each in listed) == sorted(
            strategies.feasible(order)
        )

    first, second = expected.values()
    both = set(first.feasible()) & set(second.feasible())
    sized = [each for each in both if order in (None, len(each))]
    assert result.joint.feasible == exactly(both)
    assert result.joint.feasible_of_order == (order and exactly(sized))
    listed = trisect.strategies(case.situation, **options, joint=True, limit=0)
    assert sorted(positions(each.issues) for each in listed) == sorted(sized)
    best, broad = result.joint.optimal, [each for each in sized if first.is_broad(each, share)]
    assert (best and (best.consistency, -best.non_consistency)) == max(
        ((first.all[each], -second.all[each]) for each in broad), default=None
    )
    assert best is None or positions(best.issues) in broad


def opposed_goals(seed, issues):
    """Two scorings that pull apart, with bounds that make each hold the other back."""
    random = Random(seed)
    grain = random.choice([4, 12, 10**9 + 7])
    weights = [1, *random.choices(random.choice([[1], [0, 1, 2], [3, 7, 10**6]]), k=issues - 1)]
    first = [Fraction(random.randint(0, grain), grain) for _ in weights]
    second = [Fraction(random.randint(0, grain), 2 * grain) - score / 2 for score in first]
    required = np.array([t for t in range(issues) if random.random() < 0.1], dtype=np.intp)
    goals = []
    for scores in (first, second):
        problem = cases.plain_problem(scores, weights).requiring(required)
        goals.append(Goal(problem, problem.score_of(np.arange(0, issues, 2))))
    return goals


@pytest.mark.parametrize("by_program", [False, True])
@pytest.mark.parametrize("seed", range(50))
def test_the_joint_optimum_where_the_measures_disagree(seed, by_program, monkeypatch):
    if by_program:
        monkeypatch.setattr(joint, "MAX_OPTIONAL", 0)
    first, second = opposed_goals(seed, 9)
    order, or_more = 3 + seed % 3, seed % 2 == 0
    subsets = (np.flatnonzero([pattern >> bit & 1 for bit in range(9)]) for pattern in range(512))
    both = [s for s in subsets if first.problem.admits(s) and first.is_met(s) and second.is_met(s)]
    sized = [each for each in both if len(each) == order or (or_more and len(each) > order)]

    def scores(issues):
        return (
            None
            if issues is None
            else (first.problem.score_of(issues), second.problem.score_of(issues))
        )

    best = joint_optimum(first, second, order, or_more=or_more, seconds=600)
    assert best.proven
    assert scores(best.issues) == max(map(scores, sized), default=None)
    count = count_joint(first, second)
    assert count.low <= len(both) <= count.high
    assert count.exact or by_program


def test_a_joint_search_that_runs_out_of_time_says_so(run, tmp_path):
    random = np.random.default_rng(0)
    path = tmp_path / "table.csv"
    table = trisect.Situation(
        random.integers(-1, 2, (7, 40)), agent_weights=[30, 20, 9, 4, 2, 1, 1]
    )
    trisect.write_table(table, path)
    nearest = trisect.solve(table, max_conflict=0.5).non_consistency.optimal.degree
    flags = "solve", path, "--joint", "--lambda", 0.5, "--tau", nearest * Fraction(21, 20)
    proven, hurried = (run(*flags, "--json", "--time-limit", limit).json for limit in (600, 0))
    assert (proven["joint"]["proven"], hurried["joint"]["proven"]) == (True, False)
    assert "not proven" in hurried["notes"][0]
    assert "not proven" in run(*flags, "--time-limit", 0).prose


@pytest.mark.parametrize("seed", range(150))
def test_advice(seed):
    case, random = cases.case(seed), Random(seed)
    clique, table = case.clique, case.clique.table
    package = sorted(random.sample(clique.issues, random.randint(1, len(clique.issues))))
    result = trisect.evaluate(case.situation, issue_names(package), **case.options)
    for measure, sign in zip(MEASURES, (1, -1), strict=True):
        strategies, advice = case.strategies[measure], getattr(result, measure).advice
        degree = strategies.degree(package)
        addable = [
            t
            for t in clique.issues
            if t not in package and strategies.is_feasible(strategies.degree([*package, t]))
        ]
        assert sorted(positions(advice.additions)) == (
            addable if strategies.is_feasible(degree) else []
        )

        def after(p, t, rating, measure=measure, strategies=strategies):
            rows = [list(row) for row in table.ratings]
            rows[p][t] = rating
            moved = replace(clique, table=replace(table, ratings=rows))
            degrees = {**strategies.degrees, t: getattr(moved, measure)(t)}
            return replace(strategies, degrees=degrees).degree(package)

        for change in advice.changes:
            [t] = positions([change.issue])
            for p in positions(change.agents):
                assert (table.ratings[p][t], after(p, t, change.after)) == (
                    change.before,
                    change.degree,
                )
        if (
            degree is not None
            and sign * degree < sign * strategies.bound
            and case.situation.ratings.scale == 1
        ):
            outcomes = [
                after(p, t, moved)
                for t in package
                for p in clique.raters(t)
                for moved in (table.ratings[p][t] - 1, table.ratings[p][t] + 1)
                if abs(moved) <= 1
            ]
            best = max([degree, *outcomes], key=lambda each: sign * each)
            assert (advice.changes[0].degree if advice.changes else degree) == best


def test_a_veto_on_a_required_issue_is_an_answer(run):
    found = run("solve", *MIDDLE_EAST, "--require", "t3", "--veto", "Israel", "--json").json
    assert found["consistency"]["feasible"]["high"] == "0"
    [obstacle] = found["consistency"]["obstacles"]
    assert (obstacle["constraint"], obstacle["agent"], obstacle["issues"]) == ("veto", "p1", ["t3"])
    assert (
        "'p1' vetoes 't3'"
        in run("evaluate", *MIDDLE_EAST, "--strategy", "t3", "--veto", "p1").prose
    )


def test_a_requirement_that_sinks_the_package_is_named(run):
    flags = "--lambda", 0.73, "--require", "t1,t3", "--measure", "consistency"
    text = run("solve", *MIDDLE_EAST, *flags).prose
    assert "'t3' is required. Without it, a package would pass." in text
    assert "'t1' is required" not in text


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        ("--require t1 --exclude t1", "both required and excluded"),
        ("--require t1,t2 --order 1", "--order is 1"),
        ("--exclude t1,t2,t3,t4,t5", "leaves no issue"),
        ("--veto p9", "no agent 'p9'"),
    ],
)
def test_contradictory_constraints_are_refused(run, flags, named):
    assert named in run("solve", *MIDDLE_EAST, *flags.split()).refusal
