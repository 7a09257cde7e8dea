"""How finding a crowd's groups grows with its size."""

from functools import partial
from time import perf_counter

import numpy as np

import trisect
from benchmarks.harness import Row, Run, benchmark, by_turns, check, growth, peak_bytes, run_alone
from trisect.table.ratings import Ratings

_SHARES = 0.55, 0.4, 0.05


def _groups_of(people: int) -> Run:
    """In a process of its own, so that no answer is remembered."""
    random, shape = np.random.default_rng(0), (people, 200)
    lines = random.choice(np.array([-1, 1], dtype=np.int8), (len(_SHARES), shape[1]))
    steps = lines[random.choice(len(_SHARES), people, p=_SHARES)]
    is_noise, is_rated = (random.integers(0, 2, shape, dtype=bool) for _ in range(2))
    steps = np.where(is_noise, random.integers(-1, 2, shape, dtype=np.int8), steps) * is_rated
    table, start = trisect.Situation(Ratings(steps, 1, is_rated)), perf_counter()
    sizes = [len(each.members) / people for each in trisect.groups(table).groups]
    return Run(sizes, perf_counter() - start, peak_bytes())


@benchmark
def ten_times_the_people() -> Row:
    large, small = by_turns(
        *(partial(run_alone, partial(_groups_of, n)) for n in (100_000, 10_000)), rounds=2
    )
    is_found = len(large.answer) == len(_SHARES) and np.allclose(large.answer, _SHARES, atol=0.01)
    check(is_found, "the planted groups were not found")
    return growth("`groups` of 100,000 × 200, half rated", large, "10,000 × 200", small, 12, 12)
