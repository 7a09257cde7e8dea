"""Opinion groups on Polis conversations, beside red-dwarf, which reimplements Polis's method."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from itertools import count
from statistics import mean

import numpy as np

import trisect
from benchmarks.harness import Row, alternate, benchmark, data_file, growth, peer
from trisect.measures.consistency import lines
from trisect.measures.opinion_groups import adjusted_rand_index
from trisect.measures.tally import Tally
from trisect.table.ratings import Ratings

_SEEDS = range(100, 106)
_HELD_OUT, _DROPPED = 0.2, 0.05
Method = Callable[[Ratings, int | None], np.ndarray]


def _conversations() -> dict[str, Ratings]:
    return {path.name: trisect.read(path).ratings for path in sorted(data_file("polis").iterdir())}


def _ours(ratings: Ratings, groups: int | None) -> np.ndarray:
    table = trisect.read(trisect.Situation(ratings), find_groups=groups or "auto")
    return np.array([int(name or 0) - 1 for name in table.attributes["opinion-group"]])


def _votes(ratings: Ratings) -> list[dict[str, int]]:
    return [
        {"participant_id": p, "statement_id": t, "vote": int(ratings.steps[p, t]), "modified": 0}
        for p, t in np.argwhere(ratings.mask).tolist()
    ]


def _pipeline(votes: list[dict[str, int]], groups: int | None) -> dict[int, int]:
    with warnings.catch_warnings(action="ignore"):
        run_pipeline = peer("reddwarf.implementations.base").run_pipeline
        found = run_pipeline(votes=votes, force_group_count=groups, random_state=0)
    return found.participants_df.cluster_id.dropna().astype(int).to_dict()


def _theirs(ratings: Ratings, groups: int | None) -> np.ndarray:
    found = _pipeline(_votes(ratings), groups)
    return np.array([found.get(agent, -1) for agent in range(ratings.shape[0])])


def _without(ratings: Ratings, share: float, seed: int) -> Ratings:
    kept = ratings.mask & (np.random.default_rng(seed).random(ratings.shape) >= share)
    return Ratings(ratings.steps * kept, 1, kept)


def _consistency(ratings: Ratings, groups: int | None, seed: int) -> list[float]:
    """Of held-out votes with their group's line, over the people whom both methods place."""
    known = _without(ratings, _HELD_OUT, seed)
    divisions = [method(known, groups) for method in (_ours, _theirs)]
    held = ratings.mask & ~known.mask & (np.min(divisions, axis=0) >= 0)[:, None]
    everyone, scores = Tally(known, np.ones(known.shape[0], dtype=np.int64)), []
    for labels in divisions:
        members = (np.flatnonzero(labels == group) for group in range(labels.max() + 1))
        by_group = np.array([lines(everyone.of_members(each)) for each in members])
        scores.append(1 - np.abs(ratings.steps - by_group[labels])[held].mean() / 2)
    return scores


def _rand_index(method: Method, ratings: Ratings, groups: int | None) -> float:
    whole = method(ratings, groups)
    parts = (method(_without(ratings, _DROPPED, seed), groups) for seed in _SEEDS)
    return mean(adjusted_rand_index(whole[part >= 0], part[part >= 0]) for part in parts)


@benchmark
def quality() -> list[Row]:
    tables, rows = _conversations().values(), []
    for groups in (2, 3, None):
        splits = [_consistency(each, groups, seed) for each in tables for seed in _SEEDS]
        indices = [[_rand_index(m, each, groups) for m in (_ours, _theirs)] for each in tables]
        for what, scores in (("consistency of held-out votes", splits), ("Rand index", indices)):
            ours, theirs = np.mean(scores, axis=0)
            rows.append(
                Row(
                    f"{what}, with {groups or 'its own number of'} groups",
                    baseline="red-dwarf",
                    figure=f"{ours:.4f} against {theirs:.4f}",
                    target="at least level",
                    met=ours >= theirs,
                )
            )
    return rows


@benchmark
def times() -> list[Row]:
    rows = []
    with warnings.catch_warnings(action="ignore"):
        peer("reddwarf.implementations.base")  # Its import takes seconds, and is part of no round.
    for name, ratings in _conversations().items():
        votes, seeds = _votes(ratings), count()

        def shuffled(ratings: Ratings = ratings, seeds: count = seeds) -> Ratings:
            """Or trisect would remember its answer."""
            return ratings.of_agents(
                np.random.default_rng(next(seeds)).permutation(len(ratings.steps))
            )

        given, chosen, theirs = alternate(
            lambda: _ours(shuffled(), 3),
            lambda: _ours(shuffled(), None),
            lambda votes=votes: _pipeline(votes, 3),
            rounds=3,
        )
        row = growth(f"3 groups of {name}, with their stability", given, "red-dwarf", theirs, 1)
        rows.append(replace(row, peak_bytes=None))  # The process holds red-dwarf too.
        rows.append(
            growth("the same, choosing their number", chosen, "red-dwarf, for 3", theirs, 10)
        )
    return rows
