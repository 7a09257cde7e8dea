"""Score sheets: the fair deal against the plain 0/1 program, and the counts."""

from fractions import Fraction

import numpy as np

import trisect
from benchmarks.harness import MEGABYTE, Row, benchmark, check, measure, race
from trisect import Pick, Scores, SheetOption, WalkAway

_OPTIONS, _RULES = 5, 5
_WALK_AWAY = Fraction(2, 5)


def random_sheet(parties: int, issues: int, seed: int = 0) -> trisect.Situation:
    """Points up to 30, costs, a budget below the mean cost, five rules, and walk-away points."""
    random, names = np.random.default_rng(seed), [f"Party {at + 1}" for at in range(parties)]
    points = random.integers(0, 31, (issues, _OPTIONS, parties)).tolist()
    costs = random.integers(0, 11, (issues, _OPTIONS)).tolist()
    rules: dict[tuple[int, int], dict[str, tuple[Pick, ...]]] = {}
    for rule in range(_RULES):
        issue, other = random.choice(issues, 2, replace=False).tolist()
        option, its = random.integers(0, _OPTIONS, 2).tolist()
        rules[issue, option] = {("needs", "excludes")[rule % 2]: (Pick(f"I{other}", f"o{its}"),)}

    def option_at(issue: int, at: int) -> SheetOption:
        scores = dict(zip(names, map(Fraction, points[issue][at]), strict=True))
        return SheetOption(
            f"o{at}", scores, Fraction(costs[issue][at]), **rules.get((issue, at), {})
        )

    options = {f"I{t}": tuple(option_at(t, at) for at in range(_OPTIONS)) for t in range(issues)}
    walk_aways = dict.fromkeys(names, WalkAway(_WALK_AWAY, is_share=True))
    return trisect.Situation.of_scores(Scores(options, walk_aways, Fraction(4 * issues)), names)


def plain_burdens(table: trisect.Situation) -> np.ndarray:
    """A variable per option; the sum of the k heaviest burdens for k = 1, 2, …"""
    import highspy

    scores, parties = table.scores, len(table.agents)
    picks = {Pick(issue, option.name): option for issue, option in scores.rows()}
    points = np.array([[float(each.scores[p]) for p in table.agents] for each in picks.values()])
    points = points.reshape(-1, _OPTIONS, parties)
    gain = np.ptp(points, axis=1).sum(axis=0) * float(1 - _WALK_AWAY)
    costs = ((points.max(axis=1, keepdims=True) - points) / gain).reshape(-1, parties).T
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("mip_rel_gap", 0.0)
    taken = solver.addBinaries(len(picks))
    named = dict(zip(picks, taken, strict=True))
    for start in range(0, len(picks), _OPTIONS):
        solver.addConstr(taken[start : start + _OPTIONS].sum() == 1)
    for pick, option in picks.items():
        solver.addConstrs(named[pick] <= named[other] for other in option.needs)
        solver.addConstrs(named[pick] + named[other] <= 1 for other in option.excludes)
    prices = np.array([float(each.cost) for each in picks.values()])
    solver.addConstr((taken * prices).sum() <= float(scores.budget))
    burdens = [(taken * row).sum() for row in costs]
    solver.addConstrs(each <= 1 for each in burdens)
    for count in range(1, parties + 1):
        level, excesses = solver.addVariable(), solver.addVariables(parties)
        solver.addConstrs(each <= level + excesses[at] for at, each in enumerate(burdens))
        heaviest = count * level + excesses.sum()
        solver.minimize(heaviest)
        chosen = np.round(solver.vals(taken))
        solver.addConstr(heaviest <= np.sort(costs @ chosen)[-count:].sum() + 1e-6)
    return np.sort(costs @ chosen)


def _burdens(deal: trisect.Deal) -> list[float]:
    return sorted(float((1 - each.degree) / (1 - _WALK_AWAY)) for each in deal.members)


def _proven(parties: int, issues: int) -> Row:
    tables = [random_sheet(parties, issues, seed) for seed in range(3)]

    def agree(deals: list[trisect.Deal], burdens: list[np.ndarray]) -> bool:
        are_proven = all(deal.proven and deal.passes for deal in deals)
        return are_proven and np.allclose(list(map(_burdens, deals)), burdens)

    return race(
        f"the proven deals of three sheets of {parties} parties × {issues} issues",
        lambda: list(map(trisect.deal, tables)),
        "the plain 0/1 program in HiGHS",
        lambda: list(map(plain_burdens, tables)),
        agree=agree,
        min_ratio=1,
        rounds=1,
    )


@benchmark
def six_parties() -> Row:
    return _proven(6, 20)


@benchmark
def eight_parties() -> Row:
    return _proven(8, 20)


@benchmark
def ten_parties() -> Row:
    table, limit = random_sheet(10, 30), 10
    run = measure(lambda: trisect.deal(table, time_limit=limit), rounds=1)
    check(run.answer.passes, "no deal was found that passes")
    return Row(
        f"the deal of 10 parties × 30 issues, with a time limit of {limit} s",
        run.seconds,
        run.peak_bytes,
        figure="proven" if run.answer.proven else "passes, and is not proven",
        target="ends within a tenth over the limit",
        met=run.seconds <= 1.1 * limit,
    )


@benchmark
def ten_million_deals() -> Row:
    table = random_sheet(6, 10)
    run = measure(lambda: trisect.deal(table, holdouts=1), rounds=1)
    deals = run.answer.deals
    check(
        None not in deals and list(deals[:4]) == sorted(deals[:4], reverse=True), "a count is off"
    )
    return Row(
        f"the deal and every count, 6 parties and {deals.all:,} deals",
        run.seconds,
        run.peak_bytes,
        figure=f"{deals.passing:,} pass, of which {deals.efficient:,} are efficient",
        target="exact, under 1,000 MB",
        met=run.peak_bytes < 1000 * MEGABYTE,
    )
