"""Sweeps, stability intervals and jitter."""

from fractions import Fraction

import pytest

import cases
import trisect
from trisect.questions.core.options import THRESHOLDS
from trisect.questions.solve import function as solve

NBA = cases.PUBLISHED["nba"]
CASE = ("example:nba", "--clique", ",".join(NBA["clique"]), "--gamma-p", 0.5, "-L", 5, "--json")
HAIR = Fraction(1, 10**700)


def summary(block):
    return {
        "feasible": int(block["feasible"]["low"]),
        "feasible_of_order": int(block["feasible_of_order"]["low"]),
        "optimal": " ".join(block["optimal"]["issues"]) if block["optimal"] else "",
    }


def test_the_grids_of_liu_hu_lang_2025(run):
    expected = NBA["mu_nu_grid"]
    vary = "--vary", "mu=0:1:0.2", "--vary", "oppose-margin=0:-1:-0.2"
    points = run("sweep", *CASE, "--lambda", 0.94, *vary).json["points"]
    assert len(points) == 36
    for number, point in enumerate(points):
        row, column = divmod(number, 6)
        assert Fraction(point["parameters"]["mu"]) == Fraction(expected["mu"][row])
        assert Fraction(point["parameters"]["nu"]) == Fraction(expected["nu"][column])
        t5 = point["consistency"]["issues"][4]
        found = summary(point["consistency"]) | {
            "rating_t5": t5["rating"],
            "consistency_t5": t5["fraction"],
        }
        assert found == {key: expected[key][row][column] for key in found}


@pytest.mark.parametrize(
    ("name", "values", "block"),
    [("lambda", "0.5:0.95:0.05", "consistency"), ("tau", "0.05:0.5:0.05", "non_consistency")],
)
def test_the_sweeps_of_liu_hu_lang_2025(run, name, values, block):
    points = run("sweep", *CASE, "--vary", f"{name}={values}").json["points"]
    assert [summary(point[block]) for point in points] == list(NBA[f"{name}_sweep"].values())


@pytest.mark.parametrize("seed", range(60))
def test_each_point_is_a_solve(seed):
    case = cases.case(seed)
    options = case.options | {"veto": "p1" if seed % 2 else None, "joint": seed % 5 == 0}
    options |= {"oppose_margin": None} if seed % 3 else {}
    name, values = [
        ("order", [1, len(case.clique.issues)]),
        ("min_issue_share", [0, 1]),
        ("max_conflict", [0, 0.3]),
    ][seed % 3]
    points = trisect.sweep(case.situation, {"mu": [0, "1/3", 1], name: values}, **options).points
    for point, (mu, value) in zip(
        points, [(m, v) for m in (0, "1/3", 1) for v in values], strict=True
    ):
        alone = trisect.solve(case.situation, **options | {"support_margin": mu, name: value})
        assert (point.parameters, point.blocks()) == (alone.parameters, alone.blocks())


def test_what_does_not_change_is_counted_once(monkeypatch):
    counted, count = [], solve.count_feasible
    monkeypatch.setattr(solve, "count_feasible", lambda *a: counted.append(a) or count(*a))
    trisect.sweep("example:nba", ["mu=0:1:0.1", "gamma-t=0,1"], measure="non-consistency")
    assert len(counted) == 1


@pytest.mark.parametrize("seed", range(120))
@pytest.mark.usefixtures("always_exact")
def test_stability_holds_at_each_end_and_no_further(seed):
    case = cases.case(seed)
    options = case.options | {"veto": "p1" if seed % 4 == 0 else None}

    def answer(measure, **changed):
        result = trisect.solve(case.situation, **options | changed | {"measure": measure})
        [found] = result.findings
        best = found.package
        return best and (
            bool(found.answer),
            best.tie_set,
            [result.ratings[t] for t in best.always + best.pool],
        )

    intervals = trisect.sweep(case.situation, **options).stability
    assert len(intervals) == 3 * sum(answer(measure) is not None for measure in cases.MEASURES)
    for each in intervals:
        now, limits = answer(each.measure), THRESHOLDS[each.parameter]
        assert each.of_nearest != now[0]
        assert each.low <= each.value <= each.high
        assert answer(each.measure, **{each.parameter: (each.low + each.high) / 2}) == now
        for end, closed, outward in (
            (each.low, each.low_closed, -HAIR),
            (each.high, each.high_closed, HAIR),
        ):
            hair = outward / end.denominator
            inside, outside = (end, end + hair) if closed else (end - hair, end)
            assert answer(each.measure, **{each.parameter: inside}) == now
            if limits.low <= outside <= limits.high:
                assert answer(each.measure, **{each.parameter: outside}) != now


def test_jitter(run):
    def sample(spread, seed):
        flags = "--lambda", 0.94, "--jitter", spread, "--seed", seed, "--trials", 60
        return run("sweep", *CASE, *flags).json["jitter"][0]

    assert (sample("0", 1)["surviving_trials"], sample("0.1%", 1)["surviving_trials"]) == (60, 60)
    shaken = sample("40%", 1)
    assert shaken == sample("40%", 1) != sample("40%", 2) | {"seed": 1}
    assert 0 < shaken["surviving_trials"] <= shaken["feasible_trials"] < 60
    assert sum(each["share"] for each in shaken["issues"]) == pytest.approx(5)


def test_tied_issues_share_a_draw():
    [sample] = trisect.sweep(
        trisect.Situation([[1, 1, 1]]), jitter=0.2, order=1, measure="consistency"
    ).jitter
    assert (sample.surviving_trials, list(sample.issues.values())) == (200, [Fraction(1, 3)] * 3)


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        ("--vary mu=0:1:0", "step of '0:1:0' is 0"),
        ("--vary nu=0:-1:0.2", "wrong sign"),
        ("--vary mu=0:1:1e-300", "10,000 points"),
        ("--vary mu=0:1:0.01 --vary nu=0:-1:-0.01", "10,000 points"),
        ("--vary mu=0:2:1", "between 0 and 1"),
        ("--vary mu=0:1", "FROM:TO:STEP"),
        ("--vary mu", "NAME="),
        ("--vary gamma-p=0,1", "cannot be varied"),
        ("--vary mu=0 --vary support-margin=1", "twice"),
        ("--vary mu=0 --vary nu=0 --vary tau=0", "one or two"),
        ("--vary order=8:10", "between 1 and 9"),
        ("--jitter 20", "20%"),
    ],
)
def test_a_bad_sweep_is_refused(run, flags, named):
    assert named in run("sweep", "example:nba", *flags.split()).refusal
