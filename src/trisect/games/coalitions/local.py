"""One block of the heuristic search: a climb from one starting clique.

A clique is drawn from a priority for each agent: agents join by priority until it wins, and those
whom it does not need then leave. A neighbour has an outsider or two moved to the front and a
member or two to the back. So every step keeps to the rules, whatever the weights are.
"""

import numpy as np

from trisect.base.rationals import Floats, Integers, Mask
from trisect.games.coalitions.leaderboard import Leaderboard
from trisect.games.coalitions.question import Question
from trisect.games.coalitions.rules import Rules
from trisect.games.coalitions.screen import Estimates, Screen

CLIMBS = 24
_NEIGHBOURS = 256
_MAX_STEPS = 40
_PATIENCE = 3


def climb(question: Question, seed: int, number: int) -> Leaderboard:
    """The best cliques met on one climb. The same seed and number give the same climb."""
    rules, screen = question.rules, Screen(question)
    random = np.random.default_rng([seed, number])
    board, met = Leaderboard(question.top), []
    seen: set[bytes] = set()
    cliques = _starts(question, number, random)
    best, best_key, failures = None, (-np.inf, 0), 0
    for _ in range(_MAX_STEPS):
        fresh = {clique.tobytes(): at for at, clique in enumerate(cliques)}
        cliques = cliques[[at for key, at in fresh.items() if key not in seen]]
        seen.update(fresh)
        estimates, unranked = screen(cliques)
        met.append(estimates)
        board.examined, board.unranked = board.examined + len(cliques), board.unranked + unranked
        keys = [_key(question, estimates, at) for at in range(len(estimates.scores))]
        failures += 1
        if keys and max(keys) > best_key:
            best_key, failures = max(keys), 0
            best = estimates.cliques[keys.index(best_key)]
        if failures == _PATIENCE:
            break
        cliques = (
            _starts(question, -1, random) if best is None else _neighbours(rules, best, random)
        )
    board.settle(Estimates.joined(met), question, screen)
    return board


def _key(question: Question, estimates: Estimates, at: int) -> tuple[float, int]:
    """What the climb goes by. Rounding keeps its path the same on any processor."""
    score, order = float(estimates.scores[at]), int(estimates.orders[at])
    if score == np.inf:
        standing = question.standing(tuple(np.flatnonzero(estimates.cliques[at]).tolist()))
        score, order = (float(standing.score), -standing.lost_order) if standing else (-np.inf, 0)
    return round(score, 10), order


def _starts(question: Question, number: int, random: np.random.Generator) -> Mask:
    """Cliques of those who rate like some agent, of the heaviest, or of anyone, by turns."""
    rules = question.rules
    shape = _NEIGHBOURS // 8, len(rules.weights)
    priorities = random.random(shape)
    if number % 3 < 2:
        signs = np.sign(question.setting.table.ratings.steps).astype(np.float32)
        likeness = signs[random.integers(shape[1], size=shape[0])] @ signs.T
        priorities += likeness if number % 3 == 0 else likeness[0]
    if rules.most < shape[1]:
        heaviness = np.unique(rules.weights, return_inverse=True)[1]
        priorities[::2] = heaviness + random.random(shape)[::2] * np.arange(1, shape[0], 2)[:, None]
    return _drawn(rules, priorities, np.zeros(shape[0], dtype=np.intp))


def _neighbours(rules: Rules, clique: Mask, random: np.random.Generator) -> Mask:
    priorities = random.random((_NEIGHBOURS, len(clique))) + clique
    sizes = np.full(_NEIGHBOURS, clique.sum())
    for agents, priority, change in ((~clique, 3, 1), (clique, -1, -1)):
        movable = np.flatnonzero(agents & rules.free)
        for chance in (0.85, 0.3) if len(movable) else ():
            rows = np.flatnonzero(random.random(_NEIGHBOURS) < chance)
            priorities[rows, random.choice(movable, len(rows))] = priority
            sizes[rows] += change
    return _drawn(rules, priorities, sizes * rules.oversized)


def _drawn(rules: Rules, priorities: Floats, least_sizes: Integers) -> Mask:
    """The clique of each row of priorities, where it has one that keeps to the rules."""
    priorities = np.where(rules.insisted, np.inf, priorities)
    willing = np.tile(rules.insisted | rules.free, (len(priorities), 1))
    for first, second in rules.apart:
        both, yields = (
            willing[:, first] & willing[:, second],
            priorities[:, first] < priorities[:, second],
        )
        willing[both & yields, first] = willing[both & ~yields, second] = False
    order = np.argsort(-priorities, axis=1, kind="stable")
    joins = np.take_along_axis(willing, order, axis=1)
    weights = rules.weights[order] * joins
    sizes_before = joins.cumsum(axis=1) - joins
    complete = rules.wins(weights.cumsum(axis=1) - weights, sizes_before)
    joins &= ~(complete & (sizes_before >= least_sizes[:, None])) | rules.insisted[order]

    while not rules.oversized:
        weight, size = (
            (weights * joins).sum(axis=1, keepdims=True),
            joins.sum(axis=1, keepdims=True),
        )
        spare = joins & rules.free[order] & rules.wins(weight - weights, size - 1)
        rows = np.flatnonzero(spare.any(axis=1))
        if not len(rows):
            break
        joins[rows, -1 - spare[rows, ::-1].argmax(axis=1)] = False
    sizes = joins.sum(axis=1)
    allowed = rules.wins((weights * joins).sum(axis=1), sizes) & (sizes <= rules.most)
    cliques = np.empty_like(joins)
    np.put_along_axis(cliques, order, joins, axis=1)
    return np.asarray(cliques[allowed])
