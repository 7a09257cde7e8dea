"""The fair deal, against the plain 0/1 program."""

import numpy as np

import trisect
from benchmarks._inputs import random_table
from benchmarks.harness import Row, benchmark, check, data_file, measure, race

_FOUR = ["D66", "VVD", "GroenLinks-PvdA", "CDA"]


def plain_burdens(ratings: np.ndarray, weights: np.ndarray, priorities: np.ndarray) -> np.ndarray:
    """A variable per issue and position; the sum of the k heaviest burdens for k = 1, 2, …"""
    import highspy

    def line(column: np.ndarray) -> int:
        return min((0, 1, -1), key=lambda x: weights @ abs(column - x))

    options = [(t, x) for t, column in enumerate(ratings.T) for x in {*column, line(column)}]
    shares = priorities / priorities.sum(axis=1, keepdims=True) * weights[:, None] / 2
    costs = np.array([shares[:, t] * abs(ratings[:, t] - x) for t, x in options]).T
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("mip_rel_gap", 0.0)
    taken = solver.addBinaries(len(options))
    for issue in range(ratings.shape[1]):
        solver.addConstr(sum(taken[at] for at, (t, _) in enumerate(options) if t == issue) == 1)
    burdens = [(taken * row).sum() for row in costs]
    for count in range(1, len(weights) + 1):
        level, excesses = solver.addVariable(), solver.addVariables(len(weights))
        solver.addConstrs(each <= level + excesses[at] for at, each in enumerate(burdens))
        heaviest = count * level + excesses.sum()
        solver.minimize(heaviest)
        chosen = np.round(solver.vals(taken))
        solver.addConstr(heaviest <= np.sort(costs @ chosen)[-count:].sum() + 1e-6)
    return np.sort(costs @ chosen)


def _dutch(clique: list[str] | None, *, prioritised: bool) -> Row:
    table = trisect.read(data_file("netherlands-2025.csv"))
    rows = [at for at, agent in enumerate(table.agents) if clique is None or agent in clique]
    own = np.random.default_rng(0).integers(1, 11, table.ratings.shape)
    priorities = own if prioritised else np.ones_like(own)
    ratings, weights = table.ratings.steps.astype(int), table.agent_weights.floats

    def agree(deal: trisect.Deal, burdens: np.ndarray) -> bool:
        ours = sorted(float(each.weight * (1 - each.degree)) for each in deal.members)
        return deal.proven and np.allclose(ours, burdens)

    return race(
        f"the proven deal of {len(rows)} Dutch parties, with{'' if prioritised else 'out'} "
        "priorities",
        lambda: trisect.deal(table, clique=clique, priorities=own if prioritised else None),
        "the plain 0/1 program in HiGHS",
        lambda: plain_burdens(ratings[rows], weights[rows], priorities[rows]),
        agree=agree,
        min_ratio=1,
    )


@benchmark
def four() -> Row:
    return _dutch(_FOUR, prioritised=False)


@benchmark
def four_with_priorities() -> Row:
    return _dutch(_FOUR, prioritised=True)


@benchmark
def fifteen() -> Row:
    return _dutch(None, prioritised=False)


@benchmark
def fifteen_with_priorities() -> Row:
    return _dutch(None, prioritised=True)


@benchmark
def within_the_time_limit() -> Row:
    table, limit = random_table(27, 100), 10
    run = measure(lambda: trisect.deal(table, issue_weights="equal", time_limit=limit), rounds=1)
    deal, majority = (
        max(each.weight * (1 - getattr(each, key)) for each in run.answer.members)
        for key in ("degree", "majority")
    )
    check(deal < majority, "the deal is no fairer than majority rule")
    return Row(
        f"the deal of 27 × 100, with a time limit of {limit} s",
        run.seconds,
        run.peak_bytes,
        figure=f"{'proven' if run.answer.proven else 'not proven'}; the heaviest burden is "
        f"{float(deal / majority):.0%} of that under majority rule",
        target="ends within a tenth over the limit",
        met=run.seconds <= 1.1 * limit,
    )
