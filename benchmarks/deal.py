"""The fair deal, against the plain 0/1 program."""

import numpy as np

import trisect
from benchmarks.harness import Row, benchmark, data_file, race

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


def _dutch(clique: list[str] | None) -> Row:
    table = trisect.read(data_file("netherlands-2025.csv"))
    rows = [at for at, agent in enumerate(table.agents) if clique is None or agent in clique]
    priorities = np.random.default_rng(0).integers(1, 11, table.ratings.shape)
    ratings, weights = table.ratings.steps.astype(int), table.agent_weights.floats

    def agree(deal: trisect.Deal, burdens: np.ndarray) -> bool:
        ours = sorted(float(each.weight * (1 - each.degree)) for each in deal.members)
        return deal.proven and np.allclose(ours, burdens)

    return race(
        f"the proven deal of {len(rows)} Dutch parties, with priorities",
        lambda: trisect.deal(table, clique=clique, priorities=priorities),
        "the plain 0/1 program in HiGHS",
        lambda: plain_burdens(ratings[rows], weights[rows], priorities[rows]),
        agree=agree,
        min_ratio=1,
        rounds=3,
    )


@benchmark
def four() -> Row:
    return _dutch(_FOUR)


@benchmark
def fifteen() -> Row:
    return _dutch(None)
