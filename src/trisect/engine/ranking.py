"""All strategies, best first (Lawler 1972, with the two-way split of Hamacher and Queyranne 1985).

Each part of the search space knows its best strategy, which is already listed, and its second
best. The best of those second bests comes next. Its part is then split on an issue that tells
the two apart, so each strategy listed costs two searches, however many issues it has.
"""

import heapq
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import count

import numpy as np

from trisect.base.progress import stop_if_asked
from trisect.base.rationals import Indices, Mask
from trisect.engine.dinkelbach import Scored, maximise
from trisect.engine.optimum import Family
from trisect.engine.problem import Gains, Problem


def best_first(
    problem: Problem,
    order: int | None = None,
    worthwhile: Callable[[Problem], bool] = lambda _: True,
) -> Iterator[Scored]:
    """Yield every strategy, or every one of this order, by falling score, with sorted issues.

    A part of the search space that is not ``worthwhile`` is searched no further.
    """
    family = Family.of_order(problem, order)
    first = None if family.is_empty else maximise(problem, family.choose)
    if first is None:
        return
    yield Scored(np.sort(first.issues), first.score)

    queue: list[tuple[Fraction, int, Problem, Scored, Scored]] = []
    arrival = count()

    def enqueue(part: Problem, best: Scored) -> None:
        if worthwhile(part) and (second := _second_best(part, order, best)):
            heapq.heappush(queue, (-second.score, next(arrival), part, best, second))

    enqueue(problem, first)
    while queue:
        stop_if_asked()
        _, _, part, best, second = heapq.heappop(queue)
        yield Scored(np.sort(second.issues), second.score)
        in_best = _mask(part, best.issues)
        issue = int(np.argmax(in_best != _mask(part, second.issues)))
        enqueue(part.requiring(issue), best if in_best[issue] else second)
        enqueue(part.barring(issue), second if in_best[issue] else best)


def _mask(problem: Problem, issues: Indices) -> Mask:
    mask = np.zeros(len(problem.scores), dtype=bool)
    mask[issues] = True
    return mask


def _second_best(problem: Problem, order: int | None, best: Scored) -> Scored | None:
    family = Family.of_order(problem, order)
    held = _mask(problem, best.issues)
    inside = np.flatnonzero(problem.optional & held)
    outside = np.flatnonzero(problem.optional & ~held)
    can_drop, can_add = len(inside) > 0, len(outside) > 0
    # At a fixed order the only change is a swap.
    can_change = (can_drop or can_add) if family.or_more else (can_drop and can_add)
    if not can_change:
        return None

    def choose_another(gains: Gains) -> Indices:
        chosen = family.choose(gains)
        if len(chosen) != len(best.issues) or not held[chosen].all():
            return chosen
        # The runner-up to a set of largest gain is the cheapest single change to it.
        dropped, added = gains.weakest(inside), gains.top(outside, 1 if can_add else 0)
        change = np.concatenate([dropped, added])
        if family.or_more and can_drop and can_add:
            dropping_is_dearer = gains.add_up(change)
            change = added if dropping_is_dearer else dropped
        return np.flatnonzero(held ^ _mask(problem, change))

    return maximise(problem, choose_another, guess=best.score)
