"""The local search: hill climbs from several starting cliques, each a block of its own.

A clique is drawn from a priority for each agent: agents join by priority until it wins, and those
whom it does not need then leave. A neighbour has an outsider or two moved to the front and a
member or two to the back. So every step keeps to the rules, whatever the weights are.
"""

from functools import partial

import numpy as np

from trisect.base.progress import Progress
from trisect.base.rationals import Floats, Integers, Mask
from trisect.base.threads import single_threaded
from trisect.games.coalitions.boards import Boards
from trisect.games.coalitions.contest import Contest, RankBy, Rules
from trisect.games.coalitions.execution import Runner
from trisect.games.coalitions.screen import Estimates, FloatScreen

_TASK = "Looking for good coalitions (heuristic)"
# In a crowd each climb is long, and most end in the same few places.
_CLIMBS, _CLIMBS_IN_A_CROWD, _CROWD = 24, 12, 500
_FEWEST_NEIGHBOURS, _MOST_NEIGHBOURS, _CELLS_PER_STEP = 8, 256, 2**15
_MAX_STEPS = 40
_PATIENCE = 3
_STARTS = 32
_RALLIES = 4
# Who comes first in the starting cliques. The climbs take these by turns.
_LIKE_MANY_AGENTS, _LIKE_ONE_AGENT, _ANYONE = range(3)
_UNRANKED = (-np.inf, -np.inf, 0)
# The chances that a neighbour moves a first agent and a second, each way.
_CHANCES_OF_A_MOVE = 0.85, 0.3


def climb_all(
    contest: Contest, seed: int, boards: Boards, runner: Runner, progress: Progress
) -> None:
    """Run every climb, and merge what it finds into ``boards``."""
    count = _CLIMBS_IN_A_CROWD if len(contest.rules.allowed) > _CROWD else _CLIMBS
    climbs = (partial(climb, contest, seed, number) for number in range(count))
    progress(_TASK, 0, count)
    for done, result in enumerate(runner.results(climbs), 1):
        boards.merge(result)
        progress(_TASK, done, count)


@single_threaded()
def climb(contest: Contest, seed: int, number: int, steps: int = _MAX_STEPS) -> Boards:
    """The best cliques met on one climb. The same seed and number give the same climb."""
    rules, screen = contest.rules, FloatScreen(contest)
    random = np.random.default_rng([seed, number])
    boards, met = Boards(contest), []
    board = boards.ranking
    seen: set[bytes] = set()
    cliques = _starts(contest, number % 3, random)
    best, best_key, failures = None, _UNRANKED, 0
    for _ in range(steps):
        row_of = {clique.tobytes(): at for at, clique in enumerate(cliques)}
        cliques = cliques[[at for key, at in row_of.items() if key not in seen]]
        seen.update(row_of)
        estimates, unranked = screen(cliques)
        met.append(estimates)
        board.examined += len(cliques)
        board.unranked += unranked
        keys = [_key(contest, *estimate) for estimate in zip(*estimates, strict=True)]
        failures += 1
        if keys and max(keys) > best_key:
            best_key, failures = max(keys), 0
            best = estimates.cliques[keys.index(best_key)]
        if failures == _PATIENCE:
            break
        if best is None:
            cliques = _starts(contest, _ANYONE, random)
        else:
            cliques = _neighbours(rules, best, random)
    board.settle(Estimates.joined(met), contest.standing, screen)
    return boards


def _key(contest: Contest, clique: Mask, score: float, order: int) -> tuple[float, float, int]:
    """The height that a climb maximises. Rounding keeps its path the same on any processor."""
    if score == np.inf:
        standing = contest.standing(clique)
        if standing is None:
            return _UNRANKED
        score, order = float(standing.score), standing.order
    size = int(clique.sum()) if contest.rank_by is RankBy.MEMBERS else 0
    return -size, round(float(score), 10), int(order)


def _starts(contest: Contest, kind: int, random: np.random.Generator) -> Mask:
    """Random cliques, each of those who rate like its leader unless the kind is ``_ANYONE``."""
    rules, agents = contest.rules, len(contest.rules.weights)
    priorities = random.random((_STARTS, agents))
    if kind != _ANYONE:
        signs = np.sign(contest.ratings.steps).astype(np.float32)
        leaders = random.integers(agents, size=_STARTS)
        likeness = signs[leaders] @ signs.T
        priorities += likeness if kind == _LIKE_MANY_AGENTS else likeness[0]
    if rules.most < agents or contest.rank_by is RankBy.MEMBERS:
        # Few members win only if they are heavy, so every other start goes by weight, ever less so.
        _, weight_ranks = np.unique(rules.weights, return_inverse=True)
        noise = random.random(priorities.shape) * np.arange(1, _STARTS + 1)[:, None]
        priorities[::2] = weight_ranks + noise[::2]
    starts = [_drawn(rules, priorities, np.zeros(_STARTS, dtype=np.intp))]
    for _ in range(0 if kind == _ANYONE else _RALLIES):
        starts.append(_rallied(contest, starts[-1]))
    return np.concatenate(starts)


def _rallied(contest: Contest, cliques: Mask) -> Mask:
    """For each clique, one of those who agree most with it on the issues where it leans most."""
    rules, signs = contest.rules, np.sign(contest.ratings.steps).astype(np.float64)
    # Whole numbers add up alike on any processor.
    weights = np.ceil(np.asarray(rules.weights / rules.weights.max(), dtype=np.float64) * 2**16)
    leans = (cliques * weights) @ signs
    least = np.sort(np.abs(leans), axis=1)[:, -contest.order, None]
    positions = np.sign(leans) * ((np.abs(leans) >= least) | contest.required)
    tie_breaks = np.arange(len(signs)) / len(signs)
    return _drawn(rules, positions @ signs.T - tie_breaks, np.zeros(len(cliques), dtype=np.intp))


def _neighbours(rules: Rules, clique: Mask, random: np.random.Generator) -> Mask:
    """Random cliques that differ from this one by a few members."""
    count = min(max(_CELLS_PER_STEP // len(clique), _FEWEST_NEIGHBOURS), _MOST_NEIGHBOURS)
    priorities = random.random((count, len(clique))) + clique
    sizes = np.full(count, clique.sum())
    # Priorities now lie between 0 and 2, so these are ahead of all and behind all.
    front, back = 3, -2
    for agents, priority, change in ((~clique, front, 1), (clique, back, -1)):
        movable = np.flatnonzero(agents & rules.free)
        if not len(movable):
            continue
        for chance in _CHANCES_OF_A_MOVE:
            rows = np.flatnonzero(random.random(count) < chance)
            priorities[rows, random.choice(movable, len(rows))] = priority + chance
            sizes[rows] += change
    return _drawn(rules, priorities, sizes * rules.oversized)


def _drawn(rules: Rules, priorities: Floats, least_sizes: Integers) -> Mask:
    """The clique of each row of priorities, where it has one that keeps to the rules."""
    priorities = np.where(rules.insisted, np.inf, priorities)
    # Only the insisted tie, and their order is of no account, so the fast sort is repeatable.
    queues = np.argsort(-priorities, axis=1)
    # From here on, column k is the agent who is k-th in that row's queue.
    willing = np.take_along_axis(_willing(rules, priorities), queues, axis=1)
    weights = rules.weights[queues] * willing
    weight_ahead, size_ahead = weights.cumsum(axis=1) - weights, willing.cumsum(axis=1) - willing
    too_late = rules.wins(weight_ahead, size_ahead) & (size_ahead >= least_sizes[:, None])
    joins = willing & (~too_late | rules.insisted[queues])
    if not rules.oversized:
        _drop_spare_members(rules, joins, weights, rules.free[queues])

    sizes = joins.sum(axis=1)
    allowed = rules.wins((weights * joins).sum(axis=1), sizes) & (sizes <= rules.most)
    cliques = np.empty_like(joins)
    np.put_along_axis(cliques, queues, joins, axis=1)
    cliques = cliques[allowed]
    # A clique that is minimal in one chamber and wins in all is minimal in all together.
    return np.asarray(cliques[rules.wins_elsewhere(cliques)])


def _willing(rules: Rules, priorities: Floats) -> Mask:
    """Who may join in each row. Of two who are kept apart, the lower priority stays out."""
    willing = np.tile(rules.insisted | rules.free, (len(priorities), 1))
    for first, second in rules.apart:
        clashes = np.flatnonzero(willing[:, first] & willing[:, second])
        first_yields = priorities[clashes, first] < priorities[clashes, second]
        willing[clashes, np.where(first_yields, first, second)] = False
    return willing


def _drop_spare_members(rules: Rules, joins: Mask, weights: Integers, free: Mask) -> None:
    """While a row wins without some free member, the last such in its queue leaves ``joins``."""
    while True:
        weight_without = (weights * joins).sum(axis=1, keepdims=True) - weights
        spare = joins & free & rules.wins(weight_without, joins.sum(axis=1, keepdims=True) - 1)
        rows = np.flatnonzero(spare.any(axis=1))
        if not len(rows):
            return
        from_the_end = spare[rows, ::-1].argmax(axis=1)
        joins[rows, -1 - from_the_end] = False
